//! One line that survives a few wrong, lost and extra letters.
//!
//! A line is a single packet, as long as its bits need. Nothing states their number: each size of
//! packet has a code of its own, and a search starts in all those that fit the line's length.

use std::sync::Arc;

use super::{
    packet::{
        Band, Code, Decoded, End, Machine, Noise, ONE, Path, Search, Symbol, Track, Work, distance,
    },
    sieve::Sieve,
};
use crate::{Alphabet, Error, Result, alphabet::Notation, error::at_most};

const MAX_BITS: usize = 1 << 22;
/// Mending takes about 25 bytes for each.
const MAX_CHARACTERS: usize = 1 << 21;
/// How many sizes a search starts in, and how many of its findings are offered.
const SIZES_SEARCHED: usize = 32;
const CANDIDATES: usize = 4;
/// The least odds of a finding against the line being no packet, in bits.
const LEAST_SCORE: f32 = -2.0;
/// The work of following one character, beside one for each that the alphabet has.
const WORK_PER_CHARACTER: usize = 16;

/// What it takes to mend a number of edits.
struct Strength {
    /// The bits of redundancy that are spread over a line: these, and one in so many of its own.
    spread: u32,
    one_in: u32,
    /// Those at its end.
    check: u16,
    work: usize,
}

const STRENGTHS: [Strength; 3] = [
    Strength { spread: 4, one_in: 24, check: 14, work: 1 << 22 },
    Strength { spread: 13, one_in: 18, check: 19, work: 1 << 23 },
    Strength { spread: 22, one_in: 10, check: 24, work: 1 << 24 },
];

/// Bits to a line of letters, and back through a few edits.
pub(crate) struct LineCode {
    machine: Arc<Machine>,
    edits: u8,
    strength: &'static Strength,
    salt: u64,
    /// Kept for its memory.
    search: Box<Search>,
}

impl LineCode {
    /// For `edits` in a line, from 1 to 3. Codes that differ in `salt` have no line in common.
    pub fn new(alphabet: &Alphabet, edits: u8, salt: u64) -> Result<Self> {
        let strength = STRENGTHS.get(usize::from(edits).wrapping_sub(1)).ok_or_else(|| {
            Error::options(format!("a line can be made to survive 1 to 3 edits, not {edits}"))
        })?;
        let machine = Arc::new(Machine::new(alphabet));
        Ok(Self { machine, edits, strength, salt, search: Box::default() })
    }

    /// A line's text, without a line ending, and its cost in ticks.
    pub fn encode(&self, bits: &[bool]) -> Result<(String, u128)> {
        at_most("bits in a repairable line", bits.len() as u64, MAX_BITS)?;
        let size = size_for(bits.len());
        let too_long = |length| at_most("characters in a repairable line", length, MAX_CHARACTERS);
        too_long(u64::from(size) * u64::from(ONE) / u64::from(self.machine.density))?;
        let mut message = vec![0; size.div_ceil(8) as usize];
        for (at, &bit) in bits.iter().chain(&[true]).enumerate() {
            message[at / 8] |= u8::from(bit) << (at % 8);
        }
        let (path, mut text) = (path_of(&self.code(size), &message), String::new());
        let ticks = self.machine.spell(&path, &mut text)
            + self.machine.close(self.machine.imbalance(&path), &mut text);
        too_long(text.chars().count() as u64)?;
        if self.machine.alphabet().notation() == Notation::Spaced {
            text.truncate(text.trim_end().len());
        }
        Ok((text, ticks))
    }

    /// Offers `accept` the bits that a line may stand for, likeliest first and five at most.
    /// Returns what it makes of the first that it takes, and how many edits that one mends.
    pub fn decode<T>(
        &mut self,
        text: &str,
        mut accept: impl FnMut(&[bool]) -> Option<T>,
    ) -> Option<(T, u32)> {
        let heard = Sieve::all(&self.machine, self.unquoted(text));
        if heard.len() > MAX_CHARACTERS + MAX_CHARACTERS / 64 {
            return None;
        }
        let mut offer = |message: &[u8]| accept(&bits_of(message)?);
        let clean = self.clean(&heard);
        if let Some(taken) = clean.as_deref().and_then(&mut offer) {
            return Some((taken, 0));
        }

        let mut search = std::mem::take(&mut self.search);
        let likely = self.likely(&heard, &mut search);
        self.search = search;
        likely.iter().filter(|found| Some(&found.message) != clean.as_ref()).find_map(|found| {
            Some((offer(&found.message)?, distance(&self.symbols(&found.path), &heard) as u32))
        })
    }

    /// What a damaged line may have been, likeliest first.
    fn likely(&self, heard: &[Symbol], search: &mut Search) -> Vec<Decoded> {
        let chance = f32::from(self.edits) / heard.len() as f32;
        let mut track = Track::new(Noise::even(chance.clamp(0.002, 0.1)));
        let places = track.add_whole(&self.machine, heard);
        let codes = self.likely_codes(track.worth(places.clone()));
        let starts = codes.iter().map(|(code, odds)| (code, Band::at(places.start, *odds)));
        let following = (WORK_PER_CHARACTER + self.machine.characters().len()) * heard.len();
        let granted = self.strength.work;
        let work = Work { granted, reserve: granted + 2 * following };
        let settle =
            |path: &[u16], band: Band| band.odds_of_ending(&track, &self.closing(path), places.end);
        let findings = search.run(&track, starts, work, &settle);
        findings.ranked().take(CANDIDATES).filter(|found| found.score >= LEAST_SCORE).collect()
    }

    /// The message of a line that is unharmed.
    fn clean(&self, heard: &[Symbol]) -> Option<Vec<u8>> {
        // No character is worth more than 16 bits.
        sizes().take_while(|&size| size as usize <= 16 * heard.len()).find_map(|size| {
            let code = self.code(size);
            let (message, _) = code.read_clean(heard)?;
            (self.symbols(&path_of(&code, &message)) == heard).then_some(message)
        })
    }

    /// The codes whose lines are worth about so many bits, each with its chance.
    fn likely_codes(&self, worth: f64) -> Vec<(Code, f32)> {
        let doubt = 5.0 * f64::from(self.edits) + worth / 64.0;
        let odds = |size: u32| {
            let usual = f64::from(size + self.spread(size) + u32::from(self.strength.check));
            (size, (1.0 + ((worth - usual) / doubt).powi(2)).powi(-2) as f32)
        };
        let mut likely: Vec<_> = sizes().map(odds).collect();
        likely.sort_by(|a, b| b.1.total_cmp(&a.1));
        likely.truncate(SIZES_SEARCHED);
        let total: f32 = likely.iter().map(|size| size.1).sum();
        likely.into_iter().map(|(size, odds)| (self.code(size), odds / total)).collect()
    }

    fn code(&self, size: u32) -> Code {
        let rate = u64::from(size) * u64::from(ONE) / u64::from(size + self.spread(size));
        let end = End::AfterCheck(self.strength.check);
        Code::new(self.machine.clone(), size, rate as u32, end, self.salt ^ u64::from(self.edits))
    }

    fn spread(&self, size: u32) -> u32 {
        self.strength.spread.min(size) + size / self.strength.one_in
    }

    /// All the symbols of a line.
    fn symbols(&self, path: &[u16]) -> Vec<Symbol> {
        self.machine.symbols_of(path).chain(self.closing(path)).collect()
    }

    /// What follows a path to make its last letter whole.
    fn closing(&self, path: &[u16]) -> Vec<Symbol> {
        let mut text = String::new();
        self.machine.close(self.machine.imbalance(path), &mut text);
        if text.is_empty() { vec![] } else { Sieve::all(&self.machine, &text) }
    }

    /// No line of `json` starts with a quote, so one that does came back as a whole string.
    fn unquoted<'a>(&self, text: &'a str) -> &'a str {
        let inside = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        inside.filter(|_| self.machine.alphabet().family() == Some("json")).unwrap_or(text)
    }
}

fn path_of(code: &Code, message: &[u8]) -> Path {
    let mut path = Path::new();
    code.encode(message, &mut path).expect("the rate of a line is below one");
    path
}

/// The size of the packet for some bits and the one that marks their end.
fn size_for(bits: usize) -> u32 {
    let marked = bits as u32 + 1;
    marked.next_multiple_of(4.max(1 << marked.ilog2() >> 5))
}

fn sizes() -> impl Iterator<Item = u32> {
    let next = |&size: &u32| (size as usize <= MAX_BITS).then(|| size_for(size as usize));
    std::iter::successors(Some(size_for(0)), next)
}

/// The bits before the mark.
fn bits_of(message: &[u8]) -> Option<Vec<bool>> {
    let bit = |at: usize| message[at / 8] >> (at % 8) & 1 == 1;
    let mark = (0..8 * message.len()).rfind(|&at| bit(at))?;
    Some((0..mark).map(bit).collect())
}
