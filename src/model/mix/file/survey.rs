//! Chooses a block's settings. Nothing here is part of the format.

use std::ops::Range;

use super::{
    calls,
    settings::{DataKind, MIN_WIDTH, MixSettings, Priming},
};
use crate::model::mix::{
    bytes::ByteTree,
    lesson::{BuiltInText, is_prose},
};

/// The widest rows that are looked for.
const MAX_WIDTH: usize = 4096;
/// Data is judged by so many excerpts, each of no more than so many bytes.
const EXCERPTS: usize = 4;
const EXCERPT_BYTES: usize = 6 << 10;
/// Up to this size, `best` has time to try every kind.
const SMALL_BYTES: usize = 64 << 10;
/// Past this size, a built-in text gains less than a thousandth.
const MAX_PRIMED_BYTES: usize = 2 << 20;

/// For `mix`, which has to be quick and to leave room for a second thread.
pub(super) fn standard(data: &[u8], has_sample: bool) -> MixSettings {
    let priming = if has_sample { Priming::Sample } else { Priming::None };
    MixSettings { kind: likeliest_kind(data, has_sample), priming, is_roomy: false }
}

/// For `best`, the most promising first.
pub(super) fn variants(data: &[u8], has_sample: bool) -> Vec<MixSettings> {
    let plain = MixSettings { is_roomy: true, ..standard(data, has_sample) };
    let mut variants = vec![plain];
    let is_small = data.len() <= SMALL_BYTES;
    let suits_english = is_small || data.len() <= MAX_PRIMED_BYTES && is_prose(data);
    if plain.kind == (DataKind::Text { is_latin: true }) && !has_sample && suits_english {
        variants[0].priming = Priming::BuiltIn(BuiltInText::English);
    }
    if is_small {
        let kinds = [true, false].map(|is_latin| DataKind::Text { is_latin }).into_iter();
        let kinds = kinds.chain([binary(data, has_sample)]);
        let kinds = kinds.chain(row_width(data).into_iter().flat_map(|width| in_rows(data, width)));
        variants
            .extend(kinds.filter(|&it| it != plain.kind).map(|kind| MixSettings { kind, ..plain }));
    }
    variants
}

fn likeliest_kind(data: &[u8], has_sample: bool) -> DataKind {
    let is_control = |byte: &&u8| matches!(byte, 0..=8 | 14..=26 | 28..=31);
    if 64 * data.iter().filter(is_control).count() <= data.len() {
        // Text in other scripts is deep in the tree for text, and would be slow.
        let decisions: usize = data.iter().map(|&byte| ByteTree::text().depth(byte)).sum();
        return DataKind::Text { is_latin: decisions <= 8 * data.len() };
    }
    let binary = binary(data, has_sample);
    let Some(width) = row_width(data) else { return binary };
    let probe: Vec<_> = excerpts(data.len(), width).flat_map(|it| &data[it]).copied().collect();
    let kinds = in_rows(data, width).chain([binary]);
    kinds.min_by_key(|&kind| MixSettings::size_of(kind, &probe)).unwrap_or(binary)
}

/// A sample's calls stay as they are, so changing the data's would hide what the two share.
fn binary(data: &[u8], has_sample: bool) -> DataKind {
    DataKind::Binary { has_calls: !has_sample && calls::abound(data) }
}

/// The kinds that data in rows may be. In a picture, few bits differ from the next.
fn in_rows(data: &[u8], width: usize) -> impl Iterator<Item = DataKind> + use<> {
    let edges: usize =
        data.iter().map(|byte| ((byte ^ byte >> 1) & 127).count_ones() as usize).sum();
    let picture = (width >= 8 && edges < 2 * data.len()).then_some(DataKind::Bitmap { width });
    [DataKind::Records { width }].into_iter().chain(picture)
}

/// Stretches of whole rows, evenly spread. Together they are about a sixteenth of small data.
fn excerpts(len: usize, width: usize) -> impl Iterator<Item = Range<usize>> {
    let size = (len / (16 * EXCERPTS)).min(EXCERPT_BYTES).next_multiple_of(width);
    (0..EXCERPTS).map(move |number| {
        let start = len / (2 * EXCERPTS) * (2 * number + 1) / width * width;
        start..len.min(start + size)
    })
}

/// The distance at which bytes repeat, if one stands out. Runs of one byte do not count.
fn row_width(data: &[u8]) -> Option<usize> {
    let score = |width: usize| -> usize {
        let repeats = |Range { start, end }| {
            let (now, left, up) = (&data[start..end], &data[start - 1..], &data[start - width..]);
            let triples = now.iter().zip(left).zip(up);
            // An excerpt is short enough for 16 bits, which are summed fastest.
            triples.fold(0, |sum: u16, ((now, left), up)| {
                sum.wrapping_add(u16::from((now == up) & (now != left)))
            })
        };
        excerpts(data.len(), 1).map(repeats).map(usize::from).sum()
    };
    let scores: Vec<_> =
        (MIN_WIDTH..=MAX_WIDTH.min(data.len() / (2 * EXCERPTS))).map(score).collect();
    let (best, total) = (*scores.iter().max()?, scores.iter().sum::<usize>());
    // Multiples of the width score nearly as well as it does.
    let first = scores.iter().position(|&score| 10 * score >= 9 * best)?;
    (2 * best * scores.len() > 3 * total).then_some(MIN_WIDTH + first)
}
