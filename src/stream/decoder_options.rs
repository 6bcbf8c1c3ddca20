//! The choices that decoding offers.

use crate::{
    Alphabet, Codebook, Effort, Sample, Status, frame::Shared, progress::Progress, repair::Repair,
    report::Extras,
};

/// How to read compressed data. A `.ulc` file without a codebook or sample needs none of these.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct DecoderOptions {
    pub(super) alphabet: Option<Alphabet>,
    pub(super) shared: Shared,
    pub(super) repair: Option<Repair>,
    pub(super) detect_repair: bool,
    pub(super) progress: Progress,
    pub(super) max_output: Option<u64>,
    pub(super) threads: Option<usize>,
    pub(super) effort: Effort,
    pub(super) extras: Extras,
}

impl DecoderOptions {
    /// One thread, and no limit on the output.
    pub fn new() -> Self {
        Self::default()
    }

    /// The alphabet of letter text. The default is the codebook's, or the one in a FASTA title. A
    /// `.ulc` file names its own.
    pub fn alphabet(self, alphabet: Alphabet) -> Self {
        Self { alphabet: Some(alphabet), ..self }
    }

    /// The codebook that the data was written with.
    pub fn codebook(mut self, codebook: Codebook) -> Self {
        self.shared.codebook = Some(codebook);
        self
    }

    /// The sample that the data was written with.
    pub fn sample(mut self, sample: Sample) -> Self {
        self.shared.sample = Some(sample);
        self
    }

    /// The repair that the text or the pool was written with.
    pub fn repair(self, repair: Repair) -> Self {
        Self { repair: Some(repair), ..self }
    }

    /// Whether to work out the options of repair that are not given. The default is not to.
    ///
    /// For a text that is its share of errors. For a pool it is also the alphabet, the strands'
    /// length and the primers, and the default share of 1% is only a first guess.
    /// [`Mended::detected`](crate::repair::Mended::detected) then says what was found.
    ///
    /// Letter text is first read as it is. If that fails in its first block, the search can take a
    /// few seconds before the error is returned.
    ///
    /// ```
    /// use ulcz::{DecoderOptions, Options, repair::{Repair, Strands}};
    ///
    /// let repair = Repair::new(2.0)?.strands(Strands::new(120)?);
    /// let options = Options::new().alphabet("dna:2".parse()?).repair(repair);
    /// let (pool, _) = ulcz::compress(b"the note on the tube is lost", &options)?;
    /// let back = ulcz::decompress(&pool, &DecoderOptions::new().detect_repair(true))?;
    /// assert_eq!(back, b"the note on the tube is lost");
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn detect_repair(self, detect_repair: bool) -> Self {
        Self { detect_repair, ..self }
    }

    /// Has `observer` told how far repair has come. It may be called from any thread.
    pub fn progress(self, observer: impl Fn(Status) + Send + Sync + 'static) -> Self {
        Self { progress: Progress::new(observer), ..self }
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
    pub fn list_table(mut self, list_table: bool) -> Self {
        self.extras.table = list_table;
        self
    }

    /// Whether [`inspect`](crate::inspect) fills [`Report::comparison`](crate::Report::comparison).
    pub fn compare(mut self, compare: bool) -> Self {
        self.extras.comparison = compare;
        self
    }
}
