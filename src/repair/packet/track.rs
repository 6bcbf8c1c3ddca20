//! What was heard, as odds, and the ways in which a guess at what was sent lines up with it.
//!
//! Nothing here is part of the format. Rounding can decide whether a packet is found, but never
//! which bytes are given out.

use std::ops::Range;

use super::{
    edits::Edits,
    machine::{BREAK, Machine, Symbol, UNKNOWN},
    words::ONE,
};

const LANES: usize = 8;
type Lanes = [f32; LANES];

/// Places of silence on either side of a text.
const MARGIN: usize = 4 * LANES;
/// The odds that a text stops before its packet does.
const CUT_SHORT: f32 = 1.0 / 32.0;

/// The chance of each kind of error, for each character sent.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Noise {
    pub wrong: f32,
    pub lost: f32,
    pub extra: f32,
}

impl Noise {
    /// The three kinds alike, `chance` in all.
    pub fn even(chance: f32) -> Self {
        Self { wrong: chance / 3.0, lost: chance / 3.0, extra: chance / 3.0 }
    }

    pub fn total(self) -> f32 {
        self.wrong + self.lost + self.extra
    }

    /// This guess, corrected by what was seen. It counts as a dozen errors, and no kind is ever
    /// thought much rarer than it said.
    pub fn given(self, seen: Edits) -> Self {
        let assumed = 12.0 / self.total();
        let blend = |chance: f32, count: u64| {
            ((chance * assumed + count as f32) / (assumed + seen.sent as f32)).max(chance / 8.0)
        };
        Self {
            wrong: blend(self.wrong, seen.wrong),
            lost: blend(self.lost, seen.lost),
            extra: blend(self.extra, seen.extra),
        }
    }
}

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
    noise: Noise,
    symbols: Vec<u32>,
    same: Vec<f32>,
    other: Vec<f32>,
    extra: Vec<f32>,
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

/// The odds that a guess has used up the track as far as each of some neighbouring places.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Band {
    odds: Lanes,
    first: u32,
}

impl Band {
    /// Exactly at a place.
    pub fn at(place: usize, odds: f32) -> Self {
        Self::of(place, [0.0, 0.0, 0.0, odds, 0.0, 0.0, 0.0, 0.0])
    }

    /// Most likely at a place, and `slack` times less so with each step away.
    pub fn around(place: usize, odds: f32, slack: f32) -> Self {
        let shape: Lanes = each_lane(|lane| slack.powi(lane.abs_diff(3) as i32));
        Self::of(place, shape.map(|part| odds * part / sum(shape)))
    }

    /// Bands that cover some places, each with its own odds.
    pub fn over(places: Range<usize>, odds: impl Fn(usize) -> f32) -> impl Iterator<Item = Self> {
        places.step_by(4).map(move |place| {
            let lane = |lane| if (2..6).contains(&lane) { odds(place + lane - 2) } else { 0.0 };
            Self::of(place + 1, each_lane(lane))
        })
    }

    fn of(middle: usize, odds: Lanes) -> Self {
        Self { odds, first: middle as u32 - 3 }
    }

    /// The places near its middle.
    pub fn places(&self) -> Range<usize> {
        self.first as usize + 1..self.first as usize + 6
    }

    /// The odds that `last` was sent next, and that all the rest up to `end` is extra.
    pub fn odds_of_ending(self, track: &Track, last: &[Symbol], end: usize) -> f32 {
        let band = last.iter().fold(self, |band, &symbol| {
            let next = band.ahead(track).band(symbol);
            next.centred(next.total())
        });
        let ending = |(place, odds): (usize, f32)| {
            let rest = track.extra.get(place..end).filter(|rest| rest.len() < LANES)?;
            Some(odds * rest.iter().product::<f32>())
        };
        (band.first as usize..).zip(band.odds).filter_map(ending).sum()
    }

    #[inline(always)]
    pub fn total(&self) -> f32 {
        sum(self.odds)
    }

    #[inline(always)]
    pub(super) fn scaled(self, factor: f32) -> Self {
        Self { odds: each_lane(|lane| self.odds[lane] * factor), ..self }
    }

    /// Moves along the track by a place if most of the odds, `total` in all, lie to one side.
    #[inline(always)]
    pub(super) fn centred(self, total: f32) -> Self {
        let Self { odds, first } = self;
        if 2.0 * (odds[0] + odds[1] + odds[2]) > total {
            Self { odds: later(odds), first: first - 1 }
        } else if 2.0 * (odds[5] + odds[6] + odds[7]) > total {
            Self { odds: earlier(odds), first: first + 1 }
        } else {
            self
        }
    }

    /// All that does not depend on which character is guessed next.
    #[inline(always)]
    pub(super) fn ahead(&self, track: &Track) -> Ahead {
        let first = (self.first as usize).min(track.symbols.len() - LANES);
        let extra = window(&track.extra, first);
        let one_extra = later(times(self.odds, extra));
        let two_extra = later(times(one_extra, extra));
        let ready = plus(plus(self.odds, one_extra), two_extra);
        let other = times(ready, window(&track.other, first));
        let same = times(ready, window(&track.same, first));
        let lost = times(earlier(self.odds), [track.noise.lost; LANES]);
        let symbols = window(&track.symbols, first);
        Ahead { same: plus(same, lost), other: plus(other, lost), symbols, first: first as u32 + 1 }
    }
}

/// A band one character later, for either outcome in each lane.
#[derive(Clone, Copy)]
pub(super) struct Ahead {
    same: Lanes,
    other: Lanes,
    symbols: [u32; LANES],
    first: u32,
}

impl Ahead {
    /// The band if `symbol` was sent.
    #[inline(always)]
    pub fn band(&self, symbol: Symbol) -> Band {
        let Self { same, other, symbols, first } = *self;
        let pick = |lane: usize| {
            let mask = u32::from(symbols[lane] == u32::from(symbol)).wrapping_neg();
            f32::from_bits(same[lane].to_bits() & mask | other[lane].to_bits() & !mask)
        };
        Band { odds: each_lane(pick), first }
    }
}

#[inline(always)]
fn window<T: Copy>(values: &[T], first: usize) -> [T; LANES] {
    *values[first..].first_chunk().expect("a track ends with a margin")
}

/// `array::from_fn`, but sure to be inlined, and so to become vector instructions.
#[inline(always)]
fn each_lane(of: impl Fn(usize) -> f32) -> Lanes {
    [of(0), of(1), of(2), of(3), of(4), of(5), of(6), of(7)]
}

#[inline(always)]
fn times(a: Lanes, b: Lanes) -> Lanes {
    each_lane(|lane| a[lane] * b[lane])
}

#[inline(always)]
fn plus(a: Lanes, b: Lanes) -> Lanes {
    each_lane(|lane| a[lane] + b[lane])
}

#[inline(always)]
fn later([a, b, c, d, e, f, g, _]: Lanes) -> Lanes {
    [0.0, a, b, c, d, e, f, g]
}

#[inline(always)]
fn earlier([_, b, c, d, e, f, g, h]: Lanes) -> Lanes {
    [b, c, d, e, f, g, h, 0.0]
}

/// In the order that vector instructions add in.
#[inline(always)]
fn sum(lanes: Lanes) -> f32 {
    let [a, b, c, d, e, f, g, h] = lanes;
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}
