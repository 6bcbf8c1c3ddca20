//! Channels with memory: rules in, a graph with shares out. Read this file first.
//!
//! 1. `legal` follows the [`Rules`] from the start, and lists every state that a text can reach.
//!    `forbidden` tells it when a forbidden string ends.
//! 2. `parts` cuts those states into parts that a text can stay in for ever.
//! 3. `spectrum` finds each part's capacity, in the integer arithmetic of `wide`. The best is kept.
//! 4. This file gives its edges their shares, and picks the home state.

mod forbidden;
mod legal;
mod parts;
mod spectrum;
mod wide;

pub(crate) use self::legal::{Legal, MAX_STATES, Outcome};
pub(super) use self::legal::{Move, Rules};
use self::{parts::Part, spectrum::Spectrum, wide::Wide};
use super::{
    graph::{Edge, Graph, StateId},
    sign::Sign,
};

/// What follows from an alphabet's rules, beside its graph.
pub(crate) struct Memory {
    /// All that the rules allow, which is more than is ever written.
    pub legal: Legal,
    /// For each state of the graph, a legal state that it stands for.
    pub origins: Vec<StateId>,
    /// `2^-capacity`, as a 64-bit fraction.
    pub root: u64,
    /// In bits per tick. It is never below the true value, so that bounds built on it hold.
    pub capacity: f64,
    /// About how many edges were visited to work all this out.
    pub work: u64,
}

impl Memory {
    /// The error says which rule is at fault.
    pub(super) fn new(
        signs: &[Sign],
        rules: Rules,
        is_spaced: bool,
    ) -> Result<(Self, Graph), String> {
        let legal = Legal::explore(signs, rules, is_spaced)?;
        let mut work = 0;
        let parts = Part::all_with_choices(&legal, &mut work);
        let steps = spectrum::steps_for(parts.iter().map(Part::edge_count).sum());
        let solved = parts.into_iter().map(|part| {
            let spectrum = Spectrum::new(signs, &part.edges, steps, &mut work);
            (part, spectrum)
        });
        let (part, ahead) = solved.min_by_key(|(_, spectrum)| spectrum.root).ok_or(
            "the rules leave nothing to choose, so no information can be sent; forbid less",
        )?;

        // A state is as frequent as the ways to reach it times the ways to go on from it.
        let behind = Spectrum::new(signs, &part.reversed(), steps, &mut work);
        let pairs = ahead.weights.iter().zip(behind.weights.iter().rev());
        let frequencies: Vec<_> = pairs.map(|(&ahead, &behind)| ahead * behind).collect();

        // Words that are legal from such a state are legal from the start, at the same cost.
        let at_start = |state: usize| part.members[state].iter().any(|&it| legal.is_at_start(it));
        let candidates = (0..part.edges.len()).rev().filter(|&state| at_start(state));
        let home = candidates.max_by_key(|&state| frequencies[state]).ok_or(
            "the forbidden strings leave no way back to the start state; choose another start",
        )?;

        let mut origins: Vec<_> = part.members.iter().map(|members| members[0]).collect();
        let home_origin = part.members[home].iter().find(|&&it| legal.is_at_start(it));
        origins[home] = home_origin.copied().unwrap_or(origins[home]);
        origins.rotate_left(home);
        let graph = graph_from(home, signs, &part, &ahead, &frequencies);
        let capacity = ahead.capacity(signs, &part.edges);
        Ok((Self { legal, origins, root: ahead.root, capacity, work }, graph))
    }
}

/// The part as a graph whose states are counted from `home`.
fn graph_from(
    home: usize,
    signs: &[Sign],
    part: &Part,
    spectrum: &Spectrum,
    frequencies: &[Wide],
) -> Graph {
    let (count, all_frequencies) = (part.edges.len(), Wide::sum(frequencies.iter().copied()));
    let state = |(edges, &frequency): (&Vec<_>, &Wide)| {
        let total = spectrum.ways_on(edges, &spectrum.weights);
        let edge = |&(sign, to): &(u32, StateId)| Edge {
            sign,
            to: ((usize::from(to) + count - home) % count) as StateId,
            share: spectrum.ways_on(&[(sign, to)], &spectrum.weights).share_of(total),
        };
        let mut edges: Vec<_> = edges.iter().map(edge).collect();
        edges.sort_by_key(|edge| std::cmp::Reverse(edge.share));
        (edges, frequency.share_of(all_frequencies))
    };
    let mut states: Vec<_> = part.edges.iter().zip(frequencies).map(state).collect();
    states.rotate_left(home);
    Graph::new(signs, states)
}
