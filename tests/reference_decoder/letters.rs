//! How the four grammars make letters of signs.

use std::collections::BTreeSet;

use crate::alphabet::{Alphabet, Grammar};
use crate::memory::returns;

/// A string of signs: a letter, a stem or a word.
pub type Signs = Vec<usize>;

impl Alphabet {
    pub fn cost(&self, signs: &[usize]) -> u64 {
        signs.iter().map(|&sign| self.signs[sign].cost).sum()
    }

    /// The letters that a code of so many words can use, in order of rank.
    pub fn letters(&self, words: usize) -> Vec<Signs> {
        match self.grammar {
            Grammar::Finite => (0..self.signs.len()).map(|sign| vec![sign]).collect(),
            Grammar::Ending => self.ending_letters(words.max(2)),
            Grammar::Balanced => balanced_letters(words.max(2)),
            Grammar::Returns => returns::letters(self, words),
        }
    }

    /// The signs that must follow these to finish their last letter.
    pub fn closing(&self, signs: &[usize]) -> Signs {
        match self.grammar {
            Grammar::Ending if signs.last().is_some_and(|&last| !self.signs[last].terminal) => {
                self.signs.iter().position(|sign| sign.terminal).into_iter().collect()
            }
            Grammar::Balanced => {
                let ones: usize = signs.iter().sum();
                let zeros = signs.len() - ones;
                vec![usize::from(ones < zeros); ones.abs_diff(zeros)]
            }
            Grammar::Returns => returns::closing(&self.graph, self.state_after(signs)),
            _ => Vec::new(),
        }
    }

    fn ending_letters(&self, count: usize) -> Vec<Signs> {
        // Both sets sort by cost, then by the number of the stem extended, then by the last sign.
        let mut stems = BTreeSet::from([(0, 0, 0, Signs::new())]);
        let mut letters = BTreeSet::new();
        // Every stem makes a letter, so the first `count` letters need no more stems than that.
        for number in 0..count {
            let (.., stem) = stems.pop_first().expect("some sign continues");
            for (rank, sign) in self.signs.iter().enumerate() {
                let longer = [&stem[..], &[rank]].concat();
                let set = if sign.terminal { &mut letters } else { &mut stems };
                set.insert((self.cost(&longer), number, rank, longer));
            }
        }
        letters.into_iter().take(count).map(|(.., letter)| letter).collect()
    }
}

fn balanced_letters(count: usize) -> Vec<Signs> {
    let balanced = |signs: &[usize]| 2 * signs.iter().sum::<usize>() == signs.len();
    let is_letter = |signs: &Signs| {
        (1..=signs.len()).find(|&length| balanced(&signs[..length])) == Some(signs.len())
    };
    let all_strings = |length: usize| {
        (0..1usize << length).map(move |n| (0..length).rev().map(|bit| n >> bit & 1).collect())
    };
    (2..).step_by(2).flat_map(all_strings).filter(is_letter).take(count).collect()
}
