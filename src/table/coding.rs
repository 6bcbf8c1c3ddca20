//! The `prefix` method: a code for some symbols, and the kernels that apply it.

use std::sync::{Arc, OnceLock};

use super::{counts::Counts, packing::pack_words, symbols::Symbols};
use crate::{
    Alphabet, Codeword, Error, Result,
    alphabet::{Letters, Ticks},
    code::Tree,
    error::invalid,
    kernel::{
        BadBits, BitView, ByteDecoder, ByteEncoder, Cpu, Lookup, NoWord, RUN_SYMBOLS, Runs,
        TableSize, WordList,
    },
};

/// More than the tables of the kernels for bytes take.
const FAST_TABLE_BYTES: usize = 64 << 10;

pub(crate) struct Table {
    pub kind: Symbols,
    /// Ascending; word `i` is for `symbols[i]`.
    pub symbols: Vec<u32>,
    pub(super) letters: Letters,
    pub(super) tree: Tree,
    pub word_costs: Vec<Ticks>,
    words: Arc<WordList>,
    /// By symbol: its word's number, plus one.
    numbers: OnceLock<Vec<u32>>,
    byte_encoder: OnceLock<Box<ByteEncoder>>,
    /// By [`TableSize`].
    byte_decoders: [OnceLock<Box<ByteDecoder>>; TableSize::ALL.len()],
    /// With each word's symbol, packed.
    lookup: OnceLock<(Lookup, Vec<u32>)>,
}

/// Some words to decode.
#[derive(Clone, Copy)]
struct Words<'a> {
    input: BitView<'a>,
    span: Span<'a>,
    count: usize,
}

/// Where in the input they are.
#[derive(Clone, Copy)]
enum Span<'a> {
    Runs { ends: &'a [usize] },
    From { at: usize },
}

impl Table {
    pub fn new(kind: Symbols, symbols: Vec<u32>, letters: Letters, tree: Tree) -> Result<Self> {
        let words = pack_words(&letters, &tree)?;
        Ok(Self {
            kind,
            symbols,
            word_costs: tree.word_costs(letters.costs()),
            letters,
            tree,
            words: Arc::new(words),
            numbers: OnceLock::new(),
            byte_encoder: OnceLock::new(),
            byte_decoders: Default::default(),
            lookup: OnceLock::new(),
        })
    }

    /// Whether its words are bits that have to be shaped for this channel, and not its letters.
    pub fn is_shaped_for(&self, channel: &Alphabet) -> bool {
        channel.has_memory() && !self.letters.alphabet().has_memory()
    }

    /// The same, unless its only word is empty, so that there is nothing to shape.
    pub fn has_shaped_body(&self, channel: &Alphabet) -> bool {
        self.is_shaped_for(channel) && self.longest_word() > 0
    }

    pub fn number_of(&self, symbol: u32) -> Option<usize> {
        self.symbols.binary_search(&symbol).ok()
    }

    /// The ranks of the signs of a word.
    pub fn signs(&self, number: usize) -> Vec<u32> {
        self.letters.signs(&self.tree.word(number)).collect()
    }

    pub fn codeword(&self, number: usize) -> Codeword {
        Codeword::new(&self.letters, &self.tree.word(number))
    }

    /// What some counts cost, or `None` if one of their symbols has no word.
    pub fn cost(&self, counts: &Counts) -> Option<u128> {
        let cost = |(symbol, count)| {
            Some(u128::from(count) * u128::from(self.word_costs[self.number_of(symbol)?]))
        };
        counts.iter().map(cost).sum()
    }

    pub fn longest_word(&self) -> usize {
        self.words.longest()
    }

    /// A generous guess at the memory that it holds.
    pub fn footprint(&self) -> usize {
        FAST_TABLE_BYTES + 64 * self.symbols.len() + self.words.total_bits() / 8
    }

    /// Puts the words for `data` in `runs`, and returns how many they are.
    pub fn encode(&self, data: &[u8], runs: &mut Runs) -> Result<usize> {
        runs.bits.clear();
        runs.ends.clear();
        let is_bytes = self.kind == Symbols::Bytes || self.symbols.last() < Some(&0x80);
        let count = if is_bytes {
            let encoder = self.byte_encoder.get_or_init(|| {
                let bytes: Vec<_> = self.symbols.iter().map(|&symbol| symbol as u8).collect();
                Box::new(ByteEncoder::new(self.words.clone(), &bytes, Cpu::detect()))
            });
            encoder.encode(data, runs).map(|()| data.len())
        } else {
            let (symbols, numbers) =
                (self.kind.split(data), self.numbers.get_or_init(|| self.number_table()));
            let number = |symbol: u32| (*numbers.get(symbol as usize)? as usize).checked_sub(1);
            self.words.encode(&symbols, number, runs).map(|()| symbols.len())
        };
        count.map_err(|NoWord| Error::InputChanged)
    }

    fn number_table(&self) -> Vec<u32> {
        let mut numbers = vec![0; self.symbols.last().map_or(0, |&last| last as usize + 1)];
        (1..).zip(&self.symbols).for_each(|(number, &symbol)| numbers[symbol as usize] = number);
        numbers
    }

    /// Puts in `out` the bytes of `count` symbols, from runs that end at `ends`.
    pub fn decode(
        &self,
        input: BitView<'_>,
        ends: &[usize],
        count: usize,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        debug_assert_eq!(ends.len(), count.div_ceil(RUN_SYMBOLS));
        self.decode_words(Words { input, span: Span::Runs { ends }, count }, out).map(drop)
    }

    /// The same from position `at`; returns where the words end.
    pub fn decode_from(
        &self,
        input: BitView<'_>,
        at: usize,
        count: usize,
        out: &mut Vec<u8>,
    ) -> Result<usize> {
        self.decode_words(Words { input, span: Span::From { at }, count }, out)
    }

    fn decode_words(&self, words: Words<'_>, out: &mut Vec<u8>) -> Result<usize> {
        let end = if self.words.longest() == 0 {
            self.repeat_only_symbol(words, out)
        } else if self.symbols.len() <= 256 {
            self.decode_fast(words, out)
        } else {
            self.decode_generally(words, out)
        };
        end.map_err(|BadBits| invalid("the letters are not codewords of the table"))
    }

    fn repeat_only_symbol(
        &self,
        Words { input, span, count }: Words<'_>,
        out: &mut Vec<u8>,
    ) -> Result<usize, BadBits> {
        unpack_all(&self.symbols, |symbol| self.kind.packed(symbol), out);
        *out = out.repeat(count);
        match span {
            Span::From { at } => Ok(at),
            Span::Runs { .. } if input.len == 0 => Ok(0),
            Span::Runs { .. } => Err(BadBits),
        }
    }

    /// Characters of more than one byte are first decoded to their word numbers.
    fn decode_fast(
        &self,
        Words { input, span, count }: Words<'_>,
        out: &mut Vec<u8>,
    ) -> Result<usize, BadBits> {
        let mut packed = [0; 256];
        packed.iter_mut().zip(&self.symbols).for_each(|(slot, &s)| *slot = self.kind.packed(s));
        let is_bytes = packed.iter().all(|&symbol| symbol < 256);
        let fitting = TableSize::fitting(&self.words, count);
        let mut sizes = TableSize::ALL.into_iter().zip(&self.byte_decoders).rev();
        // A larger table that is there already costs nothing.
        let (size, decoder) = sizes
            .find(|&(size, built)| size == fitting || built.get().is_some())
            .expect("one size fits");
        let decoder = decoder.get_or_init(|| {
            let value = |number: usize| if is_bytes { packed[number] as u8 } else { number as u8 };
            let values: Vec<_> = (0..self.symbols.len()).map(value).collect();
            Box::new(ByteDecoder::new(self.words.clone(), &values, size, Cpu::detect()))
        });
        let mut numbers = Vec::new();
        let values = if is_bytes { &mut *out } else { &mut numbers };
        values.resize(count, 0);
        let end = match span {
            Span::Runs { ends } => decoder.decode(input, ends, values).map(|()| input.len)?,
            Span::From { at } => decoder.decode_run(input, at, values)?,
        };
        if !is_bytes {
            unpack_all(&numbers, |number| packed[usize::from(number)], out);
        }
        Ok(end)
    }

    fn decode_generally(
        &self,
        Words { input, span, count }: Words<'_>,
        out: &mut Vec<u8>,
    ) -> Result<usize, BadBits> {
        let (lookup, packed) = self.lookup.get_or_init(|| {
            let packed = self.symbols.iter().map(|&symbol| self.kind.packed(symbol));
            (Lookup::new(self.words.clone()), packed.collect())
        });
        let mut values = vec![0; count];
        let end = match span {
            Span::Runs { ends } => {
                lookup.decode(packed, input, ends, &mut values).map(|()| input.len)?
            }
            Span::From { at } => lookup.decode_run(packed, input, at, &mut values)?,
        };
        unpack_all(&values, |packed| packed, out);
        Ok(end)
    }
}

fn unpack_all<T: Copy>(values: &[T], packed: impl Fn(T) -> u32, out: &mut Vec<u8>) {
    out.clear();
    for run in values.chunks(RUN_SYMBOLS) {
        Symbols::unpack(run.iter().map(|&value| packed(value)), out);
    }
}
