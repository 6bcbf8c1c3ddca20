//! Noisy channels and a sequencer, simulated. `benches/repair` uses them too.

use std::collections::BTreeSet;

use fastrand::Rng;

pub const BASES: [char; 4] = ['A', 'C', 'G', 'T'];

/// How often a character is wrong, lost and extra, in proportion.
pub type Mix = [u32; 3];
pub const EVEN: Mix = [1, 1, 1];
/// As in the synthesis of DNA.
pub const SYNTHESIS: Mix = [53, 45, 2];

#[derive(Debug, Clone, Copy)]
pub struct Noise {
    /// Of the characters sent.
    pub percent: f64,
    pub mix: Mix,
    /// How many characters in a row each mishap hits.
    pub burst: usize,
}

impl Noise {
    pub fn even(percent: f64) -> Self {
        Self { percent, mix: EVEN, burst: 1 }
    }

    /// Wrong and extra characters are any of `letters`.
    pub fn garble(self, rng: &mut Rng, text: &str, letters: &[char]) -> String {
        let chance = self.percent / 100.0 / self.burst as f64;
        let (mut heard, mut sent) = (String::with_capacity(text.len()), text.chars().peekable());
        while sent.peek().is_some() {
            let unharmed = (1.0 - rng.f64()).ln() / (-chance).ln_1p();
            heard.extend(sent.by_ref().take(unharmed as usize));
            let draw = rng.u32(..self.mix.iter().sum::<u32>());
            for letter in sent.by_ref().take(self.burst) {
                heard.extend(hit(rng, letter, letters, self.mix, draw));
            }
        }
        heard
    }

    /// `copies` reads of each strand, in any order and orientation.
    pub fn sequence(self, rng: &mut Rng, strands: &[&str], copies: usize) -> Vec<String> {
        let read = |strand: &&str| {
            let read = self.garble(rng, strand, &BASES);
            if rng.bool() { other_strand(&read) } else { read }
        };
        let mut reads: Vec<_> =
            strands.iter().cycle().take(strands.len() * copies).map(read).collect();
        rng.shuffle(&mut reads);
        reads
    }
}

/// What is heard for a character. `draw` is below the sum of the mix, and says which mishap it has.
fn hit(rng: &mut Rng, sent: char, letters: &[char], [wrong, lost, _]: Mix, draw: u32) -> Vec<char> {
    let mut any = std::iter::repeat_with(|| letters[rng.usize(..letters.len())]);
    if draw < wrong {
        any.find(|&other| other != sent).into_iter().collect()
    } else if draw < wrong + lost {
        vec![]
    } else {
        any.take(1).chain([sent]).collect()
    }
}

/// Makes so many edits, of any kind and anywhere.
pub fn mistype(rng: &mut Rng, line: &str, letters: &[char], edits: usize) -> String {
    let mut line: Vec<_> = line.chars().collect();
    for _ in 0..edits {
        let (at, draw) = (rng.usize(..line.len()), rng.u32(..3));
        let heard = hit(rng, line[at], letters, EVEN, draw);
        line.splice(at..=at, heard);
    }
    line.into_iter().collect()
}

/// Takes `percent` out of a text, in so many equal stretches.
pub fn with_gaps(rng: &mut Rng, text: &str, percent: f64, gaps: usize) -> String {
    let mut text: Vec<_> = text.chars().collect();
    let gap = (text.len() as f64 * percent / 100.0) as usize / gaps;
    for _ in 0..gaps {
        let start = rng.usize(..=text.len() - gap);
        text.drain(start..start + gap);
    }
    text.into_iter().collect()
}

/// The strands that are left of a pool, written one to a line, when `percent` are lost.
pub fn survivors<'a>(rng: &mut Rng, pool: &'a str, percent: f64) -> Vec<&'a str> {
    let mut strands: Vec<_> = pool.lines().filter(|line| !line.starts_with('>')).collect();
    rng.shuffle(&mut strands);
    strands.split_off((strands.len() as f64 * percent / 100.0) as usize)
}

/// The different characters of a text.
pub fn letters_of(text: &str) -> Vec<char> {
    text.chars().filter(|&letter| letter != '\n').collect::<BTreeSet<_>>().into_iter().collect()
}

pub fn other_strand(bases: &str) -> String {
    let complement =
        |base| BASES.iter().position(|&it| it == base).map_or(base, |at| BASES[3 - at]);
    bases.chars().rev().map(complement).collect()
}
