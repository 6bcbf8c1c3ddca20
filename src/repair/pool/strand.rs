//! The strand that some reads are of.

use super::{
    bases::{Base, other_strand},
    consensus::consensus,
    flawless::{Flawless, Strand},
    labels::KnownLabels,
    likeness::Likeness,
    pattern::Snippet,
};
use crate::repair::{
    layout::PacketLayout,
    packet::{Band, Edits, Noise, ONE, Path, Search, Track, Work, align, decode_jointly},
};

/// A wrong strand costs two spare ones and a missing strand one, so a fair lead is enough.
const LEAST_LEAD: f32 = 2.0;
/// How many bases a read may lack at its start, or have beyond what its length suggests.
const LOOSE_BASES: usize = 12;
/// Reads are lined up by so many of their first bases, if they match with so many edits.
const LANDMARK_BASES: usize = 48;
const LANDMARK_EDITS: usize = 18;

/// How hard to try.
#[derive(Clone, Copy)]
pub(super) struct StrandEffort {
    /// How many reads are decoded together, and with how wide a beam.
    pub together: usize,
    pub width: usize,
    /// How many are then tried alone, and with how much work.
    pub alone: usize,
    pub work: usize,
}

/// A read, turned so as to agree with the others of its cluster.
#[derive(Clone)]
pub(super) struct Oriented {
    pub bases: Vec<Base>,
    /// If so it ends with one end of the strand, and if not it starts with one.
    pub is_turned: bool,
}

impl Oriented {
    pub fn new(read: Vec<Base>, is_turned: bool) -> Self {
        Self { bases: if is_turned { other_strand(&read) } else { read }, is_turned }
    }

    fn turned(&self) -> Self {
        Self { bases: other_strand(&self.bases), is_turned: !self.is_turned }
    }
}

pub(super) struct StrandDecoder<'a> {
    pub layout: &'a PacketLayout,
    pub length: usize,
    pub likeness: Likeness,
    pub labels: &'a KnownLabels,
    /// What the reads seem to have suffered.
    pub noise: Noise,
}

impl StrandDecoder<'_> {
    pub fn flawless(&self) -> Flawless<'_> {
        Flawless { layout: self.layout, length: self.length }
    }

    /// Tries the reads together, then what they agree on, then a few of them alone.
    pub fn decode(
        &self,
        reads: &[Oriented],
        effort: StrandEffort,
        search: &mut Search,
    ) -> Option<Strand> {
        if reads.len() > 1 {
            let some = &reads[..reads.len().min(effort.together)];
            let fragments =
                some.iter().filter(|read| 5 * read.bases.len() < 4 * self.length).count();
            let together = || self.together(some, effort.width);
            let mut agreed =
                || self.agreed(&reads[..reads.len().min(2 * effort.together)], effort.work, search);
            let strand = if 2 * fragments > some.len() {
                agreed().or_else(together)
            } else {
                together().or_else(agreed)
            };
            if strand.is_some() {
                return strand;
            }
        }
        reads.iter().take(effort.alone).find_map(|read| self.alone(read, effort.work, search))
    }

    /// Decodes reads jointly, as the strand and as its reverse complement.
    fn together(&self, reads: &[Oriented], width: usize) -> Option<Strand> {
        let decode = |reads: &[Oriented], is_opposite: bool| {
            let favour = |path: &[u16]| self.favour(path);
            let (path, lead) =
                decode_jointly(&self.layout.code, &self.line_up(reads), width, &favour)?;
            (lead >= LEAST_LEAD).then(|| self.strand(&path, lead, is_opposite))?
        };
        let first = decode(reads, false);
        if first.as_ref().is_some_and(|strand| strand.packet.is_sure()) {
            return first;
        }
        let second = decode(&reads.iter().map(Oriented::turned).collect::<Vec<_>>(), true);
        first.into_iter().chain(second).max_by(|a, b| a.packet.lead.total_cmp(&b.packet.lead))
    }

    /// Decodes the consensus of some reads.
    fn agreed(&self, reads: &[Oriented], work: usize, search: &mut Search) -> Option<Strand> {
        let all: Vec<_> = reads.iter().map(|read| &read.bases[..]).collect();
        let agreed = Oriented { bases: consensus(&all, 2 * self.length), is_turned: false };
        let flawless = self.flawless().anywhere(&agreed.bases, self.labels).next();
        let decoder = Self { noise: Noise::even(self.noise.total() / 2.0), ..*self };
        flawless.map(|(_, strand)| strand).or_else(|| decoder.alone(&agreed, work, search))
    }

    /// What a read suffered, if it is of a strand.
    pub fn edits(&self, strand: &Strand, read: &Oriented) -> Option<Edits> {
        // Both are taken from the end at which the read is known to start.
        let symbol =
            |base: &Base| if strand.is_opposite { base.complement() } else { *base }.symbol();
        let mut received: Vec<_> = read.bases.iter().map(symbol).collect();
        let mut sent = strand.symbols.clone();
        if read.is_turned {
            received.reverse();
        }
        if read.is_turned != strand.is_opposite {
            sent.reverse();
        }
        let starts = 0..1 + received.len().saturating_sub(self.length + LOOSE_BASES / 4);
        let from_start = align(&sent, &received, starts).edits;
        let usual = (1.5 * self.noise.total()).clamp(0.125, 0.2);
        if (from_start.count() as f32) < usual * from_start.sent as f32 {
            return Some(from_start);
        }
        // It may be a fragment from further in, and so the strand is aligned to it.
        let starts = 0..1 + self.length.saturating_sub(received.len()) + LOOSE_BASES;
        let as_fragment = reversed(align(&received, &sent, starts).edits);
        let fits =
            |edits: &Edits| self.likeness.is_telling(edits.count() as usize, edits.sent as usize);
        [from_start, as_fragment].into_iter().filter(fits).min_by_key(|edits| edits.count())
    }

    /// Searches both strands of one read, and every place where a strand could start in it.
    fn alone(&self, read: &Oriented, work: usize, search: &mut Search) -> Option<Strand> {
        // A shorter read cannot hold the strand's bytes and the low half of its label.
        let bits = self.layout.machine().density as usize * read.bases.len() / ONE as usize;
        if bits < 8 * (self.layout.packet_bytes + 2) || read.bases.len() < self.length * 3 / 4 {
            return None;
        }
        let (mut track, mut starts) = (Track::new(self.noise), vec![]);
        let stray = read.bases.len().saturating_sub(self.length);
        let mut last_origin = 0;
        for read in [read, &read.turned()] {
            let origin =
                track.add(self.layout.machine(), read.bases.iter().map(|base| base.received()));
            let places = origin - LOOSE_BASES - 1..origin + stray + LOOSE_BASES;
            let anywhere = 0.04 / places.len() as f32;
            let ends_on_it = if read.is_turned && stray > 0 { 0.12 } else { 0.01 };
            let odds = |place: usize| {
                let at_start = if place == origin { 0.44 - 2.0 * ends_on_it } else { 0.0 };
                anywhere
                    + at_start
                    + ends_on_it * 0.35_f32.powi(place.abs_diff(origin + stray) as i32)
            };
            starts.extend(Band::over(places.clone(), odds));
            last_origin = origin;
        }
        let starts = starts.into_iter().map(|band| (&self.layout.code, band));
        let settle = |path: &[u16], band: Band| band.total() * self.favour(path);
        let (decoded, lead) = search.run(&track, starts, Work::of(work), &settle).best()?;
        let is_opposite = decoded.start.places().start + 2 * LOOSE_BASES >= last_origin;
        (lead >= LEAST_LEAD).then(|| self.strand(&decoded.path, lead, is_opposite))?
    }

    /// Each read as a track, and where the strand starts on it. Some may be left out.
    fn line_up(&self, reads: &[Oriented]) -> Vec<(Track, Band)> {
        let typical = |read: &&Oriented| {
            (read.is_turned, read.bases.len().abs_diff(self.length) / LOOSE_BASES)
        };
        let Some(anchor) = reads.iter().min_by_key(typical) else { return vec![] };
        let stray = anchor.bases.len().saturating_sub(self.length);
        let has_adapter_first = anchor.is_turned && stray > LOOSE_BASES / 2;
        let anchor = &anchor.bases[if has_adapter_first { stray } else { 0 }..];
        let copy = |read: &Oriented| {
            let start = if read.is_turned { offset(anchor, &read.bases)? } else { 0 };
            let mut track = Track::new(self.noise);
            track.add_silence(start.min(0).unsigned_abs());
            let origin = track
                .add_plainly(self.layout.machine(), read.bases.iter().map(|base| base.received()));
            Some((track, Band::around(origin.saturating_add_signed(start), 1.0, 0.2)))
        };
        reads.iter().filter_map(copy).collect()
    }

    fn favour(&self, path: &[u16]) -> f32 {
        let label =
            self.layout.code.message(path).map(|message| self.layout.packet(&message, 0.0).label);
        label.map_or(1.0, |label| self.labels.favour(label))
    }

    fn strand(&self, path: &Path, lead: f32, is_opposite: bool) -> Option<Strand> {
        let packet = self.layout.packet(&self.layout.code.message(path)?, lead);
        Some(Strand {
            packet,
            symbols: self.layout.machine().symbols_of(path).collect(),
            is_opposite,
        })
    }
}

/// The edits that lead back from what was received to what was sent.
fn reversed(edits: Edits) -> Edits {
    Edits {
        sent: edits.sent + edits.extra - edits.lost,
        lost: edits.extra,
        extra: edits.lost,
        ..edits
    }
}

/// Where in a read the anchor starts. That is before the read does, if the read was cut.
fn offset(anchor: &[Base], read: &[Base]) -> Option<isize> {
    let start_within = |of: &[Base], within: &[Base]| {
        let pattern = Snippet::new(of[..of.len().min(LANDMARK_BASES)].iter().rev().copied());
        let found = pattern.find(within.iter().rev().copied());
        (found.edits * LANDMARK_BASES / pattern.len.max(1), (within.len() - found.end) as isize)
    };
    let (early, (edits, late)) = (start_within(anchor, read), start_within(read, anchor));
    let (edits, offset) = early.min((edits, -late));
    (edits <= LANDMARK_EDITS).then_some(offset)
}
