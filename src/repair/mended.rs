//! What a reader had to mend.

use std::fmt;

use super::packet::Edits;

/// What was mended, and how much more could have been.
///
/// A strand counts as one packet.
#[derive(Debug, Clone, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Mended {
    /// The characters that were sent in the packets found; in a pool, once for each read used.
    pub letters: u64,
    /// How many of them came as another. These three counts are of the fewest edits that fit.
    pub letters_wrong: u64,
    /// How many of them did not come.
    pub letters_lost: u64,
    /// How many came between them that were not sent.
    pub letters_extra: u64,
    /// The packets that were written.
    pub packets: u64,
    /// How many of them were missing or beyond mending, and were made up for by the others.
    pub packets_rebuilt: u64,
    /// How many more could have been missing, in the group that came closest to failing.
    pub packets_spare: u64,
    /// The packets that were read well and yet do not belong. Many are a sign of a second file.
    pub packets_foreign: u64,
    /// The reads of a pool; `None` for one text.
    pub reads: Option<Reads>,
    /// What ended the reading of a file of reads before its end, such as its being cut short.
    pub flaw: Option<String>,
}

/// What became of a sequencer's reads.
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
        let Self { letters_wrong: wrong, letters_lost: lost, letters_extra: extra, .. } = self;
        let percent = 100.0 * (wrong + lost + extra) as f64 / self.letters.max(1) as f64;
        let (letters, packets) =
            if self.reads.is_some() { ("bases", "strands") } else { ("letters", "packets") };
        write!(f, "mended {wrong} wrong, {lost} lost and {extra} extra {letters} ({percent:.2}%)")?;
        if let Some(Reads { used, foreign }) = self.reads {
            write!(f, " in {used} reads, with {foreign} foreign or unreadable")?;
        }
        let Self { packets_rebuilt: rebuilt, packets: sent, packets_spare: spare, .. } = self;
        write!(f, "; rebuilt {rebuilt} of {sent} {packets}, with a margin of {spare} more")?;
        if self.packets_foreign > 0 {
            write!(f, "; left out {} as wrong or from another file", self.packets_foreign)?;
        }
        self.flaw.iter().try_for_each(|flaw| write!(f, "; the reads end at a flaw: {flaw}"))
    }
}
