//! Finds the packets in a stretch of text.
//!
//! A packet starts where the one before ended. Where that is not known, one search covers every
//! place in a packet's length, and from what it finds the sweep works back to what it skipped.

use std::ops::Range;

use crate::repair::{
    layout::{Packet, PacketLabel, PacketLayout},
    packet::{Alignment, Band, Edits, ONE, Search, Symbol, Track, Work, align},
};

/// The work that a packet gets: this, and more for each character, up to a limit that bounds memory.
const WORK: usize = 6 << 20;
const WORK_PER_CHARACTER: usize = 256;
const MAX_WORK: usize = 12 << 20;
/// A stretch may spend the work of a few packets, and of one in so many more. So a text with far
/// too much noise takes only a few times as long as one that is within the promise.
const FEW_HARD_PACKETS: usize = 6;
const ONE_HARD_IN: usize = 8;
/// A scan takes this many places at a time. Before it has a sign of a packet it gets the least
/// work, and more for each place and each character that a wrong start lasts.
const SCAN_PLACES: usize = 2048;
const LEAST_WORK: usize = 1 << 17;
const WORK_PER_PLACE: f32 = 6.0;
/// A wrong packet costs two spare ones and a missing packet one, so a fair lead is enough.
const LEAST_LEAD: f32 = 4.0;
/// Until so many errors have shown what kinds there are, a packet that fails is tried with each.
const TELLING_ERRORS: u64 = 12;
/// Working back ends after this many failures in a row.
const MAX_MISSES: usize = 2;

/// The lengths of packets, in characters.
#[derive(Clone, Copy)]
pub(super) struct Lengths {
    pub mean: usize,
    deviation: f32,
    /// More than any packet takes, with its extra characters.
    pub reach: usize,
    /// How long a guess lasts that starts at the wrong place.
    false_start: f32,
}

impl Lengths {
    /// Measures some packets.
    pub fn of(layout: &PacketLayout) -> Self {
        const SAMPLES: u16 = 32;
        let (bytes, mut path) = (vec![0; layout.packet_bytes], vec![]);
        let length = |point| {
            layout.encode(PacketLabel { point, group: 0 }, &bytes, &mut path);
            path.len() as f32
        };
        let lengths: Vec<_> = (0..SAMPLES).map(length).collect();
        let mean = lengths.iter().sum::<f32>() / f32::from(SAMPLES);
        let variance =
            lengths.iter().map(|length| (length - mean).powi(2)).sum::<f32>() / f32::from(SAMPLES);
        let deviation = (variance + mean * (layout.noise.lost + layout.noise.extra)).sqrt() + 1.0;
        let density = layout.machine().density as f32 / ONE as f32;
        let redundancy = density - 8.0 * layout.packet_bytes as f32 / mean;
        Self {
            false_start: 4.0 / density + 3.0 / redundancy,
            mean: mean as usize,
            deviation,
            reach: (1.25 * mean + 8.0 * deviation) as usize + 64,
        }
    }
}

/// A packet and its place in the text.
pub(super) struct FoundPacket {
    pub packet: Packet,
    pub alignment: Alignment,
}

/// The packet that starts at a place and has no errors.
pub(super) fn clean(layout: &PacketLayout, text: &[Symbol], start: usize) -> Option<FoundPacket> {
    let (message, length) = layout.code.read_clean(&text[start..])?;
    let alignment = Alignment { heard: start..start + length, edits: Edits::none(length) };
    Some(FoundPacket { packet: layout.packet(&message, f32::INFINITY), alignment })
}

/// The packets that start anywhere in a stretch and have no errors, in order.
pub(super) fn all_clean(
    layout: &PacketLayout,
    text: &[Symbol],
    mut stretch: Range<usize>,
) -> impl Iterator<Item = FoundPacket> {
    std::iter::from_fn(move || {
        let found = stretch.find_map(|start| clean(layout, text, start))?;
        stretch.start = found.alignment.heard.end;
        Some(found)
    })
}

pub(super) struct Sweep<'a> {
    layout: &'a PacketLayout,
    lengths: Lengths,
    text: &'a [Symbol],
    search: Search,
    /// The errors so far, which tell what kinds to expect.
    seen: Edits,
    /// The work that may be spent.
    budget: usize,
}

impl<'a> Sweep<'a> {
    pub fn new(
        layout: &'a PacketLayout,
        lengths: Lengths,
        text: &'a [Symbol],
        seen: Edits,
    ) -> Self {
        Self { layout, lengths, text, search: Search::default(), seen, budget: 0 }
    }

    /// The packets that start in a stretch, in order. One is likely at its start if `is_in_step`.
    pub fn run(&mut self, stretch: Range<usize>, mut is_in_step: bool) -> Vec<FoundPacket> {
        let (mut all, length) = (vec![], self.lengths.mean);
        self.budget = self.full_work() * (FEW_HARD_PACKETS + stretch.len() / length / ONE_HARD_IN);
        // No packet that starts before `searched` is still to be found.
        let (mut at, mut searched) = (stretch.start, stretch.start);
        let mut was_tried = is_in_step;
        while at < stretch.end {
            let found = if is_in_step { self.next(at) } else { self.scan(at) };
            match found {
                Some(found) => {
                    let heard = found.alignment.heard.clone();
                    all.extend(self.work_back(searched..heard.start, was_tried).into_iter().rev());
                    all.push(found);
                    at = heard.end.max(at + 1);
                    (searched, is_in_step, was_tried) = (at, true, true);
                }
                // At the start of a stretch, what was taken for a packet may be a call sign.
                None if is_in_step && at == stretch.start => is_in_step = false,
                None if is_in_step => (at, is_in_step) = (at + length / 2, false),
                None => at += length,
            }
        }
        all
    }

    /// A packet that starts anywhere within a packet's length from a place.
    pub fn scan(&mut self, from: usize) -> Option<FoundPacket> {
        self.scan_with(from, LEAST_WORK)
    }

    /// The same for a fraction of the work. It misses a packet that has errors near its start.
    pub fn glance(&mut self, from: usize) -> Option<FoundPacket> {
        self.scan_with(from, 0)
    }

    fn scan_with(&mut self, from: usize, least_work: usize) -> Option<FoundPacket> {
        let length = self.lengths.mean + 2 * self.lengths.deviation as usize;
        let odds = 1.0 / length as f32;
        (from..from + length).step_by(SCAN_PLACES).find_map(|first| {
            let starts = first..(from + length).min(first + SCAN_PLACES);
            let blind = WORK_PER_PLACE * starts.len() as f32 * self.lengths.false_start;
            let granted = MAX_WORK.min(least_work + blind as usize);
            let work = Work { granted, reserve: self.work() };
            self.search(starts, work, |places| Band::over(places, |_| odds).collect())
        })
    }

    fn full_work(&self) -> usize {
        MAX_WORK.min(WORK + WORK_PER_CHARACTER * self.lengths.mean)
    }

    /// What the budget allows for one packet.
    fn work(&self) -> usize {
        let least = LEAST_WORK + WORK_PER_CHARACTER / 8 * self.lengths.mean;
        (self.budget.saturating_sub(self.search.spent) / 2).max(least).min(self.full_work())
    }

    fn next(&mut self, at: usize) -> Option<FoundPacket> {
        if let Some(found) = clean(self.layout, self.text, at) {
            self.seen.remember(found.alignment.edits);
            return Some(found);
        }
        let before = at.min(4);
        self.search(at - before..at + 1, Work::of(self.work()), |places| {
            vec![Band::around(places.start + before, 1.0, 0.1)]
        })
    }

    /// The packets in a stretch that ends where one starts, last first. If the stretch's own start
    /// `was_tried`, a packet there is most likely beyond correction, and gets little work.
    fn work_back(&mut self, stretch: Range<usize>, was_tried: bool) -> Vec<FoundPacket> {
        let Lengths { mean, deviation, .. } = self.lengths;
        let (mut all, mut end, mut misses) = (vec![], stretch.end, 0);
        while misses < MAX_MISSES && end > stretch.start + mean / 2 {
            let spread = deviation * ((misses + 1) as f32).sqrt() + mean as f32 / 64.0;
            let (middle, side) = (end.saturating_sub(mean), (3.0 * spread) as usize);
            let starts = middle.saturating_sub(side)..middle + side;
            let is_repeat = was_tried && starts.contains(&stretch.start);
            let work = Work::of(self.work() / if is_repeat { 8 } else { 1 });
            let peak = middle - starts.start;
            let bell = |places: Range<usize>| {
                let distance = |place: usize| place.abs_diff(places.start + peak) as f32 / spread;
                let odds = |place| 0.4 / spread / (1.0 + distance(place).powi(2));
                Band::over(places.clone(), odds).collect()
            };
            match self.search(starts, work, bell).filter(|found| found.alignment.heard.start < end)
            {
                Some(found) => {
                    (end, misses) = (found.alignment.heard.start, 0);
                    all.push(found);
                }
                None => (end, misses) = (middle, misses + 1),
            }
        }
        all
    }

    /// `bands` gives the odds of the starts, from their places on the track.
    fn search(
        &mut self,
        starts: Range<usize>,
        work: Work,
        bands: impl Fn(Range<usize>) -> Vec<Band>,
    ) -> Option<FoundPacket> {
        let (layout, machine) = (self.layout, self.layout.machine());
        let heard =
            self.text.get(starts.start..self.text.len().min(starts.end + self.lengths.reach))?;
        if heard.len() < self.lengths.mean / 2 {
            return None;
        }
        let usual = layout.noise.given(self.seen).at_least(layout.noise.total());
        let is_new = self.seen.count() < TELLING_ERRORS && self.work() == self.full_work();
        let others = layout.noise.leanings().into_iter().filter(|_| is_new);
        for noise in [usual].into_iter().chain(others) {
            let mut track = Track::new(noise);
            let origin = track.add(machine, heard.iter().map(|&symbol| (symbol, 0.0)));
            let bands = bands(origin..origin + starts.len().min(heard.len()));
            let roots = bands.into_iter().map(|band| (&layout.code, band));
            let best = self.search.run(&track, roots, work, &|_, band| band.total()).best();
            if let Some((decoded, lead)) = best.filter(|&(_, lead)| lead >= LEAST_LEAD) {
                let sent: Vec<_> = machine.symbols_of(&decoded.path).collect();
                let in_text = |place: usize| (place + starts.start).saturating_sub(origin);
                let Range { start, end } = decoded.start.places();
                let alignment = align(&sent, self.text, in_text(start)..in_text(end).max(1));
                self.seen.remember(alignment.edits);
                return Some(FoundPacket {
                    packet: layout.packet(&decoded.message, lead),
                    alignment,
                });
            }
            if !self.search.has_trail() {
                break;
            }
        }
        None
    }
}
