//! The packets that were found for a group, and the group from them.

use std::{cmp::Reverse, collections::BTreeMap};

use super::{
    erasures::{Known, interpolate, size_for},
    impostors::impostors,
    seal::{Chain, Opened, holds_count},
};
use crate::{
    Error, Result,
    repair::{layout::Packet, mended::Mended, packet::Edits},
};

/// More different packets than this for one point are not kept.
const MAX_RIVALS: usize = 4;

struct Claim {
    packet: Box<[u8]>,
    /// How many copies or reads say so, and what they suffered.
    votes: u32,
    edits: Edits,
    is_sure: bool,
}

#[derive(Default)]
pub(crate) struct Claims(BTreeMap<u16, Vec<Claim>>);

impl Claims {
    /// Counts `votes` for a packet, and returns whether they are its first.
    pub fn add(&mut self, packet: &Packet, votes: u32, edits: Edits) -> bool {
        let rivals = self.0.entry(packet.label.point).or_insert_with(|| Vec::with_capacity(1));
        let is_sure = packet.is_sure();
        if let Some(claim) = rivals.iter_mut().find(|claim| *claim.packet == *packet.bytes) {
            claim.votes = claim.votes.saturating_add(votes);
            claim.edits += edits;
            claim.is_sure |= is_sure;
            return false;
        }
        if rivals.len() < MAX_RIVALS {
            rivals.push(Claim { packet: packet.bytes[..].into(), votes, edits, is_sure });
        }
        true
    }

    /// The chain's next group. `advice` says what may help if there are too few packets.
    pub fn open(&self, chain: &mut Chain, mended: &mut Mended, advice: &str) -> Result<Opened> {
        let all = self.winners();
        let without = |left_out: &dyn Fn(usize) -> bool| -> Vec<_> {
            (0..all.len()).filter(|&at| !left_out(at)).map(|at| all[at]).collect()
        };
        let consistent = || {
            let wrong = impostors(&all).unwrap_or_default();
            without(&|at| wrong.binary_search(&at).is_ok())
        };
        // Leaving a packet out costs half as much as finding it wrong.
        let sure = || without(&|at| self.0[&all[at].0].iter().all(|claim| !claim.is_sure));
        // Where a smaller file is mixed in, it contests only the lowest points.
        let agreed = || without(&|at| self.0[&all[at].0].len() > 1);
        let fewer = [&consistent as &dyn Fn() -> _, &sure, &agreed].into_iter().map(|some| some());
        let choices = [all.clone()].into_iter().chain(fewer.filter(|some| some.len() < all.len()));
        for known in choices.filter(|known| !known.is_empty()) {
            let packets = interpolate(&known, chain.packet_bytes, size_for(&all));
            if let Some(group) = chain.open(&packets)? {
                self.account(&all, &packets, &group, mended);
                return Ok(group);
            }
        }
        Err(self.shortfall(chain.groups, advice))
    }

    /// Counts the claims that turned out true.
    fn account(&self, used: &[Known<'_>], packets: &[u8], group: &Opened, mended: &mut Mended) {
        let truth = |point: u16, packet: &[u8]| {
            packets.chunks(packet.len()).nth(point.into()) == Some(packet)
        };
        let mut sound = 0;
        for (&point, rivals) in &self.0 {
            if let Some(claim) = rivals.iter().find(|claim| truth(point, &claim.packet)) {
                mended.add_packet(claim.votes, claim.edits);
                sound += 1;
            }
        }
        let wrong = used.iter().filter(|&&(point, packet)| !truth(point, packet)).count();
        mended.add_group(group.sent, sound, group.needed + wrong);
    }

    /// For each point, the packet that has more support than any other.
    fn winners(&self) -> Vec<Known<'_>> {
        // Chance packets have any point, and real ones fill the lowest.
        let is_sure = |rivals: &[Claim]| rivals.iter().any(|claim| claim.is_sure);
        let last_sure = self.0.iter().rev().find(|(_, rivals)| is_sure(rivals));
        let limit =
            last_sure.map_or(u16::MAX, |(&point, _)| point.saturating_add(64).saturating_mul(2));
        let support = |claim: &Claim| (claim.is_sure, claim.votes);
        let winners = self.0.range(..=limit).filter_map(|(&point, rivals)| {
            let best = rivals.iter().min_by_key(|claim| Reverse(support(claim)))?;
            let equals = rivals.iter().filter(|claim| support(claim) == support(best)).count();
            (equals == 1).then_some((point, &*best.packet))
        });
        winners.collect()
    }

    fn shortfall(&self, group: u64, advice: &str) -> Error {
        let known = self.winners();
        let counted = known.iter().filter(|&&(point, _)| holds_count(point.into()));
        let counts: Vec<_> =
            counted.map(|&(point, p)| (point, u16::from_le_bytes([p[0], p[1]]))).collect();
        // Past the data a packet starts with anything, so there it takes two that agree.
        let is_credible = |&&(point, count): &&(u16, u16)| {
            point < 4 || counts.iter().filter(|other| other.1 == count).count() > 1
        };
        let stated = counts.iter().find(is_credible).map(|&(_, count)| u64::from(count) + 1);
        let found = known.len() as u64;
        let contested = self.0.values().filter(|rivals| rivals.len() > 1).count();

        let cause = if self.0.is_empty() && group == 0 {
            "the alphabet or an option is not as it was for writing, or the noise is far too much"
                .into()
        } else if contested > 0 && contested >= self.0.len() / 16 {
            format!("{contested} came in different versions, so more than one file is mixed here")
        } else if stated.is_some_and(|needed| needed <= found) {
            "some of them are wrong or from another file, and there are too few to tell which"
                .into()
        } else if stated.is_none() {
            format!("it may take many more, as those that say how many are missing too; {advice}")
        } else {
            advice.into()
        };
        let cause =
            if group == 0 { cause } else { format!("this is in group {}; {cause}", group + 1) };
        Error::Unrecoverable { found, needed: stated.unwrap_or(0).max(found + 1), cause }
    }
}
