//! Bases as a sequencer calls them, and how alike two runs of them are.

use crate::repair::packet::{FIRST_SYMBOL, Symbol, UNKNOWN};

/// A base in the low two bits, and above them its Phred quality. Quality 0 is an `N`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Base(u8);

const BEST_QUALITY: u8 = 63;

impl Base {
    /// From its place in `ACGT`, and a quality that is brought into range.
    pub fn new(code: u8, quality: u8) -> Self {
        Self(quality.clamp(1, BEST_QUALITY) << 2 | code)
    }

    /// The bases of a text, with their FASTQ qualities if there are any.
    pub fn parse(text: &[u8], qualities: &[u8]) -> Vec<Self> {
        const CODES: [u8; 256] = {
            let (mut codes, mut at) = ([4; 256], 0);
            while at < 10 {
                codes[b"ACGTUacgtu"[at] as usize] = [0, 1, 2, 3, 3][at % 5];
                at += 1;
            }
            codes
        };
        let call = |(at, &letter): (usize, &u8)| {
            let quality = qualities.get(at).map_or(BEST_QUALITY, |q| q.saturating_sub(b'!'));
            let code = CODES[usize::from(letter)];
            if code < 4 { Self::new(code, quality) } else { Self(0) }
        };
        text.iter()
            .enumerate()
            .filter(|(_, letter)| !letter.is_ascii_whitespace())
            .map(call)
            .collect()
    }

    /// Its place in `ACGT`.
    pub fn code(self) -> u8 {
        self.0 & 3
    }

    pub fn complement(self) -> Self {
        Self(self.0 ^ 3)
    }

    /// Whether it is no `N`.
    pub fn is_called(self) -> bool {
        self.0 >= 4
    }

    pub fn symbol(self) -> Symbol {
        if self.is_called() { FIRST_SYMBOL + Symbol::from(self.code()) } else { UNKNOWN }
    }

    /// Its symbol, and the chance that it is wrong. A quality counts lost and extra bases too.
    pub fn heard(self) -> (Symbol, f32) {
        const DOUBTS: [f32; 64] = {
            let (mut doubts, mut quality) = ([0.5; 64], 1);
            while quality < 64 {
                doubts[quality] = doubts[quality - 1] * 0.794_328;
                quality += 1;
            }
            doubts
        };
        (self.symbol(), DOUBTS[usize::from(self.0 >> 2)])
    }
}

/// The reverse complement.
pub(super) fn other_strand(bases: &[Base]) -> Vec<Base> {
    bases.iter().rev().map(|base| base.complement()).collect()
}

/// Up to 64 bases to look for, by Myers's bit-parallel edit distance.
pub(super) struct Pattern {
    places: [u64; 4],
    pub len: usize,
}

/// Where a pattern ends in a text, and with how many edits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Match {
    pub edits: usize,
    pub end: usize,
}

impl Pattern {
    /// Takes the first 64 bases.
    pub fn new(bases: impl Iterator<Item = Base>) -> Self {
        let mut pattern = Self { places: [0; 4], len: 0 };
        for base in bases.take(64) {
            pattern.places[usize::from(base.code())] |= 1 << pattern.len;
            pattern.len += 1;
        }
        pattern
    }

    /// The first of the best matches anywhere in a text.
    pub fn find(&self, text: impl Iterator<Item = Base>) -> Match {
        self.best(text, 0)
    }

    /// Whether a match is no chance: any 8 bases are found in a read with an edit or two.
    pub fn is_credible(&self, found: Match) -> bool {
        found.edits <= self.len.saturating_sub(6) / 3
    }

    /// The best match at the start of a text.
    pub fn find_at_start(&self, text: impl Iterator<Item = Base>) -> Match {
        self.best(text.take(self.len + self.len / 4), 1)
    }

    fn best(&self, text: impl Iterator<Item = Base>, skipping_costs: u64) -> Match {
        let mut best = Match { edits: self.len, end: 0 };
        let Some(last) = self.len.checked_sub(1) else { return best };
        // Where the column of distances goes up, and where it goes down.
        let (mut up, mut down, mut edits) = (u64::MAX, 0, self.len);
        for (end, base) in (1..).zip(text) {
            let same = self.places[usize::from(base.code())];
            let level = ((same & up).wrapping_add(up) ^ up) | same | down;
            let (rises, falls) = (down | !(level | up), up & level);
            edits = edits + (rises >> last & 1) as usize - (falls >> last & 1) as usize;
            let rises = rises << 1 | skipping_costs;
            (up, down) = (falls << 1 | !(level | rises), rises & level);
            if edits < best.edits {
                best = Match { edits, end };
            }
        }
        best
    }
}
