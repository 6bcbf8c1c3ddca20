//! What may be sent, as states with an edge for each sign that may come next.
//!
//! This is the one description of a channel that text, shaping, messages and repair all follow. An
//! alphabet without memory is the case of one state, with an edge for every sign.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::sign::{Sign, Ticks};

/// A state's number.
pub(crate) type StateId = u16;
/// The state in which every text, block, packet and codeword begins and ends.
pub(crate) const HOME: StateId = 0;

/// A probability of one. Shares are whole multiples of its inverse.
pub(crate) const WHOLE_SHARE: u64 = 1 << 32;
/// The least share of a state's second edge, so that a bit never takes millions of signs.
const SECOND_SHARE_FLOOR: u64 = 1 << 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Edge {
    /// The rank of the sign that is sent.
    pub sign: u32,
    pub to: StateId,
    /// How often text at the capacity leaves the state this way.
    pub share: u64,
}

#[derive(PartialEq)]
pub(crate) struct Vertex {
    /// The largest share first.
    pub edges: Vec<Edge>,
    /// The share of all signs that text at the capacity sends from this state.
    pub frequency: u64,
    /// Running sums of the edges' shares, from zero to [`WHOLE_SHARE`]. They stop before the first
    /// edge that is too rare to have a share.
    pub bounds: Vec<u64>,
    /// The first edge of the cheapest way to [`HOME`] that takes at least one sign.
    pub way_home: Edge,
    /// The cost of that way.
    pub cost_home: Ticks,
}

/// Every state can be reached from every other.
pub(crate) struct Graph(Vec<Vertex>);

impl Graph {
    /// One state, with the signs' own shares.
    pub fn without_memory(signs: &[Sign], shares: &[u64]) -> Self {
        let edges = (0..).zip(shares).map(|(sign, &share)| Edge { sign, to: HOME, share });
        Self::new(signs, vec![(edges.collect(), WHOLE_SHARE)])
    }

    /// `states` has each one's edges and frequency.
    pub fn new(signs: &[Sign], states: Vec<(Vec<Edge>, u64)>) -> Self {
        let ticks = |edge: &Edge| signs[edge.sign as usize].ticks;
        let distances = distances_home(states.iter().map(|state| &state.0[..]), ticks);
        let through = |edge: &Edge| ticks(edge) + distances[usize::from(edge.to)];
        let vertex = |(edges, frequency): (Vec<Edge>, u64)| {
            let cheapest = edges.iter().min_by_key(|edge| (through(edge), edge.sign));
            let way_home = *cheapest.expect("every state has an edge");
            let bounds = running_shares(&edges);
            Vertex { edges, frequency, bounds, way_home, cost_home: through(&way_home) }
        };
        Self(states.into_iter().map(vertex).collect())
    }

    pub fn states(&self) -> &[Vertex] {
        &self.0
    }

    #[inline(always)]
    pub fn state(&self, state: StateId) -> &Vertex {
        &self.0[usize::from(state)]
    }

    /// Every edge, with the state that it leaves.
    pub fn edges(&self) -> impl Iterator<Item = (StateId, &Edge)> {
        (0..).zip(&self.0).flat_map(|(from, state)| state.edges.iter().map(move |it| (from, it)))
    }

    /// The cost of the cheapest way to [`HOME`], which from there is nothing.
    pub fn distance_home(&self, state: StateId) -> Ticks {
        if state == HOME { 0 } else { self.state(state).cost_home }
    }
}

impl Vertex {
    /// The place among its edges of the one that sends a sign.
    pub fn place_of(&self, sign: u32) -> Option<usize> {
        // Without memory an edge's place is its sign's rank.
        match self.edges.get(sign as usize) {
            Some(edge) if edge.sign == sign => Some(sign as usize),
            _ => self.edges.iter().position(|edge| edge.sign == sign),
        }
    }

    /// How many of its edges have a share in [`Self::bounds`].
    pub fn edges_in_use(&self) -> usize {
        self.bounds.len() - 1
    }
}

fn running_shares(edges: &[Edge]) -> Vec<u64> {
    let floor = |place| if place == 1 { SECOND_SHARE_FLOOR } else { 0 };
    let shares = edges.iter().enumerate().map(|(place, edge)| edge.share.max(floor(place)));
    let in_use = shares.take_while(|&share| share > 0);
    let (total, mut sum) = (in_use.clone().sum::<u64>(), 0);
    let scaled = in_use.map(|share| {
        sum += share;
        (u128::from(sum) * u128::from(WHOLE_SHARE) / u128::from(total)) as u64
    });
    [0].into_iter().chain(scaled).collect()
}

/// Dijkstra's algorithm, backwards from [`HOME`].
fn distances_home<'a>(
    states: impl ExactSizeIterator<Item = &'a [Edge]>,
    ticks: impl Fn(&Edge) -> Ticks,
) -> Vec<Ticks> {
    let mut arrivals = vec![Vec::new(); states.len()];
    for (from, edges) in states.enumerate() {
        for edge in edges.iter().filter(|edge| usize::from(edge.to) != from) {
            arrivals[usize::from(edge.to)].push((ticks(edge), from));
        }
    }
    let mut distances = vec![Ticks::MAX; arrivals.len()];
    let mut nearest = BinaryHeap::from([Reverse((0, usize::from(HOME)))]);
    while let Some(Reverse((distance, state))) = nearest.pop() {
        if distance < distances[state] {
            distances[state] = distance;
            let earlier = arrivals[state].iter();
            nearest.extend(earlier.map(|&(ticks, from)| Reverse((distance + ticks, from))));
        }
    }
    distances
}
