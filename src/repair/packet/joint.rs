//! Finds the packet in several noisy copies of it, with a beam of guesses of one length.

use super::{
    band::{Ahead, Band},
    code::{Cursor, Path, TreeCode},
    track::Track,
};
use crate::kernel::Cpu;

/// A guess with this share of the odds is dropped even if there is room for it.
const NEGLIGIBLE: f64 = 1e-9;

/// How many times likelier a whole path is than the average one, for all that a reader knows.
type Favour<'a> = &'a dyn Fn(&[u16]) -> f32;

struct BeamGuess {
    cursor: Cursor,
    odds: f64,
    /// In the beam before.
    parent: u32,
    edge: u16,
}

/// The likeliest path, and its odds in bits against all others and against there being no packet.
///
/// Each copy starts at its band. The code must end at a length.
pub(crate) fn decode_jointly(
    code: &TreeCode,
    copies: &[(Track, Band)],
    width: usize,
    favour: Favour<'_>,
) -> Option<(Path, f32)> {
    Cpu::detect().run(
        #[inline(always)]
        || sweep(code, copies, width, favour),
    )
}

#[inline(always)]
fn sweep(
    code: &TreeCode,
    copies: &[(Track, Band)],
    width: usize,
    favour: Favour<'_>,
) -> Option<(Path, f32)> {
    let mut beam = vec![BeamGuess { cursor: code.root(), odds: 1.0, parent: 0, edge: 0 }];
    let mut bands: Vec<_> = copies.iter().map(|copy| copy.1).collect();
    let (mut aheads, mut children) = (Vec::<Ahead>::new(), Vec::new());
    let mut history: Vec<Vec<(u32, u16)>> = vec![];
    // The odds of all that is not in the beam, whose own sum to one. Those guesses are taken to
    // fare as the beam would if the code ruled nothing out.
    let mut outside = 1.0;

    while !code.has_ended(&beam.first()?.cursor) {
        aheads.clear();
        for guess_bands in bands.chunks(copies.len()) {
            for (band, (track, _)) in guess_bands.iter().zip(copies) {
                aheads.push(band.ahead(track));
            }
        }
        let mut uncoded = 0.0;
        for ((parent, guess), aheads) in (0..).zip(&beam).zip(aheads.chunks(copies.len())) {
            let (first, edges) = code.machine.edges_from(guess.cursor.state);
            for (edge, step) in (first..).zip(edges) {
                let mut odds = guess.odds;
                for ahead in aheads {
                    odds *= f64::from(ahead.band(step.symbol).total());
                }
                uncoded += odds * f64::from(step.share());
                let part = guess.cursor.part(step).1;
                if let Some(cursor) = code.advance(&guess.cursor, step, part) {
                    odds *= f64::from(part) / f64::from(guess.cursor.span);
                    children.push(BeamGuess { cursor, odds, parent, edge });
                }
            }
        }

        let coded: f64 = children.iter().map(|child| child.odds).sum();
        children.retain(|child| child.odds > coded * NEGLIGIBLE);
        if children.len() > width {
            children.select_nth_unstable_by(width, |a, b| b.odds.total_cmp(&a.odds));
            children.truncate(width);
        }
        let kept: f64 = children.iter().map(|child| child.odds).sum();
        outside = (outside * uncoded + (coded - kept).max(0.0)) / kept;

        bands.clear();
        for child in &mut children {
            child.odds /= kept;
            let symbol = code.machine.edges[usize::from(child.edge)].symbol;
            for ahead in &aheads[child.parent as usize * copies.len()..][..copies.len()] {
                let band = ahead.band(symbol);
                let total = band.total().max(f32::MIN_POSITIVE);
                bands.push(band.centred(total).scaled(1.0 / total));
            }
        }
        history.push(children.iter().map(|child| (child.parent, child.edge)).collect());
        std::mem::swap(&mut beam, &mut children);
        children.clear();
    }

    let whole = |(mut at, guess): (u32, &BeamGuess)| {
        let step_back = |beam: &Vec<(u32, u16)>| {
            let edge;
            (at, edge) = beam[at as usize];
            edge
        };
        let mut path: Path = history.iter().rev().map(step_back).collect();
        path.reverse();
        (guess.odds * f64::from(favour(&path)), path)
    };
    let mut all: Vec<_> = (0..).zip(&beam).map(whole).collect();
    all.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (odds, path) = all.pop()?;
    let others: f64 = all.iter().map(|other| other.0).sum();
    Some((path, (odds / (others + outside)).log2() as f32))
}
