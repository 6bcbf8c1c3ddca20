//! The weight not yet placed, as a convex function of how many symbols are.

use super::problem::Problem;
use crate::code::ranked::partition_point;

/// With more different weights than this, near ones are pooled into about `POOLS` pieces.
const MAX_PIECES: usize = 1 << 15;
const POOLS: f64 = 512.0;

/// A straight part: symbols of one weight.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub start: u64,
    pub end: u64,
    pub weight: f64,
    /// The weight of the symbols from `end` on.
    tail: f64,
}

impl Piece {
    /// The whole of a function that is always zero.
    pub const FLAT: Self = Self { start: 0, end: u64::MAX, weight: 0.0, tail: 0.0 };
}

pub(super) struct Curve {
    /// The last is flat and has no end.
    pieces: Vec<Piece>,
    /// By rank, up to the first of the last piece.
    piece_of: Vec<u16>,
    /// False if different weights were pooled.
    pub is_exact: bool,
}

impl Curve {
    pub fn new(problem: &Problem) -> Self {
        let (weights, count) = (problem.weights, problem.heavier_than(0));
        let piece = |start: usize, end: usize| Piece {
            start: start as u64,
            end: end as u64,
            weight: weights.sum(start..end) as f64 / (end - start) as f64,
            tail: problem.tails[end],
        };
        let steps = (1..count).filter(|&rank| weights.weight(rank) < weights.weight(rank - 1));
        let is_exact = steps.take(MAX_PIECES).count() < MAX_PIECES;
        let range = weights.weight(count - 1) as f64 / weights.weight(0) as f64;
        let ratio = range.powf(1.0 / POOLS).min(1.0 - 1e-12);

        let (mut pieces, mut start) = (Vec::new(), 0);
        while start < count {
            let first = weights.weight(start);
            let least = if is_exact { first } else { (first as f64 * ratio) as u128 };
            let end = partition_point(start + 1..count, |rank| weights.weight(rank) >= least);
            pieces.push(piece(std::mem::replace(&mut start, end), end));
        }
        let mut piece_of = Vec::with_capacity(count + 1);
        for (number, piece) in (0..).zip(&pieces) {
            piece_of.resize(piece.end as usize, number);
        }
        piece_of.push(pieces.len() as u16);
        pieces.push(Piece { start: count as u64, ..Piece::FLAT });
        Self { pieces, piece_of, is_exact }
    }

    /// The piece from `placed` to one more.
    pub fn piece(&self, placed: u64) -> Piece {
        let last = self.piece_of.len() as u64 - 1;
        self.pieces[usize::from(self.piece_of[placed.min(last) as usize])]
    }

    pub fn value(&self, placed: u64) -> f64 {
        let piece = self.piece(placed);
        piece.tail + piece.weight * (piece.end - placed) as f64
    }

    /// Where the first piece starts that `is_light` holds for, or the greatest number if none.
    pub fn first(&self, is_light: impl Fn(f64) -> bool) -> u64 {
        let at = self.pieces.partition_point(|piece| !is_light(piece.weight));
        self.pieces.get(at).map_or(u64::MAX, |piece| piece.start)
    }
}
