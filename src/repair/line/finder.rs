//! Finds the packets of lines amid other text, as it arrives.
//!
//! Neither a packet's start nor its size is known, so every pair of the two is a candidate. A pair
//! tells about where the packet would end, and it is searched once, when the text has got a little
//! further than that. So work is in proportion to the text, and a message never waits long.

use std::ops::Range;

use bitvec::slice::BitSlice;

use super::{
    code::{LineCode, SEARCH_WORK, bits_of},
    history::{Boundary, RecentText},
    sizes::Sizes,
};
use crate::repair::{
    packet::{BREAK, Probe, align, distance},
    sieve::Sieve,
};

/// A search is made after each round of so many letters, for packets that should have ended the
/// second number of letters ago. Their sum keeps well within the 100 letters that are promised.
const ROUND_LETTERS: usize = 32;
const SLACK_LETTERS: usize = 40;
/// The work that each letter of text pays for: of a probe for packets that end there, and of a
/// search of its line as one packet. Together they take one or two milliseconds.
const PROBE_WORK_PER_LETTER: usize = 64 << 10;
const LINE_WORK_PER_LETTER: usize = 16 << 10;
/// Lines that are read easily save their work for those that are not, up to this much.
const MAX_SAVED_WORK: usize = 8 * SEARCH_WORK;
/// A glance may follow every character, so it gets little work, and needs far better odds.
const GLANCE_WORK: usize = 64 << 10;
const GLANCE_ODDS: f32 = 64.0;
/// The least odds of a finding against the text being no packet, with no check behind it.
const LEAST_ODDS: f32 = 0.25;
/// How far a packet's first character may be from the start at which it was found.
const START_DOUBT: usize = 3;
/// The most bits of a check that are spent on taking less likely findings.
const MAX_CHECK_SPENT: u32 = 8;
/// The longest packet that is found amid other text.
const HISTORY_CHARACTERS: usize = 1 << 18;

/// Makes a message of a packet's bits, if they pass its check.
pub(crate) type Accept<'a> = &'a mut dyn FnMut(&BitSlice<u8>) -> Option<Vec<u8>>;

/// A message, and how many edits were corrected in it.
type Message = (Vec<u8>, u32);

#[derive(Clone, Copy, PartialEq)]
enum Thoroughness {
    /// For text that is paid for by this many new characters.
    Full(usize),
    Glance,
}

pub(crate) struct Finder<'a> {
    code: &'a mut LineCode,
    sieve: Sieve,
    history: RecentText,
    sizes: Sizes,
    least_odds: f32,
    /// The characters of the shortest letter.
    letter_width: usize,
    /// No packet is still to be found that starts before this place, or should end before that one.
    first_start: usize,
    first_end: usize,
    saved_work: usize,
    found: Vec<Message>,
}

impl<'a> Finder<'a> {
    /// `check_bits` is the strength of the check that [`Accept`] makes.
    pub fn new(code: &'a mut LineCode, check_bits: u32) -> Self {
        let machine = code.machine();
        let widths =
            machine.alphabet().signs().iter().map(|sign| sign.given.spelling.chars().count());
        let mut finder = Self {
            sieve: Sieve::new(machine),
            history: RecentText::new(machine),
            sizes: Sizes::new(code),
            least_odds: LEAST_ODDS / (1 << check_bits.min(MAX_CHECK_SPENT)) as f32,
            letter_width: widths.min().unwrap_or(1),
            first_start: 0,
            first_end: 0,
            saved_work: MAX_SAVED_WORK,
            found: vec![],
            code,
        };
        finder.allow_for_trimmed_spaces();
        finder
    }

    /// Reads a whole line as one packet, which is the strongest search there is. If that succeeds, any of
    /// the line that was pushed is forgotten, and so is all before it.
    pub fn read_line(&mut self, line: &str, accept: Accept<'_>) -> Option<Message> {
        let earned = LINE_WORK_PER_LETTER.saturating_mul(line.chars().count() / self.letter_width);
        self.saved_work = self.saved_work.saturating_add(earned).min(MAX_SAVED_WORK);
        let spent_before = self.code.search.spent;
        let work = earned.max(self.saved_work / 2).min(SEARCH_WORK);
        let message = self.code.decode(line, work, accept);
        self.saved_work = self.saved_work.saturating_sub(self.code.search.spent - spent_before);
        if message.is_some() {
            self.sieve.restart();
            self.forget(self.history.end());
            self.history.mark(0, Boundary::Edge);
            self.allow_for_trimmed_spaces();
        }
        message
    }

    /// Adds a short piece of a line, and returns the messages that have become due, in order.
    pub fn push(&mut self, text: &str, accept: Accept<'_>) -> Vec<Message> {
        for word in text.split_inclusive(char::is_whitespace) {
            self.sift(word, word.ends_with(char::is_whitespace).then_some(Boundary::Space));
        }
        let [round, slack] = [ROUND_LETTERS, SLACK_LETTERS].map(|count| count * self.letter_width);
        while self.first_end + round + slack <= self.history.end() {
            let last_end = self.first_end + round;
            let ends = self.history.level(self.first_end)..self.history.level(last_end);
            self.find(ends, self.history.end(), Thoroughness::Full(round), accept);
            self.first_end = last_end.max(self.first_start);
        }
        if self.history.end() > HISTORY_CHARACTERS + HISTORY_CHARACTERS / 4 {
            self.forget(self.history.end() - HISTORY_CHARACTERS);
        }
        std::mem::take(&mut self.found)
    }

    /// Returns the messages that are plainly complete before they are due. For when the text pauses.
    pub fn glance(&mut self, accept: Accept<'_>) -> Vec<Message> {
        self.find_up_to_now(Thoroughness::Glance, accept);
        self.first_end = self.first_end.max(self.first_start);
        std::mem::take(&mut self.found)
    }

    /// Returns the rest of a line's messages. One that the line break cuts in two is found later.
    pub fn end_line(&mut self, accept: Accept<'_>) -> Vec<Message> {
        self.sift("\n", Some(Boundary::Edge));
        let line_end = self.history.end();
        self.allow_for_trimmed_spaces();
        self.find_up_to_now(Thoroughness::Full(line_end.saturating_sub(self.first_end)), accept);
        (self.first_end, self.history.line_start) = (self.history.end(), line_end);
        self.first_start = self.first_start.min(line_end);
        std::mem::take(&mut self.found)
    }

    fn sift(&mut self, text: &str, boundary: Option<Boundary>) {
        self.sieve.sift(self.code.machine(), text, &mut self.history.symbols);
        self.history.measure(self.code.machine());
        boundary.into_iter().for_each(|boundary| self.history.mark(self.history.end(), boundary));
    }

    fn allow_for_trimmed_spaces(&mut self) {
        self.history.symbols.extend(self.code.trimmed_spaces());
        self.sift("", Some(Boundary::Edge));
    }

    fn forget(&mut self, count: usize) {
        self.history.forget(count);
        self.first_start = self.first_start.saturating_sub(count);
        self.first_end = self.first_end.saturating_sub(count);
    }

    fn find_up_to_now(&mut self, effort: Thoroughness, accept: Accept<'_>) {
        let now = self.history.end();
        self.find(self.history.level(self.first_end)..self.level_past(now), now, effort, accept);
    }

    /// The last level at which a packet may be expected to end, if it really ends at a place.
    fn level_past(&self, place: usize) -> f64 {
        self.history.level(place) + 3.0 * self.sizes.doubt
    }

    /// Finds, in order, the packets before the place `limit` that should end at some levels.
    fn find(&mut self, ends: Range<f64>, limit: usize, effort: Thoroughness, accept: Accept<'_>) {
        while let Some((message, places)) = self.likeliest(ends.clone(), limit, effort, accept) {
            // The likeliest need not be the first.
            let earlier_ends = ends.start..ends.end.min(self.level_past(places.start));
            let unsearched = places.start.saturating_sub(self.first_end);
            self.find(earlier_ends, places.start, Thoroughness::Full(unsearched), accept);
            self.found.push(message);
            self.first_start = places.end.max(self.first_start + 1);
            self.history.mark(places.end, Boundary::Edge);
        }
    }

    fn likeliest(
        &mut self,
        ends: Range<f64>,
        limit: usize,
        effort: Thoroughness,
        accept: Accept<'_>,
    ) -> Option<(Message, Range<usize>)> {
        let roots = self.sizes.roots(&self.history, self.first_start..limit, ends);
        let starts = roots.iter().map(|root| root.start);
        // A stretch that is too short for most sizes is not worth its full work.
        let start_count = starts.clone().max()? + 1 - starts.min()?;
        let (work, least_odds) = match effort {
            Thoroughness::Full(paid) => {
                let letters = paid.min(start_count).div_ceil(self.letter_width);
                (GLANCE_WORK + PROBE_WORK_PER_LETTER * letters, self.least_odds)
            }
            Thoroughness::Glance => (GLANCE_WORK, GLANCE_ODDS * self.least_odds),
        };
        let probe = Probe::new(self.code.machine(), &self.history.symbols, work);
        probe.run(roots, least_odds, |root, path| {
            let (places, edits, is_complete) = self.locate(path, root.start);
            if places.start.midpoint(places.end) >= limit
                || effort == Thoroughness::Glance && !is_complete
            {
                return None;
            }
            let line = accept(bits_of(&root.code.message(path)?)?)?;
            Some(((line, edits), places))
        })
    }

    /// Where a packet lies, how many edits it has, and whether its last character has arrived.
    fn locate(&self, path: &[u16], start: usize) -> (Range<usize>, u32, bool) {
        let (sent, text) = (self.code.symbols(path), &self.history.symbols);
        let sent = self.code.trim(&sent);
        let starts =
            start.saturating_sub(START_DOUBT).max(self.first_start)..start + START_DOUBT + 1;
        let alignment = align(sent, text, starts);
        let mut received = text[alignment.heard.clone()].to_vec();
        received.retain(|&symbol| symbol != BREAK);
        let is_complete =
            alignment.edits.sent == sent.len() as u64 && received.last() == sent.last();
        (alignment.heard, distance(sent, &received) as u32, is_complete)
    }
}
