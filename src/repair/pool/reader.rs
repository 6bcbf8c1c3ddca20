//! Reads into groups: the flawless ones at once, and the rest by clusters, harder until it is enough.

use std::io::Read;

use super::{
    adapters::remove_adapters,
    bases::Base,
    cluster::{Member, cluster},
    harvest::Harvest,
    labels::Labels,
    likeness::Likeness,
    strand::{Effort, StrandDecoder},
    trim::{Primers, Trimmer},
};
use crate::{
    Error, Result, Stage,
    progress::Progress,
    repair::{
        group::Spares,
        layout::Layout,
        mended::Mended,
        packet::{Noise, Search},
        settings::Strands,
    },
    text::reads::for_each_read,
    workers::Workers,
};

const READS_IN_A_JOB: usize = 512;
const READS_AT_A_TIME: usize = 32 * READS_IN_A_JOB;
/// Longer reads are cut, and shorter ones cannot be placed.
const MAX_READ_BASES: usize = 1024;
const MIN_READ_BASES: usize = 32;
/// Reads are taken to have their primers on if one in so many plainly does.
const UNTRIMMED: usize = 1000;
const CLUSTERS_IN_A_JOB: usize = 32;
const CLUSTERS_AT_A_TIME: usize = 64 * CLUSTERS_IN_A_JOB;

/// Each effort, and for how many clusters it is made: so many, and so many for each 16 strands
/// found. So junk takes a bounded time, and a pool one in proportion to its size.
const EFFORTS: [(Effort, usize, usize); 3] = [
    (Effort { together: 16, width: 16, alone: 2, work: 1 << 16 }, 1024, 4096),
    (Effort { together: 24, width: 128, alone: 3, work: 1 << 19 }, 96, 16),
    (Effort { together: 32, width: 1024, alone: 2, work: 1 << 22 }, 16, 3),
];

/// While no strand at all has been found, an effort is made for this many times fewer.
const SIGHT_UNSEEN: usize = 4;
/// Clusters are taken to be foreign if fewer than one in so many of them gives a strand.
const BARREN: usize = 16;

/// A read that is not flawless has one error at least.
const LEAST_NOISE: f32 = 0.005;

pub(crate) struct PoolReader {
    layout: Layout,
    spares: Spares,
    length: usize,
    likeness: Likeness,
    trimmer: Trimmer,
    workers: Workers,
    progress: Progress,
}

impl PoolReader {
    pub fn new(
        layout: Layout,
        spares: Spares,
        strands: &Strands,
        workers: Workers,
        progress: Progress,
    ) -> Self {
        let (likeness, trimmer) = (Likeness::of(&layout), Trimmer::new(strands));
        Self { layout, spares, length: strands.length, likeness, trimmer, workers, progress }
    }

    /// All the bytes of the pool.
    pub fn read(&self, source: impl Read, mended: &mut Mended) -> Result<Vec<u8>> {
        let mut harvest = Harvest::new(self.layout.groups(), self.spares);
        let mut batch = vec![];
        let flaw = for_each_read(source, |bases, qualities| {
            batch.push(Base::parse(&bases[..bases.len().min(MAX_READ_BASES)], qualities));
            if batch.len() == READS_AT_A_TIME {
                self.take_clean(&std::mem::take(&mut batch), &mut harvest)?;
            }
            Ok(())
        })?;
        self.take_clean(&batch, &mut harvest)?;

        let (bytes, report) = self.mend(&mut harvest).map_err(|mut error| {
            if let Error::Unrecoverable { cause, .. } = &mut error {
                *cause = harvest.tally.explain(cause, flaw.as_deref());
            }
            error
        })?;
        *mended = Mended { flaw, ..report };
        Ok(bytes)
    }

    fn decoder<'a>(&'a self, labels: &'a Labels, noise: Noise) -> StrandDecoder<'a> {
        StrandDecoder {
            layout: &self.layout,
            length: self.length,
            likeness: self.likeness,
            labels,
            noise,
        }
    }

    fn take_clean(&self, reads: &[Vec<Base>], harvest: &mut Harvest) -> Result<()> {
        let unknown = Labels::new(self.layout.groups());
        let decoder = self.decoder(&unknown, self.layout.noise);
        let trimmer = &self.trimmer;
        let examine = |reads: &[Vec<Base>]| {
            let trimmed = reads.iter().map(|read| trimmer.trim(read));
            let packet = |read| decoder.clean(read).map(|strand| strand.packet);
            Ok(trimmed.map(|(read, primers)| (Box::from(read), primers, packet(read))).collect())
        };
        let mut examined: Vec<(Box<[Base]>, _, _)> = vec![];
        self.workers.for_each(reads.chunks(READS_IN_A_JOB), examine, |some: Vec<_>| {
            examined.extend(some);
            Ok(())
        })?;
        let plain = examined.iter().filter(|read| read.1 == Primers::Plain).count();
        harvest.tally.has_primers |= plain > 1 + reads.len() / UNTRIMMED;
        for (read, primers, packet) in examined {
            let tally = &mut harvest.tally;
            tally.given += 1;
            if primers == Primers::Other || primers == Primers::Absent && tally.has_primers {
                tally.of_other_primers += 1;
                continue;
            }
            tally.short += u64::from(10 * read.len() < 9 * self.length);
            if read.len() >= MIN_READ_BASES {
                harvest.add_read(read, packet, self.length);
            }
        }
        self.progress.report(Stage::Clustering, harvest.tally.given, None);
        Ok(())
    }

    fn mend(&self, harvest: &mut Harvest) -> Result<(Vec<u8>, Mended)> {
        harvest.doubt_strays();
        if harvest.kept.labels.iter().all(Option::is_some) {
            return harvest.open(&self.layout);
        }
        remove_adapters(&mut harvest.kept.reads, self.length);
        let clusters = cluster(
            &harvest.kept.reads,
            self.length,
            self.likeness,
            &self.workers,
            &self.progress,
        )?;
        // Two reads differ by a little less than the sum of their errors.
        let guess = (0.55 * clusters.difference).max(self.layout.noise.total()).max(LEAST_NOISE);
        let guess = Noise::even(guess);
        let mut waiting = clusters.all;
        waiting.retain(|members| members.iter().any(|member| !harvest.kept.is_clean(member)));

        let [first, second, last] = EFFORTS;
        self.decode(guess, &mut waiting, first, harvest)?;
        // A thin margin would be reported as thinner than it is.
        let is_ample = |(_, report): &(_, Mended)| report.packets_spare >= report.packets_rebuilt;
        if let Some(opened) = harvest.open(&self.layout).ok().filter(is_ample) {
            return Ok(opened);
        }
        self.decode(guess, &mut waiting, second, harvest)?;
        harvest.open(&self.layout).or_else(|_| {
            self.decode(guess, &mut waiting, last, harvest)?;
            harvest.open(&self.layout)
        })
    }

    /// Leaves in `waiting` the clusters that it does not decode.
    fn decode(
        &self,
        guess: Noise,
        waiting: &mut Vec<Vec<Member>>,
        (effort, at_least, for_sixteen): (Effort, usize, usize),
        harvest: &mut Harvest,
    ) -> Result<()> {
        let allowance = |found: usize| match found {
            0 => at_least / SIGHT_UNSEEN,
            _ => at_least + found * for_sixteen / 16,
        };
        let mut done = 0;
        while let allowed = allowance(harvest.sure.count).min(waiting.len())
            && done < allowed
        {
            // The first few teach what kinds of errors there are, which much helps the rest.
            let some =
                done..allowed.min(done + (2 * done).clamp(CLUSTERS_IN_A_JOB, CLUSTERS_AT_A_TIME));
            let decoder = &self.decoder(&harvest.sure, guess.given(harvest.seen));
            let decode_some = |clusters: &[Vec<Member>]| {
                let mut search = Search::default();
                let decode =
                    |members: &Vec<_>| harvest.kept.decode(decoder, members, effort, &mut search);
                Ok(clusters.iter().map(decode).collect())
            };
            let (mut decoded, total) = (vec![], waiting.len() as u64);
            self.workers.for_each(
                waiting[some.clone()].chunks(CLUSTERS_IN_A_JOB),
                decode_some,
                |more: Vec<_>| {
                    decoded.extend(more);
                    self.progress.report(
                        Stage::Mending,
                        (done + decoded.len()) as u64,
                        Some(total),
                    );
                    Ok(())
                },
            )?;
            done = some.end;
            let is_barren = BARREN * decoded.iter().flatten().count() < decoded.len();
            for (at, found) in some.zip(decoded) {
                if let Some(found) = found {
                    waiting[at].clear();
                    waiting.extend(harvest.add_cluster(found));
                }
            }
            if is_barren && done < waiting.len() && harvest.open(&self.layout).is_ok() {
                // The largest came first, so the rest is no better.
                waiting.clear();
            }
        }
        waiting.retain(|members| !members.is_empty());
        Ok(())
    }
}
