//! The sets of states that a text can stay in for ever: the strongly connected components.

use std::collections::HashMap;

use super::legal::Legal;
use crate::alphabet::graph::StateId;

/// By state, each edge's sign and next state.
pub(super) type Edges = [Vec<(u32, StateId)>];

/// States that can all reach each other, in the order of the legal states.
pub(super) struct Part {
    /// In order of their signs.
    pub edges: Vec<Vec<(u32, StateId)>>,
    /// The legal states that were merged into each.
    pub members: Vec<Vec<StateId>>,
}

impl Part {
    /// Those that are more than a single cycle. `work` counts the edges visited.
    pub fn all_with_choices(legal: &Legal, work: &mut u64) -> Vec<Self> {
        let edges = legal.allowed_edges();
        let mut numbers = vec![None; edges.len()];
        let part = |members: Vec<StateId>| {
            (0..).zip(&members).for_each(|(new, &old)| numbers[usize::from(old)] = Some(new));
            let inside = |&(sign, to): &(u32, StateId)| Some((sign, numbers[usize::from(to)]?));
            let own_edges = |&state| edges[usize::from(state)].iter().filter_map(inside).collect();
            let edges = members.iter().map(own_edges).collect();
            members.iter().for_each(|&old| numbers[usize::from(old)] = None);
            Self { edges, members: members.into_iter().map(|state| vec![state]).collect() }
        };
        let mut parts: Vec<_> = components(&edges).into_iter().map(part).collect();
        parts.retain(|part| part.edge_count() > part.edges.len());
        for part in &mut parts {
            while part.merge_equal_states() {
                *work += part.edge_count() as u64;
            }
        }
        parts
    }

    pub fn edge_count(&self) -> usize {
        self.edges.iter().map(Vec::len).sum()
    }

    /// Its edges turned round, and its states numbered from the other end.
    pub fn reversed(&self) -> Vec<Vec<(u32, StateId)>> {
        let last = (self.edges.len() - 1) as StateId;
        let mut arrivals = arrivals(&self.edges);
        arrivals.iter_mut().flatten().for_each(|(_, from)| *from = last - *from);
        arrivals.reverse();
        arrivals
    }

    /// Makes one state of those that have the same edges, so that a text returns to it more often.
    /// False if there were none.
    fn merge_equal_states(&mut self) -> bool {
        let mut by_edges = HashMap::with_capacity(self.edges.len());
        let number = |edges| {
            let next = by_edges.len() as StateId;
            *by_edges.entry(edges).or_insert(next)
        };
        let numbers: Vec<_> = self.edges.iter().map(number).collect();
        if by_edges.len() == self.edges.len() {
            return false;
        }
        let old =
            std::mem::take(&mut self.edges).into_iter().zip(std::mem::take(&mut self.members));
        for ((mut edges, members), &number) in old.zip(&numbers) {
            if let Some(merged) = self.members.get_mut(usize::from(number)) {
                merged.extend(members);
            } else {
                edges.iter_mut().for_each(|(_, to)| *to = numbers[usize::from(*to)]);
                self.edges.push(edges);
                self.members.push(members);
            }
        }
        true
    }
}

/// By state, each arriving edge's sign and the state that it leaves.
pub(super) fn arrivals(edges: &Edges) -> Vec<Vec<(u32, StateId)>> {
    let mut arrivals = vec![Vec::new(); edges.len()];
    for (from, edges) in (0..).zip(edges) {
        edges.iter().for_each(|&(sign, to)| arrivals[usize::from(to)].push((sign, from)));
    }
    arrivals
}

/// The states that `first` reaches without passing one that is seen, each after all that it
/// reaches. They become seen.
pub(super) fn depth_first(edges: &Edges, first: StateId, seen: &mut [bool]) -> Vec<StateId> {
    let (mut finished, mut path) = (Vec::new(), Vec::new());
    let mut next = Some(first);
    loop {
        if let Some(state) = next.filter(|&it| !std::mem::replace(&mut seen[usize::from(it)], true))
        {
            path.push((state, edges[usize::from(state)].iter()));
        }
        let Some((state, untried)) = path.last_mut() else { return finished };
        next = untried.next().map(|&(_, to)| to);
        if next.is_none() {
            finished.push(*state);
            path.pop();
        }
    }
}

/// Kosaraju's algorithm, for a graph whose state 0 reaches every other. All is in ascending order.
fn components(edges: &Edges) -> Vec<Vec<StateId>> {
    let finished = depth_first(edges, 0, &mut vec![false; edges.len()]);
    let (arrivals, mut seen) = (arrivals(edges), vec![false; edges.len()]);
    let found = finished.into_iter().rev().map(|state| depth_first(&arrivals, state, &mut seen));
    let mut components: Vec<_> = found.filter(|states| !states.is_empty()).collect();
    components.iter_mut().for_each(|states| states.sort_unstable());
    components.sort_unstable();
    components
}
