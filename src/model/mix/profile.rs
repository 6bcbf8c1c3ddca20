//! The contexts for each kind of data.

use super::{
    hash::hash,
    history::{ECHOES, Guess, History},
    predictor::MAX_CONTEXTS,
    prose::{Prose, last},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Profile {
    Sentences,
    Lines,
}

pub(super) struct Scene<'a> {
    pub prose: &'a Prose,
    pub history: &'a History,
    pub guesses: [Option<Guess>; ECHOES],
    pub followers: [u64; 3],
}

pub(super) struct View {
    pub contexts: [u64; MAX_CONTEXTS],
    pub len: usize,
    pub selectors: [u8; 3],
}

fn view<const N: usize>(own: [u64; N], selectors: [u64; 3]) -> View {
    let mut contexts = [0; MAX_CONTEXTS];
    contexts[..N].copy_from_slice(&own);
    View { contexts, len: N, selectors: selectors.map(|selector| selector as u8) }
}

impl Profile {
    pub(super) fn view(self, scene: &Scene<'_>) -> View {
        let p = scene.prose;
        let folded = |n| last(p.folded, n);
        let [w0, w1, w2, w3] = p.words;
        let guess =
            scene.guesses.iter().flatten().next().map_or(0, |guess| 1 + u64::from(guess.byte));
        match self {
            Self::Sentences => view(
                [
                    hash!(last(p.shape, 2), p.line_case),
                    hash!(folded(2)),
                    hash!(folded(3)),
                    hash!(folded(4)),
                    hash!(w0, p.gap),
                    hash!(w0, w1, p.gap),
                    hash!(folded(1)),
                    hash!(w0, w2),
                    hash!(p.shape),
                    hash!(guess, folded(1)),
                    hash!(w0, p.column / 8, p.marks & 255),
                    hash!(folded(5)),
                ],
                [folded(1), p.word_length.min(7) + 8 * p.field_number.min(15), last(p.shape, 1)],
            ),
            Self::Lines => view(
                [
                    hash!(last(p.shape, 2), p.line_case),
                    hash!(folded(2)),
                    hash!(folded(3)),
                    hash!(folded(4)),
                    hash!(w0, p.gap),
                    hash!(w0, w1, p.gap),
                    hash!(folded(1)),
                    hash!(folded(6)),
                    hash!(w0, w2),
                    hash!(p.shape),
                    hash!(guess, folded(1)),
                    hash!(p.folded),
                    hash!(p.field_number, p.field_length, p.first_field),
                    hash!(p.field_number, p.fields[0]),
                    hash!(p.line_outline, p.run),
                    hash!(p.outline, p.run),
                    hash!(last(p.outline, 4), p.run, folded(1)),
                    hash!(p.fields[0], p.fields[1]),
                    hash!(p.fields[0], last(p.outline, 5)),
                    hash!(p.fields[0], last(p.head, 2)),
                    hash!(p.fields[0], p.head),
                    hash!(last(p.marks, 3), p.run, last(p.shape, 1)),
                    hash!(p.fields[0], p.last_start),
                    hash!(p.fields[0], w1, w2),
                    hash!(p.fields[0], w3),
                    hash!(p.column),
                    hash!(p.fields[0]),
                    0,
                ],
                [
                    folded(1),
                    p.run.min(15) + 16 * (hash!(last(p.outline, 2)) >> 60),
                    p.field_number.min(31) * 8 + p.field_length.min(7),
                ],
            ),
        }
    }
}

pub(super) fn case_view(p: &Prose, letter: u8) -> View {
    let state = hash!(p.line_case, p.word_length.min(2), p.capitals & 1);
    view(
        [
            hash!(state, letter, p.words[0]),
            hash!(state, p.words[1], p.gap),
            hash!(state, letter, last(p.raw, 3)),
            hash!(state, last(p.outline, 4), p.initials & 3, last(p.marks, 1)),
        ],
        [
            p.line_case + 8 * p.word_length.min(2) + 32 * (p.capitals & 3),
            last(p.shape, 1),
            letter.into(),
        ],
    )
}
