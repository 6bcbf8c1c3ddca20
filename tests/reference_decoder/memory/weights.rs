//! Solves a graph for its root and the weights of its states.

use std::iter::zip;

use super::Outline;
use super::number::Number;

pub struct Solution {
    pub root: u64,
    /// The page's `v`.
    pub weights: Vec<Number>,
    /// For each sign, the last `z` to the power of its cost.
    powers: Vec<Number>,
}

impl Solution {
    pub fn term(&self, (sign, next): (usize, usize)) -> Number {
        self.powers[sign] * self.weights[next]
    }
}

/// `all_edges` is the page's `E`.
pub fn solve(outline: &Outline, costs: &[u64], all_edges: usize) -> Solution {
    let (mut root, mut v) = (0, vec![Number::new(1, 0); outline.len()]);
    let (mut steps, t) = ((1 << 25) / all_edges, Number::new((1 << 48) + 1, -48));
    let mut powers = Vec::new();
    'bits: for bit in (0..64).rev() {
        let trial: u64 = root + (1 << bit);
        powers = costs.iter().map(|&cost| Number::new(trial.into(), -64).power(cost)).collect();
        loop {
            let w = sweep(outline, &powers, v.clone());
            if zip(&v, &w).all(|(&v, &w)| w <= v * t && v <= w * t) {
                root = trial;
                break 'bits;
            }
            if zip(&v, &w).all(|(v, w)| w > v) {
                root = if bit == 0 { trial } else { root };
                continue 'bits;
            }
            if zip(&v, &w).all(|(v, w)| w <= v) {
                root = trial;
                continue 'bits;
            }
            if steps == 0 {
                root = trial;
                break 'bits;
            }
            steps -= 1;
            v = sweep(outline, &powers, zip(v, w).map(|(v, w)| v + w).collect());
        }
    }
    Solution { root, weights: v, powers }
}

fn sweep(outline: &Outline, powers: &[Number], mut weights: Vec<Number>) -> Vec<Number> {
    for (state, edges) in outline.iter().enumerate().rev() {
        weights[state] = edges.iter().map(|&(sign, next)| powers[sign] * weights[next]).sum();
    }
    weights
}
