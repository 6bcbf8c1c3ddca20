//! Every state that a legal text can reach from the start.
//!
//! Such a state is a pair: one of the states that the user has named, and as much of the text's end
//! as could still become a forbidden string.

use std::collections::{HashMap, HashSet};

use super::{
    forbidden::{Context, Forbidden, NO_CONTEXT},
    parts::{arrivals, depth_first},
};
use crate::{
    alphabet::{graph::StateId, sign::Sign},
    error::quoted,
};

pub(crate) const MAX_STATES: usize = 1 << 13;
/// Letters are counted in every state that has them, even where they would end a forbidden string.
const MAX_EDGES: usize = 1 << 18;
const MAX_FORBIDDEN_BYTES: usize = 1 << 20;

/// The named state in which a text starts.
const START: StateId = 0;

/// What a user has said of a channel's memory.
pub(in crate::alphabet) struct Rules {
    /// The start is first. If the user has named none, it is the only one, and its name is empty.
    pub names: Vec<String>,
    pub moves: Vec<Move>,
    pub forbid: Vec<String>,
}

/// One way to send a sign.
pub(in crate::alphabet) struct Move {
    /// The sign's place in the order given.
    pub sign: u32,
    /// None for every state.
    pub from: Option<usize>,
    /// None if the state stays.
    pub to: Option<usize>,
}

/// What comes of sending a sign.
#[derive(Clone, Copy)]
pub(crate) enum Outcome {
    Goes(StateId),
    /// It would end the forbidden string of this number.
    Forbidden(u32),
}

/// The states are numbered as a breadth-first search meets them, trying signs in order of rank.
pub(crate) struct Legal {
    /// By state, the signs that its named state has.
    pub edges: Vec<Vec<(u32, Outcome)>>,
    pairs: Vec<(StateId, Context)>,
    names: Vec<String>,
    forbidden: Forbidden,
}

impl Legal {
    pub(super) fn explore(signs: &[Sign], rules: Rules, is_spaced: bool) -> Result<Self, String> {
        let named_edges = named_edges(signs, &rules)?;
        let space = is_spaced.then_some(' ');
        let text_of = |sign: u32| signs[sign as usize].given.spelling.chars().chain(space);
        check_forbidden(&rules.forbid, &(0..signs.len() as u32).flat_map(text_of).collect())?;

        let mut forbidden = Forbidden::new(rules.forbid);
        let (mut pairs, mut edges) = (vec![(START, NO_CONTEXT)], Vec::new());
        let (mut numbers, mut edge_count) = (HashMap::from([(pairs[0], 0)]), 0);
        while let Some(&(named, context)) = pairs.get(edges.len()) {
            let moves = &named_edges[usize::from(named)];
            edge_count += moves.len();
            check_size(pairs.len(), edge_count)?;
            let mut outcomes = Vec::with_capacity(moves.len());
            for &(sign, to) in moves {
                let outcome = match forbidden.after(context, text_of(sign)) {
                    Err(string) => Outcome::Forbidden(string),
                    Ok(next) => Outcome::Goes(*numbers.entry((to, next)).or_insert_with(|| {
                        pairs.push((to, next));
                        (pairs.len() - 1) as StateId
                    })),
                };
                outcomes.push((sign, outcome));
            }
            edges.push(outcomes);
        }
        Ok(Self { edges, pairs, names: rules.names, forbidden })
    }

    pub(super) fn allowed_edges(&self) -> Vec<Vec<(u32, StateId)>> {
        let allowed = |&(sign, outcome): &(u32, Outcome)| match outcome {
            Outcome::Goes(to) => Some((sign, to)),
            Outcome::Forbidden(_) => None,
        };
        self.edges.iter().map(|edges| edges.iter().filter_map(allowed).collect()).collect()
    }

    /// Whether a state's named state is the start.
    pub(super) fn is_at_start(&self, state: StateId) -> bool {
        self.pairs[usize::from(state)].0 == START
    }

    /// The name of a state's named state, which is empty if the user has named none.
    pub fn name(&self, state: StateId) -> &str {
        &self.names[usize::from(self.pairs[usize::from(state)].0)]
    }

    /// What a state remembers of the text's end.
    pub fn recent_text(&self, state: StateId) -> &str {
        self.forbidden.text_of(self.pairs[usize::from(state)].1)
    }

    pub fn forbidden(&self) -> &[String] {
        &self.forbidden.strings
    }
}

/// By named state, each sign's rank and next state, in order of rank.
fn named_edges(signs: &[Sign], rules: &Rules) -> Result<Vec<Vec<(u32, StateId)>>, String> {
    let Rules { names, moves, .. } = rules;
    let leaving = |it: &Move| it.from.map_or(0..names.len(), |from| from..from + 1);
    check_size(names.len(), moves.iter().map(|it| leaving(it).len()).sum())?;
    let mut ranks = vec![0; signs.len()];
    (0..).zip(signs).for_each(|(rank, sign)| ranks[sign.index as usize] = rank);

    let mut edges = vec![Vec::new(); names.len()];
    for it in moves {
        for from in leaving(it) {
            edges[from].push((ranks[it.sign as usize], it.to.unwrap_or(from) as StateId));
        }
    }
    for (name, edges) in names.iter().zip(&mut edges) {
        edges.sort_unstable();
        let mut seen = HashSet::new();
        let mut spellings = edges.iter().map(|&(sign, _)| &signs[sign as usize].given.spelling);
        if let Some(twice) = spellings.find(|&spelling| !seen.insert(spelling)) {
            let place = if name.is_empty() {
                String::new()
            } else {
                format!(" in the state {}", quoted(name))
            };
            return Err(format!("two letters are spelled {}{place}", quoted(twice)));
        }
    }

    let mut has_way_back = vec![false; names.len()];
    depth_first(&arrivals(&edges), START, &mut has_way_back);
    match has_way_back.iter().position(|&has| !has) {
        None => Ok(edges),
        Some(stuck) => Err(format!(
            "the state {} has no way back to the start state {}",
            quoted(&names[stuck]),
            quoted(&names[0])
        )),
    }
}

fn check_size(states: usize, edges: usize) -> Result<(), String> {
    if states > MAX_STATES {
        Err(format!("the rules need more states than the limit of {MAX_STATES}"))
    } else if edges > MAX_EDGES {
        Err(format!(
            "the rules need more edges (letters in all states) than the limit of {MAX_EDGES}"
        ))
    } else {
        Ok(())
    }
}

/// A string that could never occur is most likely a typing error, which would leave a rule out.
fn check_forbidden(strings: &[String], characters: &HashSet<char>) -> Result<(), String> {
    if strings.iter().map(String::len).sum::<usize>() > MAX_FORBIDDEN_BYTES {
        return Err(format!(
            "the forbidden strings are over the limit of {MAX_FORBIDDEN_BYTES} bytes"
        ));
    }
    strings.iter().try_for_each(|string| match string.chars().find(|it| !characters.contains(it)) {
        _ if string.is_empty() => Err("a forbidden string is empty".into()),
        Some(foreign) => Err(format!(
            "the forbidden string {} has {foreign:?}, which is in no letter",
            quoted(string)
        )),
        None => Ok(()),
    })
}
