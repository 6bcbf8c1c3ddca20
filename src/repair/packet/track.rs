//! What was heard, as odds.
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

/// The odds of hearing one character, by what was sent.
#[derive(Clone, Copy)]
struct Odds {
    symbol: Symbol,
    /// If that symbol was.
    same: f32,
    /// If another one was.
    other: f32,
    /// If nothing was.
    extra: f32,
}

/// Texts that were heard, with silence around each.
///
/// Each place's odds are relative to those of hearing it from any legal text. So guesses of
/// different lengths can be compared, and those that are no better than chance stay near one.
pub(crate) struct Track {
    pub(super) noise: Noise,
    pub(super) symbols: Vec<u32>,
    pub(super) same: Vec<f32>,
    pub(super) other: Vec<f32>,
    pub(super) extra: Vec<f32>,
}

impl Track {
    pub fn new(noise: Noise) -> Self {
        let mut track = Self { noise, symbols: vec![], same: vec![], other: vec![], extra: vec![] };
        track.add_silence(MARGIN);
        track
    }

    /// Adds a text, and returns the place of its first symbol. Each comes with the least chance
    /// that it is wrong, which is zero unless the receiver has said otherwise.
    pub fn add(&mut self, machine: &Machine, heard: impl Iterator<Item = (Symbol, f32)>) -> usize {
        let mut background = Background::new(machine, self.noise.lost);
        let origin = self.add_against(machine, heard, |odds| background.chance_of(odds));
        self.add_open_end();
        origin
    }

    /// The same for a text that is known not to have been cut short.
    pub fn add_whole(&mut self, machine: &Machine, heard: &[Symbol]) -> Range<usize> {
        let mut background = Background::new(machine, self.noise.lost);
        let heard = heard.iter().map(|&symbol| (symbol, 0.0));
        let origin = self.add_against(machine, heard, |odds| background.chance_of(odds));
        let places = origin..self.symbols.len();
        let nothing = Odds { symbol: UNKNOWN, same: 0.0, other: 0.0, extra: 0.0 };
        (0..MARGIN).for_each(|_| self.push(nothing, 0.0));
        places
    }

    /// About how many bits the characters at some places could carry.
    pub fn worth(&self, places: Range<usize>) -> f64 {
        self.same[places].iter().map(|&odds| f64::from(odds.log2().max(0.0))).sum()
    }

    /// The same at less cost, for a decoder that compares only guesses of one length.
    pub fn add_plainly(
        &mut self,
        machine: &Machine,
        heard: impl Iterator<Item = (Symbol, f32)>,
    ) -> usize {
        let typical = (-(machine.density as f32) / ONE as f32).exp2();
        let chance = |odds: Odds| if odds.symbol == UNKNOWN { 1.0 } else { typical };
        let origin = self.add_against(machine, heard, chance);
        self.add_open_end();
        origin
    }

    /// Adds places that say nothing of what was sent.
    pub fn add_silence(&mut self, places: usize) {
        let any = 1.0 - self.noise.lost;
        (0..places).for_each(|_| {
            self.push(Odds { symbol: UNKNOWN, same: any, other: any, extra: 0.0 }, 1.0)
        });
    }

    fn add_against(
        &mut self,
        machine: &Machine,
        heard: impl Iterator<Item = (Symbol, f32)>,
        mut background: impl FnMut(Odds) -> f32,
    ) -> usize {
        let (origin, Noise { wrong, lost, extra }) = (self.symbols.len(), self.noise);
        let characters = machine.characters().len() as f32;
        let (each_other, each_extra) = (1.0 / (characters - 1.0), extra / characters);
        let space = machine.symbol(' ').unwrap_or(UNKNOWN);
        for (symbol, doubt) in heard {
            let wrong = wrong.max(doubt);
            let odds = match symbol {
                UNKNOWN => Odds { symbol, same: 0.5, other: 0.5, extra: 0.5 },
                BREAK => Odds { symbol: space, same: 1.0, other: wrong * each_other, extra: 0.25 },
                _ => {
                    let same = 1.0 - wrong - lost - extra;
                    Odds { symbol, same, other: wrong * each_other, extra: each_extra }
                }
            };
            self.push(odds, 1.0 / background(odds));
        }
        origin
    }

    fn add_open_end(&mut self) {
        self.push(Odds { symbol: UNKNOWN, same: 1.0, other: 1.0, extra: 0.0 }, CUT_SHORT);
        self.add_silence(MARGIN);
    }

    fn push(&mut self, odds: Odds, scale: f32) {
        self.symbols.push(odds.symbol.into());
        self.same.push(odds.same * scale);
        self.other.push(odds.other * scale);
        self.extra.push(odds.extra * scale);
    }
}

/// The chance of a text if any legal one may have been sent: the forward algorithm.
struct Background<'a> {
    machine: &'a Machine,
    lost: f32,
    /// The chance of each state, and room for two more such lists.
    states: [Vec<f32>; 3],
}

impl<'a> Background<'a> {
    fn new(machine: &'a Machine, lost: f32) -> Self {
        let even = vec![1.0 / machine.states() as f32; machine.states()];
        Self { machine, lost, states: [even.clone(), even.clone(), even] }
    }

    fn chance_of(&mut self, heard: Odds) -> f32 {
        let [now, skipped, next] = &mut self.states;
        if let [_] = now[..] {
            let edge = self.machine.edge_for(0, heard.symbol);
            let share = edge.map_or(0.0, |edge| self.machine.edges[usize::from(edge)].share());
            return (share * heard.same + (1.0 - share) * heard.other) / (1.0 - self.lost)
                + heard.extra;
        }
        skipped.copy_from_slice(now);
        for (state, &chance) in (0..).zip(&*now) {
            for edge in self.machine.edges_from(state).1 {
                skipped[usize::from(edge.next)] += chance * edge.share() * self.lost;
            }
            next[usize::from(state)] = chance * heard.extra;
        }
        for (state, &chance) in (0..).zip(&*skipped) {
            for edge in self.machine.edges_from(state).1 {
                let odds = if edge.symbol == heard.symbol { heard.same } else { heard.other };
                next[usize::from(edge.next)] += chance * edge.share() * odds;
            }
        }
        let total: f32 = next.iter().sum();
        // The floor keeps the states that are all but ruled out from becoming subnormal.
        now.iter_mut().zip(next).for_each(|(now, next)| *now = *next / total + 1e-12);
        total
    }
}
