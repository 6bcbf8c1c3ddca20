//! What has followed one context at one decision, in one byte.

/// Counts of `false` and of `true`, and the last outcome.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Tally {
    counts: [u8; 2],
    last: bool,
}

impl Tally {
    fn after(self, bit: bool) -> Self {
        let caps = [36, 22, 12, 9, 7, 6, 0, 0, 0];
        let (mut same, mut other) =
            (self.counts[usize::from(bit)] as i32 + 1, self.counts[usize::from(!bit)] as i32);
        if other > 4 {
            other -= (other - 4 + 4 - 1) / 4;
        }
        while same.max(other) > caps[same.min(other).min(8) as usize] {
            if other == 0 {
                same -= 1
            } else if same > other {
                same = same * (2 * other - 1) / (2 * other + 1);
                other -= 1
            } else {
                other -= 1
            }
        }
        let (same, other) = (same as u8, other as u8);
        let counts = if bit { [other, same] } else { [same, other] };
        Self {
            counts,
            last: if i32::from(same + other) <= 15 { bit } else { counts[1] > counts[0] },
        }
    }
}

/// Every tally that can arise, numbered from 0 for the empty one.
pub(super) struct Tallies {
    pub next: [[u8; 256]; 2],
    pub totals: [u8; 256],
    pub guesses: [u16; 256],
}

impl Tallies {
    pub fn new() -> Self {
        let mut tables = Self { next: [[0; 256]; 2], totals: [0; 256], guesses: [1 << 15; 256] };
        let (mut found, mut number) = (vec![Tally::default()], 0);
        while let Some(&tally) = found.get(number) {
            for bit in [false, true] {
                let next = tally.after(bit);
                let at = found.iter().position(|&known| known == next).unwrap_or_else(|| {
                    found.push(next);
                    found.len() - 1
                });
                tables.next[usize::from(bit)][number] = at as u8;
            }
            let [zeros, ones] = tally.counts.map(u32::from);
            tables.totals[number] = (zeros + ones) as u8;
            let a = 4;
            tables.guesses[number] =
                ((16 * ones + a) * 65536 / (16 * (zeros + ones) + 2 * a)) as u16;
            number += 1;
        }
        tables
    }
}
