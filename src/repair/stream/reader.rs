//! Text into groups, a bounded stretch of it at a time.

use std::{collections::VecDeque, io::Read, ops::RangeInclusive};

use super::{
    runs::PacketRuns,
    sweep::{FoundPacket, Lengths, Sweep, all_clean, clean},
};
use crate::{
    Result, Stage,
    encoding::LossyDecoder,
    progress::Progress,
    repair::{
        group::{MAX_PACKETS, Opened, Spares},
        layout::PacketLayout,
        mended::Mended,
        packet::{Edits, Symbol},
        sieve::Sieve,
    },
    workers::Workers,
};

const READ_BYTES: u64 = 1 << 16;
/// What one thread takes, in packets and at most in characters, and how many such jobs are held at
/// a time. None of it depends on the number of threads, so neither does what is found.
const JOB_PACKETS: RangeInclusive<usize> = 4..=48;
const JOB_CHARACTERS: usize = 1 << 18;
const JOBS_IN_A_ROUND: usize = 16;
/// In junk, a noisy packet is looked for at every packet's length at first. The step grows by that
/// much with each so many characters, so that a wrong option on a long text fails in good time.
const CHARACTERS_FOR_A_LONGER_STEP: usize = 1 << 20;

pub(crate) struct TextReader {
    layout: PacketLayout,
    lengths: Lengths,
    workers: Workers,
    progress: Progress,
    decoder: LossyDecoder,
    sieve: Sieve,
    /// What has not been swept yet.
    text: Vec<Symbol>,
    has_ended: bool,
    /// Whether a packet should start where `text` does.
    is_in_step: bool,
    /// The characters of the rounds since a packet was last found.
    barren: usize,
    seen: Edits,
    packets: u64,
    found: VecDeque<FoundPacket>,
    runs: PacketRuns,
}

impl TextReader {
    pub fn new(layout: PacketLayout, spares: Spares, workers: Workers, progress: Progress) -> Self {
        Self {
            lengths: Lengths::of(&layout),
            workers,
            progress,
            decoder: LossyDecoder::default(),
            sieve: Sieve::new(layout.machine()),
            text: vec![],
            has_ended: false,
            is_in_step: true,
            barren: 0,
            seen: Edits::default(),
            packets: 0,
            found: VecDeque::new(),
            runs: PacketRuns::new(&layout, spares),
            layout,
        }
    }

    pub fn next_group(&mut self, source: &mut impl Read, mended: &mut Mended) -> Result<Opened> {
        loop {
            if let Some(group) = self.runs.try_open(mended)? {
                return Ok(group);
            } else if let Some(found) = self.found.pop_front() {
                self.runs.add(&found);
            } else if self.has_ended && self.text.is_empty()
                || self.barren / self.lengths.mean > MAX_PACKETS
            {
                return self.runs.open(mended);
            } else {
                self.fill(source)?;
                self.sweep_round()?;
                self.progress.report(Stage::Mending, self.packets, None);
            }
        }
    }

    /// The characters of a job.
    fn job(&self) -> usize {
        let mean = self.lengths.mean;
        mean * (JOB_CHARACTERS / mean).clamp(*JOB_PACKETS.start(), *JOB_PACKETS.end())
    }

    /// How far past a round's end its last packet may lie.
    fn overhang(&self) -> usize {
        2 * self.lengths.reach
    }

    fn fill(&mut self, source: &mut impl Read) -> Result<()> {
        let mut bytes = vec![];
        while !self.has_ended && self.text.len() < JOBS_IN_A_ROUND * self.job() + self.overhang() {
            bytes.clear();
            self.has_ended = source.by_ref().take(READ_BYTES).read_to_end(&mut bytes)? == 0;
            self.sieve.sift(self.layout.machine(), &self.decoder.decode(&bytes), &mut self.text);
            if self.has_ended {
                self.sieve.finish(self.layout.machine(), &mut self.text);
            }
        }
        Ok(())
    }

    fn sweep_round(&mut self) -> Result<()> {
        let end = if self.has_ended { self.text.len() } else { JOBS_IN_A_ROUND * self.job() };
        let mut at = 0;
        while at < end
            && let Some(found) = clean(&self.layout, &self.text, at)
        {
            (at, self.is_in_step) = (found.alignment.heard.end, true);
            self.found.push_back(found);
        }
        if at < end && (self.barren == 0 || self.has_ended || self.has_packet(end)?) {
            at = self.sweep_noise(at, end)?;
        }
        self.is_in_step = at >= end;
        self.text.drain(..at.max(end));
        self.packets += self.found.len() as u64;
        self.barren = if self.found.is_empty() { self.barren.saturating_add(end) } else { 0 };
        Ok(())
    }

    /// Returns where the last packet found ends.
    fn sweep_noise(&mut self, start: usize, end: usize) -> Result<usize> {
        let Self { layout, lengths, text, seen, is_in_step, .. } = &*self;
        let (job, overlap) = (self.job(), lengths.mean / 8);
        let sweep = |from: usize| {
            let stretch = from..end.min(from + job + overlap);
            Ok(Sweep::new(layout, *lengths, text, *seen).run(stretch, *is_in_step && from == start))
        };
        let (mut all, mut reached) = (vec![], start);
        self.workers.for_each((start..end).step_by(job), sweep, |packets| {
            for found in packets {
                if found.alignment.heard.start + lengths.mean / 2 >= reached {
                    reached = found.alignment.heard.end;
                    all.push(found);
                }
            }
            Ok(())
        })?;
        all.iter().for_each(|found| self.seen.remember(found.alignment.edits));
        self.found.extend(all);
        Ok(reached)
    }

    /// Whether a round is worth a full sweep, which is slow on junk. It sees every packet that has
    /// no errors, and most texts that have.
    fn has_packet(&self, end: usize) -> Result<bool> {
        let Self { layout, lengths, text, seen, .. } = self;
        let job = self.job();
        let step = lengths.mean * (1 + self.barren / CHARACTERS_FOR_A_LONGER_STEP);
        let probe = |from: usize| {
            let mut sweep = Sweep::new(layout, *lengths, text, *seen);
            // The last glance is into the next round, where the rest of a short text may lie.
            let mut places = (from..=from + job).rev().step_by(step);
            Ok(all_clean(layout, text, from..from + job).next().is_some()
                || sweep.scan(from).is_some()
                || places.any(|place| sweep.glance(place).is_some()))
        };
        let mut has_packet = false;
        self.workers.for_each((0..end).step_by(job), probe, |has_found| {
            has_packet |= has_found;
            Ok(())
        })?;
        Ok(has_packet)
    }
}
