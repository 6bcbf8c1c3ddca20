//! Takes in every read: cuts it, decodes the pieces that have no error, and holds the others.

use std::{io::Read, ops::AddAssign};

use super::{
    bases::{Base, Batch, other_strand},
    cut::{Border, MIN_STRETCH_BASES, PieceKind, ReadCutter, ReadStretch, Sides},
    flanks::WORD,
    flawless::Flawless,
    harvest::Harvest,
    held::Packed,
};
use crate::{
    Result, Stage,
    progress::Progress,
    repair::{layout::Packet, settings::Strands},
    text::reads::{Skipped, for_each_read},
    workers::Workers,
};

const BATCH_BASES: usize = 1 << 19;
const BATCH_READS: usize = 1 << 14;
const JOBS_IN_A_BATCH: usize = 32;
/// Flanks are learned from so many bases of the first batch. Each later one is sampled too, since
/// it may be of another file.
pub(super) const FIRST_SAMPLE_BASES: usize = 1 << 19;
const LATER_SAMPLE_BASES: usize = 1 << 15;
/// By how many bases noise may change the length of a read.
const SLACK: usize = 8;
/// Fewer reads than this may not show their flanks.
const FEW_READS: usize = 64;

/// What was seen of the reads before any was decoded.
#[derive(Default, Clone, Copy)]
pub(super) struct Census {
    /// A read that holds several strands counts once for each.
    pub reads: u64,
    /// Those that lack a tenth of a strand or more.
    pub short: u64,
    /// Those that are as long as a strand with the named primers, and have something else instead.
    pub with_other_primers: u64,
    /// Those that have about a strand between the named primers.
    pub with_both_primers: u64,
    /// How often the forward primer was found, and the reverse one.
    primers: [u64; 2],
}

impl Census {
    /// Whether the reads are plainly those of a pool with other primers.
    pub fn is_of_another_pool(self) -> bool {
        let with_both = self.primers[0].min(self.primers[1]);
        2 * self.with_other_primers > self.reads && 50 * with_both < self.with_other_primers
    }
}

impl AddAssign for Census {
    fn add_assign(&mut self, other: Self) {
        self.reads += other.reads;
        self.short += other.short;
        self.with_other_primers += other.with_other_primers;
        self.with_both_primers += other.with_both_primers;
        self.primers = [0, 1].map(|number| self.primers[number] + other.primers[number]);
    }
}

/// What some reads gave.
#[derive(Default)]
pub(super) struct Pieces {
    pub flawless: Vec<(Packet, Sides, Packed)>,
    pub others: Vec<Packed>,
    pub census: Census,
}

impl Pieces {
    pub fn add_flawless(&mut self, packet: Packet, bases: &[Base], sides: Sides) {
        self.flawless.push((
            packet,
            sides,
            Packed::new(bases, PieceKind::Flawless, Sides::default()),
        ));
    }
}

/// The most bases in a piece that is decoded as one strand of `length` bases.
pub(super) fn longest_piece(length: usize) -> usize {
    length + length / 4 + SLACK
}

pub(super) struct Intake<'a> {
    cutter: ReadCutter,
    code: Flawless<'a>,
    /// The length of a strand with its primers, if those are long enough to tell pools apart.
    whole_length: Option<usize>,
    /// How many reads the cutter could learn from.
    reads: usize,
}

impl<'a> Intake<'a> {
    pub fn new(code: Flawless<'a>, Strands { length, primers, .. }: &Strands) -> Self {
        let [forward, reverse] = primers.each_ref().map(String::len);
        let whole_length = (forward.min(reverse) >= WORD).then_some(forward + length + reverse);
        Self { cutter: ReadCutter::new(*length, primers), code, whole_length, reads: 0 }
    }

    pub fn run(
        mut self,
        source: impl Read,
        harvest: &mut Harvest,
        workers: &Workers,
        progress: &Progress,
    ) -> Result<Skipped> {
        let (mut batch, mut sample_bases) = (Batch::default(), FIRST_SAMPLE_BASES);
        let mut take = |batch: &mut Batch| {
            self.cutter.learn(&batch.sample(sample_bases), Some(self.code));
            self.reads += batch.len();
            sample_bases = LATER_SAMPLE_BASES;
            self.take_batch(batch, harvest, workers)?;
            progress.report(Stage::Clustering, harvest.census.reads, None);
            batch.clear();
            Ok(())
        };
        let skipped = for_each_read(source, |record| {
            batch.add(record);
            let is_full = batch.bases() >= BATCH_BASES || batch.len() >= BATCH_READS;
            if is_full { take(&mut batch) } else { Ok(()) }
        })?;
        take(&mut batch).map(|()| skipped)
    }

    fn take_batch(&self, batch: &Batch, harvest: &mut Harvest, workers: &Workers) -> Result<()> {
        let job = batch.len().div_ceil(JOBS_IN_A_BATCH).max(1);
        let examine = |first: usize| {
            let mut pieces = Pieces::default();
            for number in first..batch.len().min(first + job) {
                self.examine(batch.read(number), &mut pieces);
            }
            Ok(pieces)
        };
        workers.for_each((0..batch.len()).step_by(job), examine, |pieces| {
            harvest.add_pieces(pieces);
            Ok(())
        })
    }

    fn examine(&self, read: &[Base], pieces: &mut Pieces) {
        let (length, mut strands, mut longest) = (self.code.length, 0, 0);
        for stretch in self.cutter.cut(read) {
            let (len, sides, [left, right]) =
                (stretch.range.len(), self.sides(&stretch), stretch.borders);
            let is_doubtful =
                longest > 0 && !matches!(left, Border::Primer(_)) && !right.is_facing();
            let kind = if is_doubtful { PieceKind::Doubtful } else { PieceKind::Likely };
            let flawless =
                self.add_stretch(&read[stretch.range], [left, right], sides, kind, pieces);

            strands += flawless.max(u64::from(!is_doubtful && 4 * len >= 3 * length));
            longest = longest.max(len);
            for border in [left, right] {
                if let Border::Primer(number) = border {
                    pieces.census.primers[number] += 1;
                }
            }
            let is_whole = self.whole_length.is_some_and(|it| it.abs_diff(read.len()) <= SLACK);
            // Other primers would have been learned by now, unless there are too few reads.
            let is_constant = left.is_facing() && right.is_facing() || self.reads < FEW_READS;
            let has_other = is_constant && sides.foreign > 0 && sides.named + sides.foreign == 2;
            pieces.census.with_other_primers += u64::from(is_whole && has_other);
            let is_strand = 8 * len.abs_diff(length) <= length;
            pieces.census.with_both_primers += u64::from(is_strand && sides.named == 2);
        }
        pieces.census.reads += strands.max(1);
        pieces.census.short += u64::from(10 * longest < 9 * length);
    }

    fn sides(&self, ReadStretch { range, borders }: &ReadStretch) -> Sides {
        let has_more_than_a_strand = range.len() > self.code.length + SLACK;
        let mut sides = Sides::default();
        for border in borders.iter().filter(|_| self.whole_length.is_some()) {
            match border {
                Border::Primer(_) => sides.named += 1,
                Border::Edge => sides.foreign += 1,
                Border::Back | Border::EndOfRead => {
                    sides.foreign += u8::from(has_more_than_a_strand)
                }
            }
        }
        sides
    }

    /// Returns how many flawless strands it had. A piece is held so that it starts with an end of
    /// its strand, as far as that is known.
    fn add_stretch(
        &self,
        mut bases: &[Base],
        [left, right]: [Border; 2],
        sides: Sides,
        kind: PieceKind,
        pieces: &mut Pieces,
    ) -> u64 {
        let (length, mut flawless) = (self.code.length, 0);
        while let Some((start, strand)) = self.code.at_either_end(bases) {
            pieces.add_flawless(strand.packet, &bases[start..][..length], sides);
            bases = if start == 0 { &bases[length..] } else { &bases[..start] };
            flawless += 1;
        }
        let mut hold = |bases: &[Base], kind| pieces.others.push(Packed::new(bases, kind, sides));
        let (len, most) = (bases.len(), longest_piece(length));
        if len < MIN_STRETCH_BASES || flawless > 0 && 4 * len < 3 * length {
            return flawless;
        }
        // A little more than a strand before an adapter is a tail, not junk at the read's start.
        let is_end_surer = matches!(right, Border::Primer(_)) || len > length + 2 * SLACK;
        let starts_at_end = right.is_facing() && !left.is_facing() && len > length && is_end_surer;
        if !starts_at_end {
            hold(&bases[..len.min(most)], kind);
        }
        if starts_at_end || right.is_facing() && 4 * len >= 7 * length {
            hold(&other_strand(&bases[len.saturating_sub(most)..]), kind);
        }
        if len > most {
            hold(bases, PieceKind::Long);
        }
        flawless
    }
}
