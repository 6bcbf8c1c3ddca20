//! The texts that an alphabet allows, as an automaton that reads characters and gives signs.

use std::collections::{BTreeSet, HashMap};

use super::{
    definition::Alphabet,
    graph::StateId,
    memory::Outcome,
    spelling::{BASES, FIRST_BASE, Notation},
};

/// A state between two characters. The first few are the states between two signs.
pub(crate) type Node = u32;
pub(crate) const START: Node = 0;

/// The next node, and the number of the spelling that was completed, if one was.
pub(crate) type NodeAfter = (Node, Option<u32>);

/// An edge between two states, with its characters.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spelled<'a> {
    pub from: StateId,
    pub spelling: &'a str,
    pub to: StateId,
    /// What the automaton gives at its last character.
    pub number: u32,
}

/// What it means for the text to end at a node.
#[derive(Clone, Copy)]
pub(crate) enum Ending {
    BetweenSigns,
    /// A sign that more characters could have made another.
    Completes(u32),
    InsideSign,
}

pub(crate) struct Automaton {
    /// By node, then by character.
    edges: Vec<(Node, char, NodeAfter)>,
    /// Where each node's edges start, and last where they all end.
    first_edges: Vec<u32>,
    endings: Vec<Ending>,
    pub characters: BTreeSet<char>,
}

impl Automaton {
    /// It gives the ranks of signs. With memory it follows the rules from their start, and a sign
    /// that ends forbidden string `i` gives the number of signs plus `i`.
    pub fn new(alphabet: &Alphabet) -> Self {
        let spelling = |sign: u32| alphabet.signs()[sign as usize].given.spelling.as_str();
        match alphabet.notation() {
            Notation::OpenRuns(zeros) => Self::build(1, |it| it.add_open_runs(zeros)),
            Notation::Dna => {
                let steps = (0..alphabet.signs().len() as u32).map(|sign| (spelling(sign), sign));
                Self::build(1, |it| it.add_bases(&steps.collect::<Vec<_>>()))
            }
            notation => {
                let spelled =
                    |from, sign, to, number| Spelled { from, spelling: spelling(sign), to, number };
                let (states, spellings) = match alphabet.memory() {
                    None => {
                        let edges = alphabet.graph().edges();
                        (
                            1,
                            edges
                                .map(|(from, it)| spelled(from, it.sign, it.to, it.sign))
                                .collect(),
                        )
                    }
                    Some(memory) => {
                        let (states, signs) = (&memory.legal.edges, alphabet.signs().len() as u32);
                        let edges = (0..).zip(states).flat_map(|(from, edges)| {
                            edges.iter().map(move |&(sign, outcome)| match outcome {
                                Outcome::Goes(to) => spelled(from, sign, to, sign),
                                Outcome::Forbidden(string) => {
                                    spelled(from, sign, from, signs + string)
                                }
                            })
                        });
                        (states.len(), edges.collect())
                    }
                };
                Self::build(states, |it| it.add_spellings(spellings, notation == Notation::Spaced))
            }
        }
    }

    /// For edges between so many states. No spelling begins another that leaves the same state.
    pub fn of_spellings(states: usize, spellings: Vec<Spelled<'_>>) -> Self {
        Self::build(states, |it| it.add_spellings(spellings, false))
    }

    fn build(states: usize, add_edges: impl FnOnce(&mut Self)) -> Self {
        let mut automaton = Self {
            edges: vec![],
            first_edges: vec![],
            endings: vec![Ending::BetweenSigns; states],
            characters: BTreeSet::new(),
        };
        add_edges(&mut automaton);
        automaton.edges.sort_unstable();
        let first_edge = |node| automaton.edges.partition_point(|edge| edge.0 < node) as u32;
        automaton.first_edges = (0..=automaton.nodes() as Node).map(first_edge).collect();
        automaton.characters = automaton.edges.iter().map(|edge| edge.1).collect();
        automaton
    }

    pub fn nodes(&self) -> usize {
        self.endings.len()
    }

    pub fn step(&self, node: Node, character: char) -> Option<NodeAfter> {
        let (first, end) = (self.first_edges[node as usize], self.first_edges[node as usize + 1]);
        let edges = &self.edges[first as usize..end as usize];
        edges.binary_search_by_key(&character, |edge| edge.1).ok().map(|at| edges[at].2)
    }

    pub fn ending(&self, node: Node) -> Ending {
        self.endings[node as usize]
    }

    /// The state in which the sign began that a node is part of. It is slow, and meant for errors.
    pub fn state_before(&self, node: Node) -> StateId {
        let earlier = |&node: &Node| {
            let is_inside = !matches!(self.ending(node), Ending::BetweenSigns);
            self.edges.iter().find(|edge| is_inside && edge.2.0 == node).map(|edge| edge.0)
        };
        std::iter::successors(Some(node), earlier).last().unwrap_or(START) as StateId
    }

    fn add_node(&mut self) -> Node {
        self.endings.push(Ending::InsideSign);
        self.endings.len() as Node - 1
    }

    /// A tree of spellings for each state. Taken in order, each shares a path with the one before.
    fn add_spellings(&mut self, mut spellings: Vec<Spelled<'_>>, is_spaced: bool) {
        if is_spaced {
            let states = 0..self.nodes() as Node;
            self.edges.extend(states.map(|state| (state, ' ', (state, None))));
        }
        spellings.sort_unstable();
        for of_state in spellings.chunk_by(|a, b| a.from == b.from) {
            let (mut path, mut previous) = (vec![Node::from(of_state[0].from)], "");
            for &Spelled { spelling, to, number, .. } in of_state {
                let pairs = spelling.chars().zip(previous.chars());
                let shared = pairs.take_while(|(a, b)| a == b).count();
                path.truncate(shared + 1);
                let characters = spelling.chars().chain(is_spaced.then_some(' '));
                let (mut rest, mut node) = (characters.skip(shared).peekable(), path[shared]);
                while let Some(character) = rest.next() {
                    if rest.peek().is_none() {
                        self.edges.push((node, character, (to.into(), Some(number))));
                        break;
                    }
                    let next = self.add_node();
                    self.edges.push((node, character, (next, None)));
                    path.push(next);
                    node = next;
                }
                if is_spaced {
                    self.endings[node as usize] = Ending::Completes(number);
                }
                previous = spelling;
            }
        }
    }

    /// Node `k` holds back `k` zeros, which the last sign of the letter will need.
    fn add_open_runs(&mut self, zeros: u32) {
        for node in 0..zeros {
            let next = self.add_node();
            self.edges.push((node, '0', (next, None)));
        }
        self.edges.extend([(zeros, '0', (zeros, Some(0))), (zeros, '1', (START, Some(1)))]);
    }

    /// A node is the last base, and the sign so far, which the next base may extend.
    fn add_bases(&mut self, steps: &[(&str, u32)]) {
        let ranks: HashMap<_, _> = steps.iter().copied().collect();
        let node = |rank: u32, base: u8| 1 + 4 * rank + u32::from(base);
        self.endings.extend(steps.iter().flat_map(|&(_, rank)| [Ending::Completes(rank); 4]));
        let within = steps.iter().flat_map(|&(so_far, rank)| {
            (0..4).map(move |base| (node(rank, base), so_far, Some(rank), base))
        });
        for (from, so_far, rank, last) in within.chain([(START, "", None, FIRST_BASE)]) {
            for (base, &character) in (0..).zip(&BASES) {
                let step = ((base + 4 - last) % 4).to_string();
                let extended =
                    ranks.get([so_far, &step].concat().as_str()).map(|&longer| (longer, None));
                if let Some((next, done)) =
                    extended.or(ranks.get(step.as_str()).map(|&next| (next, rank)))
                {
                    self.edges.push((from, character.into(), (node(next, base), done)));
                }
            }
        }
    }
}
