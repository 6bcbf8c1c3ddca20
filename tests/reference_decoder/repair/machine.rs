//! The states and edges of an alphabet.

use std::collections::{BTreeMap, BTreeSet};

use crate::alphabet::{Alphabet, Grammar, Writing};

pub const ONE: u64 = 1 << 16;

pub struct Edge {
    pub character: char,
    pub next: String,
    pub low: u64,
    pub high: u64,
}

/// A state is named by its prefix of a word, or by its run of one base.
pub struct Machine {
    pub states: BTreeMap<String, Vec<Edge>>,
    pub start: String,
    pub density: u64,
    pub telling_density: u64,
    pub is_spaced: bool,
}

type Word = (String, u64);
/// By state, each edge's character, next state and weight.
type Branches = BTreeMap<String, Vec<(char, String, u64)>>;

impl Machine {
    pub fn new(alphabet: &Alphabet) -> Self {
        let spellings = || alphabet.signs.iter().map(|sign| &sign.spelling);
        let is_spaced = alphabet.writing == Writing::Plain
            && spellings().any(|a| spellings().filter(|b| b.starts_with(a.as_str())).count() > 1);
        let (words, is_dna) = (words(alphabet, is_spaced), alphabet.writing == Writing::Dna);
        let (branches, start) = if is_dna { runs(&words) } else { (prefixes(&words), "".into()) };
        let forks = branches.values().filter(|edges| edges.len() > 1);
        let telling: BTreeSet<_> = forks.flatten().map(|edge| edge.0).collect();
        let density = |counts: &dyn Fn(&char) -> bool| {
            let total = log(words.iter().map(|word| word.1).sum());
            let bits: u64 = words.iter().map(|(_, w)| w * (total - log(*w))).sum();
            let length = |(word, w): &Word| w * word.chars().filter(counts).count() as u64;
            bits / words.iter().map(length).sum::<u64>()
        };
        Self {
            density: density(&|_| true),
            telling_density: density(&|character| telling.contains(character)),
            states: branches.into_iter().map(|(state, edges)| (state, shared(edges))).collect(),
            start,
            is_spaced,
        }
    }

    pub fn rests_in(&self, state: &str) -> bool {
        state.chars().next() == self.start.chars().next()
    }
}

impl Edge {
    pub fn worth(&self) -> u64 {
        16 * ONE - log(self.high - self.low)
    }
}

pub fn has_open_runs(alphabet: &Alphabet) -> bool {
    alphabet.grammar == Grammar::Ending && alphabet.writing == Writing::Unspaced
}

fn words(alphabet: &Alphabet, is_spaced: bool) -> Vec<Word> {
    let space = if is_spaced { " " } else { "" };
    let signs = alphabet.signs.iter().take(256);
    let mut words: Vec<_> =
        signs.map(|sign| (sign.spelling.clone() + space, sign.share.max(1))).collect();
    if has_open_runs(alphabet) {
        let zero = words.remove(0).1;
        for before in 0..255 {
            words.push((format!("0{}", words[before].0), ((words[before].1 * zero) >> 32).max(1)));
        }
    }
    words[0].1 = words[0].1.min(3 * words[1..].iter().map(|word| word.1).sum::<u64>());
    let characters =
        |last| words[..=last].iter().map(|w: &Word| w.0.chars().count()).sum::<usize>();
    let is_out = |&at: &usize| words[at].1 <= words[0].1 >> 14 || characters(at) > 4096;
    let kept = (0..words.len()).find(is_out).unwrap_or(words.len());
    words.truncate(kept.max(2));
    words
}

fn prefixes(words: &[Word]) -> Branches {
    let mut states = Branches::new();
    for (word, weight) in words {
        for (at, character) in word.char_indices() {
            let (edges, end) =
                (states.entry(word[..at].into()).or_default(), at + character.len_utf8());
            match edges.iter_mut().find(|edge| edge.0 == character) {
                Some(edge) => edge.2 += weight,
                None => edges.push((character, word[..end % word.len()].into(), *weight)),
            }
        }
    }
    states
}

/// The states of DNA, and the start.
fn runs(words: &[Word]) -> (Branches, String) {
    let is_cycles = words.len() == 4;
    let longest = if is_cycles { 1 } else { words.len() / 3 };
    let base = |number: usize| char::from(b"ACGT"[number % 4]);
    let mut states = Branches::new();
    for (last, run) in (0..4).flat_map(|last| (1..=longest).map(move |run| (last, run))) {
        let state = base(last).to_string().repeat(run);
        let (own, longer): (Vec<_>, Vec<_>) =
            words.iter().filter(|word| word.0.len() >= run).partition(|word| word.0.len() == run);
        let change =
            |(step, word): (usize, &Word)| (base(last + step), base(last + step).into(), word.1);
        let mut edges: Vec<_> = (1..).zip(own).map(change).collect();
        if run < longest {
            let weight = longer.iter().map(|word| word.1).sum();
            edges.push((base(last), format!("{state}{}", base(last)), weight));
        }
        states.insert(state, edges);
    }
    (states, "T".repeat(longest))
}

fn shared(branches: Vec<(char, String, u64)>) -> Vec<Edge> {
    let sum = |count: usize| branches[..count].iter().map(|branch| branch.2).sum::<u64>();
    let n = branches.len();
    let bound = |i: usize| i as u64 + (ONE - n as u64) * sum(i) / sum(n);
    let edge = |(i, (character, next, _)): (usize, &(char, String, u64))| Edge {
        character: *character,
        next: next.clone(),
        low: bound(i),
        high: bound(i + 1),
    };
    branches.iter().enumerate().map(edge).collect()
}

fn log(x: u64) -> u64 {
    let mut l = u64::from(x.ilog2());
    let mut m = (u128::from(x) << 31) >> l;
    for _ in 0..16 {
        m = (m * m) >> 31;
        (m, l) = if m >= 1 << 32 { (m / 2, 2 * l + 1) } else { (m, 2 * l) };
    }
    l
}
