//! Sorts the packets of a text into its groups, which may come damaged, and more than once.
//!
//! A label holds a group's number only modulo four. So packets are kept in *runs*: those that came
//! one after another with the same number. Runs that do not contradict each other may be copies of
//! one group, and are tried together. The group's hash has the last word.

use std::borrow::Cow;

use super::sweep::FoundPacket;
use crate::{
    Error, Result,
    repair::{
        group::{Chain, Claims, MAX_PACKETS, Opened, Spares},
        layout::PacketLayout,
        mended::Mended,
    },
};

/// A run is over when this many packets in a row are of other groups. Fewer could be wrong labels.
const PACKETS_OF_THE_NEXT: usize = 16;
/// A run of this many packets is also over when its points start again, since what follows may be
/// another group. A shorter text has only one group.
const LONG_RUN: usize = 1024;
/// While a group waits for another copy, this many packets of it and of later groups are held.
const MAX_HELD_PACKETS: usize = 8 * MAX_PACKETS;
/// A run that is still held this many groups later was a copy of an earlier group.
const MAX_HELD_GROUPS: u64 = 16;

#[derive(Default)]
struct ArrivingRun {
    claims: Claims,
    last_point: u16,
    /// The packets of other groups since its last one.
    others: usize,
}

struct HeldRun {
    claims: Claims,
    label: usize,
    /// How many groups had been opened when it ended.
    since: u64,
    /// Whether it has been tried as the group that is due.
    is_tried: bool,
}

pub(super) struct PacketRuns {
    /// By the group in the label.
    arriving: Vec<ArrivingRun>,
    /// The oldest first.
    held: Vec<HeldRun>,
    chain: Chain,
    spares: Spares,
    /// Why the group that is due could not be opened so far.
    shortfall: Option<Error>,
}

impl PacketRuns {
    pub fn new(layout: &PacketLayout, spares: Spares) -> Self {
        Self {
            arriving: (0..layout.groups()).map(|_| ArrivingRun::default()).collect(),
            held: vec![],
            chain: Chain::new(layout.packet_bytes),
            spares,
            shortfall: None,
        }
    }

    pub fn add(&mut self, FoundPacket { packet, alignment }: &FoundPacket) {
        let (own, point) = (packet.label.group, packet.label.point);
        for label in 0..self.arriving.len() {
            let run = &mut self.arriving[label];
            run.others = if label == own { 0 } else { run.others + 1 };
            let is_left = run.others.min(run.claims.points()) >= PACKETS_OF_THE_NEXT;
            let starts_again = label == own && packet.is_sure() && point < run.last_point;
            if is_left || starts_again && run.claims.points() >= LONG_RUN {
                self.end_run(label);
            }
        }
        let run = &mut self.arriving[own];
        run.claims.add(packet, 1, alignment.edits);
        if packet.is_sure() {
            run.last_point = point;
        }
    }

    /// The next group, if the runs that have ended are enough for it.
    pub fn try_open(&mut self, mended: &mut Mended) -> Result<Option<Opened>> {
        let due = self.chain.groups as usize % self.arriving.len();
        while let Some(at) = self.held.iter().position(|run| run.label == due && !run.is_tried) {
            self.held[at].is_tried = true;
            if let Some(group) = self.try_run(at, mended)? {
                self.held.retain(|run| run.label != due || !run.claims.are_of(&group));
                self.held.retain(|run| run.since + MAX_HELD_GROUPS > self.chain.groups);
                self.held.iter_mut().for_each(|run| run.is_tried = false);
                self.shortfall = None;
                return Ok(Some(group));
            }
        }
        while self.held.iter().map(|run| run.claims.points()).sum::<usize>() > MAX_HELD_PACKETS {
            self.held.pop();
        }
        Ok(None)
    }

    /// The next group, when no more packets will come.
    pub fn open(&mut self, mended: &mut Mended) -> Result<Opened> {
        (0..self.arriving.len()).for_each(|label| self.end_run(label));
        match (self.try_open(mended)?, self.shortfall.take()) {
            (Some(group), _) => Ok(group),
            (None, Some(shortfall)) => Err(shortfall),
            (None, None) => Claims::default().open(&mut self.chain, mended, self.spares),
        }
    }

    fn end_run(&mut self, label: usize) {
        let ArrivingRun { claims, .. } = std::mem::take(&mut self.arriving[label]);
        if claims.points() > 0 {
            self.held.push(HeldRun { claims, label, since: self.chain.groups, is_tried: false });
        }
    }

    /// Tries a run with those that may be its copies.
    fn try_run(&mut self, at: usize, mended: &mut Mended) -> Result<Option<Opened>> {
        for used in self.choices(at) {
            let mut claims = Cow::Borrowed(&self.held[at].claims);
            used[1..].iter().for_each(|&copy| claims.to_mut().add_all(&self.held[copy].claims));
            match claims.open(&mut self.chain, mended, self.spares) {
                Ok(group) => return Ok(Some(group)),
                Err(error @ Error::Unrecoverable { found, needed, .. }) => {
                    // Any other failure after the first is most likely that of another group.
                    if self.shortfall.is_none() || used.len() > 1 && found < needed {
                        self.shortfall = Some(error);
                    }
                }
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }

    /// The sets of runs to try, each starting with this one. A run that shares no point with the
    /// others may be another group, so each is left out in turn before all are tried together.
    fn choices(&self, at: usize) -> Vec<Vec<usize>> {
        let mut all = vec![at];
        for (other_at, other) in self.held.iter().enumerate() {
            let fits = |&copy: &usize| !self.held[copy].claims.contradicts(&other.claims);
            if other_at != at && other.label == self.held[at].label && all.iter().all(fits) {
                all.push(other_at);
            }
        }
        let mut choices = vec![vec![at]];
        choices.extend((1..all.len()).map(|out| [&all[..out], &all[out + 1..]].concat()));
        choices.push(all);
        choices.dedup();
        choices
    }
}
