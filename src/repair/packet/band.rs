//! The ways in which a guess at what was sent lines up with what was received.

use std::ops::Range;

use super::{
    machine::{Symbol, UNKNOWN},
    track::{MARGIN, OddsColumns, Track},
};

/// With half as many, a few lost characters close together end three times as many packets.
const LANES: usize = 16;
const _: () = assert!(MARGIN >= 2 * LANES);
/// The lane in which a band starts. Its odds stay around this one and the next.
const MIDDLE: usize = LANES / 2 - 1;
type Lanes<T = f32> = [T; LANES];

/// Keeps a lane from becoming subnormal, which is slow.
const LEAST_ODDS: f32 = 1e-19;
/// A longer run of extra characters is taken for two, with a wrong one between them.
const MAX_EXTRA_IN_A_BURST: usize = 5;

/// The odds that a guess has used up the track as far as each of some neighbouring places.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Band {
    odds: Lanes,
    /// Whether a lane was most likely reached by an error. It is kept only where there are bursts.
    has_erred: Lanes<bool>,
    first: u32,
}

impl Band {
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
        Self { odds, has_erred: [false; LANES], first: (middle - MIDDLE) as u32 }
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
            let rest = track.usual.extra.get(place..end).filter(|rest| rest.len() < LANES)?;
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
        let Self { odds, has_erred, first } = self;
        if 2.0 * sum(each_lane(|lane| if lane < MIDDLE { odds[lane] } else { 0.0 })) > total {
            Self { odds: later(odds), has_erred: later(has_erred), first: first - 1 }
        } else if 2.0 * sum(each_lane(|lane| if lane > MIDDLE + 1 { odds[lane] } else { 0.0 }))
            > total
        {
            Self { odds: earlier(odds), has_erred: earlier(has_erred), first: first + 1 }
        } else {
            self
        }
    }

    /// All that does not depend on which character is guessed next.
    #[inline(always)]
    pub(super) fn ahead(&self, track: &Track) -> Ahead {
        let first = (self.first as usize).min(track.symbols.len() - LANES);
        let (symbols, usual) = (window(&track.symbols, first), &track.usual);
        let Outcomes { same, other, lost } = match &track.in_burst {
            None => self.outcomes(usual, first),
            Some(in_burst) => self.outcomes_in_bursts(usual, in_burst, first),
        };
        let is_heard = |lane: usize| symbols[lane] != u32::from(UNKNOWN);
        let erred = if track.in_burst.is_some() {
            [
                each_lane(|lane| lost[lane] > same[lane]),
                each_lane(|lane| is_heard(lane) | (lost[lane] > other[lane])),
            ]
        } else {
            [[false; LANES]; 2]
        };
        let (same, other) = (plus(same, lost), plus(other, lost));
        Ahead { same, other, erred, symbols, first: first as u32 + 1 }
    }

    #[inline(always)]
    fn outcomes(&self, columns: &OddsColumns, first: usize) -> Outcomes {
        let extra = window(&columns.extra, first);
        let one_extra = later(times(self.odds, extra));
        let two_extra = later(times(one_extra, extra));
        let ready = plus(plus(self.odds, one_extra), two_extra);
        Outcomes::of(self.odds, ready, columns, first)
    }

    #[inline(always)]
    fn outcomes_in_bursts(
        &self,
        usual: &OddsColumns,
        in_burst: &OddsColumns,
        first: usize,
    ) -> Outcomes {
        let calm = each_lane(|lane| pick(self.has_erred[lane], 0.0, self.odds[lane]));
        let erred = each_lane(|lane| pick(self.has_erred[lane], self.odds[lane], 0.0));
        let (extra, started) = (window(&in_burst.extra, first), window(&usual.extra, first));
        let mut run = later(plus(times(calm, started), times(erred, extra)));
        let mut ready = plus(erred, run);
        for _ in 1..MAX_EXTRA_IN_A_BURST {
            run = later(times(run, extra));
            ready = plus(ready, run);
        }
        let (a, b) =
            (Outcomes::of(calm, calm, usual, first), Outcomes::of(erred, ready, in_burst, first));
        Outcomes {
            same: plus(a.same, b.same),
            other: plus(a.other, b.other),
            lost: plus(a.lost, b.lost),
        }
    }
}

/// For each lane, the odds that the next character sent is received there, received as another, or lost.
struct Outcomes {
    same: Lanes,
    other: Lanes,
    lost: Lanes,
}

impl Outcomes {
    /// `ready` is `odds` after any extra characters.
    #[inline(always)]
    fn of(odds: Lanes, ready: Lanes, columns: &OddsColumns, first: usize) -> Self {
        Self {
            same: times(ready, window(&columns.same, first)),
            other: times(ready, window(&columns.other, first)),
            lost: times(earlier(odds), [columns.noise.lost; LANES]),
        }
    }
}

/// A band one character later, for either outcome in each lane.
#[derive(Clone, Copy)]
pub(super) struct Ahead {
    same: Lanes,
    other: Lanes,
    /// For those two.
    erred: [Lanes<bool>; 2],
    symbols: Lanes<u32>,
    first: u32,
}

/// A few different symbols.
pub(super) struct Heard {
    symbols: Lanes<Symbol>,
    count: usize,
}

impl Heard {
    #[inline(always)]
    pub fn as_slice(&self) -> &[Symbol] {
        &self.symbols[..self.count]
    }
}

impl Ahead {
    /// The symbols that stand out for having been received, and about the odds of any other.
    #[inline(always)]
    pub fn heard(&self) -> (Heard, f32) {
        let (unheard, mut lanes) = (sum(self.other), 0_u32);
        for lane in 0..LANES {
            lanes |= u32::from(self.same[lane] - self.other[lane] > unheard) << lane;
        }
        let mut heard = Heard { symbols: [UNKNOWN; LANES], count: 0 };
        while lanes != 0 {
            let symbol = self.symbols[lanes.trailing_zeros() as usize] as Symbol;
            let is_new = !heard.as_slice().contains(&symbol);
            heard.symbols[heard.count] = symbol;
            heard.count += usize::from(is_new);
            lanes &= lanes - 1;
        }
        (heard, unheard)
    }

    /// The band if `symbol` was sent.
    #[inline(always)]
    pub fn band(&self, symbol: Symbol) -> Band {
        let Self { same, other, erred: [if_same, if_other], symbols, first } = *self;
        let is_same = |lane: usize| symbols[lane] == u32::from(symbol);
        Band {
            odds: each_lane(|lane| pick(is_same(lane), same[lane], other[lane])),
            has_erred: each_lane(|lane| {
                is_same(lane) & if_same[lane] | !is_same(lane) & if_other[lane]
            }),
            first,
        }
    }
}

/// Without a branch.
#[inline(always)]
fn pick(condition: bool, if_so: f32, if_not: f32) -> f32 {
    let mask = u32::from(condition).wrapping_neg();
    f32::from_bits(if_so.to_bits() & mask | if_not.to_bits() & !mask)
}

#[inline(always)]
fn window<T: Copy>(values: &[T], first: usize) -> Lanes<T> {
    *values[first..].first_chunk().expect("a track ends with a margin")
}

/// `array::from_fn`, but sure to be inlined, and so to become vector instructions.
#[inline(always)]
fn each_lane<T: Copy + Default>(of: impl Fn(usize) -> T) -> Lanes<T> {
    let mut lanes = [T::default(); LANES];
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
fn later<T: Copy + Default>(lanes: Lanes<T>) -> Lanes<T> {
    each_lane(|lane| if lane > 0 { lanes[lane - 1] } else { T::default() })
}

#[inline(always)]
fn earlier<T: Copy + Default>(lanes: Lanes<T>) -> Lanes<T> {
    each_lane(|lane| if lane + 1 < LANES { lanes[lane + 1] } else { T::default() })
}

/// In the order that vector instructions add in.
#[inline(always)]
fn sum(lanes: Lanes) -> f32 {
    let pair = |lane: usize| lanes[lane] + lanes[lane + 8];
    ((pair(0) + pair(4)) + (pair(2) + pair(6))) + ((pair(1) + pair(5)) + (pair(3) + pair(7)))
}
