//! A message's bits as one line of letters, and back from a line that holds nothing else.
//!
//! A line is a single packet, as long as its bits need. Nothing states their number: each size of
//! packet has a code of its own, and a search starts in all those that fit the line's length.

use std::sync::Arc;

use bitvec::{slice::BitSlice, vec::BitVec};

use crate::{
    Alphabet, Error, Result,
    alphabet::{Dialect, Notation},
    error::at_most,
    repair::{
        packet::{
            BREAK, Band, Decoded, End, Machine, Noise, ONE, Path, Search, Symbol, Track, TreeCode,
            Work, distance,
        },
        sieve::Sieve,
    },
};

/// The most work of one search, which bounds its memory at about 70 MB.
pub(super) const SEARCH_WORK: usize = 6 << 20;
const MAX_BITS: usize = 1 << 22;
/// Reading takes about 25 bytes for each.
const MAX_CHARACTERS: usize = 1 << 21;
/// How many sizes a search starts in, and how many of its findings are offered.
const SIZES_SEARCHED: usize = 32;
const CANDIDATES: usize = 4;
/// The least odds of a finding against the line being no packet, in bits.
const LEAST_SCORE: f32 = -2.0;
/// The work of following one character, beside one for each that the alphabet has.
const WORK_PER_CHARACTER: usize = 16;
/// Where a space is a letter, this many may have been trimmed from each end at no cost.
const TRIMMED_SPACES: usize = 3;

/// What it takes to correct a number of edits.
struct Strength {
    /// The bits of redundancy that are spread over a line: these, and one in so many of its own.
    spread: u32,
    one_in: u32,
    /// Those at its end.
    check: u16,
}

const STRENGTHS: [Strength; 3] = [
    Strength { spread: 4, one_in: 24, check: 14 },
    Strength { spread: 13, one_in: 18, check: 19 },
    Strength { spread: 22, one_in: 10, check: 24 },
];

/// Bits to a line of letters, and back through a few edits.
pub(crate) struct LineCode {
    machine: Arc<Machine>,
    edits: u8,
    strength: &'static Strength,
    salt: u64,
    /// Kept for its memory.
    pub(super) search: Box<Search>,
}

impl LineCode {
    /// For `edits` in a line, from 1 to 3. Codes that differ in `salt` have no line in common.
    pub fn new(alphabet: &Alphabet, edits: u8, salt: u64) -> Result<Self> {
        let strength = STRENGTHS.get(usize::from(edits).wrapping_sub(1)).ok_or_else(|| {
            Error::options(format!("a line can be made to survive 1 to 3 edits, not {edits}"))
        })?;
        let machine = Arc::new(Machine::of(alphabet)?);
        Ok(Self { machine, edits, strength, salt, search: Search::within(SEARCH_WORK).into() })
    }

    pub(super) fn machine(&self) -> &Machine {
        &self.machine
    }

    pub(super) fn edits(&self) -> u8 {
        self.edits
    }

    /// A line's text, without a line ending, and its cost in ticks.
    pub fn encode(&self, bits: &BitSlice<u8>) -> Result<(String, u128)> {
        at_most("bits in a repairable line", bits.len() as u64, MAX_BITS)?;
        let size = size_for(bits.len());
        let too_long = |length| at_most("characters in a repairable line", length, MAX_CHARACTERS);
        too_long(u64::from(size) * u64::from(ONE) / u64::from(self.machine.density))?;
        let mut message = BitVec::<u8>::repeat(false, (size as usize).next_multiple_of(8));
        message[..bits.len()].copy_from_bitslice(bits);
        message.set(bits.len(), true);
        let (path, mut text) = (path_of(&self.code(size), message.as_raw_slice()), String::new());
        let ticks = self.machine.spell(&path, &mut text)
            + self.machine.close(self.machine.imbalance(&path), &mut text);
        too_long(text.chars().count() as u64)?;
        if self.machine.alphabet().notation() == Notation::Spaced {
            text.truncate(text.trim_end().len());
        }
        Ok((text, ticks))
    }

    /// Offers `accept` the bits that a line may stand for, likeliest first and five at most.
    /// Returns what it makes of the first that it takes, and how many edits that one corrects.
    ///
    /// A damaged line gets up to `work`, and more once there is a sign of a packet.
    pub fn decode<T>(
        &mut self,
        text: &str,
        work: usize,
        mut accept: impl FnMut(&BitSlice<u8>) -> Option<T>,
    ) -> Option<(T, u32)> {
        let received = Sieve::all(&self.machine, self.unquoted(text));
        if received.len() > MAX_CHARACTERS + MAX_CHARACTERS / 64 {
            return None;
        }
        let mut offer = |message: &[u8]| accept(bits_of(message)?);
        let clean = self.clean(&received);
        if let Some(taken) = clean.as_deref().and_then(&mut offer) {
            return Some((taken, 0));
        }

        let mut search = std::mem::take(&mut *self.search);
        let likely = self.likely(&received, work, &mut search);
        *self.search = search;
        likely.iter().filter(|found| Some(&found.message) != clean.as_ref()).find_map(|found| {
            let (taken, sent) = (offer(&found.message)?, self.symbols(&found.path));
            Some((taken, distance(self.trim(&sent), self.trim(&received)) as u32))
        })
    }

    /// What a damaged line may have been, likeliest first.
    fn likely(&self, received: &[Symbol], work: usize, search: &mut Search) -> Vec<Decoded> {
        let chance = f32::from(self.edits) / received.len() as f32;
        let (mut track, spaces) =
            (Track::new(Noise::even(chance.clamp(0.002, 0.1))), self.trimmed_spaces());
        let places = track.add_whole(&self.machine, &[spaces, received, spaces].concat());
        let first_places = places.start..places.start + spaces.len() + 1;

        let codes = self.likely_codes(track.worth(first_places.end - 1..places.end - spaces.len()));
        let starts = codes.iter().flat_map(|(code, odds)| {
            let odds = |place| if first_places.contains(&place) { *odds } else { 0.0 };
            Band::over(first_places.clone(), odds).map(move |band| (code, band))
        });
        let following = (WORK_PER_CHARACTER + self.machine.characters().len()) * received.len();
        // A very long line takes much memory itself, which leaves less for a search of junk.
        let granted = work.min(SEARCH_WORK.saturating_sub(2 * received.len()));
        let work = Work { granted, reserve: SEARCH_WORK + 2 * following };
        let settle =
            |path: &[u16], band: Band| band.odds_of_ending(&track, &self.closing(path), places.end);
        let findings = search.run(&track, starts, work, &settle);
        findings.ranked().take(CANDIDATES).filter(|found| found.score >= LEAST_SCORE).collect()
    }

    /// What to put at each end of a line, to stand for spaces that may have been trimmed there.
    pub(super) fn trimmed_spaces(&self) -> &'static [Symbol] {
        let is_spaced = self.machine.alphabet().notation() == Notation::Spaced;
        if is_spaced || self.machine.symbol(' ').is_none() { &[] } else { &[BREAK; TRIMMED_SPACES] }
    }

    /// Without the spaces at its ends.
    pub(super) fn trim<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let space = self.machine.symbol(' ');
        let is_kept = |&symbol: &Symbol| Some(symbol) != space;
        let ends = symbols.iter().position(is_kept).zip(symbols.iter().rposition(is_kept));
        ends.map_or(symbols, |(first, last)| &symbols[first..=last])
    }

    /// The message of a line that has no errors.
    fn clean(&self, received: &[Symbol]) -> Option<Vec<u8>> {
        // No character is worth more than 16 bits.
        sizes().take_while(|&size| size as usize <= 16 * received.len()).find_map(|size| {
            let code = self.code(size);
            let (message, _) = code.read_clean(received)?;
            (self.symbols(&path_of(&code, &message)) == received).then_some(message)
        })
    }

    /// The codes whose lines are worth about so many bits, each with its chance.
    fn likely_codes(&self, worth: f64) -> Vec<(TreeCode, f32)> {
        let doubt = 5.0 * f64::from(self.edits) + worth / 64.0;
        let odds = |size: u32| {
            (size, (1.0 + ((worth - self.usual_worth(size)) / doubt).powi(2)).powi(-2) as f32)
        };
        let mut likely: Vec<_> = sizes().map(odds).collect();
        likely.sort_by(|a, b| b.1.total_cmp(&a.1));
        likely.truncate(SIZES_SEARCHED);
        let total: f32 = likely.iter().map(|size| size.1).sum();
        likely.into_iter().map(|(size, odds)| (self.code(size), odds / total)).collect()
    }

    /// Every size with its code, the smallest first.
    pub(super) fn codes(&self) -> impl Iterator<Item = (u32, TreeCode)> {
        sizes().map(|size| (size, self.code(size)))
    }

    /// About how many bits the characters of a packet could carry.
    pub(super) fn usual_worth(&self, size: u32) -> f64 {
        f64::from(size + self.spread(size) + u32::from(self.strength.check))
    }

    fn code(&self, size: u32) -> TreeCode {
        let rate = u64::from(size) * u64::from(ONE) / u64::from(size + self.spread(size));
        let end = End::AfterCheck(self.strength.check);
        TreeCode::new(
            self.machine.clone(),
            size,
            rate as u32,
            end,
            self.salt ^ u64::from(self.edits),
        )
    }

    fn spread(&self, size: u32) -> u32 {
        self.strength.spread.min(size) + size / self.strength.one_in
    }

    /// All the symbols of a line.
    pub(super) fn symbols(&self, path: &[u16]) -> Vec<Symbol> {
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
        inside.filter(|_| self.machine.alphabet().dialect() == Dialect::Json).unwrap_or(text)
    }
}

fn path_of(code: &TreeCode, message: &[u8]) -> Path {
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
pub(super) fn bits_of(message: &[u8]) -> Option<&BitSlice<u8>> {
    let bits = BitSlice::from_slice(message);
    Some(&bits[..bits.last_one()?])
}
