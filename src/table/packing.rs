//! A code's words as bits: the labels of their signs, joined.

use crate::{
    Result,
    alphabet::{Label, Letters},
    code::Tree,
    error::at_most,
    kernel::{CHUNK_BITS, WordList},
};

/// The most bits that the words of one prefix block may take.
pub(crate) const MAX_PAYLOAD_BITS: usize = 1 << 25;
const MAX_WORD_BITS: usize = MAX_PAYLOAD_BITS >> 5;
const MAX_TOTAL_BITS: usize = 1 << 27;

/// Up to [`CHUNK_BITS`] bits above their length, or else [`Self::TOO_LONG`].
#[derive(Clone, Copy)]
struct Short(u64);

impl Short {
    const EMPTY: Self = Self(0);
    const TOO_LONG: Self = Self(0xFF);

    fn of(Label { bits, len }: Label) -> Self {
        Self(bits << 8 | u64::from(len))
    }

    fn piece(self) -> (u64, u32) {
        (self.0 >> 8, self.0 as u32 & 0xFF)
    }

    fn fits(self) -> bool {
        self.piece().1 <= CHUNK_BITS
    }

    fn then(self, next: Self) -> Self {
        let ((bits, len), (next_bits, next_len)) = (self.piece(), next.piece());
        if len + next_len > CHUNK_BITS {
            return Self::TOO_LONG;
        }
        Self::of(Label { bits: bits | next_bits << len, len: len + next_len })
    }
}

/// Short words, which are nearly all, come from one pass over the tree.
pub(super) fn pack_words(letters: &Letters, tree: &Tree) -> Result<WordList> {
    let labels = &letters.alphabet().labels().labels;
    let pack_letter = |rank: u32| {
        let join = |so_far: Short, sign| {
            Some(so_far.then(Short::of(labels[sign as usize]))).filter(|longer| longer.fits())
        };
        letters.signs(&[rank]).try_fold(Short::EMPTY, join).unwrap_or(Short::TOO_LONG)
    };
    let mut packed_letters = vec![None; letters.costs().len()];
    let shorts = tree.fold_words(Short::EMPTY, |word, rank| {
        if !word.fits() {
            return word;
        }
        word.then(*packed_letters[rank as usize].get_or_insert_with(|| pack_letter(rank)))
    });

    let mut words = WordList::with_capacity(shorts.len());
    for (symbol, short) in shorts.into_iter().enumerate() {
        if short.fits() {
            words.push([short.piece()]);
        } else {
            let (ranks, mut len) = (tree.word(symbol), 0);
            let signs = letters.signs(&ranks).map(|sign| labels[sign as usize]);
            words.push(signs.map(|label| (label.bits, label.len)).take_while(|&(_, more)| {
                len += more as usize;
                len <= MAX_WORD_BITS
            }));
            at_most("bits in a packed codeword", len as u64, MAX_WORD_BITS)?;
        }
        at_most("bits in a table's packed codewords", words.total_bits() as u64, MAX_TOTAL_BITS)?;
    }
    Ok(words)
}
