//! A sequencer's files in, reads out: FASTQ, FASTA, SAM, BAM or a read on each line.
//!
//! Files of any of these kinds may be joined, each plain or in gzip, so the kind is decided anew
//! for every record. `unpack.rs` takes off the gzip, `records.rs` reads the text formats and
//! `bam.rs` the binary one. Start with [`for_each_read`] here.

mod bam;
mod records;
mod unpack;

use std::{fmt, io::Read};

pub(crate) use self::unpack::Packer;
use self::{records::RecordBuilder, unpack::Unpacked};
use crate::{Result, lookahead::Lookahead};

/// A longer line or record is given out in parts, so that memory does not grow with it.
const MAX_PART_BYTES: usize = 4 << 20;
/// What two such parts have in common. It is more than a strand with its primers.
const OVERLAP_BYTES: usize = 512;

/// A read as it is written.
#[derive(Clone, Copy)]
pub(crate) struct RawRead<'a> {
    pub bases: &'a [u8],
    /// One for each base, as in FASTQ, or else none.
    pub qualities: &'a [u8],
}

type TakeRead<'a> = dyn FnMut(RawRead<'_>) -> Result<()> + 'a;

/// The parts of the input that gave no reads. They are no error, since the rest may be enough.
#[derive(Default)]
pub(crate) struct Skipped {
    /// Lines that are not blank, and belong to no record.
    pub lines: u64,
    first_line: Option<u64>,
    /// Each kind of damage once, in words.
    flaws: Vec<String>,
}

impl Skipped {
    pub fn add_flaw(&mut self, flaw: impl fmt::Display) {
        let flaw = flaw.to_string();
        if !self.flaws.contains(&flaw) {
            self.flaws.push(flaw);
        }
    }

    fn add_line(&mut self, number: u64) {
        self.lines += 1;
        self.first_line.get_or_insert(number);
    }

    /// In words, if anything was skipped.
    pub fn warning(&self) -> Option<String> {
        let lines = self.first_line.map(|first| match self.lines {
            1 => format!("skipped line {first}, which holds no read"),
            count => format!("skipped {count} lines that hold no read, from line {first} on"),
        });
        let all: Vec<_> = self.flaws.iter().cloned().chain(lines).collect();
        (!all.is_empty()).then(|| all.join("; "))
    }
}

/// Gives `take` every read in the source.
pub(crate) fn for_each_read(
    source: impl Read,
    mut take: impl FnMut(RawRead<'_>) -> Result<()>,
) -> Result<Skipped> {
    let mut input = Lookahead::new(Unpacked::new(source));
    let (mut records, mut skipped) = (RecordBuilder::default(), Skipped::default());
    for number in 1.. {
        let start = input.ahead(Packer::MAGIC_BYTES)?;
        if start.is_empty() {
            break;
        }
        if start.starts_with(bam::MAGIC) {
            records.end(&mut take)?;
            bam::read(&mut input, &mut take, &mut skipped)?;
            continue;
        }
        if let Some(packer) = Packer::of(start) {
            skipped.add_flaw(format_args!("skipped a file that {packer}"));
        }
        if !input
            .take_line(MAX_PART_BYTES, OVERLAP_BYTES, |line| records.add(line, &mut take))??
        {
            skipped.add_line(number);
        }
    }
    records.end(&mut take)?;
    input.get_ref().flaws().for_each(|flaw| skipped.add_flaw(flaw));
    Ok(skipped)
}

/// The same for the start of a file, and only as far as a few megabytes once it is unpacked.
pub(crate) fn for_first_reads(start: &[u8], mut take: impl FnMut(RawRead<'_>)) -> Skipped {
    const UNPACKED_BYTES: u64 = 4 << 20;
    let take = |record: RawRead<'_>| {
        take(record);
        Ok(())
    };
    // Bytes in memory can always be read.
    for_each_read(Unpacked::new(start).take(UNPACKED_BYTES), take).unwrap_or_default()
}

/// Whether a file that starts with these bytes holds a sequencer's reads, or the strands of a pool.
///
/// It knows FASTQ, FASTA, SAM, BAM and a read on each line, plain or in gzip. Give it a megabyte,
/// since the header of a SAM or BAM file can be long.
///
/// ```
/// assert!(ulcz::repair::holds_reads(b"@read 1\nGATTACAGATTACAGATTACA\n+\n"));
/// assert!(!ulcz::repair::holds_reads(b"A CAT\nis no read.\n"));
/// ```
pub fn holds_reads(start: &[u8]) -> bool {
    const LEAST_BASES: usize = 20;
    let mut reads = 0;
    let skipped =
        for_first_reads(start, |read| reads += u64::from(read.bases.len() >= LEAST_BASES));
    reads > skipped.lines / 2
}

/// An aligner turns a read that fits the other strand. This turns it back, as it was sequenced.
fn take_aligned(
    flags: u16,
    RawRead { bases, qualities }: RawRead<'_>,
    take: &mut TakeRead<'_>,
) -> Result<()> {
    const IS_REVERSED: u16 = 0x10;
    /// A secondary or supplementary alignment repeats a read that has a record of its own.
    const IS_REPEAT: u16 = 0x900;
    if flags & IS_REPEAT != 0 {
        return Ok(());
    }
    if flags & IS_REVERSED == 0 {
        return take(RawRead { bases, qualities });
    }
    let complement = |base: &u8| match base.to_ascii_uppercase() {
        b'A' => b'T',
        b'C' => b'G',
        b'G' => b'C',
        b'T' | b'U' => b'A',
        _ => b'N',
    };
    let bases: Vec<_> = bases.iter().rev().map(complement).collect();
    let qualities: Vec<_> = qualities.iter().rev().copied().collect();
    take(RawRead { bases: &bases, qualities: &qualities })
}
