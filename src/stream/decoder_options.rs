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
