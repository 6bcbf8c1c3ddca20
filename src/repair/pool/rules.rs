//! The rules that a strand must meet: its share of G and C, and the sequences that it avoids.

use std::ops::RangeInclusive;

use super::bases::code_of;
use crate::{
    Alphabet,
    alphabet::BASES,
    repair::settings::{Strands, WHOLE},
};

/// The IUPAC codes, each at the set of bases that it stands for: `A` is bit 0 and `T` bit 3.
const CODES: &[u8; 16] = b"-ACMGRSVTWYHKDBN";

pub(super) struct StrandRules {
    /// What stands before and after each strand.
    pub flanks: [String; 2],
    gc: RangeInclusive<usize>,
    motifs: Vec<Motif>,
    /// Each rule in words. The first is the one on G and C.
    pub names: Vec<String>,
}

/// A sequence to look for, by shifting a set of the prefixes that match.
struct Motif {
    places: [u64; 4],
    len: usize,
    rule: usize,
}

impl StrandRules {
    pub fn new(alphabet: &Alphabet, strands: &Strands) -> Self {
        let (low, high) = (*strands.gc.start(), *strands.gc.end());
        let bases = |share: u32| share as usize * strands.length;
        let [forward, reverse] = &strands.primers;
        let mut rules = Self {
            flanks: [forward.clone(), other_strand(reverse)],
            gc: bases(low).div_ceil(WHOLE as usize)..=bases(high) / WHOLE as usize,
            motifs: vec![],
            names: vec![format!("--gc {}-{}", f64::from(low) / 100.0, f64::from(high) / 100.0)],
        };
        for sequence in &strands.avoided {
            rules.forbid(format!("--avoid {sequence}"), [sequence.clone(), other_strand(sequence)]);
        }
        // Within a strand the code keeps to the alphabet by itself.
        let longest_run = alphabet.signs().len() / 3;
        if !forward.is_empty() && alphabet.signs().len().is_multiple_of(3) && longest_run < 64 {
            let runs = BASES.map(|base| char::from(base).to_string().repeat(longest_run + 1));
            rules.forbid(format!("the limit of {alphabet} on runs beside these primers"), runs);
        }
        rules
    }

    fn forbid(&mut self, name: String, sequences: impl IntoIterator<Item = String>) {
        for sequence in sequences {
            let sets = || sequence.bytes().rev().map(set_of);
            let places = [0, 1, 2, 3]
                .map(|base| sets().fold(0, |all, set| all << 1 | u64::from(set >> base & 1)));
            self.motifs.push(Motif { places, len: sequence.len(), rule: self.names.len() });
        }
        self.names.push(name);
    }

    /// The rules that a strand breaks, by their places in `names`. It is given with its flanks.
    pub fn broken_by<'a>(&'a self, whole: &'a [u8]) -> impl Iterator<Item = usize> + 'a {
        let inside = self.flanks[0].len()..whole.len() - self.flanks[1].len();
        let gc = whole[inside.clone()].iter().filter(|base| matches!(base, b'G' | b'C')).count();
        let occurs = move |motif: &&Motif| {
            let reach = motif.len - 1;
            let near =
                &whole[inside.start.saturating_sub(reach)..whole.len().min(inside.end + reach)];
            let mut prefixes = 0;
            near.iter().any(|&base| {
                prefixes = (prefixes << 1 | 1) & motif.places[usize::from(code_of(base))];
                prefixes >> reach != 0
            })
        };
        (!self.gc.contains(&gc))
            .then_some(0)
            .into_iter()
            .chain(self.motifs.iter().filter(occurs).map(|motif| motif.rule))
    }
}

fn set_of(code: u8) -> u8 {
    CODES.iter().position(|&known| known == code).unwrap_or(0) as u8
}

fn other_strand(sequence: &str) -> String {
    let complement = |code| char::from(CODES[usize::from(set_of(code).reverse_bits() >> 4)]);
    sequence.bytes().rev().map(complement).collect()
}
