//! What a reader corrected, and what it worked out.

use std::fmt;

use super::{
    packet::Edits,
    settings::{Repair, Strands},
};
use crate::Alphabet;

/// What was corrected, and how much more could have been.
///
/// A strand counts as one packet.
#[derive(Debug, Clone, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Mended {
    /// The characters that were sent in the packets found; in a pool, once for each read used.
    pub letters: u64,
    /// Substitutions: how many of them came as another. These three counts are of the fewest edits that fit.
    pub letters_wrong: u64,
    /// Deletions: how many of them did not come.
    pub letters_lost: u64,
    /// Insertions: how many came between them that were not sent.
    pub letters_extra: u64,
    /// The packets that were written.
    pub packets: u64,
    /// How many of them were missing or too damaged, and were rebuilt from the others.
    pub packets_rebuilt: u64,
    /// How many more could have been missing, in the group that came closest to failing.
    pub packets_spare: u64,
    /// The packets that were read well and yet do not belong. Many are a sign of a second file.
    pub packets_foreign: u64,
    /// The reads of a pool; `None` for one text.
    pub reads: Option<Reads>,
    /// A warning about the reads, such as that their file is cut short or lines were skipped.
    pub flaw: Option<String>,
    /// The options that the data was read with, if any of them had to be worked out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detected: Option<Detected>,
}

/// What [`DecoderOptions::detect_repair`](crate::DecoderOptions::detect_repair) found.
///
/// It is displayed and serialized as the command's options. Several shares of errors can give the
/// same strands, and of those it names the roundest.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Detected {
    /// The alphabet of the text or the pool.
    pub alphabet: Alphabet,
    /// Its repair. The loss and a pool's rules leave no trace, and are as given or the defaults.
    pub repair: Repair,
}

/// What became of a sequencer's reads. A read that holds several strands counts once for each.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Reads {
    /// Those of a strand that was decoded.
    pub used: u64,
    /// The others: from elsewhere, too short or too damaged.
    pub foreign: u64,
}

impl Mended {
    pub(super) fn add_packet(&mut self, copies: u32, edits: Edits) {
        if let Some(reads) = &mut self.reads {
            // A read can be counted for two claims, but no more are used than were given.
            let copies = reads.foreign.min(copies.into());
            reads.used += copies;
            reads.foreign -= copies;
        }
        self.letters += edits.sent;
        self.letters_wrong += edits.wrong;
        self.letters_lost += edits.lost;
        self.letters_extra += edits.extra;
    }

    pub(super) fn add_group(&mut self, sent: usize, sound: usize, needed: usize) {
        let spare = sound.saturating_sub(needed) as u64;
        self.packets_spare = if self.packets == 0 { spare } else { self.packets_spare.min(spare) };
        self.packets += sent as u64;
        self.packets_rebuilt += sent.saturating_sub(sound) as u64;
    }
}

impl fmt::Display for Mended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |number: u64, noun: &str| {
            format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
        };
        let errors = self.letters_wrong + self.letters_lost + self.letters_extra;
        write!(
            f,
            "corrected {}, {} and {} ({:.2}%)",
            count(self.letters_wrong, "substitution"),
            count(self.letters_lost, "deletion"),
            count(self.letters_extra, "insertion"),
            100.0 * errors as f64 / self.letters.max(1) as f64
        )?;
        if let Some(Reads { used, foreign }) = self.reads {
            write!(f, " in {}, and left {foreign} unused", count(used, "read"))?;
        }
        let unit = if self.reads.is_some() { "strand" } else { "packet" };
        let Self { packets_rebuilt: rebuilt, packets: sent, packets_spare: spare, .. } = self;
        write!(f, "; rebuilt {rebuilt} of {sent} {unit}s, with a margin of {spare} more")?;
        if self.packets_foreign > 0 {
            write!(
                f,
                "; skipped {} as wrong or from another file",
                count(self.packets_foreign, unit)
            )?;
        }
        self.flaw.iter().try_for_each(|flaw| write!(f, "; warning: {flaw}"))
    }
}

impl fmt::Display for Detected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let percent = f64::from(self.repair.errors) / 100.0;
        let Some(Strands { length, primers: [forward, reverse], .. }) = &self.repair.strands else {
            return write!(f, "--repair {percent}%");
        };
        write!(f, "-a {} --strand {length} --repair {percent}%", self.alphabet)?;
        if forward.is_empty() { Ok(()) } else { write!(f, " --primers {forward},{reverse}") }
    }
}

impl serde::Serialize for Detected {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
