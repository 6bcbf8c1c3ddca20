//! Tallies of the bits that a context has seen, and their numbers.

use std::sync::LazyLock;

const CAP: [i32; 6] = [48, 28, 16, 9, 7, 6];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    /// Of zeros and of ones.
    pub counts: [i32; 2],
    pub last: bool,
}

pub struct Numbered {
    pub tally: Tally,
    /// The numbers of the tallies that follow this one after 0 and after 1.
    pub next: [u8; 2],
}

/// In order of number.
pub static TALLIES: LazyLock<Vec<Numbered>> = LazyLock::new(|| {
    let (mut found, mut numbered) = (vec![Tally::default()], Vec::new());
    while let Some(&tally) = found.get(numbered.len()) {
        let next = [false, true].map(|y| {
            let next = tally.after(y);
            if !found.contains(&next) {
                found.push(next);
            }
            found.iter().position(|&other| other == next).unwrap() as u8
        });
        numbered.push(Numbered { tally, next });
    }
    numbered
});

impl Tally {
    fn after(self, y: bool) -> Self {
        let (mut same, mut other) = (self.counts[usize::from(y)] + 1, self.counts[usize::from(!y)]);
        if other > 0 {
            other -= (other - 1) / 4;
        }
        while same.min(other) > 5 || same.max(other) > CAP[same.min(other) as usize] {
            if other == 0 {
                same -= 1;
            } else {
                if same > other {
                    same = same * (2 * other - 1) / (2 * other + 1);
                }
                other -= 1;
            }
        }
        let counts = if y { [other, same] } else { [same, other] };
        Self { counts, last: y && same + other <= 10 }
    }

    pub fn first_estimate(self) -> i32 {
        let [n0, n1] = self.counts;
        65_536 * (4 * n1 + 1) / (4 * (n0 + n1) + 2)
    }
}
