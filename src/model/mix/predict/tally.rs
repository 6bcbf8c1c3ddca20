//! What has followed one context at one decision, in one byte.

use std::sync::LazyLock;

/// The most that the larger count can be, by the smaller.
const CAPS: [u32; 6] = [48, 28, 16, 9, 7, 6];
/// With more outcomes than this, a tally no longer says which came last.
const MAX_ORDERED: u32 = 10;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct BitTally {
    /// Of `false` and of `true`.
    counts: [u32; 2],
    last: bool,
}

impl BitTally {
    fn after(self, bit: bool) -> Self {
        let (mut same, mut other) =
            (self.counts[usize::from(bit)] + 1, self.counts[usize::from(!bit)]);
        // A surprise suggests that things have changed.
        other -= other.saturating_sub(1) / 4;
        while CAPS.get(same.min(other) as usize).is_none_or(|&cap| same.max(other) > cap) {
            if other == 0 {
                same -= 1;
                continue;
            }
            if same > other {
                same = same * (2 * other - 1) / (2 * other + 1);
            }
            other -= 1;
        }
        let counts = if bit { [other, same] } else { [same, other] };
        Self { counts, last: bit && same + other <= MAX_ORDERED }
    }
}

/// Every tally that can arise, by number: 0 is the empty one, and the rarely used come first.
pub(super) struct Tallies {
    /// What each becomes after `false`, and after `true`.
    pub next: [[u8; 256]; 2],
    /// The probability of `true` that its counts suggest.
    pub guesses: [u16; 256],
}

pub(super) static TALLIES: LazyLock<Tallies> = LazyLock::new(|| {
    let mut tables = Tallies { next: [[0; 256]; 2], guesses: [0; 256] };
    let (mut found, mut number) = (vec![BitTally::default()], 0);
    while let Some(&tally) = found.get(number) {
        for bit in [false, true] {
            let next = tally.after(bit);
            let known = found.iter().position(|&known| known == next);
            tables.next[usize::from(bit)][number] = known.unwrap_or(found.len()) as u8;
            found.extend(known.is_none().then_some(next));
        }
        let [zeros, ones] = tally.counts;
        tables.guesses[number] = (65536 * (4 * ones + 1) / (4 * (zeros + ones) + 2)) as u16;
        number += 1;
    }
    tables
});
