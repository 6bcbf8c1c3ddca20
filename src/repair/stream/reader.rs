//! Text into groups, a bounded stretch of it at a time.

use std::{collections::VecDeque, io::Read, ops::RangeInclusive};

use encoding_rs::{Decoder, UTF_8};

use super::sweep::{Found, Lengths, Sweep, clean};
use crate::{
    Result, Stage,
    encoding::likely_utf16,
    progress::Progress,
    repair::{
        group::{Chain, Claims, MAX_PACKETS, Opened, Spares},
        layout::Layout,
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
/// A group is over when this many packets in a row are of others.
const PACKETS_OF_THE_NEXT: usize = 16;

pub(crate) struct TextReader {
    layout: Layout,
    spares: Spares,
    lengths: Lengths,
    workers: Workers,
    progress: Progress,
    decoder: Option<Decoder>,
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
    found: VecDeque<Found>,
    /// By the group in the label.
    claims: Vec<Claims>,
    chain: Chain,
}

impl TextReader {
    pub fn new(layout: Layout, spares: Spares, workers: Workers, progress: Progress) -> Self {
        Self {
            lengths: Lengths::of(&layout),
            spares,
            workers,
            progress,
            decoder: None,
            sieve: Sieve::new(layout.machine()),
            text: vec![],
            has_ended: false,
            is_in_step: true,
            barren: 0,
            seen: Edits::default(),
            packets: 0,
            found: VecDeque::new(),
            claims: (0..layout.groups()).map(|_| Claims::default()).collect(),
            chain: Chain::new(layout.packet_bytes),
            layout,
        }
    }

    pub fn next_group(&mut self, source: &mut impl Read, mended: &mut Mended) -> Result<Opened> {
        let current = self.chain.groups as usize % self.claims.len();
        let mut others = 0;
        while others < PACKETS_OF_THE_NEXT {
            if let Some(Found { packet, alignment }) = self.found.pop_front() {
                self.claims[packet.label.group].add(&packet, 1, alignment.edits);
                others = if packet.label.group == current { 0 } else { others + 1 };
            } else if self.has_ended && self.text.is_empty()
                || self.barren / self.lengths.mean > MAX_PACKETS
            {
                break;
            } else {
                self.fill(source)?;
                self.sweep_round()?;
                self.progress.report(Stage::Mending, self.packets, None);
            }
        }
        std::mem::take(&mut self.claims[current]).open(&mut self.chain, mended, self.spares)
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
        let (mut bytes, mut characters) = (vec![], String::new());
        while !self.has_ended && self.text.len() < JOBS_IN_A_ROUND * self.job() + self.overhang() {
            bytes.clear();
            self.has_ended = source.by_ref().take(READ_BYTES).read_to_end(&mut bytes)? == 0;
            let decoder = self
                .decoder
                .get_or_insert_with(|| likely_utf16(&bytes).unwrap_or(UTF_8).new_decoder());
            characters.clear();
            characters.reserve(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
            _ = decoder.decode_to_string(&bytes, &mut characters, self.has_ended);
            self.sieve.sift(self.layout.machine(), &characters, &mut self.text);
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
        if at < end && (self.barren == 0 || self.has_ended || self.shows_life(end)?) {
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

    /// Searching junk is slow, so after a whole round of it only samples are searched.
    fn shows_life(&self, end: usize) -> Result<bool> {
        let Self { layout, lengths, text, seen, .. } = self;
        let job = self.job();
        let probe = |jobs: usize| {
            let from = end - jobs * job - lengths.mean;
            Ok(Sweep::new(layout, *lengths, text, *seen).scan(from).is_some())
        };
        let mut is_alive = false;
        self.workers.for_each(0..JOBS_IN_A_ROUND, probe, |has_found| {
            is_alive |= has_found;
            Ok(())
        })?;
        Ok(is_alive)
    }
}
