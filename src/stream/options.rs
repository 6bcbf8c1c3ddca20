//! The choices that encoding and decoding offer.

use crate::{
    Alphabet, Builder, Codebook, Effort, Error, Method, Result, Symbols, alphabet::Notation,
    choice::choice,
};

choice! {
    /// What an [`Encoder`](crate::Encoder) writes.
    pub enum Format as "format" {
        /// A `.ulc` file: packed, fast to read, and naming its own alphabet.
        #[default]
        Ulc = "ulc",
        /// The whole transmission in the channel's own letters, and a newline.
        Letters = "letters",
        /// The same as a FASTA record, for the DNA alphabets.
        Fasta = "fasta",
    }
}

/// How to compress. The defaults are those of the command, except that one thread is used.
///
/// ```
/// use ulcz::{Format, Method, Options};
///
/// let options = Options::new().alphabet("dna:3".parse()?).method(Method::Best).format(Format::Fasta);
/// let (fasta, report) = ulcz::compress(b"hello", &options)?;
/// assert!(fasta.starts_with(b">"));
/// assert_eq!(report.method, Method::Raw);
/// # Ok::<(), ulcz::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Options {
    alphabet: Option<Alphabet>,
    symbols: Option<Symbols>,
    pub(super) builder: Builder,
    pub(super) effort: Effort,
    pub(super) method: Method,
    pub(super) format: Format,
    pub(super) codebook: Option<Codebook>,
    pub(super) threads: Option<usize>,
    pub(super) list_table: bool,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The channel's letters. The default is the codebook's, or else `telegraph`.
    pub fn alphabet(self, alphabet: Alphabet) -> Self {
        Self { alphabet: Some(alphabet), ..self }
    }

    /// What input is cut into. The default is the codebook's, or else bytes.
    pub fn symbols(self, symbols: Symbols) -> Self {
        Self { symbols: Some(symbols), ..self }
    }

    /// How prefix-free codes are built.
    pub fn builder(self, builder: Builder) -> Self {
        Self { builder, ..self }
    }

    /// How long [`Builder::Optimal`] may search.
    pub fn effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// How input becomes letters.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// What is written.
    pub fn format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// A code that the receiver has too, for [`Method::Prefix`] or [`Method::Best`].
    pub fn codebook(self, codebook: Codebook) -> Self {
        Self { codebook: Some(codebook), ..self }
    }

    /// How many threads may work, or 0 for one on each core; the default is 1. The output does
    /// not depend on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Whether to fill [`Report::table`](crate::Report::table).
    pub fn list_table(self, list_table: bool) -> Self {
        Self { list_table, ..self }
    }

    /// Checks that the options agree, and fills in those that follow from others.
    pub(super) fn resolve(&self) -> Result<(Alphabet, Symbols)> {
        let alphabet =
            agreed_alphabet(self.alphabet.as_ref(), self.codebook.as_ref())?.unwrap_or_default();
        let codebook_symbols = self.codebook.as_ref().map(Codebook::symbols);
        let symbols = self.symbols.or(codebook_symbols).unwrap_or_default();
        self.builder.check_fits(&alphabet)?;
        let conflict = if let Some(other) = codebook_symbols.filter(|&other| other != symbols) {
            format!("the codebook's symbols are {other}, not {symbols}")
        } else if self.codebook.is_some() && !matches!(self.method, Method::Prefix | Method::Best) {
            format!("a codebook is for the methods prefix and best, not {}", self.method)
        } else if self.format == Format::Fasta && alphabet.notation() != Notation::Dna {
            format!("FASTA is for the alphabets dna:R and dna-cycles, not {alphabet}")
        } else {
            return Ok((alphabet, symbols));
        };
        Err(Error::options(conflict))
    }
}

/// How to read compressed data. A `.ulc` file without a codebook needs none of these.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct DecoderOptions {
    pub(super) alphabet: Option<Alphabet>,
    pub(super) codebook: Option<Codebook>,
    pub(super) max_output: Option<u64>,
    pub(super) threads: Option<usize>,
    pub(super) effort: Effort,
    pub(super) list_table: bool,
}

impl DecoderOptions {
    /// One thread, and no limit on the output.
    pub fn new() -> Self {
        Self::default()
    }

    /// The alphabet of letter text. The default is the codebook's. A `.ulc` file names its own.
    pub fn alphabet(self, alphabet: Alphabet) -> Self {
        Self { alphabet: Some(alphabet), ..self }
    }

    /// The codebook that the data was written with.
    pub fn codebook(self, codebook: Codebook) -> Self {
        Self { codebook: Some(codebook), ..self }
    }

    /// Fail rather than give more than this many bytes.
    pub fn max_output(self, bytes: u64) -> Self {
        Self { max_output: Some(bytes), ..self }
    }

    /// How many threads may work, or 0 for one on each core; the default is 1.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// How long [`inspect`](crate::inspect) may search for the proof that a code is optimal.
    pub fn effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Whether [`inspect`](crate::inspect) fills [`Report::table`](crate::Report::table).
    pub fn list_table(self, list_table: bool) -> Self {
        Self { list_table, ..self }
    }
}

/// The alphabet given, or the codebook's; if both are there, they must have the same costs.
pub(super) fn agreed_alphabet(
    given: Option<&Alphabet>,
    codebook: Option<&Codebook>,
) -> Result<Option<Alphabet>> {
    match (given, codebook.map(Codebook::alphabet)) {
        (Some(given), Some(other)) if given.id() != other.id() => Err(Error::options(format!(
            "the codebook is for the alphabet {other}, whose costs are not those of the {given} given"
        ))),
        (given, other) => Ok(given.or(other).cloned()),
    }
}
