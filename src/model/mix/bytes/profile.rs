//! The contexts for each kind of data.
//!
//! Which of the first eight have been seen before picks a set of weights, so the long ones are there.

use super::{
    history::{ECHOES, History},
    prose::{Prose, low},
};
use crate::model::mix::hash::hash;

const MAX_CONTEXTS: usize = 28;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Profile {
    /// Lines of a language that stand alone. It has few contexts, so as to be primed quickly.
    Sentences,
    /// Lines of any kind that stand alone.
    Lines,
    Text,
    Binary,
    /// Rows of so many bytes, at least 2.
    Records(usize),
}

/// What contexts are made from.
pub(super) struct Scene<'a> {
    pub prose: &'a Prose,
    pub history: &'a History,
    /// What followed the last byte, the last two and the last three, the last four times.
    pub followers: [u64; 3],
}

/// The contexts of a byte's decisions, and the selectors that they share.
#[derive(Default)]
pub(super) struct View {
    pub contexts: [u64; MAX_CONTEXTS],
    pub selectors: [u8; 5],
}

impl View {
    #[inline(always)]
    fn set<const N: usize>(&mut self, contexts: [u64; N], selectors: [u64; 5]) {
        self.contexts[..N].copy_from_slice(&contexts);
        for (own, selector) in self.selectors.iter_mut().zip(selectors) {
            *own = selector as u8;
        }
    }

    #[inline(always)]
    pub fn of_byte(&mut self, profile: Profile, scene: &Scene<'_>) {
        match profile {
            Profile::Sentences => self.of_sentences(scene.prose),
            Profile::Lines => self.of_lines(scene),
            Profile::Text => self.of_text(scene),
            Profile::Binary => self.of_binary(scene),
            Profile::Records(width) => self.of_records(scene, width),
        }
    }

    /// For the decision whether `letter` is a capital.
    #[inline(always)]
    pub fn of_case(&mut self, p: &Prose, letter: u8) {
        let letter = u64::from(letter);
        let state = p.line.style + 8 * p.word_length.min(2) + 32 * (p.capitals & 1);
        let contexts = [
            hash([state, letter, p.words[0]]),
            hash([state, p.words[1], p.gap]),
            hash([state, letter, low(p.raw, 3)]),
            hash([state, low(p.outline, 4), p.initials & 3, low(p.marks, 1)]),
        ];
        self.set(
            contexts,
            [state + 64 * (p.capitals >> 1 & 1), p.shape, letter, 0, p.initials & 15],
        );
    }

    fn of_sentences(&mut self, p: &Prose) {
        let [word, word1, word2, _] = p.words;
        let contexts = [
            hash([low(p.flow, 2)]),
            hash([low(p.flow, 3)]),
            hash([low(p.flow, 4)]),
            hash([low(p.flow, 6)]),
            hash([word]),
            hash([word, word1, p.gap]),
            hash([word, word2]),
            hash([word, p.gap]),
            hash([low(p.flow, 1)]),
            hash([low(p.shape, 3), p.line.style]),
            hash([word, p.line.column / 8, low(p.marks, 1)]),
            hash([p.outline, p.run]),
        ];
        let progress = p.word_length.min(7) + 8 * p.line.separators.min(15);
        self.set(contexts, [p.flow, progress, p.shape, 0, p.flow >> 8]);
    }

    fn of_lines(&mut self, scene: &Scene<'_>) {
        let (p, line) = (scene.prose, &scene.prose.line);
        let ([word, word1, word2, word3], [field, field1]) = (p.words, p.fields);
        let contexts = [
            hash([low(p.flow, 2)]),
            hash([low(p.flow, 3)]),
            hash([low(p.flow, 4)]),
            hash([low(p.flow, 6)]),
            hash([word, p.gap]),
            hash([word, word1, p.gap]),
            hash([field, low(line.head, 2)]),
            hash([field, line.head]),
            hash([field, low(line.head, 1)]),
            hash([field, low(line.head, 4)]),
            hash([field, field1]),
            hash([field, word1, word2]),
            hash([field, word3]),
            hash([field, line.separators]),
            hash([p.field_length, line.separators, line.first_field]),
            hash([word]),
            hash([word, word2]),
            hash([low(p.flow, 1)]),
            hash([p.raw]),
            hash([p.shape]),
            hash([low(p.shape, 2), line.style]),
            hash([p.outline, p.run]),
            hash([low(p.outline, 4), p.run, low(p.flow, 1)]),
            hash([low(p.marks, 3), p.run, low(p.shape, 1)]),
            hash([line.outline, p.run]),
            hash([line.whole]),
            hash([line.column, low(line.head, 1)]),
            hash([scene.best_guess(), low(p.flow, 1)]),
        ];
        let selectors = [
            p.flow,
            hash([low(p.outline, 2), p.run.min(15)]),
            p.field_length.min(7) + 8 * line.separators.min(31),
            hash([line.outline, p.run]),
            hash([p.outline]),
        ];
        self.set(contexts, selectors);
    }

    fn of_text(&mut self, scene: &Scene<'_>) {
        let (p, line) = (scene.prose, &scene.prose.line);
        let ([word, word1, word2, _], [_, after2, after3]) = (p.words, scene.followers);
        let above = |right| scene.history.back((p.last_width as usize).saturating_sub(right));
        let contexts = [
            hash([low(p.raw, 2)]),
            hash([low(p.flow, 3)]),
            hash([low(p.raw, 4)]),
            hash([low(p.flow, 6)]),
            hash([word]),
            hash([word, word1, p.gap]),
            hash([word, word2]),
            hash([word, word1, word2]),
            hash([low(p.raw, 1)]),
            hash([word, p.gap, low(p.marks, 1)]),
            hash([low(p.shape, 3), low(p.brackets, 1), p.initials & 1]),
            hash([p.shape]),
            hash([p.outline, p.run]),
            hash([line.outline, p.run]),
            hash([line.column, low(p.shape, 1)]),
            hash([above(0), above(1), low(p.raw, 1)]),
            hash([p.fields[0], line.separators]),
            hash([low(after2, 2), low(p.raw, 1)]),
            hash([low(after3, 3)]),
            hash([scene.best_guess(), low(p.flow, 1)]),
        ];
        let progress = p.word_length.min(7) + 8 * (line.column / 4).min(31);
        self.set(contexts, [p.flow, progress, hash([low(p.shape, 3)]), word1, p.flow >> 8]);
    }

    fn of_binary(&mut self, scene: &Scene<'_>) {
        let (Prose { raw, words, .. }, [after1, after2, after3]) = (*scene.prose, scene.followers);
        let (back, at) = (|distance| scene.history.back(distance), scene.history.len() as u64);
        let contexts = [
            hash([low(raw, 1)]),
            hash([low(raw, 2)]),
            hash([low(raw, 3)]),
            hash([low(raw, 4)]),
            hash([low(raw, 6)]),
            hash([words[0], low(raw, 1)]),
            hash([raw & 0xFF00]),
            hash(scene.guesses()),
            hash([words[0], words[1]]),
            hash([scene.best_guess(), low(raw, 1)]),
            hash([raw & 0xFFFF_0000]),
            hash([raw & 0xFF_FF00]),
            hash([raw & 0xFF_00FF]),
            hash([raw & 0xF0F0_F0F0]),
            hash([raw & 0xFFFF_0000_0000]),
            hash([back(4), back(8), at % 4]),
            hash([back(12), back(24), at % 4]),
            hash([low(after1, 2), low(raw, 1)]),
            hash([low(after2, 2), low(raw, 1)]),
            hash([low(after3, 2)]),
        ];
        let zeros: u64 = (0..5).map(|age| u64::from((raw >> (8 * age)) as u8 == 0) << age).sum();
        self.set(contexts, [raw, raw >> 8, at % 8 + 8 * zeros, 0, raw >> 16]);
    }

    fn of_records(&mut self, scene: &Scene<'_>, width: usize) {
        let (raw, back) = (scene.prose.raw, |distance| scene.history.back(distance));
        let (left, column) = (low(raw, 1), (scene.history.len() % width) as u64);
        let (up, up2, up_right) = (back(width), back(2 * width), back(width - 1));
        let is_repeated = |age: usize| back(1 + age) == back(width + 1 + age);
        let repeats: u64 = (0..8).map(|age| u64::from(is_repeated(age)) << age).sum();
        let contexts = [
            hash([left, column]),
            hash([low(raw, 2)]),
            hash([low(raw, 4)]),
            hash([low(raw, 6)]),
            hash([raw]),
            hash([up, left]),
            hash([up, up2, back(3 * width)]),
            hash([up, up_right, back(width - 2)]),
            hash([column]),
            hash([up, column]),
            hash([up2, column]),
            hash([back(2), column]),
            hash([(256 + 2 * up - up2) % 256, repeats & 1]),
            hash([(256 + up + left - back(width + 1)) % 256]),
            hash([up, repeats]),
            hash([up, up_right, low(raw, 2)]),
            hash([up, raw >> 24]),
            hash([raw & 0xFFFF_FF00_0000]),
            hash([low(scene.followers[1], 2), left]),
            hash(scene.guesses()),
        ];
        self.set(contexts, [left, column.min(255), repeats, raw >> 8, up]);
    }
}

impl Scene<'_> {
    /// One more than the byte that each echo expects, or 0.
    fn guesses(&self) -> [u64; ECHOES] {
        std::array::from_fn(|echo| self.history.guess(echo).map_or(0, |it| 1 + u64::from(it.byte)))
    }

    fn best_guess(&self) -> u64 {
        self.guesses().into_iter().find(|&guess| guess > 0).unwrap_or(0)
    }
}
