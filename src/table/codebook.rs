//! A table that both ends already have.

use std::{fmt, sync::Arc};

use super::{
    book::{self, Book, fault},
    coding::Table,
    counts::Counts,
    stored::{read_code, write_code},
    symbols::Symbols,
};
use crate::{
    Alphabet, Builder, Effort, Error, Result,
    alphabet::Letters,
    code::{Design, Tree},
    error::invalid,
    fields::{FieldReader, Fields},
};

/// A code that sender and receiver share, so that messages need not carry a table.
///
/// It is made from a [`Listing`](crate::Listing), or read from the JSON that
/// `ulcz code --format json` writes. A message may hold symbols that it lacks. Cloning is cheap.
///
/// ```
/// use ulcz::{Builder, Codebook, DecoderOptions, Effort, Format, Options, Symbols, Weights};
///
/// let sample = Weights::from_sample(&b"the usual sort of message"[..], Symbols::Bytes)?;
/// let listing = sample.build(&"morse".parse()?, Builder::Optimal, Effort::default())?;
/// let codebook = Codebook::try_from(&listing)?;
///
/// let options = Options::new().codebook(codebook.clone()).format(Format::Letters);
/// let (letters, _) = ulcz::compress(b"a message!", &options)?;
/// let message = ulcz::decompress(&letters, &DecoderOptions::new().codebook(codebook))?;
/// assert_eq!(message, b"a message!");
/// # Ok::<(), ulcz::Error>(())
/// ```
#[derive(Clone)]
pub struct Codebook {
    table: Arc<Table>,
    id: u32,
}

impl Codebook {
    /// The most bytes that [`Codebook::parse`] accepts.
    pub const MAX_FILE_BYTES: usize = book::MAX_FILE_BYTES;

    /// Reads the contents of a codebook file, in UTF-8 or UTF-16.
    pub fn parse(contents: &[u8]) -> Result<Self> {
        let Book { kind, names, letters, tree } = Book::parse(contents)?;
        Self::new(kind.unwrap_or(Symbols::Utf8), names.iter().map(String::as_str), letters, tree)
    }

    /// `names` are those of the tree's symbols, in order.
    pub(crate) fn new<'a>(
        kind: Symbols,
        names: impl Iterator<Item = &'a str>,
        letters: Letters,
        mut tree: Tree,
    ) -> Result<Self> {
        let read =
            |name| kind.read(name).ok_or_else(|| fault(name, "is not one byte or character"));
        let symbols = sort_symbols(names.map(read).collect::<Result<_>>()?, &mut tree);
        if let Some(pair) = symbols.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(fault(&kind.show(pair[0]), "is there twice"));
        }
        let table = Table::new(kind, symbols, letters, tree)?;
        Ok(Self { id: identify(&table), table: Arc::new(table) })
    }

    /// The alphabet that its words are written in.
    pub fn alphabet(&self) -> &Alphabet {
        self.table.letters.alphabet()
    }

    /// What its symbols are.
    pub fn symbols(&self) -> Symbols {
        self.table.kind
    }

    pub(crate) fn id(&self) -> u32 {
        self.id
    }

    pub(crate) fn table(&self) -> Arc<Table> {
        self.table.clone()
    }

    /// A table for counts with symbols that the codebook lacks, and its stored form; `None` if
    /// it lacks none.
    ///
    /// The new symbols get a small code of their own, which hangs where the most expensive word was.
    /// Other messages pay nothing for this, and the kernels need not know of it.
    pub(crate) fn escape(
        &self,
        counts: &Counts,
        effort: Effort,
    ) -> Result<Option<(Table, Fields)>> {
        let is_new = |&(symbol, _): &(u32, u64)| self.table.number_of(symbol).is_none();
        let (new, new_counts): (Vec<_>, Vec<_>) = counts.iter().filter(is_new).unzip();
        if new.is_empty() {
            return Ok(None);
        }
        let moved = self.table.symbols[self.most_expensive()];
        let moved_count = counts.iter().find(|entry| entry.0 == moved).map_or(0, |entry| entry.1);
        let weights: Vec<_> = [moved_count].into_iter().chain(new_counts).map(u128::from).collect();
        let letters = Letters::new(self.alphabet(), weights.len());
        let design = Design::new(&letters, &weights, Builder::Optimal, effort)?;

        let mut fields = Fields::default();
        Symbols::write_set(&new, &mut fields);
        let branch = write_code(design.tree, &letters, false, &mut fields);
        Ok(Some((self.extended(&new, &branch)?, fields)))
    }

    pub(crate) fn read_escapes(&self, fields: &mut FieldReader) -> Result<Table> {
        let new = self.symbols().read_set(fields)?;
        if new.iter().any(|&symbol| self.table.number_of(symbol).is_some()) {
            return Err(invalid("a symbol is escaped although the codebook has it"));
        }
        let letters = Letters::new(self.alphabet(), new.len() + 1);
        self.extended(&new, &read_code(new.len() + 1, &letters, fields)?)
    }

    /// The last of the words that cost most.
    fn most_expensive(&self) -> usize {
        (0..self.table.symbols.len()).max_by_key(|&word| self.table.word_costs[word]).unwrap_or(0)
    }

    fn extended(&self, new: &[u32], branch: &Tree) -> Result<Table> {
        let mut tree = self.table.tree.clone();
        tree.graft(self.most_expensive(), branch);
        let symbols = sort_symbols([&self.table.symbols, new].concat(), &mut tree);
        let letters = Letters::new(self.alphabet(), symbols.len());
        Table::new(self.symbols(), symbols, letters, tree)
    }
}

/// The alphabet given, or the codebook's; if both are there, they must have the same costs.
pub(crate) fn agreed_alphabet(
    given: Option<&Alphabet>,
    codebook: Option<&Codebook>,
) -> Result<Option<Alphabet>> {
    match (given, codebook.map(Codebook::alphabet)) {
        (Some(given), Some(other)) if given.id() != other.id() => Err(Error::options(format!(
            "the codebook is for the alphabet {other}, whose costs are not those of {given}; \
             leave the alphabet out, or make a codebook for it"
        ))),
        (given, other) => Ok(given.or(other).cloned()),
    }
}

/// Puts symbols in ascending order, and their words with them.
fn sort_symbols(symbols: Vec<u32>, tree: &mut Tree) -> Vec<u32> {
    let mut sorted = symbols.clone();
    sorted.sort_unstable();
    let place = |symbol: &u32| sorted.partition_point(|other| other < symbol) as u32;
    tree.renumber(&symbols.iter().map(place).collect::<Vec<_>>());
    sorted
}

/// A CRC-32 of the symbols and their words, so that reformatting the file changes nothing.
fn identify(table: &Table) -> u32 {
    let mut crc = crc32fast::Hasher::new();
    let mut add = |number: u32| crc.update(&number.to_le_bytes());
    add(table.letters.alphabet().id());
    add((table.kind == Symbols::Utf8).into());
    for (number, &symbol) in table.symbols.iter().enumerate() {
        let word = table.tree.word(number);
        [symbol, word.len() as u32].into_iter().chain(word).for_each(&mut add);
    }
    crc.finalize()
}

impl fmt::Debug for Codebook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Codebook({:08x})", self.id)
    }
}
