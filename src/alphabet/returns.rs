//! The letters of a channel with memory: the ways to leave the home state and first come back.
//!
//! Such *returns* can follow each other in any order, and together they have the channel's capacity.
//!
//! The cheapest return takes every state's cheapest way home. Any other return is an earlier one with
//! one more *detour*: a different edge somewhere after that one's last detour, and from there the
//! cheapest way home again (Eppstein, 1998). So a return takes a few bytes, however long it is.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    definition::Alphabet,
    graph::{Edge, Graph, HOME, StateId},
    sign::{MAX_SIGNS, Ticks},
};

#[derive(Clone, Copy)]
struct Detour {
    from: StateId,
    /// The place of its edge among that state's.
    place: u16,
}

/// The cheapest returns, by rank. Entry `i` has the earlier return and the detour that make return
/// `i + 1`.
#[derive(Clone)]
pub(super) struct Returns(Vec<(u32, Detour)>);

impl Returns {
    /// The first `wanted` returns, or all if there are fewer, with their costs.
    pub fn list(alphabet: &Alphabet, wanted: usize) -> (Self, Vec<Ticks>) {
        let graph = alphabet.graph();
        let mut detours_from: Vec<Option<Vec<Detour>>> = vec![None; graph.states().len()];
        let (mut returns, mut costs) = (Vec::new(), vec![graph.state(HOME).cost_home]);
        // For each return, the cheapest detour that has not been added to it yet: the cost with it,
        // the return's rank, the detour's number, and where the return's last stretch starts.
        let mut waiting = BinaryHeap::new();
        let mut offers = vec![(0, 0, HOME)];
        while costs.len() < wanted {
            for (rank, number, state) in offers.drain(..) {
                let detours = detours_from[usize::from(state)]
                    .get_or_insert_with(|| cheapest_detours(alphabet, state));
                if let Some(&detour) = detours.get(number) {
                    let cost = costs[rank as usize] + detour.extra_cost(alphabet);
                    waiting.push(Reverse((cost, rank, number, state, (detour.from, detour.place))));
                }
            }
            let Some(Reverse((cost, earlier, number, state, (from, place)))) = waiting.pop() else {
                break;
            };
            let detour = Detour { from, place };
            offers.push((earlier, number + 1, state));
            let next = detour.edge(graph).to;
            offers.extend((next != HOME).then_some((costs.len() as u32, 0, next)));
            returns.push((earlier, detour));
            costs.push(cost);
        }
        (Self(returns), costs)
    }

    /// The ranks of the signs of a return.
    pub fn signs(&self, graph: &Graph, mut rank: u32) -> Vec<u32> {
        let mut detours = Vec::new();
        while let Some(&(earlier, detour)) = rank.checked_sub(1).map(|at| &self.0[at as usize]) {
            detours.push(detour);
            rank = earlier;
        }
        let (mut signs, mut state) = (Vec::new(), HOME);
        while signs.is_empty() || state != HOME {
            let detour = detours.pop_if(|detour| detour.from == state);
            let edge = detour.map_or(graph.state(state).way_home, |detour| detour.edge(graph));
            signs.push(edge.sign);
            state = edge.to;
        }
        signs
    }
}

impl Detour {
    fn edge(self, graph: &Graph) -> Edge {
        graph.state(self.from).edges[usize::from(self.place)]
    }

    fn extra_cost(self, alphabet: &Alphabet) -> Ticks {
        let (graph, edge) = (alphabet.graph(), self.edge(alphabet.graph()));
        alphabet.signs()[edge.sign as usize].ticks + graph.distance_home(edge.to)
            - graph.state(self.from).cost_home
    }
}

/// The detours from a state's cheapest way home: by extra cost, then along that way, then by sign.
fn cheapest_detours(alphabet: &Alphabet, first: StateId) -> Vec<Detour> {
    let graph = alphabet.graph();
    let next = |&state: &StateId| Some(graph.state(state).way_home.to).filter(|&to| to != HOME);
    let mut keyed = Vec::new();
    for (step, from) in std::iter::successors(Some(first), next).enumerate() {
        let state = graph.state(from);
        for (place, edge) in state.edges.iter().enumerate().filter(|it| *it.1 != state.way_home) {
            let detour = Detour { from, place: place as u16 };
            keyed.push(((detour.extra_cost(alphabet), step, edge.sign), detour));
        }
    }
    keyed.sort_unstable_by_key(|it| it.0);
    keyed.iter().map(|it| it.1).collect()
}

/// How many returns there are, if that is no more than a finite alphabet may have.
pub(super) fn count_if_few(graph: &Graph) -> Option<usize> {
    let mut unfollowed = vec![0; graph.states().len()];
    graph.edges().for_each(|(_, edge)| unfollowed[usize::from(edge.to)] += 1);
    // A state's ways from home are known once all its arriving edges have been followed. A cycle
    // that avoids home keeps that from ever happening.
    let (mut ways, mut known) = (vec![0; unfollowed.len()], vec![(HOME, 1)]);
    while let Some((state, count)) = known.pop() {
        for to in graph.state(state).edges.iter().map(|edge| usize::from(edge.to)) {
            ways[to] = (ways[to] + count).min(MAX_SIGNS + 1);
            unfollowed[to] -= 1;
            known.extend(
                (unfollowed[to] == 0 && to != usize::from(HOME))
                    .then_some((to as StateId, ways[to])),
            );
        }
    }
    let home = usize::from(HOME);
    Some(ways[home]).filter(|&count| unfollowed[home] == 0 && count <= MAX_SIGNS)
}
