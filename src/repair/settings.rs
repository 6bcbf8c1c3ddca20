//! What a text or a pool has to survive, and the rules that its strands obey.

use std::ops::RangeInclusive;

use crate::{Error, Result, error::quoted};

/// Percentages are kept in hundredths, so that both ends derive the same whole numbers from them.
pub(super) const WHOLE: u32 = 10_000;

pub(super) const STRAND_LENGTHS: RangeInclusive<usize> = 60..=300;
pub(super) const MAX_SEQUENCE_BASES: usize = 64;
const MAX_AVOIDED: usize = 1024;

/// How much damage letter text must survive.
///
/// The reader needs the same share of errors and strand length as the writer had, unless it is told
/// to [work them out](crate::DecoderOptions::detect_repair). To the reader, primers are a hint.
///
/// ```
/// use ulcz::repair::{Repair, Strands};
///
/// let radio = Repair::new(2.0)?.loss(10.0)?;
/// let pool = Repair::default().strands(Strands::new(150)?.avoid("GGTCTC")?);
/// assert!(Repair::new(6.0).is_err());
/// # Ok::<(), ulcz::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Repair {
    pub(super) errors: u32,
    loss: Option<u32>,
    pub(super) strands: Option<Strands>,
}

/// The strands of a DNA pool.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Strands {
    pub(super) length: usize,
    pub(super) gc: RangeInclusive<u32>,
    pub(super) avoided: Vec<String>,
    /// Forward and reverse; both are empty if there are none.
    pub(super) primers: [String; 2],
}

/// Survives errors in 1% of the characters.
impl Default for Repair {
    fn default() -> Self {
        Self { errors: WHOLE / 100, loss: None, strands: None }
    }
}

impl Repair {
    /// Survives random substitutions, insertions and deletions in `percent` of the characters.
    ///
    /// It is from 0.1 to 5, and is rounded to two decimals.
    pub fn new(percent: f64) -> Result<Self> {
        Ok(Self {
            errors: hundredths("the errors to repair", percent, 0.1, 5.0)?,
            ..Self::default()
        })
    }

    /// Also survives the loss of `percent` of the text, in long stretches, or of the strands.
    ///
    /// It is from 0 to 75. The default is 10 for strands and else 0.
    pub fn loss(self, percent: f64) -> Result<Self> {
        Ok(Self { loss: Some(hundredths("the loss", percent, 0.0, 75.0)?), ..self })
    }

    /// Writes a pool of strands instead of one text. The alphabet must be DNA.
    #[must_use]
    pub fn strands(self, strands: Strands) -> Self {
        Self { strands: Some(strands), ..self }
    }

    /// Whether this describes a pool of strands.
    pub fn is_pool(&self) -> bool {
        self.strands.is_some()
    }

    /// Whether its share of errors may not have been chosen at all.
    pub(crate) fn has_default_errors(&self) -> bool {
        self.errors == Self::default().errors
    }

    /// The same with another share of errors, in hundredths of a percent.
    pub(super) fn with_errors(&self, errors: u32) -> Self {
        Self { errors, ..self.clone() }
    }

    /// Every share of errors that can be given: the default and the least first, then the roundest.
    pub(super) fn all_errors() -> Vec<u32> {
        let mut all: Vec<_> = (10..=500).collect();
        all.sort_by_key(|&it| (it != 100, it != 10, [100, 50, 25, 10].map(|step| it % step != 0)));
        all
    }

    pub(super) fn allowed_loss(&self) -> u32 {
        self.loss.unwrap_or(if self.is_pool() { WHOLE / 10 } else { 0 })
    }
}

impl Strands {
    /// Strands of `length` bases between the primers, from 60 to 300, with 40 to 60% G and C.
    pub fn new(length: usize) -> Result<Self> {
        if !STRAND_LENGTHS.contains(&length) {
            return Err(Error::options(format!("a strand has 60 to 300 bases, not {length}")));
        }
        Ok(Self { length, gc: 4000..=6000, avoided: vec![], primers: Default::default() })
    }

    /// The least and the most G and C between the primers, in percent.
    pub fn gc(self, low: f64, high: f64) -> Result<Self> {
        let bound = |percent| hundredths("the GC content", percent, 0.0, 100.0);
        let gc = bound(low)?..=bound(high)?;
        if gc.is_empty() {
            return Err(Error::options(format!(
                "the GC range {low}-{high} must start at its low end"
            )));
        }
        Ok(Self { gc, ..self })
    }

    /// Adds a sequence that occurs neither in a strand nor in its reverse complement.
    ///
    /// It has up to 64 bases, and may use the IUPAC codes such as `N` and `R`. It is kept from
    /// the joints with the primers too, but may lie wholly inside a primer.
    pub fn avoid(mut self, sequence: &str) -> Result<Self> {
        if self.avoided.len() == MAX_AVOIDED {
            return Err(Error::options(format!("at most {MAX_AVOIDED} sequences can be avoided")));
        }
        self.avoided.push(bases("the sequence to avoid", sequence, "ACGTRYSWKMBDHVN")?);
        Ok(self)
    }

    /// The pair of primers that amplifies the pool, each from 5' to 3' and of up to 64 bases.
    ///
    /// A strand starts with `forward`, and ends with the reverse complement of `reverse`.
    pub fn primers(self, forward: &str, reverse: &str) -> Result<Self> {
        let primer = |sequence| bases("the primer", sequence, "ACGT");
        Ok(Self { primers: [primer(forward)?, primer(reverse)?], ..self })
    }
}

fn hundredths(what: &str, percent: f64, least: f64, most: f64) -> Result<u32> {
    if !(least..=most).contains(&percent) {
        return Err(Error::options(format!(
            "{what} must be from {least}% to {most}%, not {percent}%"
        )));
    }
    Ok((percent * 100.0).round() as u32)
}

fn bases(what: &str, sequence: &str, allowed: &str) -> Result<String> {
    let tidy = sequence.trim().to_ascii_uppercase().replace('U', "T");
    let fault = match tidy.chars().find(|&base| !allowed.contains(base)) {
        Some(stray) => format!("holds {stray:?}, which is none of {allowed}"),
        None if tidy.is_empty() => "is empty".into(),
        None if tidy.len() > MAX_SEQUENCE_BASES => format!("has over {MAX_SEQUENCE_BASES} bases"),
        None => return Ok(tidy),
    };
    Err(Error::options(format!("{what} {} {fault}", quoted(sequence))))
}
