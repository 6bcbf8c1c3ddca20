//! Finds the strands that have no error, which takes no search.

use super::{
    bases::{Base, backwards},
    labels::KnownLabels,
};
use crate::repair::{
    layout::{Packet, PacketLayout},
    packet::{Evidence, Symbol},
};

/// A fit counts if it has this many bits more than the number of places where it was looked for.
const BEYOND_CHANCE_BITS: f32 = 10.0;

/// A decoded strand.
pub(super) struct Strand {
    pub packet: Packet,
    pub symbols: Vec<Symbol>,
    /// Whether it is the reverse complement of the reads as they were given.
    pub is_opposite: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Flawless<'a> {
    pub layout: &'a PacketLayout,
    /// Of a strand.
    pub length: usize,
}

impl Flawless<'_> {
    /// The strand that takes up the bases from `start` on, in either direction.
    pub fn at(self, read: &[Base], start: usize) -> Option<Strand> {
        self.with_evidence(read, start).map(|(strand, _)| strand)
    }

    /// A strand at the start or the end of a read, and where it starts.
    pub fn at_either_end(self, read: &[Base]) -> Option<(usize, Strand)> {
        let last = read.len().checked_sub(self.length)?;
        let starts = [0].into_iter().chain((last > 0).then_some(last));
        starts.filter_map(|start| Some((start, self.at(read, start)?))).next()
    }

    /// All strands in a read, and where they start. So many places are tried that a weak code
    /// alone would pass some by chance, so the label must be a likely one too.
    pub fn anywhere(
        self,
        read: &[Base],
        labels: &KnownLabels,
    ) -> impl Iterator<Item = (usize, Strand)> {
        let least = (2.0 * self.length as f32).log2() + BEYOND_CHANCE_BITS;
        let mut next = 0;
        std::iter::from_fn(move || {
            let found = (next..read.len()).find_map(|start| {
                let (strand, evidence) = self.with_evidence(read, start)?;
                let bits = evidence.bits() + labels.favour(strand.packet.label).log2();
                (bits >= least).then_some((start, strand))
            })?;
            next = found.0 + self.length;
            Some(found)
        })
    }

    /// Whether most of a strand, from its start on, lies anywhere in some bases.
    pub fn starts_in(self, bases: &[Base]) -> bool {
        let places = (bases.len() + 1).saturating_sub(self.length * 3 / 4);
        let least = (places as f32).log2() + BEYOND_CHANCE_BITS;
        (0..places).any(|skipped| {
            let forward = self.evidence(bases[skipped..].iter().copied());
            let backward = self.evidence(backwards(&bases[..bases.len() - skipped]));
            forward.bits().max(backward.bits()) >= least
        })
    }

    fn with_evidence(self, read: &[Base], start: usize) -> Option<(Strand, Evidence)> {
        let bases = read.get(start..start + self.length)?;
        self.read(bases.iter().copied(), false).or_else(|| self.read(backwards(bases), true))
    }

    fn read(
        self,
        bases: impl Iterator<Item = Base> + Clone,
        is_opposite: bool,
    ) -> Option<(Strand, Evidence)> {
        let evidence = Some(self.evidence(bases.clone())).filter(|evidence| evidence.is_whole)?;
        let symbols: Vec<_> = bases.map(Base::symbol).collect();
        let packet = self.layout.packet(&self.layout.code.read_clean(&symbols)?.0, f32::INFINITY);
        Some((Strand { packet, symbols, is_opposite }, evidence))
    }

    fn evidence(self, bases: impl Iterator<Item = Base>) -> Evidence {
        self.layout.code.evidence(bases.map(Base::symbol))
    }
}
