//! A line of signs: the decisions that it stands for, and whether it is the one chosen for them.

use std::collections::BTreeSet;

use super::interval::{Fraction, Interval};
use crate::alphabet::Alphabet;
use crate::graph::{HOME, State};
use crate::letters::Signs;
use crate::{Result, require};

pub struct Line<'a> {
    alphabet: &'a Alphabet,
    signs: Signs,
    middle: Fraction,
    position: usize,
    /// The interval of the decisions so far.
    message: Interval,
}

impl<'a> Line<'a> {
    pub fn new(alphabet: &'a Alphabet, signs: Signs) -> Result<Self> {
        let (mut own, mut state) = (Interval::whole(), HOME);
        for &sign in &signs {
            let (edge, next) = alphabet.graph[state].follow(sign)?;
            (own, state) = (after(&own, &alphabet.graph[state], edge), next);
        }
        let (middle, position) = (own.middle(), own.position);
        Ok(Self { alphabet, signs, middle, position, message: Interval::whole() })
    }

    pub fn decide(&mut self, chance: u64) -> bool {
        let split = self.message.width / 65_536 * chance;
        let yes = self.middle <= self.message.at(split);
        let (start, end) = if yes { (0, split) } else { (split, self.message.width) };
        self.message = self.message.narrowed(start, end);
        yes
    }

    /// Decides `n` bits at even chances, lowest first.
    pub fn bits(&mut self, n: u32) -> u64 {
        (0..n).map(|bit| u64::from(self.decide(32_768)) << bit).sum()
    }

    pub fn expect_long_enough(&self) -> Result<()> {
        require(self.message.position <= self.position + 4, "the line ends early")
    }

    pub fn finish(self) -> Result<()> {
        self.expect_long_enough()?;
        require(self.signs == self.cheapest(), "not the line of its decisions")
    }

    /// Tries strings by the least that they can cost as whole letters, then in dictionary order.
    fn cheapest(&self) -> Signs {
        let (lower, upper) = (&self.message.base, &self.message.upper_end());
        let mut strings = BTreeSet::from([(0, Signs::new(), Interval::whole())]);
        loop {
            let (_, signs, interval) = strings.pop_first().expect("some string lies inside");
            let is_whole = !signs.is_empty() && self.alphabet.closing(&signs).is_empty();
            let is_inside = *lower < interval.middle() && interval.middle() <= *upper;
            if is_whole && is_inside && interval.position + 4 >= self.message.position {
                return signs;
            }
            let state = &self.alphabet.graph[self.alphabet.state_after(&signs)];
            for (number, edge) in state.edges.iter().enumerate() {
                let narrower = after(&interval, state, number);
                if narrower.base < *upper && *lower < narrower.upper_end() {
                    let longer = [&signs[..], &[edge.sign]].concat();
                    let closing = self.alphabet.closing(&longer);
                    let least = self.alphabet.cost(&longer) + self.alphabet.cost(&closing);
                    strings.insert((least, longer, narrower));
                }
            }
        }
    }
}

/// The interval of a string that goes on by this edge of its state.
fn after(interval: &Interval, state: &State, edge: usize) -> Interval {
    let spare = u128::from(interval.width) - state.edges.len() as u128;
    let cumulative = |i: usize| state.cumulative.get(i).unwrap_or(&(1 << 32));
    let cut = |i: usize| i as u64 + ((spare * cumulative(i)) >> 32) as u64;
    interval.narrowed(cut(edge), cut(edge + 1))
}
