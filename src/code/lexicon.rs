//! A code's words as text: symbols to their spellings, and back by a table with a step for each byte.

use crate::{
    Alphabet, Error, Result, WordFault,
    alphabet::Notation,
    error::{at_most, quoted},
};

/// How the spellings of letters, or of words, are put together into a text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Joining {
    /// One directly after another.
    Plain,
    /// With a space between them.
    Spaced,
    /// As DNA. Each is spelled as it is after a `T`, and is rotated through `ACGT` to follow
    /// another base.
    Rotated,
}

impl Joining {
    pub(crate) fn of(alphabet: &Alphabet) -> Self {
        match alphabet.notation() {
            Notation::Spaced => Self::Spaced,
            Notation::Dna => Self::Rotated,
            _ => Self::Plain,
        }
    }

    /// Gives `take` a text's *keys*, each with its offset. They are its bytes, in a form that is the
    /// same for a word wherever it stands: every spaced letter is followed by one space, and a base is
    /// its step from the base before.
    fn keys(self, text: &str, mut take: impl FnMut(usize, u8) -> Result<()>) -> Result<()> {
        let mut bytes = text.bytes().enumerate();
        match self {
            Self::Plain => bytes.try_for_each(|(at, byte)| take(at, byte)),
            Self::Spaced => {
                bytes.filter(|(_, byte)| !byte.is_ascii_whitespace()).try_for_each(|(at, byte)| {
                    take(at, byte)?;
                    let is_last = text.as_bytes().get(at + 1).is_none_or(u8::is_ascii_whitespace);
                    if is_last { take(at, b' ') } else { Ok(()) }
                })
            }
            Self::Rotated => {
                let mut before = BASES.len() - 1;
                bytes.filter(|(_, byte)| !byte.is_ascii_whitespace()).try_for_each(|(at, byte)| {
                    let Some(base) = BASES.find(char::from(byte.to_ascii_uppercase())) else {
                        return take(at, b'?');
                    };
                    take(at, (base + 4 - std::mem::replace(&mut before, base)) as u8 % 4)
                })
            }
        }
    }

    /// The text for some keys: the inverse of [`Self::keys`].
    fn text(self, mut keys: Vec<u8>) -> String {
        match self {
            Self::Plain => {}
            Self::Spaced => drop(keys.pop()),
            Self::Rotated => {
                let mut base = BASES.len() - 1;
                for key in &mut keys {
                    base = (base + usize::from(*key)) % 4;
                    *key = BASES.as_bytes()[base];
                }
            }
        }
        String::from_utf8(keys).expect("whole words are whole characters")
    }
}

const BASES: &str = "ACGT";
/// Words are copied in blocks of this size, which is far faster than copying just their bytes.
const BLOCK_BYTES: usize = 32;

/// An entry of the table that leads nowhere. The root's row starts here, and nothing leads back to it.
const NOTHING: u32 = 0;
/// Marks an entry that holds a symbol. Any other holds the start of a row.
const SYMBOL: u32 = 1 << 31;
/// The column for bytes that no word has, in which there is always `NOTHING`.
const FOREIGN: usize = 0;
/// The column for the symbol whose word ends at this row, although another's text goes on. That
/// happens in DNA, where a letter ends only when its run of bases does.
const ENDING: usize = 1;

#[derive(Clone)]
pub(super) struct Lexicon {
    joining: Joining,
    /// The keys of all words, and then a block of padding.
    keys: Vec<u8>,
    /// Where each word's keys start, and the last one's end.
    starts: Vec<usize>,
    /// By key.
    columns: [u16; 256],
    width: usize,
    /// A row for each beginning of a word.
    table: Vec<u32>,
}

impl Lexicon {
    pub fn new(joining: Joining, words: impl Iterator<Item = String>) -> Result<Self> {
        let (mut keys, mut starts) = (Vec::new(), vec![0]);
        for word in words {
            joining.keys(&word, |_, key| {
                keys.push(key);
                Ok(())
            })?;
            starts.push(keys.len());
        }
        let (mut columns, mut width) = ([FOREIGN as u16; 256], ENDING + 1);
        for &key in &keys {
            if usize::from(columns[usize::from(key)]) == FOREIGN {
                columns[usize::from(key)] = width as u16;
                width += 1;
            }
        }
        keys.extend([0; BLOCK_BYTES]);
        let mut lexicon =
            Self { joining, keys, starts, columns, width, table: vec![NOTHING; width] };
        (0..lexicon.starts.len() - 1).try_for_each(|symbol| lexicon.insert(symbol))?;
        Ok(lexicon)
    }

    fn insert(&mut self, symbol: usize) -> Result<()> {
        // The entry that the keys so far lead to.
        let mut slot = self.column(self.keys[self.starts[symbol]]);
        for at in self.starts[symbol] + 1..self.starts[symbol + 1] {
            slot = self.row_from(slot)? + self.column(self.keys[at]);
        }
        if self.table[slot] != NOTHING {
            slot = self.row_from(slot)? + ENDING;
        }
        self.table[slot] = SYMBOL | symbol as u32;
        Ok(())
    }

    /// The row that an entry leads to, which is added if there is none.
    fn row_from(&mut self, slot: usize) -> Result<usize> {
        let entry = self.table[slot];
        if entry != NOTHING && entry & SYMBOL == 0 {
            return Ok(entry as usize);
        }
        let row = at_most("entries in a code's table for text", self.table.len() as u64, 1 << 30)?;
        self.table.resize(row + self.width, NOTHING);
        (self.table[slot], self.table[row + ENDING]) = (row as u32, entry);
        Ok(row)
    }

    fn column(&self, key: u8) -> usize {
        self.columns[usize::from(key)].into()
    }

    pub fn encode(&self, symbols: &[usize]) -> Result<String> {
        // Room that is never written costs nothing, whereas growing would copy the text.
        let mut keys = Vec::with_capacity(symbols.len() * BLOCK_BYTES);
        for (position, &symbol) in symbols.iter().enumerate() {
            let Some(&[start, end, ..]) = self.starts.get(symbol..) else {
                return Err(Error::Word { position, fault: WordFault::UnknownSymbol(symbol) });
            };
            let before = keys.len();
            if end - start <= BLOCK_BYTES {
                keys.extend_from_slice(&self.keys[start..][..BLOCK_BYTES]);
                keys.truncate(before + end - start);
            } else {
                keys.extend_from_slice(&self.keys[start..end]);
            }
        }
        Ok(self.joining.text(keys))
    }

    pub fn decode(&self, text: &str) -> Result<Vec<usize>> {
        let (mut symbols, mut row) = (Vec::new(), 0);
        let symbol = |entry: u32| (entry ^ SYMBOL) as usize;
        self.joining.keys(text, |at, key| {
            let mut entry = self.table[row + self.column(key)];
            if entry == NOTHING && self.table[row + ENDING] != NOTHING {
                symbols.push(symbol(self.table[row + ENDING]));
                (row, entry) = (0, self.table[self.column(key)]);
            }
            match entry {
                NOTHING if text.as_bytes()[at].is_ascii_whitespace() => {}
                NOTHING => return Err(dead_end(text, at)),
                SYMBOL.. => {
                    symbols.push(symbol(entry));
                    row = 0;
                }
                _ => row = entry as usize,
            }
            Ok(())
        })?;
        match self.table[row + ENDING] {
            NOTHING if row == 0 => {}
            NOTHING => return Err(fault(text, WordFault::Unfinished.to_string())),
            entry => symbols.push(symbol(entry)),
        }
        Ok(symbols)
    }
}

#[cold]
fn dead_end(text: &str, at: usize) -> Error {
    let (before, rest) = text.split_at(text.floor_char_boundary(at));
    let character = quoted(&rest[..rest.ceil_char_boundary(1)]);
    fault(
        before,
        format!("no word continues with {character}; the text is damaged, or is in another code"),
    )
}

/// An error at the character that follows `before`.
fn fault(before: &str, cause: String) -> Error {
    let line = before.rsplit('\n').next().unwrap_or_default();
    let (line, column) = (before.matches('\n').count() as u64 + 1, line.chars().count() as u64 + 1);
    Error::Text { line, column, cause }
}
