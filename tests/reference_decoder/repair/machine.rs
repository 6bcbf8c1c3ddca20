//! The states and edges of an alphabet.

use std::collections::{BTreeMap, BTreeSet};

use crate::alphabet::{Alphabet, Grammar, Writing};
use crate::graph::{self, HOME};

pub const ONE: u64 = 1 << 16;

/// The state of the graph, or its twin, that words begin in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    State(usize),
    Twin(usize),
}

/// A state of the machine: an owner with a prefix of one of its words, or a run of one base.
pub type Place = (Owner, String);

pub struct Edge {
    pub character: char,
    pub next: Place,
    pub low: u64,
    pub high: u64,
}

pub struct Machine {
    pub states: BTreeMap<Place, Vec<Edge>>,
    pub start: Place,
    /// From the empty prefix of each state that has a twin to that of the twin.
    pub twins: BTreeMap<Place, Place>,
    pub density: u64,
    pub telling_density: u64,
    pub is_spaced: bool,
}

struct Word {
    text: String,
    weight: u64,
    next: Owner,
}

/// By state, each edge's character, next state and weight.
type Branches = BTreeMap<Place, Vec<(char, Place, u64)>>;

impl Machine {
    pub fn new(alphabet: &Alphabet) -> Self {
        let words: Vec<_> = alphabet.graph.iter().map(|state| words(alphabet, state)).collect();
        let (branches, start) = match alphabet.writing {
            Writing::Dna => runs(&words[HOME]),
            _ => (prefixes(alphabet, &words), empty_prefix(Owner::State(HOME))),
        };
        let forks = branches.values().filter(|edges| edges.len() > 1);
        let telling: BTreeSet<_> = forks.flatten().map(|edge| edge.0).collect();
        let twin = |state| (empty_prefix(Owner::State(state)), empty_prefix(Owner::Twin(state)));
        Self {
            density: density(alphabet, &words, |_| true),
            telling_density: density(alphabet, &words, |character| telling.contains(character)),
            states: branches.into_iter().map(|(state, edges)| (state, shared(edges))).collect(),
            start,
            twins: (1..words.len()).map(twin).collect(),
            is_spaced: alphabet.is_spaced(),
        }
    }

    pub fn rests_in(&self, (owner, prefix): &Place) -> bool {
        *owner == self.start.0 && prefix.chars().next() == self.start.1.chars().next()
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

fn empty_prefix(owner: Owner) -> Place {
    (owner, String::new())
}

fn words(alphabet: &Alphabet, state: &graph::State) -> Vec<Word> {
    let texts = alphabet.texts();
    let word = |edge: &graph::Edge| Word {
        text: texts[edge.sign].clone(),
        weight: edge.share.max(1),
        next: Owner::State(edge.next),
    };
    let mut words: Vec<_> = state.edges.iter().take(256).map(word).collect();
    if has_open_runs(alphabet) {
        let zero = words.remove(0);
        for before in 0..255 {
            let weight = ((words[before].weight * zero.weight) >> 32).max(1);
            words.push(Word { text: format!("0{}", words[before].text), weight, ..zero });
        }
    }
    if words.len() > 1 {
        words[0].weight = words[0].weight.min(3 * total_weight(&words[1..]));
    }
    let characters = |last| words[..=last].iter().flat_map(|word: &Word| word.text.chars()).count();
    let is_out = |&at: &usize| words[at].weight <= words[0].weight >> 14 || characters(at) > 4096;
    let kept = (0..words.len()).find(is_out).unwrap_or(words.len());
    words.truncate(kept.max(2));
    words
}

fn total_weight(words: &[Word]) -> u64 {
    words.iter().map(|word| word.weight).sum()
}

fn density(alphabet: &Alphabet, words: &[Vec<Word>], counts: impl Fn(&char) -> bool) -> u64 {
    let (mut bits, mut characters) = (0, 0);
    for (state, words) in alphabet.graph.iter().zip(words) {
        for word in words {
            let often = u128::from(state.frequency) * u128::from(word.weight);
            bits += often * u128::from(log(total_weight(words)) - log(word.weight));
            characters += often * word.text.chars().filter(&counts).count() as u128;
        }
    }
    (bits / characters) as u64
}

/// The states of any alphabet but DNA, from the words of each state of its graph.
fn prefixes(alphabet: &Alphabet, words: &[Vec<Word>]) -> Branches {
    let (mut states, texts) = (Branches::new(), alphabet.texts());
    for (number, state) in alphabet.graph.iter().enumerate() {
        words[number].iter().for_each(|word| add_word(&mut states, Owner::State(number), word));
        if let Some(edge) = state.homeward.filter(|_| number != HOME) {
            let next = if edge.next == HOME { Owner::State(HOME) } else { Owner::Twin(edge.next) };
            let word = Word { text: texts[edge.sign].clone(), weight: 1, next };
            add_word(&mut states, Owner::Twin(number), &word);
        }
    }
    states
}

fn add_word(states: &mut Branches, owner: Owner, Word { text, weight, next }: &Word) {
    for (at, character) in text.char_indices() {
        let longer = &text[..at + character.len_utf8()];
        let next = if longer == text { empty_prefix(*next) } else { (owner, longer.into()) };
        let edges = states.entry((owner, text[..at].into())).or_default();
        match edges.iter_mut().find(|edge| edge.0 == character) {
            Some(edge) => edge.2 += weight,
            None => edges.push((character, next, *weight)),
        }
    }
}

/// The states of DNA, and the start.
fn runs(words: &[Word]) -> (Branches, Place) {
    let is_cycles = words.len() == 4;
    let longest = if is_cycles { 1 } else { words.len() / 3 };
    let base = |number: usize| char::from(b"ACGT"[number % 4]);
    let place = |last, run| (Owner::State(HOME), base(last).to_string().repeat(run));
    let mut states = Branches::new();
    for (last, run) in (0..4).flat_map(|last| (1..=longest).map(move |run| (last, run))) {
        let own = words.iter().filter(|word| word.text.len() == run);
        let change = |(to, word): (usize, &Word)| (base(to), place(to, 1), word.weight);
        let mut edges: Vec<_> = (last + 1..).zip(own).map(change).collect();
        if run < longest {
            let longer = words.iter().filter(|word| word.text.len() > run);
            edges.push((base(last), place(last, run + 1), longer.map(|word| word.weight).sum()));
        }
        states.insert(place(last, run), edges);
    }
    (states, place(3, longest))
}

fn shared(branches: Vec<(char, Place, u64)>) -> Vec<Edge> {
    let sum = |count: usize| branches[..count].iter().map(|branch| branch.2).sum::<u64>();
    let n = branches.len();
    let bound = |i: usize| i as u64 + (ONE - n as u64) * sum(i) / sum(n);
    let edge = |(i, (character, next, _)): (usize, &(char, Place, u64))| Edge {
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
