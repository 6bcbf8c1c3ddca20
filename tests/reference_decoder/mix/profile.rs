//! The contexts and selectors of each profile, and of case.

use super::arithmetic::{hash, low};
use super::memory::Memory;
use super::prose::Prose;

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    Sentences,
    Lines,
    Text,
    Binary,
    Records { width: u64 },
}

/// What a predictor is shown of the bytes before.
pub struct View {
    pub contexts: Vec<u64>,
    pub selectors: [u64; 5],
}

impl View {
    fn new(cells: &[&[u64]], selectors: [u64; 5]) -> Self {
        Self { contexts: cells.iter().map(|values| hash(values)).collect(), selectors }
    }
}

impl Profile {
    pub fn view(self, memory: &Memory) -> View {
        match self {
            Self::Sentences => sentences(&memory.prose),
            Self::Lines => lines(memory),
            Self::Text => text(memory),
            Self::Binary => binary(memory),
            Self::Records { width } => records(memory, width),
        }
    }
}

fn sentences(p: &Prose) -> View {
    let cells: [&[u64]; 12] = [
        &[low(p.flow, 2)],
        &[low(p.flow, 3)],
        &[low(p.flow, 4)],
        &[low(p.flow, 6)],
        &[p.word],
        &[p.word, p.word1, p.gap],
        &[p.word, p.word2],
        &[p.word, p.gap],
        &[low(p.flow, 1)],
        &[low(p.shape, 3), p.style],
        &[p.word, p.column / 8, low(p.marks, 1)],
        &[p.outline, p.run],
    ];
    let progress = p.word_length.min(7) + 8 * p.separators.min(15);
    View::new(&cells, [p.flow, progress, p.shape, 0, p.flow >> 8])
}

fn lines(memory: &Memory) -> View {
    let p = &memory.prose;
    let cells: [&[u64]; 28] = [
        &[low(p.flow, 2)],
        &[low(p.flow, 3)],
        &[low(p.flow, 4)],
        &[low(p.flow, 6)],
        &[p.word, p.gap],
        &[p.word, p.word1, p.gap],
        &[p.field, low(p.head, 2)],
        &[p.field, p.head],
        &[p.field, low(p.head, 1)],
        &[p.field, low(p.head, 4)],
        &[p.field, p.field1],
        &[p.field, p.word1, p.word2],
        &[p.field, p.word3],
        &[p.field, p.separators],
        &[p.field_length, p.separators, p.first_field],
        &[p.word],
        &[p.word, p.word2],
        &[low(p.flow, 1)],
        &[p.raw],
        &[p.shape],
        &[low(p.shape, 2), p.style],
        &[p.outline, p.run],
        &[low(p.outline, 4), p.run, low(p.flow, 1)],
        &[low(p.marks, 3), p.run, low(p.shape, 1)],
        &[p.line_outline, p.run],
        &[p.line],
        &[p.column, low(p.head, 1)],
        &[memory.g(), low(p.flow, 1)],
    ];
    let selectors = [
        p.flow,
        hash(&[low(p.outline, 2), p.run.min(15)]),
        p.field_length.min(7) + 8 * p.separators.min(31),
        hash(&[p.line_outline, p.run]),
        hash(&[p.outline]),
    ];
    View::new(&cells, selectors)
}

fn text(memory: &Memory) -> View {
    let (p, [_, after2, after3]) = (&memory.prose, memory.after());
    let back = |distance| memory.history.back(distance);
    let cells: [&[u64]; 20] = [
        &[low(p.raw, 2)],
        &[low(p.flow, 3)],
        &[low(p.raw, 4)],
        &[low(p.flow, 6)],
        &[p.word],
        &[p.word, p.word1, p.gap],
        &[p.word, p.word2],
        &[p.word, p.word1, p.word2],
        &[low(p.raw, 1)],
        &[p.word, p.gap, low(p.marks, 1)],
        &[low(p.shape, 3), low(p.brackets, 1), p.initials % 2],
        &[p.shape],
        &[p.outline, p.run],
        &[p.line_outline, p.run],
        &[p.column, low(p.shape, 1)],
        &[back(p.last_width), back(p.last_width.wrapping_sub(1)), low(p.raw, 1)],
        &[p.field, p.separators],
        &[low(after2, 2), low(p.raw, 1)],
        &[low(after3, 3)],
        &[memory.g(), low(p.flow, 1)],
    ];
    let progress = p.word_length.min(7) + 8 * (p.column / 4).min(31);
    View::new(&cells, [p.flow, progress, hash(&[low(p.shape, 3)]), p.word1, p.flow >> 8])
}

fn binary(memory: &Memory) -> View {
    let (Prose { raw, word, word1, .. }, [after1, after2, after3]) = (memory.prose, memory.after());
    let back = |distance| memory.history.back(distance);
    let (left, len) = (back(1), memory.history.len());
    let zeros: u64 = (0..5).filter(|k| back(1 + k) == 0).map(|k| 1 << k).sum();
    let cells: [&[u64]; 20] = [
        &[left],
        &[low(raw, 2)],
        &[low(raw, 3)],
        &[low(raw, 4)],
        &[low(raw, 6)],
        &[word, left],
        &[raw & 0xFF00],
        &memory.each_g(),
        &[word, word1],
        &[memory.g(), left],
        &[raw & 0xFFFF_0000],
        &[raw & 0xFF_FF00],
        &[raw & 0xFF_00FF],
        &[raw & 0xF0F0_F0F0],
        &[raw & 0xFFFF_0000_0000],
        &[back(4), back(8), len % 4],
        &[back(12), back(24), len % 4],
        &[low(after1, 2), left],
        &[low(after2, 2), left],
        &[low(after3, 2)],
    ];
    View::new(&cells, [raw, raw >> 8, len % 8 + 8 * zeros, 0, raw >> 16])
}

fn records(memory: &Memory, w: u64) -> View {
    let (raw, [_, after2, _]) = (memory.prose.raw, memory.after());
    let back = |distance| memory.history.back(distance);
    let (left, up, up2, x) = (back(1), back(w), back(2 * w), memory.history.len() % w);
    let repeats: u64 = (0..8).filter(|k| back(1 + k) == back(w + 1 + k)).map(|k| 1 << k).sum();
    let cells: [&[u64]; 20] = [
        &[left, x],
        &[low(raw, 2)],
        &[low(raw, 4)],
        &[low(raw, 6)],
        &[raw],
        &[up, left],
        &[up, up2, back(3 * w)],
        &[up, back(w - 1), back(w - 2)],
        &[x],
        &[up, x],
        &[up2, x],
        &[back(2), x],
        &[(256 + 2 * up - up2) % 256, repeats % 2],
        &[(256 + up + left - back(w + 1)) % 256],
        &[up, repeats],
        &[up, back(w - 1), low(raw, 2)],
        &[up, raw >> 24],
        &[raw & 0xFFFF_FF00_0000],
        &[low(after2, 2), left],
        &memory.each_g(),
    ];
    View::new(&cells, [left, x.min(255), repeats, raw >> 8, up])
}

pub fn case(p: &Prose, small_letter: u8) -> View {
    let s = u64::from(small_letter);
    let k = p.style + 8 * p.word_length.min(2) + 32 * (p.capitals % 2);
    let cells: [&[u64]; 4] = [
        &[k, s, p.word],
        &[k, p.word1, p.gap],
        &[k, s, low(p.raw, 3)],
        &[k, low(p.outline, 4), p.initials % 4, low(p.marks, 1)],
    ];
    View::new(&cells, [k + 64 * ((p.capitals >> 1) % 2), p.shape, s, 0, p.initials % 16])
}
