//! Works out the options of repair that were not given, from the start of the input.

use std::io::{self, Read};

use crate::{
    Alphabet, Damage, Error, Result,
    alphabet::Notation,
    encoding::Utf8Reader,
    frame::{Shared, letter_stream},
    lookahead::Lookahead,
    repair::{self, Expectation, Repair},
    text::reads::{Packer, holds_reads},
};

/// So much of the input is looked at.
pub(super) const DETECTION_BYTES: usize = 4 << 20;
/// Letter text is read in pieces of this size, so waiting for one delays nothing.
const TRIAL_BYTES: usize = 1 << 16;

/// The pool that the input is of, if the options that were given leave that open.
pub(super) fn of_pool(
    input: &mut Lookahead<impl Read>,
    alphabet: Option<&Alphabet>,
    repair: Option<&Repair>,
) -> Result<Option<(Alphabet, Repair)>> {
    let expectation = match alphabet.zip(repair) {
        None => Expectation::LIKELY,
        Some((alphabet, _)) if !is_dna(alphabet) => return Ok(None),
        Some((_, repair)) if !repair.is_pool() => Expectation::UNLIKELY,
        Some((_, repair)) if repair.has_default_errors() => Expectation::LIKELY,
        Some(_) => return Ok(None),
    };
    Ok(repair::detect_pool(input.peek(DETECTION_BYTES)?, alphabet, repair, expectation))
}

/// The repair of input that failed as plain letters.
pub(super) fn after_failure(start: &[u8], alphabet: &Alphabet) -> Option<Repair> {
    let pool = || repair::detect_pool(start, Some(alphabet), None, Expectation::LIKELY);
    let pool = is_dna(alphabet).then(pool).flatten().map(|(_, repair)| repair);
    pool.or_else(|| repair::detect_repair(alphabet, start))
}

/// The repair of a long input of DNA, before it is read as plain letters.
///
/// When those fail they are read to their end, to try the other strand, and it is then too late to
/// go back. So their start is tried by itself.
pub(super) fn before_reading(
    input: &mut Lookahead<impl Read>,
    alphabet: &Alphabet,
    shared: &Shared,
) -> Result<Option<Repair>> {
    if !is_dna(alphabet) || input.peek(TRIAL_BYTES)?.len() < TRIAL_BYTES {
        return Ok(None);
    }
    let start = input.peek(TRIAL_BYTES)?;
    let text = Utf8Reader::new(Lookahead::new(start))?;
    match letter_stream::LetterReader::new(text, alphabet.clone(), shared.clone()).next_block() {
        Ok(_) => Ok(None),
        // A strand can start as a long block does, by chance.
        Err(Error::Damaged { damage: Damage::Truncated, .. }) => {
            let separator = if start.starts_with(b">") { b'>' } else { b'\n' };
            let is_one_sequence = !start[1..].contains(&separator);
            let pool = || repair::detect_pool(start, Some(alphabet), None, Expectation::UNLIKELY);
            Ok((!is_one_sequence).then(pool).flatten().map(|(_, repair)| repair))
        }
        // Shorter input can still be read again.
        Err(_) => {
            let start = Some(input.peek(DETECTION_BYTES)?).filter(|it| it.len() == DETECTION_BYTES);
            Ok(start.and_then(|start| after_failure(start, alphabet)))
        }
    }
}

fn is_dna(alphabet: &Alphabet) -> bool {
    alphabet.notation() == Notation::Dna
}

/// The error for input that is plainly no letter text: reads, or another compressor's file.
pub(super) fn not_text(start: &[u8], alphabet: Option<&Alphabet>) -> Option<Error> {
    let (packer, is_fastq) = (Packer::of(start), start.starts_with(b"@"));
    let is_reads = match alphabet {
        Some(alphabet) if !is_dna(alphabet) => false,
        Some(_) if is_fastq => true,
        _ => (is_fastq || packer.is_some()) && holds_reads(start),
    };
    if is_reads {
        let cause = "the pool's options could not be worked out from these reads; give its \
                     --alphabet, --strand and --repair";
        return Some(Error::Unrecoverable {
            is_pool: true,
            found: 0,
            needed: 1,
            cause: cause.into(),
        });
    }
    packer.map(|packer| {
        Error::Io(io::Error::new(io::ErrorKind::InvalidData, format!("this {packer}")))
    })
}
