//! The packets that were found for a group, and the group from them.

use std::{cmp::Reverse, collections::BTreeMap};

use super::{
    erasures::{Known, interpolate, size_for},
    impostors::impostors,
    seal::{Chain, Opened, holds_count},
    spares::Spares,
};
use crate::{
    Error, Result,
    repair::{layout::Packet, mended::Mended, packet::Edits},
};

/// More different packets than this for one point are not kept.
const MAX_RIVALS: usize = 4;

#[derive(Clone)]
struct Claim {
    packet: Box<[u8]>,
    /// How many copies or reads say so, and what they suffered.
    votes: u32,
    edits: Edits,
    is_sure: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Claims(BTreeMap<u16, Vec<Claim>>);

impl Claims {
    /// Counts `votes` for a packet, and returns whether they are its first.
    pub fn add(&mut self, packet: &Packet, votes: u32, edits: Edits) -> bool {
        self.vote(packet.label.point, &packet.bytes, votes, edits, packet.is_sure())
    }

    /// Adds what another copy of the group gave.
    pub fn add_all(&mut self, copy: &Self) {
        for (&point, rivals) in &copy.0 {
            for Claim { packet, votes, edits, is_sure } in rivals {
                self.vote(point, packet, *votes, *edits, *is_sure);
            }
        }
    }

    /// How many points have a packet.
    pub fn points(&self) -> usize {
        self.0.len()
    }

    /// Whether the two have different packets at most of the points that they share.
    pub fn contradicts(&self, other: &Self) -> bool {
        let shared = self.0.iter().filter_map(|(point, ours)| Some((ours, other.0.get(point)?)));
        let agree = |(ours, theirs): &(&Vec<Claim>, &Vec<Claim>)| {
            ours.iter().any(|our| theirs.iter().any(|their| our.packet == their.packet))
        };
        2 * shared.clone().filter(agree).count() < shared.count()
    }

    /// Whether these are packets of a group that has been opened.
    pub fn are_of(&self, group: &Opened) -> bool {
        let is_true = |(&point, rivals): (&u16, &Vec<Claim>)| {
            rivals.iter().any(|claim| group.has_packet(point, &claim.packet))
        };
        self.0.iter().any(is_true)
    }

    fn vote(&mut self, point: u16, packet: &[u8], votes: u32, edits: Edits, is_sure: bool) -> bool {
        let rivals = self.0.entry(point).or_insert_with(|| Vec::with_capacity(1));
        if let Some(claim) = rivals.iter_mut().find(|claim| *claim.packet == *packet) {
            claim.votes = claim.votes.saturating_add(votes);
            claim.edits += edits;
            claim.is_sure |= is_sure;
            return false;
        }
        if rivals.len() < MAX_RIVALS {
            rivals.push(Claim { packet: packet.into(), votes, edits, is_sure });
        }
        true
    }

    /// The chain's next group.
    pub fn open(&self, chain: &mut Chain, mended: &mut Mended, spares: Spares) -> Result<Opened> {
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
            if let Some(group) = chain.open(packets)? {
                self.account(&all, &group, mended);
                return Ok(group);
            }
        }
        Err(self.shortfall(chain.groups, spares))
    }

    /// Counts the claims that turned out true.
    fn account(&self, used: &[Known<'_>], group: &Opened, mended: &mut Mended) {
        let mut sound = 0;
        for (&point, rivals) in &self.0 {
            for claim in rivals {
                if group.has_packet(point, &claim.packet) {
                    mended.add_packet(claim.votes, claim.edits);
                    sound += 1;
                } else {
                    mended.packets_foreign += u64::from(claim.is_sure);
                }
            }
        }
        let wrong =
            used.iter().filter(|&&(point, packet)| !group.has_packet(point, packet)).count();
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

    /// How many packets the group needs, if one that says so was found.
    fn stated_need(&self) -> Option<usize> {
        let mut counts = vec![];
        for (&point, rivals) in self.0.iter().filter(|(point, _)| holds_count((**point).into())) {
            let count = |claim: &Claim| u16::from_le_bytes([claim.packet[0], claim.packet[1]]);
            counts.extend(rivals.iter().map(|claim| (point, count(claim))));
        }
        // Past the data a packet starts with anything, so it takes two that agree, or a point that
        // is surely data.
        let votes = |count: u16| counts.iter().filter(|other| other.1 == count).count();
        let is_credible = |&&(point, count): &&(u16, u16)| {
            votes(count) > 1 || point == 0 || point < 4 && self.0.len() > 8
        };
        let best = counts.iter().filter(is_credible).max_by_key(|&&(_, count)| votes(count));
        best.map(|&(_, count)| usize::from(count) + 1)
    }

    /// The same from the highest point, leaving out any that is far above all others.
    fn guessed_need(&self, spares: Spares) -> usize {
        let points: Vec<_> = self.0.keys().map(|&point| usize::from(point) + 1).collect();
        let limit =
            points.get(points.len().saturating_sub(1) / 2).map_or(0, |median| 4 * median + 64);
        spares.needed(points.into_iter().rfind(|&point| point <= limit).unwrap_or(0), true)
    }

    fn shortfall(&self, group: u64, spares: Spares) -> Error {
        let (found, stated) = (self.0.len(), self.stated_need());
        let contested = self.0.values().filter(|rivals| rivals.len() > 1).count();
        let is_pool = spares.is_pool();
        let advice = if is_pool {
            "more reads of the pool may help"
        } else {
            "the text is cut short, or has more noise or loss than it was written for"
        };
        let needed = stated.unwrap_or_else(|| self.guessed_need(spares).max(found + 1));
        let (found, cause) = if found == 0 && group == 0 {
            let cause = "the alphabet or an option is not as it was for writing, or there are far \
                         too many errors";
            (found, cause.into())
        } else if contested > 0 && contested >= found / 16 {
            let cause = "more came in different versions, so several files are mixed here";
            (found - contested, format!("{contested} {cause}"))
        } else if needed <= found {
            let cause = "some are wrong or from another file, and too few are spare to tell which";
            (found, cause.into())
        } else if stated.is_none() {
            (found, format!("those that state that number are missing, so it is a guess; {advice}"))
        } else {
            (found, advice.into())
        };
        let cause =
            if group == 0 { cause } else { format!("this is in group {}; {cause}", group + 1) };
        Error::Unrecoverable { is_pool, found: found as u64, needed: needed as u64, cause }
    }
}
