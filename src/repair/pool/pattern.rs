//! Approximate matching, by the bit-parallel edit distance of Myers (1999).

use super::bases::Base;
use crate::kernel::Cpu;

/// Up to 64 bases, as a word of their codes' low bits and one of their high bits. The first base
/// is the lowest bit, and the bits past the last mean nothing.
#[derive(Clone, Copy, Default)]
pub(super) struct Snippet {
    pub low: u64,
    pub high: u64,
    pub len: usize,
}

/// Where a pattern ends in a text, and with how many edits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Match {
    pub edits: usize,
    pub end: usize,
}

impl Snippet {
    pub const MAX_BASES: usize = 64;

    /// Takes the first 64 bases.
    pub fn new(bases: impl Iterator<Item = Base>) -> Self {
        bases.take(Self::MAX_BASES).fold(Self::default(), |Self { low, high, len }, base| Self {
            low: low | u64::from(base.code() & 1) << len,
            high: high | u64::from(base.code() >> 1) << len,
            len: len + 1,
        })
    }

    pub fn reversed(self) -> Self {
        let reverse = |bits: u64| bits.reverse_bits().unbounded_shr((64 - self.len) as u32);
        Self { low: reverse(self.low), high: reverse(self.high), ..self }
    }

    pub fn complemented(self) -> Self {
        Self { low: !self.low, high: !self.high, ..self }
    }

    pub fn codes(self) -> impl Iterator<Item = u8> {
        (0..self.len).map(move |at| (self.low >> at & 1 | (self.high >> at & 1) << 1) as u8)
    }

    /// The first of the best matches anywhere in a text.
    pub fn find(self, text: impl Iterator<Item = Base>) -> Match {
        self.best(text.map(Base::code), false)
    }

    /// The best match at the start of a text.
    #[inline(always)]
    pub fn find_at_start(self, codes: impl Iterator<Item = u8>) -> Match {
        self.best(codes.take(self.len + self.len / 4), true)
    }

    #[inline(always)]
    fn best(self, codes: impl Iterator<Item = u8>, is_anchored: bool) -> Match {
        let Self { low, high, len } = self;
        let mut best = Match { edits: len, end: 0 };
        let Some(last) = len.checked_sub(1) else { return best };
        let places = [!low & !high, low & !high, !low & high, low & high];
        // Where the column of distances goes up, and where it goes down.
        let (mut up, mut down, mut edits) = (u64::MAX, 0, len);
        for (end, code) in (1..).zip(codes) {
            let same = places[usize::from(code & 3)];
            let level = ((same & up).wrapping_add(up) ^ up) | same | down;
            let (rises, falls) = (down | !(level | up), up & level);
            edits = edits + (rises >> last & 1) as usize - (falls >> last & 1) as usize;
            let rises = rises << 1 | u64::from(is_anchored);
            (up, down) = (falls << 1 | !(level | rises), rises & level);
            best = std::hint::select_unpredictable(edits < best.edits, Match { edits, end }, best);
        }
        best
    }
}

const LANES: usize = 8;
type PerPattern = [u32; LANES];
/// Bases that are scanned at a time.
const BLOCK: usize = 64;

/// For each pattern, where its column of distances goes up and down, and the last of them.
#[derive(Clone, Copy)]
struct Distances {
    up: PerPattern,
    down: PerPattern,
    edits: PerPattern,
}

/// Up to eight patterns of up to 32 bases, which vector instructions look for in one pass.
#[derive(Default)]
pub(super) struct PatternSet {
    /// By base. Each pattern ends at the top bit, and the bits below its start match any base.
    places: [PerPattern; 4],
    lens: PerPattern,
    /// A match has fewer edits than this, so an unused lane has none.
    limits: PerPattern,
}

impl PatternSet {
    pub const MAX_PATTERNS: usize = LANES;
    pub const MAX_BASES: usize = 32;

    /// Each pattern comes with the most edits that a match may have.
    pub fn new<'a>(patterns: impl Iterator<Item = (&'a [Base], usize)>) -> Self {
        let mut set = Self { places: [[u32::MAX; LANES]; 4], ..Self::default() };
        for (lane, (pattern, most_edits)) in patterns.enumerate() {
            for (code, places) in (0..).zip(&mut set.places) {
                let add = |bits: u32, base: &Base| bits >> 1 | u32::from(base.code() == code) << 31;
                places[lane] = pattern.iter().fold(u32::MAX, add);
            }
            (set.lens[lane], set.limits[lane]) = (pattern.len() as u32, most_edits as u32 + 1);
        }
        set
    }

    /// Gives `take` each match and the number of its pattern. Of matches that overlap by half, it
    /// gives the first of the best.
    pub fn find_all(&self, text: &[Base], mut take: impl FnMut(usize, Match)) {
        let mut latest = [None::<Match>; LANES];
        let mut column = Distances {
            up: self.lens.map(|len| u32::MAX.unbounded_shl(32 - len)),
            down: [0; LANES],
            edits: self.lens,
        };
        let (mut rows, cpu) = ([[0; LANES]; BLOCK], Cpu::detect());
        for (first, block) in (1..).step_by(BLOCK).zip(text.chunks(BLOCK)) {
            let mut with_matches = cpu.run(
                #[inline(always)]
                || self.scan(block, &mut column, &mut rows),
            );
            while with_matches != 0 {
                let at = with_matches.trailing_zeros() as usize;
                with_matches &= with_matches - 1;
                for lane in (0..LANES).filter(|&lane| rows[at][lane] < self.limits[lane]) {
                    let found = Match { edits: rows[at][lane] as usize, end: first + at };
                    let is_past =
                        |old: &mut Match| found.end - old.end > self.lens[lane] as usize / 2;
                    latest[lane].take_if(is_past).inspect(|&old| take(lane, old));
                    latest[lane] = Some(latest[lane].map_or(found, |old| old.min(found)));
                }
            }
        }
        for (lane, found) in latest.into_iter().enumerate() {
            found.inspect(|&found| take(lane, found));
        }
    }

    /// The loop of [`Snippet::best`] in each lane, with no branch. It writes the edits at each base
    /// to `rows`, and returns a bit for each base at which a match ends.
    #[inline(always)]
    fn scan(&self, block: &[Base], column: &mut Distances, rows: &mut [PerPattern; BLOCK]) -> u64 {
        let (Distances { mut up, mut down, mut edits }, mut with_matches) = (*column, 0);
        for (at, (base, row)) in block.iter().zip(rows).enumerate() {
            let (places, mut has_match) = (&self.places[usize::from(base.code())], 0);
            for lane in 0..LANES {
                let same = places[lane];
                let level =
                    ((same & up[lane]).wrapping_add(up[lane]) ^ up[lane]) | same | down[lane];
                let (rises, falls) = (down[lane] | !(level | up[lane]), up[lane] & level);
                edits[lane] = edits[lane].wrapping_add(rises >> 31).wrapping_sub(falls >> 31);
                (up[lane], down[lane]) = (falls << 1 | !(level | rises << 1), rises << 1 & level);
                has_match |= edits[lane].wrapping_sub(self.limits[lane]);
            }
            *row = edits;
            with_matches |= u64::from(has_match >> 31) << at;
        }
        *column = Distances { up, down, edits };
        with_matches
    }
}
