//! Strings of signs as intervals, and the cheapest string that stands for an interval.

use super::interval::{Interval, Number, Size, Subinterval};
use crate::{
    Alphabet, Error, Result,
    alphabet::{HOME, Vertex, WHOLE_SHARE, Walk},
    code::partition_point,
    kernel::{BitView, Lookup},
};

/// A string may stand for an interval that is this many bits narrower than its own. More would save
/// next to nothing, and would let most strings of random letters stand for some message.
pub(super) const LUCK_BITS: usize = 4;
/// Only a very lopsided alphabet comes near this.
const MAX_SIGNS: usize = 1 << 24;
/// No message narrows its interval further.
const MAX_POSITION: usize = 1 << 25;

/// A sign's rank.
pub(super) type SignRank = u16;

/// An alphabet's signs as the digits of a number, each as wide as its cost makes it likely.
pub(super) struct Numerals {
    pub alphabet: Alphabet,
    by_label: Lookup,
}

/// A string whose interval overlaps the target.
#[derive(Clone)]
struct Reach {
    size: Size,
    /// How deep in its interval the target's ends lie, where they do.
    ends: [Option<u64>; 2],
    cost: u128,
    walk: Walk,
}

/// The search for the cheapest string. Only strings that hold an end of the target need to be
/// made longer, and there are never more than two of those.
struct CheapestSearch<'a> {
    alphabet: &'a Alphabet,
    ends: [Number; 2],
    least_position: usize,
    open: Vec<(Reach, Vec<SignRank>)>,
    best: Option<(u128, Vec<SignRank>)>,
}

impl Numerals {
    pub fn new(alphabet: &Alphabet) -> Self {
        let labels = alphabet.labels().labels.iter().map(|label| (label.bits, label.len));
        Self { alphabet: alphabet.clone(), by_label: Lookup::of_short_words(labels) }
    }

    /// The signs that some labels stand for, unless they are more than any line has.
    pub fn unpack(&self, labels: BitView<'_>) -> Option<Vec<SignRank>> {
        let (mut signs, mut at) = (Vec::new(), 0);
        while at < labels.len {
            let (sign, len) =
                self.by_label.find(labels, at).ok().filter(|_| signs.len() < MAX_SIGNS)?;
            signs.push(sign as SignRank);
            at += len;
        }
        Some(signs)
    }

    /// None if the signs break a rule, or are more than any line has.
    pub fn interval(&self, signs: &[SignRank]) -> Option<Interval> {
        let (graph, mut interval) = (self.alphabet.graph(), Interval::new());
        signs.iter().try_fold(graph.state(HOME), |state, &sign| {
            let place = state.place_of(sign.into())?;
            interval.narrow(part(state, interval.size, place));
            (interval.size.position <= MAX_POSITION).then(|| graph.state(state.edges[place].to))
        })?;
        Some(interval)
    }

    /// The cheapest string of whole letters whose point lies in `target`, and its cost.
    pub fn cheapest(&self, target: &Interval) -> Result<(u128, Vec<SignRank>)> {
        let ends = [target.lower_end(), target.upper_end()];
        let depths =
            ends.each_ref().map(|end| Some(end.depth()).filter(|&it| it < Size::WHOLE.width));
        let empty = Reach { size: Size::WHOLE, ends: depths, cost: 0, walk: Walk::default() };
        let mut search = CheapestSearch {
            alphabet: &self.alphabet,
            ends,
            least_position: target.size.position.saturating_sub(LUCK_BITS),
            open: vec![(empty, Vec::new())],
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
}

/// Where the part of an interval starts that belongs to one of a state's edges. Each edge has at
/// least one unit.
fn start(state: &Vertex, size: Size, place: usize) -> u64 {
    let shared = u128::from(size.width - state.edges.len() as u64);
    let before = state.bounds.get(place).copied().unwrap_or(WHOLE_SHARE);
    place as u64 + (shared * u128::from(before) / u128::from(WHOLE_SHARE)) as u64
}

fn part(state: &Vertex, size: Size, place: usize) -> Subinterval {
    Subinterval { start: start(state, size, place), end: start(state, size, place + 1) }
}

/// The place of the edge whose part holds the point that lies `depth` into the interval.
fn holding(state: &Vertex, size: Size, depth: u64) -> usize {
    partition_point(1..state.edges.len(), |place| start(state, size, place) <= depth) - 1
}

impl CheapestSearch<'_> {
    fn extend(&mut self, reach: &Reach, mut signs: Vec<SignRank>) {
        let alphabet = self.alphabet;
        let state = alphabet.graph().state(reach.walk.state);
        let holders = reach.ends.map(|end| Some(holding(state, reach.size, end?)));
        let mut longer = Vec::new();
        for place in holders[0].unwrap_or(0)..=holders[1].unwrap_or(state.edges.len() - 1) {
            let (edge, part) = (state.edges[place], part(state, reach.size, place));
            let end = |at: usize| {
                let depth = reach.ends[at].filter(|_| holders[at] == Some(place))?;
                Some(self.ends[at].depth_in(part, reach.size, depth))
            };
            let child = Reach {
                size: reach.size.narrowed(part),
                ends: [end(0), end(1)],
                cost: reach.cost + u128::from(alphabet.signs()[edge.sign as usize].ticks),
                walk: reach.walk.then(alphabet, edge),
            };
            self.consider(&child, &signs, edge.sign as SignRank);
            if child.ends != [None; 2] {
                longer.push((child, edge.sign as SignRank));
            }
        }
        while let Some((child, sign)) = longer.pop() {
            let mut signs =
                if longer.is_empty() { std::mem::take(&mut signs) } else { signs.clone() };
            signs.push(sign);
            self.open.push((child, signs));
        }
    }

    fn consider(&mut self, reach: &Reach, earlier: &[SignRank], last: SignRank) {
        let closing_cost = reach.walk.closing_cost(self.alphabet);
        let ([lower, upper], middle) = (reach.ends, reach.size.width / 2);
        let holds_point =
            lower.is_none_or(|depth| depth < middle) && upper.is_none_or(|depth| middle <= depth);
        // Inside the target, any ending will do.
        let fits = reach.ends == [None; 2]
            || closing_cost == 0 && holds_point && reach.size.position >= self.least_position;
        let cost = reach.cost + closing_cost;
        let signs = || {
            let closing = reach.walk.closing(self.alphabet).map(|sign| sign as SignRank);
            earlier.iter().copied().chain([last]).chain(closing)
        };
        let is_better = |(least, best): &(u128, Vec<SignRank>)| {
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

    /// Every string of whole letters of up to `most` cost, with its cost.
    fn strings(alphabet: &Alphabet, most: u128) -> Vec<(u128, Vec<SignRank>)> {
        let (mut all, mut next) = (vec![(0, vec![], Walk::default())], 0);
        while let Some((cost, signs, walk)) = all.get(next).cloned() {
            let longer = alphabet.graph().state(walk.state).edges.iter().map(|&edge| {
                let cost = cost + u128::from(alphabet.signs()[edge.sign as usize].ticks);
                (cost, [&signs[..], &[edge.sign as SignRank]].concat(), walk.then(alphabet, edge))
            });
            all.extend(longer.filter(|longer| longer.0 <= most));
            next += 1;
        }
        let closed = all.into_iter().skip(1).filter(|it| it.2.closing(alphabet).next().is_none());
        closed.map(|(cost, signs, _)| (cost, signs)).collect()
    }

    #[test]
    fn the_search_finds_what_trying_every_string_finds() {
        let mut rng = fastrand::Rng::with_seed(1);
        for name in [
            "telegraph",
            "morse",
            "dna:2",
            "rll:1,inf",
            "ending:1,1,2/b",
            "balanced",
            "shannon",
            "dc:3,5",
        ] {
            let numerals = Numerals::new(&name.parse().unwrap());
            for _ in 0..60 {
                let (mut target, bits) = (Interval::new(), rng.usize(..7));
                while target.size.position < bits {
                    target.narrow(target.size.outcome(rng.bool(), rng.u16(9000..57000)));
                }
                let found = numerals.cheapest(&target).unwrap();
                let fits = |(_, signs): &(u128, Vec<SignRank>)| {
                    let interval = numerals.interval(signs).unwrap();
                    let inside = target.lower_end().depth()..target.upper_end().depth();
                    inside.contains(&interval.point().depth())
                        && interval.size.position + LUCK_BITS >= target.size.position
                };
                let tried = strings(&numerals.alphabet, found.0).into_iter().filter(fits).min();
                assert_eq!(Some(found), tried, "{name}");
            }
        }
    }
}
