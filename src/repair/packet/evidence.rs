//! A quick test of whether a packet of some code starts at a place. It allows for no errors.

use super::{
    code::TreeCode,
    machine::{Machine, Symbol},
};

/// How well the start of a text fits a code.
#[derive(Clone, Copy)]
pub(crate) struct Evidence {
    /// The odds that it was written by the code and not by chance, as far as it is free of errors.
    /// Chance reaches odds of `x` at most once in `x` tries.
    odds: f64,
    /// Whether a whole packet is there.
    pub is_whole: bool,
}

impl Evidence {
    pub fn bits(self) -> f32 {
        self.odds.log2() as f32
    }

    /// The same as comparing [`Self::bits`], with no logarithm.
    pub fn reaches(self, bits: u32) -> bool {
        self.odds >= (1_u64 << bits) as f64
    }
}

impl TreeCode {
    /// Follows the symbols until the code rules one out. For chance text that takes a few dozen.
    #[inline]
    pub fn evidence(&self, symbols: impl IntoIterator<Item = Symbol>) -> Evidence {
        let (mut cursor, edge_for) = (self.root(), self.machine.edge_finder());
        let (mut odds, mut best) = (1.0, 1.0);
        for symbol in symbols {
            let Some(edge) = edge_for(cursor.state, symbol) else { break };
            let width = cursor.part(edge).1;
            let Some(next) = self.advance(&cursor, edge, width) else { break };
            odds *= f64::from(width as f32 / (cursor.span as f32 * edge.share()));
            best = if odds > best { odds } else { best };
            cursor = next;
            if self.has_ended(&cursor) {
                return Evidence { odds: best, is_whole: true };
            }
        }
        Evidence { odds: best, is_whole: false }
    }
}

impl Machine {
    /// Whether two machines of the same characters give the same packets.
    pub fn writes_like(&self, other: &Self) -> bool {
        let shares =
            |machine: &Self| machine.edges.iter().map(|edge| edge.high).collect::<Vec<_>>();
        self.density == other.density && shares(self) == shares(other)
    }
}
