//! How each letter's edges are drawn.

use super::label::{SvgText, figure};
use crate::{Joining, Letter, Listing};

/// The style has this many colours. More letters than that are told apart by their marks.
const COLOURS: usize = 6;
pub(super) const MARK_COLUMNS: usize = 28;
/// The size of a mark's type, beside the rest.
const MARK_SCALE: f64 = 10.0 / 12.0;

pub(super) struct Stroke {
    /// Its name and its cost.
    pub legend: SvgText,
    /// What is written on an edge: its name or its spelling, if either fits.
    pub mark: Option<SvgText>,
    /// For DNA, its bases after a `T`.
    pub bases: Option<String>,
    pub colour: Option<usize>,
}

/// By letter. A unit of cost is `scale` pixels long.
pub(super) fn strokes(listing: &Listing, scale: f64) -> Vec<Stroke> {
    let tree = listing.code().top_down();
    let mut is_used = vec![false; tree.letters_reached()];
    tree.edges.iter().for_each(|edge| is_used[edge.letter as usize] = true);
    let is_coloured = is_used.iter().filter(|&&is| is).count() <= COLOURS;
    let is_dna = listing.joining() == Joining::Rotated;
    let mut colours = 0..;
    let stroke = |(Letter { name, spelling, cost, .. }, is_used): (Letter, bool)| {
        let marks = [&name, &spelling].map(|text| SvgText::within(text, MARK_COLUMNS));
        let fits = |mark: &SvgText| MARK_SCALE * mark.width() + 2.0 <= scale * cost.to_f64();
        Stroke {
            legend: marks[0].followed_by(&format!(" costs {}", figure(cost))),
            mark: marks.into_iter().skip(is_dna.into()).find(fits),
            bases: is_dna.then_some(spelling),
            colour: (is_coloured && is_used).then(|| colours.next()).flatten(),
        }
    };
    listing.letters().zip(is_used).map(stroke).collect()
}

/// Bases that are spelled as after a `T`, as they are after `before`.
pub(super) fn rotated(bases: &str, before: char) -> String {
    let place = |base| "ACGT".find(base).unwrap_or(0);
    bases.chars().map(|base| ['A', 'C', 'G', 'T'][(place(base) + place(before) + 1) % 4]).collect()
}
