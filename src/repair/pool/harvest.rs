//! The strands that have been found so far, and the file from them.
//!
//! A tube may hold several files' pools. Named primers choose among them, yet cost no strand: all
//! strands are kept, ranked by the primers that their reads had, and the file that is given must
//! be the one that the best rank belongs to.

use std::collections::BTreeMap;

use super::{
    cut::{PieceKind, Sides},
    held::{HeldPieces, MAX_PIECES, Packed},
    intake::{Census, Pieces},
    labels::KnownLabels,
};
use crate::{
    Result,
    repair::{
        group::{Chain, Claims, MAX_PACKETS, Spares},
        layout::{Packet, PacketLabel},
        mended::{Mended, Reads},
        packet::Edits,
    },
};

/// The bytes that a pool carries, and the report.
pub(super) type Contents = (Vec<u8>, Mended);

pub(super) struct Harvest {
    /// By the number of the label, and the packet's bytes.
    strands: BTreeMap<(usize, Box<[u8]>), Support>,
    pub sure: KnownLabels,
    pub held: HeldPieces,
    /// The pieces that are held for having come flawless.
    flawless: Vec<(u32, PacketLabel)>,
    pub census: Census,
    /// What the reads with errors suffered.
    pub seen: Edits,
    length: usize,
    packet_bytes: usize,
    spares: Spares,
}

/// The reads of a strand.
#[derive(Default, Clone, Copy)]
pub(super) struct Support {
    pub reads: u32,
    pub edits: Edits,
    /// The sums of their [`Sides`].
    named: u32,
    foreign: u32,
    is_sure: bool,
}

/// What the reads of a strand had beside it, from the best sign that it is of the pool to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum PrimerRank {
    NamedPrimers,
    Nothing,
    OneNamedPrimer,
    SomethingElse,
}

impl Support {
    pub fn add_read(&mut self, edits: Edits, Sides { named, foreign }: Sides) {
        let (named, foreign) = (named.into(), foreign.into());
        self.add(Self { reads: 1, edits, named, foreign, is_sure: false });
    }

    fn add(&mut self, other: Self) {
        self.reads = self.reads.saturating_add(other.reads);
        self.edits += other.edits;
        self.named = self.named.saturating_add(other.named);
        self.foreign = self.foreign.saturating_add(other.foreign);
        self.is_sure |= other.is_sure;
    }

    fn rank(&self) -> PrimerRank {
        match (self.named, self.foreign) {
            (0, 0) => PrimerRank::Nothing,
            (0, _) => PrimerRank::SomethingElse,
            // Noise hides a primer now and then.
            (named, foreign) if foreign <= named / 3 => PrimerRank::NamedPrimers,
            _ => PrimerRank::OneNamedPrimer,
        }
    }
}

impl Harvest {
    pub fn new(groups: usize, length: usize, packet_bytes: usize, spares: Spares) -> Self {
        Self {
            strands: BTreeMap::new(),
            sure: KnownLabels::new(groups),
            held: HeldPieces::new(MAX_PIECES),
            flawless: vec![],
            census: Census::default(),
            seen: Edits::default(),
            length,
            packet_bytes,
            spares,
        }
    }

    pub fn add_pieces(&mut self, Pieces { flawless, others, census }: Pieces) {
        for (packet, sides, piece) in flawless {
            let (label, mut support) = (packet.label, Support::default());
            support.add_read(Edits::none(self.length), sides);
            let number = self.add(packet, support, &piece);
            self.flawless.extend(number.map(|number| (number, label)));
        }
        others.iter().for_each(|piece| _ = self.held.add(piece));
        self.census += census;
    }

    /// Adds reads of a strand. Once the strand is sure, its `flawless` bases are held, and their
    /// number is returned.
    pub fn add(&mut self, packet: Packet, support: Support, flawless: &Packed) -> Option<u32> {
        let (label, is_sure) = (packet.label, packet.is_sure());
        let known = self.strands.entry((label.number(), packet.bytes.into())).or_default();
        let is_newly_sure = is_sure && !known.is_sure;
        known.add(Support { is_sure, ..support });
        is_newly_sure.then(|| {
            self.sure.add(label);
            self.held.add(flawless)
        })?
    }

    /// How many different strands there are.
    pub fn count(&self) -> usize {
        self.strands.len()
    }

    /// An error near a strand's end can turn it into another, but hardly into one that the pool
    /// has. So a flawless piece with an unlikely label is decoded again, as one with errors.
    pub fn doubt_strays(&mut self) {
        for (number, label) in std::mem::take(&mut self.flawless) {
            if self.sure.favour(label) < 1.0 {
                self.held.set_kind(number, PieceKind::Likely);
            }
        }
    }

    /// All the bytes of the pool, if there are enough strands.
    pub fn open(&self) -> Result<Contents> {
        let mut counts = BTreeMap::new();
        for (&(number, _), support) in &self.strands {
            *counts.entry(support.rank()).or_insert(0) +=
                usize::from(self.is_sure(number, support));
        }
        // One strand alone may be chance.
        let best = counts.iter().find(|(_, count)| **count > 1).map(|(&rank, _)| rank);
        let worst = self.worst_rank();
        let best = best.unwrap_or(worst).min(worst);
        let wider = counts.into_keys().rev().filter(|&rank| best < rank && rank <= worst);

        // The widest try has the most strands to report, unless those are of another file.
        let mut failure = None;
        for rank in wider {
            match self.open_up_to(rank) {
                Ok((first, contents)) if self.belongs(best, &first) => return Ok(contents),
                Ok(_) => failure = None,
                Err(error) => _ = failure.get_or_insert(error),
            }
        }
        let (_, (bytes, mut mended)) = self.open_up_to(best).map_err(|it| failure.unwrap_or(it))?;
        if best == PrimerRank::SomethingElse {
            mended.flaw =
                Some("these strands lie beside other sequences than the named primers".into());
        }
        Ok((bytes, mended))
    }

    /// The worst rank that may be of the pool, by what all the reads had.
    fn worst_rank(&self) -> PrimerRank {
        const SURELY_PRESENT: u64 = 4;
        let is_undecoded = self.strands.values().all(|support| support.named < 2);
        if self.census.with_both_primers >= SURELY_PRESENT && is_undecoded {
            PrimerRank::NamedPrimers
        } else if self.census.is_of_another_pool() {
            PrimerRank::Nothing
        } else {
            PrimerRank::SomethingElse
        }
    }

    /// Uses the strands of a rank and better. Also returns the packets of the first group.
    fn open_up_to(&self, widest: PrimerRank) -> Result<(Vec<u8>, Contents)> {
        let (mut chain, mut bytes, mut first) = (Chain::new(self.packet_bytes), vec![], None);
        let reads = Some(Reads { used: 0, foreign: self.census.reads });
        let mut mended = Mended { reads, ..Mended::default() };
        loop {
            let claims = self.claims(chain.groups as usize, widest);
            let group = claims.open(&mut chain, &mut mended, self.spares)?;
            bytes.extend(group.contents);
            let packets = first.take().unwrap_or(group.packets);
            if group.is_last {
                return Ok((packets, (bytes, mended)));
            }
            first = Some(packets);
        }
    }

    /// Where strands have the same label, a sure one displaces those of a worse rank.
    fn claims(&self, group: usize, widest: PrimerRank) -> Claims {
        let (strands, mut claims) = (self.in_group(group).collect::<Vec<_>>(), Claims::default());
        for rivals in strands.chunk_by(|a, b| a.0 == b.0) {
            let sure = rivals.iter().filter(|(.., support)| support.is_sure);
            let worst = sure.map(|(.., support)| support.rank()).fold(widest, PrimerRank::min);
            for &(point, bytes, support) in rivals.iter().filter(|it| it.2.rank() <= worst) {
                let lead = if support.is_sure { f32::INFINITY } else { 0.0 };
                let packet =
                    Packet { label: PacketLabel { point, group }, bytes: bytes.into(), lead };
                claims.add(&packet, support.reads, support.edits);
            }
        }
        claims
    }

    /// Whether most sure strands of a rank are among the packets of the first group.
    fn belongs(&self, rank: PrimerRank, packets: &[u8]) -> bool {
        let of_rank = self.in_group(0).filter(|&(point, _, support)| {
            support.rank() == rank && self.is_sure(point.into(), support)
        });
        let (mut agree, mut all) = (0, 0);
        for (point, bytes, _) in of_rank {
            let truth = packets.chunks(self.packet_bytes).nth(point.into());
            (agree, all) = (agree + usize::from(truth == Some(bytes)), all + 1);
        }
        2 * agree >= all
    }

    fn is_sure(&self, number: usize, support: &Support) -> bool {
        let label = PacketLabel { point: number as u16, group: number / MAX_PACKETS };
        support.is_sure && self.sure.favour(label) >= 1.0
    }

    /// Each strand's point, bytes and reads.
    fn in_group(&self, group: usize) -> impl Iterator<Item = (u16, &[u8], &Support)> {
        let first_of = |group: usize| (group * MAX_PACKETS, Box::default());
        let strands = self.strands.range(first_of(group)..first_of(group + 1));
        strands.map(|((number, bytes), support)| (*number as u16, &**bytes, support))
    }
}
