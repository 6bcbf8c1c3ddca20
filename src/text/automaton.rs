//! The texts that an alphabet allows, as a machine that reads characters and gives signs.

use std::collections::{BTreeSet, HashMap};

use crate::{
    Alphabet,
    alphabet::{BASES, FIRST_BASE, Notation},
};

pub(crate) type State = u32;
pub(crate) const START: State = 0;

/// The next state, and the rank of the sign that was completed, if one was.
pub(crate) type Step = (State, Option<u32>);

/// What it means for the text to end in a state.
#[derive(Clone, Copy)]
pub(crate) enum Ending {
    BetweenSigns,
    /// A sign that more characters could have made another.
    Completes(u32),
    InsideSign,
}

pub(crate) struct Automaton {
    /// By state, then by character.
    edges: Vec<(State, char, Step)>,
    /// Where each state's edges start, and last where they all end.
    first_edges: Vec<u32>,
    endings: Vec<Ending>,
    pub characters: BTreeSet<char>,
    is_dna: bool,
}

impl Automaton {
    pub fn new(alphabet: &Alphabet) -> Self {
        let mut automaton = Self {
            edges: vec![],
            first_edges: vec![],
            endings: vec![Ending::BetweenSigns],
            characters: BTreeSet::new(),
            is_dna: alphabet.notation() == Notation::Dna,
        };
        let spellings = alphabet.signs().iter().map(|sign| sign.given.spelling.as_str()).zip(0..);
        match alphabet.notation() {
            Notation::Joined => automaton.add_spellings(spellings.collect(), false),
            Notation::Spaced => automaton.add_spellings(spellings.collect(), true),
            Notation::OpenRuns(zeros) => automaton.add_open_runs(zeros),
            Notation::Dna => automaton.add_bases(&spellings.collect::<Vec<_>>()),
        }
        automaton.edges.sort_unstable();
        let first_edge = |state| automaton.edges.partition_point(|edge| edge.0 < state) as u32;
        automaton.first_edges = (0..=automaton.endings.len() as State).map(first_edge).collect();
        automaton.characters = automaton.edges.iter().map(|edge| edge.1).collect();
        automaton
    }

    pub fn states(&self) -> usize {
        self.endings.len()
    }

    /// The alphabet's own character: this one, this one in the other case, or T for RNA's U.
    pub fn recognize(&self, character: char) -> Option<char> {
        fn single(mut cased: impl ExactSizeIterator<Item = char>) -> Option<char> {
            cased.next().filter(|_| cased.len() == 0)
        }
        if self.characters.contains(&character) {
            return Some(character);
        }
        if self.is_dna && matches!(character, 'U' | 'u') {
            return Some('T');
        }
        let cased = [single(character.to_uppercase()), single(character.to_lowercase())];
        cased.into_iter().flatten().find(|cased| self.characters.contains(cased))
    }

    pub fn step(&self, state: State, character: char) -> Option<Step> {
        let (first, end) = (self.first_edges[state as usize], self.first_edges[state as usize + 1]);
        let edges = &self.edges[first as usize..end as usize];
        edges.binary_search_by_key(&character, |edge| edge.1).ok().map(|at| edges[at].2)
    }

    pub fn ending(&self, state: State) -> Ending {
        self.endings[state as usize]
    }

    fn add_state(&mut self) -> State {
        self.endings.push(Ending::InsideSign);
        self.endings.len() as State - 1
    }

    /// A tree of spellings. Taken in order, each shares a path with the one before.
    fn add_spellings(&mut self, mut spellings: Vec<(&str, u32)>, spaced: bool) {
        spellings.sort_unstable();
        let (mut path, mut previous) = (vec![START], "");
        for (spelling, rank) in spellings {
            let shared = spelling.chars().zip(previous.chars()).take_while(|(a, b)| a == b).count();
            path.truncate(shared + 1);
            let mut rest = spelling.chars().skip(shared).chain(spaced.then_some(' ')).peekable();
            let mut from = path[shared];
            while let Some(character) = rest.next() {
                if rest.peek().is_none() {
                    self.edges.push((from, character, (START, Some(rank))));
                    break;
                }
                let to = self.add_state();
                self.edges.push((std::mem::replace(&mut from, to), character, (to, None)));
                path.push(to);
            }
            if spaced {
                self.endings[from as usize] = Ending::Completes(rank);
            }
            previous = spelling;
        }
        if spaced {
            self.edges.push((START, ' ', (START, None)));
        }
    }

    /// State `k` holds back `k` zeros, which the last sign of the letter will need.
    fn add_open_runs(&mut self, zeros: u32) {
        for state in 0..zeros {
            let next = self.add_state();
            self.edges.push((state, '0', (next, None)));
        }
        self.edges.extend([(zeros, '0', (zeros, Some(0))), (zeros, '1', (START, Some(1)))]);
    }

    /// A state is the last base, and the sign so far, which the next base may extend.
    fn add_bases(&mut self, steps: &[(&str, u32)]) {
        let ranks: HashMap<_, _> = steps.iter().copied().collect();
        let state = |rank: u32, base: u8| 1 + 4 * rank + u32::from(base);
        self.endings.extend(steps.iter().flat_map(|&(_, rank)| [Ending::Completes(rank); 4]));
        let within = steps.iter().flat_map(|&(so_far, rank)| {
            (0..4).map(move |base| (state(rank, base), so_far, Some(rank), base))
        });
        for (from, so_far, rank, last) in within.chain([(START, "", None, FIRST_BASE)]) {
            for (base, &character) in (0..).zip(&BASES) {
                let step = ((base + 4 - last) % 4).to_string();
                let extended =
                    ranks.get([so_far, &step].concat().as_str()).map(|&longer| (longer, None));
                if let Some((next, done)) =
                    extended.or(ranks.get(step.as_str()).map(|&next| (next, rank)))
                {
                    self.edges.push((from, character.into(), (state(next, base), done)));
                }
            }
        }
    }
}
