//! What sender and receiver agree on.

use crate::{Alphabet, Codebook, Error, Result, Sample, model::LineModel, table::agreed_alphabet};

/// The most bytes in a message.
pub const MAX_LINE_BYTES: usize = 64 << 10;
/// The most bytes in a message's line of letters.
pub const MAX_TEXT_BYTES: usize = 32 << 20;

const DEFAULT_CHECK_BITS: u32 = 8;
const MAX_EDITS: u8 = 3;

/// How lines are sent. Both ends need the same.
///
/// By default lines are expected to be English, go over `telegraph`, and have a check of 8 bits.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Options {
    alphabet: Option<Alphabet>,
    pub(super) sample: Option<Sample>,
    pub(super) codebook: Option<Codebook>,
    pub(super) is_bare: bool,
    check_bits: Option<u32>,
    pub(super) edits: Option<u8>,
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

    /// Expect lines like these, in place of English.
    pub fn sample(self, sample: Sample) -> Self {
        Self { sample: Some(sample), ..self }
    }

    /// Price each symbol as this code does, in place of predicting it.
    pub fn codebook(self, codebook: Codebook) -> Self {
        Self { codebook: Some(codebook), ..self }
    }

    /// Whether to send the codebook's words and nothing else, as its C header does.
    pub fn bare(self, is_bare: bool) -> Self {
        Self { is_bare, ..self }
    }

    /// How many bits check each line: 0, 8, 16 or 32.
    pub fn check(self, bits: u32) -> Self {
        Self { check_bits: Some(bits), ..self }
    }

    /// Makes each line survive this many substitutions, insertions and deletions, from 1 to 3.
    pub fn repair(self, edits: u8) -> Self {
        Self { edits: Some(edits), ..self }
    }

    /// What is allowed, but may well not be meant, for a program to show to its user.
    ///
    /// So far these concern the sample: that it turns the built-in English off, or has white space
    /// that is easily lost when it is copied to the other end.
    pub fn warnings(&self) -> Vec<String> {
        let Some(sample) = &self.sample else { return vec![] };
        let mut warnings = vec![];
        if !LineModel::keeps_english(sample) {
            warnings.push(
                "under 5/6 of the sample is ASCII letters and spaces, so built-in English is off; \
                 that suits data, but for English lines leave out those with many digits or signs"
                    .into(),
            );
        }
        let consequence = "which is part of the sample; remove it, or keep it at both ends";
        if sample.bytes().ends_with(b"\n\n") {
            warnings.push(format!("the last line is blank, {consequence}"));
        }
        let mut lines = sample.bytes().split(|&byte| byte == b'\n');
        if let Some(index) = lines.position(|line| matches!(line.last(), Some(b' ' | b'\t'))) {
            warnings.push(format!("line {} has trailing white space, {consequence}", index + 1));
        }
        warnings
    }

    pub(super) fn check_bits(&self) -> u32 {
        self.check_bits.unwrap_or(DEFAULT_CHECK_BITS)
    }

    /// Checks that the options agree, and gives the alphabet.
    pub(super) fn resolve(&self) -> Result<Alphabet> {
        let conflict = if self.sample.is_some() && self.codebook.is_some() {
            "a sample and a codebook cannot be used together; give one of them".into()
        } else if self.is_bare && self.codebook.is_none() {
            "bare words need a codebook".into()
        } else if self.is_bare && (self.check_bits.unwrap_or(0) > 0 || self.edits.is_some()) {
            "bare words cannot have a check or repair; leave those out".into()
        } else if ![0, 8, 16, 32].contains(&self.check_bits()) {
            format!("a check has 0, 8, 16 or 32 bits, not {}", self.check_bits())
        } else if let Some(edits) = self.edits.filter(|edits| !(1..=MAX_EDITS).contains(edits)) {
            format!("a line can be made to survive 1 to {MAX_EDITS} edits, not {edits}")
        } else {
            let alphabet = agreed_alphabet(self.alphabet.as_ref(), self.codebook.as_ref())?;
            return Ok(alphabet.unwrap_or_default());
        };
        Err(Error::options(conflict))
    }
}

/// Only over `hex` is a letter a byte.
pub(super) fn require_hex(alphabet: &Alphabet) -> Result<()> {
    if alphabet.family() == Some("hex") {
        return Ok(());
    }
    Err(Error::options(format!("packets of bytes need the alphabet hex, not {alphabet}")))
}
