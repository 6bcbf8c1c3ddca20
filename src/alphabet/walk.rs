//! Where some signs have led, and how to close them.
//!
//! A message can run out in the middle of a letter, or away from the home state. *Closing* adds the
//! cheapest signs after which anything may follow.

use super::{
    definition::Alphabet,
    graph::{Edge, HOME, StateId},
    sign::Grammar,
};

/// All that closing needs to know of the signs so far.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Walk {
    pub state: StateId,
    /// How many more of sign 1 than of sign 0 there have been, for [`Grammar::Balanced`].
    pub imbalance: i64,
    /// Whether the last sign left its letter unfinished, for [`Grammar::Ending`].
    pub is_inside_letter: bool,
}

impl Walk {
    /// The walk after one more edge.
    #[inline]
    pub fn then(self, alphabet: &Alphabet, edge: Edge) -> Self {
        Self {
            state: edge.to,
            imbalance: self.imbalance + if edge.sign == 0 { -1 } else { 1 },
            is_inside_letter: !alphabet.signs()[edge.sign as usize].terminal,
        }
    }

    /// The ranks of the signs that close it.
    pub fn closing(mut self, alphabet: &Alphabet) -> impl Iterator<Item = u32> {
        std::iter::from_fn(move || {
            let edge = self.next_to_close(alphabet)?;
            self = self.then(alphabet, edge);
            Some(edge.sign)
        })
    }

    /// What those signs cost, in ticks.
    pub fn closing_cost(self, alphabet: &Alphabet) -> u128 {
        let Some(edge) = self.next_to_close(alphabet) else { return 0 };
        let first = u128::from(alphabet.signs()[edge.sign as usize].ticks);
        match alphabet.grammar() {
            Grammar::Balanced => first * u128::from(self.imbalance.unsigned_abs()),
            _ => first + u128::from(alphabet.graph().distance_home(edge.to)),
        }
    }

    fn next_to_close(self, alphabet: &Alphabet) -> Option<Edge> {
        let state = alphabet.graph().state(self.state);
        let is_terminal = |edge: &Edge| alphabet.signs()[edge.sign as usize].terminal;
        match alphabet.grammar() {
            Grammar::Balanced if self.imbalance != 0 => {
                Some(state.edges[usize::from(self.imbalance < 0)])
            }
            _ if self.is_inside_letter => state.edges.iter().copied().find(is_terminal),
            _ => (self.state != HOME).then_some(state.way_home),
        }
    }
}
