//! What was received, as odds.
//!
//! Nothing here is part of the format. Rounding can decide whether a packet is found, but never
//! which bytes are given out.

use std::ops::Range;

use super::{
    machine::{BREAK, Machine, Symbol, UNKNOWN},
    noise::Noise,
    words::ONE,
};

/// Places of silence on either side of a text.
pub(super) const MARGIN: usize = 32;
/// The odds that a text stops before its packet does.
const CUT_SHORT: f32 = 1.0 / 32.0;

/// The odds of receiving one character, by what was sent.
#[derive(Clone, Copy)]
struct SymbolOdds {
    symbol: Symbol,
    /// If that symbol was.
    same: f32,
    /// If another one was.
    other: f32,
    /// If nothing was.
    extra: f32,
}

impl SymbolOdds {
    /// The same odds whatever was sent.
    fn blank(any: f32) -> Self {
        Self { symbol: UNKNOWN, same: any, other: any, extra: 0.0 }
    }

    /// `doubt` is the least chance that the symbol is wrong.
    #[inline(always)]
    fn of(machine: &Machine, noise: Noise, symbol: Symbol, doubt: f32) -> Self {
        let (characters, wrong) = (machine.characters().len() as f32, noise.wrong.max(doubt));
        let other = wrong / (characters - 1.0);
        match symbol {
            UNKNOWN => Self { symbol, same: 0.5, other: 0.5, extra: 0.5 },
            BREAK => Self {
                symbol: machine.symbol(' ').unwrap_or(UNKNOWN),
                same: 1.0,
                other,
                extra: 0.25,
            },
            _ => {
                let same = (1.0 - wrong - noise.lost - noise.extra).max(other);
                Self { symbol, same, other, extra: noise.extra / characters }
            }
        }
    }
}

/// The [`SymbolOdds`] of each place, under one noise.
pub(super) struct OddsColumns {
    pub noise: Noise,
    pub same: Vec<f32>,
    pub other: Vec<f32>,
    pub extra: Vec<f32>,
}

/// Texts that were received, with silence around each.
///
/// Each place's odds are relative to those of receiving it from any legal text. So guesses of
/// different lengths can be compared, and those that are no better than chance stay near one.
pub(crate) struct Track {
    pub(super) symbols: Vec<u32>,
    pub(super) usual: OddsColumns,
    /// Right after an error, if errors come in bursts.
    pub(super) in_burst: Option<OddsColumns>,
}

impl Track {
    pub fn new(noise: Noise) -> Self {
        let empty = |noise| OddsColumns { noise, same: vec![], other: vec![], extra: vec![] };
        let (usual, in_burst) = noise.by_state();
        let mut track =
            Self { symbols: vec![], usual: empty(usual), in_burst: in_burst.map(empty) };
        track.add_silence(MARGIN);
        track
    }

    /// Adds a text, and returns the place of its first symbol. Each comes with the least chance
    /// that it is wrong, which is zero unless the receiver has said otherwise.
    pub fn add(&mut self, machine: &Machine, heard: impl Iterator<Item = (Symbol, f32)>) -> usize {
        let origin = self.add_against_background(machine, heard);
        self.add_open_end();
        origin
    }

    /// The same for a text that is known not to have been cut short.
    pub fn add_whole(&mut self, machine: &Machine, heard: &[Symbol]) -> Range<usize> {
        let origin = self.add_against_background(machine, heard.iter().map(|&it| (it, 0.0)));
        let places = origin..self.symbols.len();
        (0..MARGIN).for_each(|_| self.push(|_| SymbolOdds::blank(0.0), 0.0));
        places
    }

    /// Adds a text at less cost, for a decoder that compares only guesses of one length.
    pub fn add_plainly(
        &mut self,
        machine: &Machine,
        text: impl ExactSizeIterator<Item = (Symbol, f32)> + Clone,
    ) -> usize {
        let (origin, typical) = (self.symbols.len(), (machine.density as f32 / ONE as f32).exp2());
        let end = origin + text.len();
        // Making room for the text and its margin at once is much quicker than pushing each place.
        self.add_silence(text.len() + 1 + MARGIN);
        for OddsColumns { noise, same, other, extra } in
            [&mut self.usual].into_iter().chain(&mut self.in_burst)
        {
            for (place, (symbol, doubt)) in (origin..).zip(text.clone()) {
                let odds = SymbolOdds::of(machine, *noise, symbol, doubt);
                let scale = if symbol == UNKNOWN { 1.0 } else { typical };
                self.symbols[place] = odds.symbol.into();
                (same[place], other[place]) = (odds.same * scale, odds.other * scale);
                extra[place] = odds.extra * scale;
            }
            (same[end], other[end]) = (CUT_SHORT, CUT_SHORT);
        }
        origin
    }

    /// Adds places that say nothing of what was sent.
    pub fn add_silence(&mut self, places: usize) {
        let len = self.symbols.len() + places;
        self.symbols.resize(len, UNKNOWN.into());
        for columns in [&mut self.usual].into_iter().chain(&mut self.in_burst) {
            let SymbolOdds { same, other, extra, .. } = SymbolOdds::blank(1.0 - columns.noise.lost);
            columns.same.resize(len, same);
            columns.other.resize(len, other);
            columns.extra.resize(len, extra);
        }
    }

    /// About how many bits the characters at some places could carry.
    pub fn worth(&self, places: Range<usize>) -> f64 {
        self.usual.same[places].iter().map(|&odds| f64::from(odds.log2().max(0.0))).sum()
    }

    fn add_against_background(
        &mut self,
        machine: &Machine,
        heard: impl Iterator<Item = (Symbol, f32)>,
    ) -> usize {
        let (origin, mut background) = (self.symbols.len(), Background::new(machine));
        for (symbol, doubt) in heard {
            let odds = |noise| SymbolOdds::of(machine, noise, symbol, doubt);
            let in_burst = self.in_burst.as_ref().filter(|_| background.has_erred);
            let noise = in_burst.unwrap_or(&self.usual).noise;
            self.push(odds, 1.0 / background.chance_of(odds(noise), noise.lost));
        }
        origin
    }

    fn add_open_end(&mut self) {
        self.push(|_| SymbolOdds::blank(1.0), CUT_SHORT);
        self.add_silence(MARGIN);
    }

    #[inline(always)]
    fn push(&mut self, odds: impl Fn(Noise) -> SymbolOdds, scale: f32) {
        let add = |columns: &mut OddsColumns| {
            let SymbolOdds { symbol, same, other, extra } = odds(columns.noise);
            columns.same.push(same * scale);
            columns.other.push(other * scale);
            columns.extra.push(extra * scale);
            symbol
        };
        self.symbols.push(add(&mut self.usual).into());
        self.in_burst.as_mut().map(add);
    }
}

/// The chance of a text if any legal one may have been sent: the forward algorithm.
struct Background<'a> {
    machine: &'a Machine,
    /// The chance of each state, and room for two more such lists.
    states: [Vec<f32>; 3],
    /// Whether the last character most likely broke the alphabet's rules.
    has_erred: bool,
}

impl<'a> Background<'a> {
    fn new(machine: &'a Machine) -> Self {
        let even = vec![1.0 / machine.states() as f32; machine.states()];
        Self { machine, states: [even.clone(), even.clone(), even], has_erred: false }
    }

    fn chance_of(&mut self, heard: SymbolOdds, lost: f32) -> f32 {
        let machine = self.machine;
        let share_in = |state| {
            let edge = machine.edge_for(state, heard.symbol);
            edge.map_or(0.0, |edge| machine.edges[usize::from(edge)].share())
        };
        let [now, skipped, next] = &mut self.states;
        if let [_] = now[..] {
            let share = share_in(0);
            return (share * heard.same + (1.0 - share) * heard.other) / (1.0 - lost) + heard.extra;
        }
        skipped.copy_from_slice(now);
        let mut unharmed = 0.0;
        for (state, &chance) in (0..).zip(&*now) {
            for edge in machine.edges_from(state).1 {
                skipped[usize::from(edge.next)] += chance * edge.share() * lost;
            }
            next[usize::from(state)] = chance * heard.extra;
            unharmed += chance * share_in(state) * heard.same;
        }
        for (state, &chance) in (0..).zip(&*skipped) {
            for edge in machine.edges_from(state).1 {
                let odds = if edge.symbol == heard.symbol { heard.same } else { heard.other };
                next[usize::from(edge.next)] += chance * edge.share() * odds;
            }
        }
        let total: f32 = next.iter().sum();
        self.has_erred = heard.symbol != UNKNOWN && 2.0 * unharmed < total;
        // The floor keeps the states that are all but ruled out from becoming subnormal.
        now.iter_mut().zip(next).for_each(|(now, next)| *now = *next / total + 1e-12);
        total
    }
}
