//! What has been made of a pool's reads so far.

use super::{
    bases::Base,
    cluster::Member,
    labels::Labels,
    strand::{Effort, Oriented, StrandDecoder},
    tally::Tally,
};
use crate::{
    Result,
    repair::{
        group::{Chain, Claims, Spares},
        layout::{Label, Layout, Packet},
        mended::{Mended, Reads},
        packet::{Edits, Search},
    },
};

/// What is left of a cluster is taken apart if it is this many times what one strand explained.
const TANGLE: usize = 16;

pub(super) struct Harvest {
    /// By group.
    claims: Vec<Claims>,
    spares: Spares,
    pub sure: Labels,
    pub tally: Tally,
    /// What the reads with errors suffered.
    pub seen: Edits,
    pub kept: Kept,
}

/// The reads with errors, and one without for each strand that has one.
#[derive(Default)]
pub(super) struct Kept {
    pub reads: Vec<Box<[Base]>>,
    /// Of each read that has no error.
    pub labels: Vec<Option<Label>>,
}

/// The strand that was found in a cluster.
pub(super) struct Found {
    packet: Packet,
    /// How many reads with errors are of it, and what they suffered.
    reads: u32,
    edits: Edits,
    /// The reads of other strands, which came into the cluster by chance.
    rest: Vec<Member>,
}

impl Harvest {
    pub fn new(groups: usize, spares: Spares) -> Self {
        Self {
            claims: (0..groups).map(|_| Claims::default()).collect(),
            spares,
            sure: Labels::new(groups),
            tally: Tally::default(),
            seen: Edits::default(),
            kept: Kept::default(),
        }
    }

    /// Adds a read, with its packet if it is an unharmed strand of `length` bases.
    pub fn add_read(&mut self, read: Box<[Base]>, packet: Option<Packet>, length: usize) {
        if packet.as_ref().is_none_or(|packet| self.add(packet, 1, Edits::none(length))) {
            self.kept.reads.push(read);
            self.kept.labels.push(packet.map(|packet| packet.label));
        }
    }

    /// An error near a strand's end can turn it into another, but hardly one that the pool has.
    pub fn doubt_strays(&mut self) {
        for label in &mut self.kept.labels {
            label.take_if(|label| self.sure.favour(*label) < 1.0);
        }
    }

    /// Adds a cluster's strand, and returns the clusters that are left of it.
    pub fn add_cluster(&mut self, Found { packet, reads, edits, rest }: Found) -> Vec<Vec<Member>> {
        self.add(&packet, reads, edits);
        self.seen += edits;
        let size = if rest.len() > TANGLE * (reads as usize + 1) { 1 } else { rest.len().max(1) };
        rest.chunks(size).map(Vec::from).collect()
    }

    /// Returns whether the packet is new.
    fn add(&mut self, packet: &Packet, reads: u32, edits: Edits) -> bool {
        let is_new = self.claims[packet.label.group].add(packet, reads, edits);
        if is_new && packet.is_sure() {
            self.sure.add(packet.label);
        }
        is_new
    }

    /// All the bytes of the pool, if there are enough strands.
    pub fn open(&self, layout: &Layout) -> Result<(Vec<u8>, Mended)> {
        let (mut chain, mut bytes) = (Chain::new(layout.packet_bytes), vec![]);
        let mut mended = Mended {
            reads: Some(Reads { used: 0, foreign: self.tally.given }),
            ..Mended::default()
        };
        let none = Claims::default();
        loop {
            let claims = self.claims.get(chain.groups as usize).unwrap_or(&none);
            let group = claims.open(&mut chain, &mut mended, self.spares)?;
            bytes.extend(group.contents);
            if group.is_last {
                return Ok((bytes, mended));
            }
        }
    }
}

impl Kept {
    pub fn is_clean(&self, member: &Member) -> bool {
        self.labels[member.read as usize].is_some()
    }

    pub fn decode(
        &self,
        decoder: &StrandDecoder<'_>,
        members: &[Member],
        effort: Effort,
        search: &mut Search,
    ) -> Option<Found> {
        let orient =
            |member: &Member| Oriented::new(&self.reads[member.read as usize], member.is_flipped);
        let (clean, noisy): (Vec<_>, Vec<_>) = members.iter().partition(|m| self.is_clean(m));
        let reads: Vec<_> = noisy.iter().map(orient).collect();
        let known = clean.first().and_then(|member| decoder.clean(&orient(member).bases));
        let strand = known.or_else(|| decoder.decode(&reads, effort, search))?;
        let (mut edits, mut rest) = (Edits::default(), vec![]);
        for (member, read) in noisy.into_iter().zip(&reads) {
            match decoder.edits(&strand, read) {
                Some(suffered) => edits += suffered,
                None => rest.push(member),
            }
        }
        let used = (reads.len() - rest.len()) as u32;
        if clean.is_empty() && used == 0 {
            // The same strand would be found again.
            rest.clear();
        } else if !rest.is_empty() {
            rest.extend(clean.into_iter().skip(1));
        }
        Some(Found { packet: strand.packet, reads: used, edits, rest })
    }
}
