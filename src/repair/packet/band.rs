//! The ways in which a guess at what was sent lines up with what was heard.

use std::ops::Range;

use super::{
    machine::Symbol,
    track::{MARGIN, Track},
};

/// With half as many, a few lost characters close together end three times as many packets.
const LANES: usize = 16;
const _: () = assert!(MARGIN >= 2 * LANES);
/// The lane in which a band starts. Its odds stay around this one and the next.
const MIDDLE: usize = LANES / 2 - 1;
type Lanes = [f32; LANES];

/// Keeps a lane from becoming subnormal, which is slow.
const LEAST_ODDS: f32 = 1e-19;

/// The odds that a guess has used up the track as far as each of some neighbouring places.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Band {
    odds: Lanes,
    first: u32,
}

impl Band {
    /// Exactly at a place.
    pub fn at(place: usize, odds: f32) -> Self {
        Self::of(place, each_lane(|lane| if lane == MIDDLE { odds } else { 0.0 }))
    }

    /// Most likely at a place, and `slack` times less so with each step away.
    pub fn around(place: usize, odds: f32, slack: f32) -> Self {
        let shape: Lanes = each_lane(|lane| slack.powi(lane.abs_diff(MIDDLE) as i32));
        Self::of(place, shape.map(|part| odds * part / sum(shape)))
    }

    /// Bands that cover some places, each with its own odds.
    pub fn over(places: Range<usize>, odds: impl Fn(usize) -> f32) -> impl Iterator<Item = Self> {
        places.step_by(4).map(move |place| {
            let used = MIDDLE - 1..MIDDLE + 3;
            let lane =
                |lane| if used.contains(&lane) { odds(place + lane - used.start) } else { 0.0 };
            Self::of(place + 1, each_lane(lane))
        })
    }

    fn of(middle: usize, odds: Lanes) -> Self {
        Self { odds, first: (middle - MIDDLE) as u32 }
    }

    /// The places near its middle.
    pub fn places(&self) -> Range<usize> {
        let middle = self.first as usize + MIDDLE;
        middle - 2..middle + 3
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
        Self { odds: each_lane(|lane| self.odds[lane] * factor + LEAST_ODDS), ..self }
    }

    /// Moves along the track by a place if most of the odds, `total` in all, lie to one side.
    #[inline(always)]
    pub(super) fn centred(self, total: f32) -> Self {
        let Self { odds, first } = self;
        if 2.0 * sum(each_lane(|lane| if lane < MIDDLE { odds[lane] } else { 0.0 })) > total {
            Self { odds: later(odds), first: first - 1 }
        } else if 2.0 * sum(each_lane(|lane| if lane > MIDDLE + 1 { odds[lane] } else { 0.0 }))
            > total
        {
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
    let mut lanes = [0.0; LANES];
    for (lane, value) in lanes.iter_mut().enumerate() {
        *value = of(lane);
    }
    lanes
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
fn later(lanes: Lanes) -> Lanes {
    each_lane(|lane| if lane > 0 { lanes[lane - 1] } else { 0.0 })
}

#[inline(always)]
fn earlier(lanes: Lanes) -> Lanes {
    each_lane(|lane| if lane + 1 < LANES { lanes[lane + 1] } else { 0.0 })
}

/// In the order that vector instructions add in.
#[inline(always)]
fn sum(lanes: Lanes) -> f32 {
    let pair = |lane: usize| lanes[lane] + lanes[lane + 8];
    ((pair(0) + pair(4)) + (pair(2) + pair(6))) + ((pair(1) + pair(5)) + (pair(3) + pair(7)))
}
