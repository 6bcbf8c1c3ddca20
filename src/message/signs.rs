//! Strings of signs as intervals, and the cheapest string that stands for an interval.

use super::interval::{Interval, Number, Part, Size};
use crate::{
    Alphabet, Error, Result,
    alphabet::Grammar,
    code::partition_point,
    kernel::{BitView, Lookup},
    shaper::Shaper,
};

/// A string may stand for an interval that is this many bits narrower than its own. More would save
/// next to nothing, and would let most strings of random letters stand for some message.
pub(super) const LUCK_BITS: usize = 4;
/// Only a very lopsided alphabet comes near this.
const MAX_SIGNS: usize = 1 << 24;
/// No message narrows its interval further.
const MAX_POSITION: usize = 1 << 25;

/// A sign's rank.
pub(super) type Sign = u16;

/// An alphabet's signs as the digits of a number, each as wide as its cost makes it likely.
pub(super) struct Numerals {
    pub alphabet: Alphabet,
    /// Running sums of the signs' shares, from zero to 2^32.
    sums: Vec<u64>,
    by_label: Lookup,
}

/// A string whose interval overlaps the target.
#[derive(Clone)]
struct Reach {
    size: Size,
    /// How deep in its interval the target's ends lie, where they do.
    ends: [Option<u64>; 2],
    cost: u128,
    /// How many more of sign 1 than of the others it has.
    tilt: i64,
}

/// The search for the cheapest string. Only strings that hold an end of the target need to be
/// made longer, and there are never more than two of those.
struct Search<'a> {
    numerals: &'a Numerals,
    ends: [Number; 2],
    least_position: usize,
    open: Vec<(Reach, Vec<Sign>)>,
    best: Option<(u128, Vec<Sign>)>,
}

impl Numerals {
    pub fn new(alphabet: &Alphabet) -> Self {
        let mut sums = Shaper::new(alphabet).shares().to_vec();
        sums.resize(alphabet.signs().len() + 1, 1 << 32);
        let labels = alphabet.labels().labels.iter().map(|label| (label.bits, label.len));
        Self { alphabet: alphabet.clone(), sums, by_label: Lookup::of_short_words(labels) }
    }

    fn count(&self) -> usize {
        self.sums.len() - 1
    }

    /// Each sign has at least one unit.
    fn start(&self, size: Size, sign: usize) -> u64 {
        let shared = u128::from(size.width - self.count() as u64);
        sign as u64 + ((shared * u128::from(self.sums[sign])) >> 32) as u64
    }

    fn part(&self, size: Size, sign: usize) -> Part {
        Part { start: self.start(size, sign), end: self.start(size, sign + 1) }
    }

    fn holding(&self, size: Size, depth: u64) -> usize {
        partition_point(1..self.count(), |sign| self.start(size, sign) <= depth) - 1
    }

    /// The signs that some labels stand for, unless they are more than any line has.
    pub fn unpack(&self, labels: BitView<'_>) -> Option<Vec<Sign>> {
        let (mut signs, mut at) = (Vec::new(), 0);
        while at < labels.len {
            let (sign, len) =
                self.by_label.find(labels, at).ok().filter(|_| signs.len() < MAX_SIGNS)?;
            signs.push(sign as Sign);
            at += len;
        }
        Some(signs)
    }

    pub fn interval(&self, signs: &[Sign]) -> Option<Interval> {
        signs.iter().try_fold(Interval::new(), |mut interval, &sign| {
            interval.narrow(self.part(interval.size, sign.into()));
            (interval.size.position <= MAX_POSITION).then_some(interval)
        })
    }

    /// The cheapest string of whole letters whose point lies in `target`, and its cost.
    pub fn cheapest(&self, target: &Interval) -> Result<(u128, Vec<Sign>)> {
        let ends = [target.lower_end(), target.upper_end()];
        let depths =
            ends.each_ref().map(|end| Some(end.depth()).filter(|&it| it < Size::WHOLE.width));
        let mut search = Search {
            numerals: self,
            ends,
            least_position: target.size.position.saturating_sub(LUCK_BITS),
            open: vec![(Reach { size: Size::WHOLE, ends: depths, cost: 0, tilt: 0 }, Vec::new())],
            best: None,
        };
        while let Some((reach, signs)) = search.open.pop() {
            if search.best.as_ref().is_none_or(|best| reach.cost < best.0)
                && signs.len() < MAX_SIGNS
            {
                search.extend(&reach, signs);
            }
            search.open.sort_by_key(|open| std::cmp::Reverse(open.0.cost));
        }
        search.best.filter(|best| best.1.len() <= MAX_SIGNS).ok_or(Error::Limit {
            what: "letters for one line",
            actual: MAX_SIGNS as u64 + 1,
            limit: MAX_SIGNS as u64,
        })
    }

    /// The sign, and how many of it, that bring a string to the end of a letter most cheaply.
    fn closing(&self, last: usize, tilt: i64) -> (usize, usize) {
        let signs = self.alphabet.signs();
        match self.alphabet.grammar() {
            Grammar::Balanced => (usize::from(tilt < 0), tilt.unsigned_abs() as usize),
            _ if signs[last].terminal => (0, 0),
            _ => (signs.iter().take_while(|sign| !sign.terminal).count(), 1),
        }
    }

    fn ticks(&self, sign: usize) -> u128 {
        self.alphabet.signs()[sign].ticks.into()
    }
}

impl Search<'_> {
    fn extend(&mut self, reach: &Reach, mut signs: Vec<Sign>) {
        let holders = reach.ends.map(|end| Some(self.numerals.holding(reach.size, end?)));
        let mut longer = Vec::new();
        for sign in holders[0].unwrap_or(0)..=holders[1].unwrap_or(self.numerals.count() - 1) {
            let part = self.numerals.part(reach.size, sign);
            let end = |at: usize| {
                let depth = reach.ends[at].filter(|_| holders[at] == Some(sign))?;
                Some(self.ends[at].depth_in(part, reach.size, depth))
            };
            let child = Reach {
                size: reach.size.narrowed(part),
                ends: [end(0), end(1)],
                cost: reach.cost + self.numerals.ticks(sign),
                tilt: reach.tilt + if sign == 1 { 1 } else { -1 },
            };
            self.consider(&child, &signs, sign);
            if child.ends != [None; 2] {
                longer.push((child, sign as Sign));
            }
        }
        while let Some((child, sign)) = longer.pop() {
            let mut signs =
                if longer.is_empty() { std::mem::take(&mut signs) } else { signs.clone() };
            signs.push(sign);
            self.open.push((child, signs));
        }
    }

    fn consider(&mut self, reach: &Reach, earlier: &[Sign], last: usize) {
        let (closer, count) = self.numerals.closing(last, reach.tilt);
        let ([lower, upper], middle) = (reach.ends, reach.size.width / 2);
        let holds_point =
            lower.is_none_or(|depth| depth < middle) && upper.is_none_or(|depth| middle <= depth);
        // Inside the target, any ending will do.
        let fits = reach.ends == [None; 2]
            || count == 0 && holds_point && reach.size.position >= self.least_position;
        let cost = reach.cost + count as u128 * self.numerals.ticks(closer);
        let signs = || {
            let closing = std::iter::repeat_n(closer as Sign, count);
            earlier.iter().copied().chain([last as Sign]).chain(closing)
        };
        let is_better = |(least, best): &(u128, Vec<Sign>)| {
            cost < *least || cost == *least && signs().lt(best.iter().copied())
        };
        if fits && self.best.as_ref().is_none_or(is_better) {
            self.best = Some((cost, signs().collect()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every string of up to `most` cost, with its cost.
    fn strings(numerals: &Numerals, most: u128) -> Vec<(u128, Vec<Sign>)> {
        let (mut all, mut next) = (vec![(0, vec![])], 0);
        while let Some((cost, signs)) = all.get(next).cloned() {
            let affordable =
                (0..numerals.count()).filter(|&sign| cost + numerals.ticks(sign) <= most);
            all.extend(
                affordable.map(|sign| {
                    (cost + numerals.ticks(sign), [&signs[..], &[sign as Sign]].concat())
                }),
            );
            next += 1;
        }
        all.split_off(1)
    }

    #[test]
    fn the_search_finds_what_trying_every_string_finds() {
        let mut rng = fastrand::Rng::with_seed(1);
        for name in ["telegraph", "morse", "dna:2", "rll:1,inf", "ending:1,1,2/b", "balanced"] {
            let numerals = Numerals::new(&name.parse().unwrap());
            for _ in 0..60 {
                let (mut target, bits) = (Interval::new(), rng.usize(..7));
                while target.size.position < bits {
                    target.narrow(target.size.outcome(rng.bool(), rng.u16(9000..57000)));
                }
                let found = numerals.cheapest(&target).unwrap();
                let fits = |(_, signs): &(u128, Vec<Sign>)| {
                    let tilt = signs.iter().map(|&sign| if sign == 1 { 1 } else { -1 }).sum();
                    let interval = numerals.interval(signs).unwrap();
                    let inside = target.lower_end().depth()..target.upper_end().depth();
                    numerals.closing(signs[signs.len() - 1].into(), tilt).1 == 0
                        && inside.contains(&interval.point().depth())
                        && interval.size.position + LUCK_BITS >= target.size.position
                };
                let tried = strings(&numerals, found.0).into_iter().filter(fits).min();
                assert_eq!(Some(found), tried, "{name}");
            }
        }
    }
}
