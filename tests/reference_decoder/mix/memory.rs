//! All that the byte model remembers of the bytes before.

use super::arithmetic::{hash, low};
use super::history::{Echo, History};
use super::prose::Prose;

/// The bytes that last followed each context of one length.
#[derive(Clone)]
struct Followers {
    table: Vec<u32>,
    at: usize,
}

#[derive(Clone)]
pub struct Memory {
    pub prose: Prose,
    /// Only some profiles have these, but the others never read them.
    followers: [Followers; 3],
    pub history: History,
    pub echoes: [Echo; 3],
}

impl Memory {
    pub fn new(rows: usize) -> Self {
        Self {
            prose: Prose::default(),
            followers: std::array::repeat(Followers { table: vec![0; 65_536], at: 0 }),
            history: History::default(),
            echoes: [12, 7, 4].map(|span| Echo::new(span, rows)),
        }
    }

    /// The history gets `kept` in place of `c`.
    pub fn remember(&mut self, c: u8, kept: u8) {
        self.prose.update(c);
        for (k, Followers { table, at }) in (1..).zip(&mut self.followers) {
            table[*at] = table[*at] << 8 | u32::from(c);
            *at = (hash(&[low(self.prose.raw, k)]) >> 48) as usize;
        }
        self.history.0.push(kept);
        for echo in &mut self.echoes {
            echo.update(&self.history);
        }
    }

    /// The format's `after1`, `after2` and `after3`.
    pub fn after(&self) -> [u64; 3] {
        self.followers.each_ref().map(|followers| followers.table[followers.at].into())
    }

    pub fn guesses(&self) -> [Option<u8>; 3] {
        self.echoes.each_ref().map(|echo| echo.guess(&self.history))
    }

    /// The format's `g0`, `g1` and `g2`.
    pub fn each_g(&self) -> [u64; 3] {
        self.guesses().map(|guess| guess.map_or(0, |byte| u64::from(byte) + 1))
    }

    pub fn g(&self) -> u64 {
        self.each_g().into_iter().find(|&g| g != 0).unwrap_or(0)
    }
}
