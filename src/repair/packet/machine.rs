//! The legal texts of an alphabet, as states with an edge for each character that may follow.

use std::collections::HashSet;

use super::words::{ONE, Word, bits_per, log2, words};
use crate::{
    Alphabet, Error, Result,
    alphabet::{
        BASES, FIRST_BASE, Grammar, HOME, Notation, StateId, Ticks, Walk,
        automaton::{Automaton, Node, Spelled},
    },
};

/// A character, as its place among those in use, counted from [`FIRST_SYMBOL`].
pub(crate) type Symbol = u16;
/// A character that cannot have been sent. It may stand for one that was.
pub(crate) const UNKNOWN: Symbol = 0;
/// A line break where spaces separate letters. It may stand for a space.
pub(crate) const BREAK: Symbol = 1;
pub(crate) const FIRST_SYMBOL: Symbol = 2;

const NO_EDGE: u16 = u16::MAX;
/// For the table of edges by state and symbol, which then takes 16 MiB.
const MAX_TABLE_ENTRIES: usize = 1 << 23;

#[derive(Debug, Clone, Copy)]
pub(super) struct CharacterEdge {
    pub symbol: Symbol,
    pub next: u16,
    /// Its part of `0..ONE`, which the edges of a state share among them.
    pub low: u32,
    pub high: u32,
    /// The bits that it could carry, in units of `1 / ONE`.
    pub worth: u32,
}

impl CharacterEdge {
    #[inline(always)]
    pub fn share(&self) -> f32 {
        (self.high - self.low) as f32 / ONE as f32
    }
}

/// An edge whose share is not yet known.
#[derive(Clone, Copy)]
struct Branch {
    character: char,
    next: usize,
    weight: u64,
    ticks: Ticks,
}

pub(crate) struct Machine {
    alphabet: Alphabet,
    characters: Vec<char>,
    pub(super) edges: Vec<CharacterEdge>,
    ticks: Vec<Ticks>,
    /// Where each state's edges start, and last where they all end.
    firsts: Vec<u16>,
    /// By state, then by symbol.
    by_symbol: Vec<u16>,
    /// The states below this are those in which a packet may end, for any other to follow.
    pub(super) rests: u16,
    pub(super) start: u16,
    /// With memory, by state of the alphabet: its twin, which has no edge but the cheapest way home.
    homing: Vec<u16>,
    /// Bits for each character, in units of `1 / ONE`.
    pub density: u32,
    /// The same, counting only characters that tell words apart.
    pub telling_density: u32,
}

impl Machine {
    /// It fails only for a very large alphabet with memory.
    pub fn of(alphabet: &Alphabet) -> Result<Self> {
        let graph = alphabet.graph().states();
        let mut words: Vec<_> = graph.iter().map(|state| words(alphabet, &state.edges)).collect();
        let density = bits_per(alphabet, &words, |_| true);
        let (states, rests, telling_density) = if alphabet.notation() == Notation::Dna {
            let states = bases(&words[0]);
            let rests = states.len() / BASES.len();
            (states, rests, density)
        } else {
            words.extend(homing_words(alphabet));
            let states = spelled_out(&words);
            // An error in a character that had no alternative gives itself away.
            let choices = states.iter().filter(|branches| branches.len() > 1).flatten();
            let telling: HashSet<_> = choices.map(|branch| branch.character).collect();
            (states, 1, bits_per(alphabet, &words, |character| telling.contains(&character)))
        };
        let mut characters: Vec<_> = states.iter().flatten().map(|edge| edge.character).collect();
        characters.sort_unstable();
        characters.dedup();
        let edges: usize = states.iter().map(Vec::len).sum();
        if edges >= NO_EDGE.into() || states.len() * characters.len() > MAX_TABLE_ENTRIES {
            return Err(Error::options(format!(
                "{alphabet} has too many states and letters for repair: spelled out they take {edges} edges \
                 and a table of {} entries, and the limits are {} and {MAX_TABLE_ENTRIES}",
                states.len() * characters.len(),
                NO_EDGE - 1
            )));
        }
        let mut machine = Self {
            alphabet: alphabet.clone(),
            characters,
            edges: vec![],
            ticks: vec![],
            firsts: vec![0],
            by_symbol: vec![],
            rests: rests as u16,
            start: rests as u16 - 1,
            homing: (0..graph.len() as StateId).map(|state| twin(alphabet, state)).collect(),
            density,
            telling_density,
        };
        states.iter().for_each(|branches| machine.add_state(branches));
        Ok(machine)
    }

    fn add_state(&mut self, branches: &[Branch]) {
        let total: u64 = branches.iter().map(|branch| branch.weight).sum();
        let free = u64::from(ONE) - branches.len() as u64;
        let mut row = vec![NO_EDGE; self.symbols()];
        let (mut sum, mut low) = (0, 0);
        for (count, branch) in (1..).zip(branches) {
            sum += branch.weight;
            let high = count + (free * sum / total) as u32;
            let symbol = self.symbol(branch.character).expect("the characters are the edges'");
            let worth = log2(ONE.into()) - log2((high - low).into());
            row[usize::from(symbol)] = self.edges.len() as u16;
            self.edges.push(CharacterEdge { symbol, next: branch.next as u16, low, high, worth });
            self.ticks.push(branch.ticks);
            low = high;
        }
        self.firsts.push(self.edges.len() as u16);
        self.by_symbol.extend(row);
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The characters in use, in the order of their symbols.
    pub fn characters(&self) -> &[char] {
        &self.characters
    }

    pub fn symbol(&self, character: char) -> Option<Symbol> {
        self.characters.binary_search(&character).ok().map(|at| FIRST_SYMBOL + at as Symbol)
    }

    /// The symbols of a path of edges.
    pub fn symbols_of(&self, path: &[u16]) -> impl Iterator<Item = Symbol> {
        path.iter().map(|&edge| self.edges[usize::from(edge)].symbol)
    }

    /// Appends a path's characters, and returns their cost. A spaced letter ends with its space.
    pub fn spell(&self, path: &[u16], text: &mut String) -> u128 {
        let character = |symbol| self.characters[usize::from(symbol - FIRST_SYMBOL)];
        text.extend(self.symbols_of(path).map(character));
        path.iter().map(|&edge| u128::from(self.ticks[usize::from(edge)])).sum()
    }

    /// How many more ones than zeros a path has, if the alphabet is `balanced`.
    pub fn imbalance(&self, path: &[u16]) -> i64 {
        match self.alphabet.grammar() {
            Grammar::Balanced => path.iter().map(|&edge| 2 * i64::from(edge) - 1).sum(),
            _ => 0,
        }
    }

    /// Appends what makes the last letter of a text whole, and returns its cost.
    pub fn close(&self, imbalance: i64, text: &mut String) -> u128 {
        let alphabet = &self.alphabet;
        // Open runs are written as whole letters. Other letters may have been left unfinished.
        let is_inside_letter = alphabet.grammar() == Grammar::Ending
            && !matches!(alphabet.notation(), Notation::OpenRuns(_));
        let walk = Walk { imbalance, is_inside_letter, ..Walk::default() };
        text.push_str(&alphabet.spell(walk.closing(alphabet)));
        walk.closing_cost(alphabet)
    }

    /// The state to go on from once a packet has only to end.
    #[inline(always)]
    pub(super) fn homing(&self, state: u16) -> u16 {
        self.homing.get(usize::from(state)).copied().unwrap_or(state)
    }

    pub(super) fn states(&self) -> usize {
        self.firsts.len() - 1
    }

    /// The number of a state's first edge, and all its edges.
    #[inline(always)]
    pub(super) fn edges_from(&self, state: u16) -> (u16, &[CharacterEdge]) {
        let (first, end) = (self.firsts[usize::from(state)], self.firsts[usize::from(state) + 1]);
        (first, &self.edges[first.into()..end.into()])
    }

    #[inline(always)]
    pub(super) fn edge_for(&self, state: u16, symbol: Symbol) -> Option<u16> {
        let edge = self.by_symbol[usize::from(state) * self.symbols() + usize::from(symbol)];
        (edge != NO_EDGE).then_some(edge)
    }

    /// The same for a hot loop, which can keep these tables in registers.
    #[inline(always)]
    pub(super) fn edge_finder<'a>(&'a self) -> impl Fn(u16, Symbol) -> Option<&'a CharacterEdge> {
        let (edges, by_symbol, symbols) = (&self.edges[..], &self.by_symbol[..], self.symbols());
        #[inline(always)]
        move |state, symbol| {
            edges.get(usize::from(by_symbol[usize::from(state) * symbols + usize::from(symbol)]))
        }
    }

    #[inline(always)]
    fn symbols(&self) -> usize {
        usize::from(FIRST_SYMBOL) + self.characters.len()
    }
}

/// The twin of a state of the alphabet. The home state is its own.
fn twin(alphabet: &Alphabet, state: StateId) -> StateId {
    if state == HOME { HOME } else { alphabet.graph().states().len() as StateId + state - 1 }
}

/// The one word of each twin.
fn homing_words(alphabet: &Alphabet) -> impl Iterator<Item = Vec<Word>> {
    alphabet.graph().states().iter().skip(1).map(|state| {
        let word = Word::of(alphabet, &state.way_home);
        vec![Word { to: twin(alphabet, word.to), ..word }]
    })
}

/// A state for each of the alphabet's, and for each proper prefix of its words.
fn spelled_out(words: &[Vec<Word>]) -> Vec<Vec<Branch>> {
    let all = || (0..).zip(words).flat_map(|(from, words)| words.iter().map(move |it| (from, it)));
    let spellings = all().map(|(from, word)| Spelled {
        from,
        spelling: &word.spelling,
        to: word.to,
        number: 0,
    });
    let automaton = Automaton::of_spellings(words.len(), spellings.collect());
    let mut states = vec![Vec::<Branch>::new(); automaton.nodes()];
    for (from, word) in all() {
        let mut node = Node::from(from);
        for character in word.spelling.chars() {
            let (next, ended) = automaton.step(node, character).expect("it reads its own words");
            let branches = &mut states[node as usize];
            match branches.iter_mut().find(|branch| branch.character == character) {
                Some(branch) => branch.weight += word.weight,
                None => {
                    let ticks = ended.map_or(0, |_| word.ticks);
                    branches.push(Branch {
                        character,
                        next: next as usize,
                        weight: word.weight,
                        ticks,
                    });
                }
            }
            node = next;
        }
    }
    states
}

/// A state for each base and length of its run so far, starting with the runs of `T`.
fn bases(words: &[Word]) -> Vec<Vec<Branch>> {
    let repeats_freely = words.iter().any(|word| word.spelling == "0");
    let longest = if repeats_freely { 1 } else { words.len() / 3 };
    let state = |steps: usize, run: usize| steps % 4 * longest + run;
    let branches = |steps: usize, run: usize| {
        let branch = |step: usize, run: usize, weight: u64, ticks: Ticks| Branch {
            character: BASES[(usize::from(FIRST_BASE) + steps + step) % 4].into(),
            next: state(steps + step, run),
            weight,
            ticks,
        };
        if repeats_freely {
            return (1..).zip(words).map(|(step, w)| branch(step, 0, w.weight, w.ticks)).collect();
        }
        let longer: u64 = words[3 * (run + 1)..3 * longest].iter().map(|word| word.weight).sum();
        let changes = (1..=3).map(|step| branch(step, 0, words[3 * run].weight, 1));
        changes.chain((longer > 0).then(|| branch(0, run + 1, longer, 1))).collect()
    };
    (0..4 * longest).map(|state| branches(state / longest, state % longest)).collect()
}
