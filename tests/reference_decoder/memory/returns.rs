//! Ways home, and the letters of the grammar *returns*.

use std::collections::BTreeSet;

use crate::alphabet::Alphabet;
use crate::graph::{Edge, HOME, State};
use crate::letters::Signs;

pub fn find_ways_home(graph: &mut [State], costs: &[u64]) {
    // What closing costs in each state, as far as is known. That is nothing in the home state.
    let mut closing = vec![u64::MAX; graph.len()];
    closing[HOME] = 0;
    for _ in 0..graph.len() {
        for (number, state) in graph.iter_mut().enumerate() {
            let by = |edge: &Edge| closing[edge.next].saturating_add(costs[edge.sign]);
            let best = *state.edges.iter().min_by_key(|edge| (by(edge), edge.sign)).unwrap();
            closing[number] = closing[number].min(by(&best));
            state.homeward = Some(best);
        }
    }
}

/// The signs of the way home, or none in the home state.
pub fn closing(graph: &[State], mut state: usize) -> Signs {
    let mut signs = Signs::new();
    while state != HOME {
        let edge = graph[state].homeward.unwrap();
        signs.push(edge.sign);
        state = edge.next;
    }
    signs
}

/// The letters that a code of so many words can use.
pub fn letters(alphabet: &Alphabet, words: usize) -> Vec<Signs> {
    let graph = &alphabet.graph;
    let wanted = count(graph).filter(|&all| all <= 65_536).unwrap_or(words.max(2));
    let first = graph[HOME].homeward.unwrap();
    let first = [vec![first.sign], closing(graph, first.next)].concat();

    // Sorted by cost, the parent's rank, where the detour leaves and its sign. The letter follows,
    // and where its tail begins.
    let mut waiting = BTreeSet::from([((0, 0, 0, 0), first, 0)]);
    let mut letters = Vec::new();
    while letters.len() < wanted
        && let Some((_, letter, tail)) = waiting.pop_first()
    {
        for at in tail..letter.len() {
            let edges = &graph[alphabet.state_after(&letter[..at])].edges;
            for detour in edges.iter().filter(|edge| edge.sign != letter[at]) {
                let child = [&letter[..at], &[detour.sign], &closing(graph, detour.next)].concat();
                let order = (alphabet.cost(&child), letters.len(), at, detour.sign);
                waiting.insert((order, child, at + 1));
            }
        }
        letters.push(letter);
    }
    letters
}

/// How many returns there are, unless they have no end.
pub fn count(graph: &[State]) -> Option<usize> {
    // How many paths of the present length have reached each state without coming back.
    let mut paths = vec![0; graph.len()];
    paths[HOME] = 1;
    let mut returns = 0usize;
    for _ in 0..graph.len() {
        let mut longer = vec![0usize; graph.len()];
        for (state, &count) in graph.iter().zip(&paths) {
            for edge in &state.edges {
                longer[edge.next] = longer[edge.next].saturating_add(count);
            }
        }
        returns = returns.saturating_add(std::mem::take(&mut longer[HOME]));
        paths = longer;
    }
    // A path that is still away has been in some state twice, and can go round again.
    paths.iter().all(|&count| count == 0).then_some(returns)
}
