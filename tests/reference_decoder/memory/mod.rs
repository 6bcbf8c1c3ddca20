//! Channels with memory, from `docs/format-memory.md`. Rules go in, and an alphabet with its graph
//! comes out. This file has the steps in order.

mod number;
pub mod parts;
pub mod returns;
pub mod rules;
mod weights;

use std::cmp::Reverse;

use self::number::Number;
use self::parts::Part;
use self::rules::Rules;
use self::weights::{Solution, solve};
use crate::Result;
use crate::alphabet::{Alphabet, power};
use crate::graph::{Edge, State};

/// A graph without shares: for each state, its edges as a sign and a next state.
pub type Outline = Vec<Vec<(usize, usize)>>;

pub fn alphabet(rules: &Rules) -> Result<Alphabet> {
    let mut alphabet = rules.signs()?;
    if !rules.have_memory() {
        return Ok(alphabet);
    }
    let costs: Vec<u64> = alphabet.signs.iter().map(|sign| sign.cost).collect();
    let parts = rules.legal_states(&alphabet)?.parts().into_iter().map(Part::merged);
    let parts: Vec<Part> = parts.collect();
    let all_edges = parts.iter().flat_map(|part| &part.outline).flatten().count();

    let solved = parts.iter().map(|part| (part, solve(&part.outline, &costs, all_edges)));
    let (part, solution) =
        solved.min_by_key(|(_, solution)| solution.root).ok_or("nothing is left to choose")?;
    let u = solve(&turned_round(&part.outline), &costs, all_edges).weights.into_iter().rev();
    let visits: Vec<Number> = solution.weights.iter().zip(u).map(|(&v, u)| v * u).collect();

    alphabet.graph = graph(part, &solution, &visits)?;
    returns::find_ways_home(&mut alphabet.graph, &costs);
    for sign in &mut alphabet.signs {
        sign.share = (power(solution.root.into(), sign.cost) >> 32) as u64;
    }
    Ok(alphabet)
}

fn turned_round(outline: &Outline) -> Outline {
    let opposite = |state: usize| outline.len() - 1 - state;
    let mut turned = vec![Vec::new(); outline.len()];
    for (state, edges) in outline.iter().enumerate() {
        for &(sign, next) in edges {
            turned[opposite(next)].push((sign, opposite(state)));
        }
    }
    turned
}

/// `visits` is the page's `v * u`.
fn graph(part: &Part, solution: &Solution, visits: &[Number]) -> Result<Vec<State>> {
    let count = part.outline.len();
    let candidates = (0..count).filter(|&state| part.is_of_start[state]);
    let home = candidates.min_by_key(|&state| Reverse(visits[state])).ok_or("no state is home")?;
    let all_visits = visits.iter().copied().sum();

    let state = |number: usize| {
        let total = part.outline[number].iter().map(|&edge| solution.term(edge)).sum();
        let edge = |&(sign, next): &(usize, usize)| Edge {
            sign,
            next: (next + count - home) % count,
            share: solution.term((sign, next)).share_of(total),
        };
        let mut edges: Vec<Edge> = part.outline[number].iter().map(edge).collect();
        edges.sort_by_key(|edge| Reverse(edge.share));
        State::new(edges, visits[number].share_of(all_visits))
    };
    Ok((home..count).chain(0..home).map(state).collect())
}
