//! The choices that encoding offers.

use crate::{
    Alphabet, Builder, Codebook, Effort, Error, Method, Result, Sample, Status, Symbols,
    alphabet::Notation, choice::choice, frame::Shared, progress::Progress, repair::Repair,
    report::Extras, table::agreed_alphabet,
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

choice! {
    /// How many tables [`Method::Prefix`] may use.
    pub enum Tables as "choice of tables" {
        /// One for each 16 MiB, or fewer.
        #[default]
        One = "one",
        /// A new one wherever that lowers the total cost. It suits archives and programs.
        Fitted = "fitted",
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
    format: Option<Format>,
    pub(super) repair: Option<Repair>,
    pub(super) tables: Tables,
    pub(super) shared: Shared,
    pub(super) progress: Progress,
    pub(super) estimate_fitting: bool,
    pub(super) estimate_utf8: bool,
    pub(super) threads: Option<usize>,
    pub(super) extras: Extras,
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

    /// What is written. With [`Options::repair`] the default is letters, or FASTA for a pool.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Writes letter text, or a pool of strands, that survives substitutions, insertions and deletions.
    ///
    /// ```
    /// use ulcz::{DecoderOptions, Options, repair::Repair};
    ///
    /// let (alphabet, repair) = ("morse".parse::<ulcz::Alphabet>()?, Repair::new(2.0)?);
    /// let options = Options::new().alphabet(alphabet.clone()).repair(repair.clone());
    /// let (mut text, _) = ulcz::compress(b"hold the line", &options)?;
    /// text.remove(20);
    /// let options = DecoderOptions::new().alphabet(alphabet).repair(repair);
    /// assert_eq!(ulcz::decompress(&text, &options)?, b"hold the line");
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn repair(self, repair: Repair) -> Self {
        Self { repair: Some(repair), ..self }
    }

    /// A code that the receiver has too, for [`Method::Prefix`] or [`Method::Best`].
    pub fn codebook(mut self, codebook: Codebook) -> Self {
        self.shared.codebook = Some(codebook);
        self
    }

    /// Typical data that the receiver has too, for [`Method::Mix`] or [`Method::Best`].
    pub fn sample(mut self, sample: Sample) -> Self {
        self.shared.sample = Some(sample);
        self
    }

    /// How many tables there may be, for [`Method::Prefix`] or [`Method::Best`].
    pub fn tables(self, tables: Tables) -> Self {
        Self { tables, ..self }
    }

    /// Has `observer` told how far the work has come. It may be called from any thread.
    pub fn progress(self, observer: impl Fn(Status) + Send + Sync + 'static) -> Self {
        Self { progress: Progress::new(observer), ..self }
    }

    /// Whether to fill [`Report::fitting_saves`](crate::Report::fitting_saves).
    pub fn estimate_fitting(self, estimate_fitting: bool) -> Self {
        Self { estimate_fitting, ..self }
    }

    /// Whether to fill [`Report::utf8_saves`](crate::Report::utf8_saves).
    pub fn estimate_utf8(self, estimate_utf8: bool) -> Self {
        Self { estimate_utf8, ..self }
    }

    /// How many threads may work, or 0 for one on each core; the default is 1. The output does
    /// not depend on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Whether to fill [`Report::table`](crate::Report::table).
    pub fn list_table(mut self, list_table: bool) -> Self {
        self.extras.table = list_table;
        self
    }

    /// Whether to fill [`Report::comparison`](crate::Report::comparison).
    pub fn compare(mut self, compare: bool) -> Self {
        self.extras.comparison = compare;
        self
    }

    /// What is written, whether that was chosen or follows from the repair.
    pub fn resolved_format(&self) -> Format {
        self.format.unwrap_or(match &self.repair {
            None => Format::Ulc,
            Some(repair) if repair.is_pool() => Format::Fasta,
            Some(_) => Format::Letters,
        })
    }

    /// Checks that the options agree, and fills in those that follow from others.
    pub(super) fn resolve(&self) -> Result<(Alphabet, Symbols)> {
        let (Shared { codebook, sample }, method) = (&self.shared, self.method);
        let alphabet =
            agreed_alphabet(self.alphabet.as_ref(), codebook.as_ref())?.unwrap_or_default();
        let has_tables = matches!(method, Method::Prefix | Method::Best);
        let codebook_symbols = codebook.as_ref().map(Codebook::symbols);
        let symbols = self.symbols.or(codebook_symbols).unwrap_or_default();
        self.builder.check_fits(&alphabet.for_tables())?;
        let conflict = if let Some(other) = codebook_symbols.filter(|&other| other != symbols) {
            format!(
                "the codebook's symbols are {other}, not {symbols}; leave the kind of symbol out"
            )
        } else if codebook.is_some() && !has_tables {
            format!("a codebook is for the methods prefix and best, not {method}")
        } else if sample.is_some() && !matches!(method, Method::Mix | Method::Best) {
            format!("a sample is for the methods mix and best, not {method}")
        } else if self.tables == Tables::Fitted && !has_tables {
            format!("fitted tables are for the methods prefix and best, not {method}")
        } else if self.tables == Tables::Fitted && codebook.is_some() && method == Method::Prefix {
            "a codebook is the one table, so none can be fitted; use one or the other".into()
        } else if self.repair.is_some() && self.format == Some(Format::Ulc) {
            "repair is for letter text and FASTA, not for a .ulc file; choose the format letters"
                .into()
        } else if self.format == Some(Format::Fasta) && alphabet.notation() != Notation::Dna {
            format!("FASTA is for the alphabets dna:R and dna-cycles, not {alphabet}")
        } else {
            return Ok((alphabet, symbols));
        };
        Err(Error::options(conflict))
    }
}
