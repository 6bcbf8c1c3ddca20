//! The records of a BAM file once its gzip is off, by section 4.2 of the SAM specification.

use std::io::{self, BufRead, Read};

use super::{RawRead, Skipped, TakeRead, take_aligned};
use crate::{Result, lookahead::Lookahead};

pub(super) const MAGIC: &[u8] = b"BAM\x01";

const FIXED_BYTES: usize = 36;
/// Several times the longest read that a sequencer has given.
const MAX_BASES: usize = 16 << 20;
const NO_QUALITY: u8 = 0xFF;
const CUT_SHORT: &str = "a BAM file is cut short";

/// What a record's fixed fields say of its parts.
struct RecordShape {
    bytes: u64,
    /// Where the bases start in it.
    before_bases: u64,
    bases: usize,
    flags: u16,
}

/// Reads from the magic number up to the first bytes that are no record, such as another file.
pub(super) fn read(
    input: &mut Lookahead<impl Read>,
    take: &mut TakeRead<'_>,
    skipped: &mut Skipped,
) -> Result<()> {
    let Some(references) = skip_header(input)? else {
        skipped.add_flaw(CUT_SHORT);
        return Ok(());
    };
    let (mut bases, mut qualities) = (vec![], vec![]);
    while let Some(shape) = RecordShape::of(input.ahead(FIXED_BYTES)?, references) {
        let mut rest = shape.bytes;
        if shape.bases > MAX_BASES {
            skipped.add_flaw(format_args!("skipped BAM records of over {MAX_BASES} bases"));
        } else {
            skip(input, shape.before_bases)?;
            let packed_bytes = shape.bases.div_ceil(2);
            let wanted = packed_bytes + shape.bases;
            let Some(fields) = input.ahead(wanted)?.get(..wanted) else {
                skipped.add_flaw(CUT_SHORT);
                return Ok(());
            };
            let (packed, scores) = fields.split_at(packed_bytes);
            let codes = packed.iter().flat_map(|byte| [byte >> 4, byte & 15]).take(shape.bases);
            bases.clear();
            bases.extend(codes.map(|code| b"=ACMGRSVTWYHKDBN"[usize::from(code)]));
            qualities.clear();
            if scores.first() != Some(&NO_QUALITY) {
                qualities.extend(scores.iter().map(|score| score.saturating_add(b'!')));
            }
            take_aligned(shape.flags, RawRead { bases: &bases, qualities: &qualities }, take)?;
            rest -= shape.before_bases;
        }
        if !skip(input, rest)? {
            skipped.add_flaw(CUT_SHORT);
        }
    }
    Ok(())
}

impl RecordShape {
    /// `None` if the fields contradict each other, as those of text do.
    fn of(start: &[u8], references: u32) -> Option<Self> {
        let fixed: &[u8; FIXED_BYTES] = start.first_chunk()?;
        let short = |at: usize| u16::from_le_bytes([fixed[at], fixed[at + 1]]);
        let long = |at: usize| u32::from(short(at)) | u32::from(short(at + 2)) << 16;
        let (bytes, reference, bases) = (4 + u64::from(long(0)), long(4), u64::from(long(20)));
        let (name_bytes, cigar_bytes) = (u64::from(fixed[12]), 4 * u64::from(short(16)));
        let before_bases = FIXED_BYTES as u64 + name_bytes + cigar_bytes;
        let is_record = (reference < references || reference == u32::MAX)
            && name_bytes > 0
            && before_bases + bases.div_ceil(2) + bases <= bytes
            && !start.starts_with(MAGIC);
        is_record.then_some(Self { bytes, before_bases, bases: bases as usize, flags: short(18) })
    }
}

/// Returns the number of reference sequences, unless the input ends first.
fn skip_header(input: &mut Lookahead<impl Read>) -> io::Result<Option<u32>> {
    input.consume(MAGIC.len());
    let Some(text_bytes) = number(input)? else { return Ok(None) };
    skip(input, text_bytes.into())?;
    let Some(references) = number(input)? else { return Ok(None) };
    for _ in 0..references {
        let Some(name_bytes) = number(input)? else { return Ok(None) };
        skip(input, u64::from(name_bytes) + 4)?;
    }
    Ok(Some(references))
}

fn number(input: &mut Lookahead<impl Read>) -> io::Result<Option<u32>> {
    let number = input.ahead(4)?.first_chunk().copied().map(u32::from_le_bytes);
    Ok(number.inspect(|_| input.consume(4)))
}

/// Returns whether there were so many bytes.
fn skip(input: &mut Lookahead<impl Read>, mut bytes: u64) -> io::Result<bool> {
    while bytes > 0
        && let count @ 1.. = bytes.min(input.ahead(1)?.len() as u64)
    {
        input.consume(count as usize);
        bytes -= count;
    }
    Ok(bytes == 0)
}
