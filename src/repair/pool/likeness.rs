//! How alike two reads must be to be of one strand.

use super::{bases::Base, pattern::Snippet};
use crate::repair::{
    layout::{PacketLabel, PacketLayout},
    packet::ONE,
};

const SAMPLES: u16 = 512;
/// Standard deviations below what chance gives.
const CERTAINTY: f32 = 5.0;
const LEAST_BASES: usize = 16;

/// What strands have in common by chance, which is far more in some alphabets than in others.
#[derive(Clone, Copy)]
pub(super) struct Likeness {
    /// The mean and the variance of the edits between two strands, for each base.
    mean: f32,
    variance: f32,
    /// Bits for each base.
    density: f32,
}

impl Likeness {
    /// Measures some strands.
    pub fn of(layout: &PacketLayout) -> Self {
        let (bytes, mut path) = (vec![0; layout.packet_bytes], vec![]);
        let strand = |point| {
            layout.encode(PacketLabel { point, group: 0 }, &bytes, &mut path)?;
            let mut text = String::new();
            layout.machine().spell(&path, &mut text);
            Some(Base::parse(&text))
        };
        let strands: Vec<_> = (0..SAMPLES).filter_map(strand).collect();
        // Neighbouring points start alike, so the strands are taken from their ends.
        let compare = |pair: &[Vec<Base>]| {
            let pattern = Snippet::new(pair[0].iter().rev().copied());
            (
                pattern.find_at_start(pair[1].iter().rev().map(|base| base.code())).edits as f32,
                pattern.len as f32,
            )
        };
        let pairs: Vec<_> = strands.windows(2).map(compare).collect();
        let bases: f32 = pairs.iter().map(|pair| pair.1).sum();
        let mean = pairs.iter().map(|pair| pair.0).sum::<f32>() / bases;
        let squares: f32 = pairs.iter().map(|(edits, bases)| (edits - mean * bases).powi(2)).sum();
        let density = layout.machine().density as f32 / ONE as f32;
        Self { mean, variance: squares / bases, density }
    }

    /// A length of words that few places among so many bases share by chance. It is no longer than
    /// that, since errors break words.
    pub fn word_among(self, bases: usize) -> usize {
        (((bases as f32).log2().max(18.0) / self.density) as usize).min(16)
    }

    /// Whether so few edits in so many bases are no chance.
    pub fn is_telling(self, edits: usize, bases: usize) -> bool {
        let most = self.mean * bases as f32 - CERTAINTY * (self.variance * bases as f32).sqrt();
        bases >= LEAST_BASES && edits as f32 <= most
    }
}
