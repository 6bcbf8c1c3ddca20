//! Reads into groups: the flawless ones at once, and the rest by clusters, harder until it is enough.

use std::io::Read;

use super::{
    bases::Base,
    cluster::{Member, cluster},
    labels::Labels,
    strand::{Effort, Oriented, StrandDecoder},
    trim::Trimmer,
};
use crate::{
    Error, Result, Stage,
    progress::Progress,
    repair::{
        group::{Chain, Claims},
        layout::{Layout, Packet},
        mended::{Mended, Reads},
        packet::{Edits, Noise, Search},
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
const CLUSTERS_IN_A_JOB: usize = 32;
const CLUSTERS_AT_A_TIME: usize = 64 * CLUSTERS_IN_A_JOB;

/// Each effort, and for how many clusters it is made: so many, and so many for each 16 strands
/// found. So junk takes a bounded time, and a pool one in proportion to its size.
const EFFORTS: [(Effort, usize, usize); 3] = [
    (Effort { together: 16, width: 16, alone: 2, work: 1 << 16 }, 4096, 4096),
    (Effort { together: 24, width: 128, alone: 3, work: 1 << 19 }, 256, 16),
    (Effort { together: 32, width: 1024, alone: 2, work: 1 << 22 }, 64, 3),
];

/// A read that is not flawless has one error at least.
const LEAST_NOISE: f32 = 0.005;

const ADVICE: &str = "more reads of the pool may help";

pub(crate) struct PoolReader {
    layout: Layout,
    length: usize,
    trimmer: Trimmer,
    workers: Workers,
    progress: Progress,
}

/// What has been made of the reads so far.
struct Harvest {
    /// By group.
    claims: Vec<Claims>,
    sure: Labels,
    count: u64,
    /// What the reads with errors suffered.
    seen: Edits,
    /// The reads with errors, and one without for each strand that has one.
    kept: Vec<Box<[Base]>>,
    is_clean: Vec<bool>,
}

impl PoolReader {
    pub fn new(layout: Layout, strands: &Strands, workers: Workers, progress: Progress) -> Self {
        Self { layout, length: strands.length, trimmer: Trimmer::new(strands), workers, progress }
    }

    /// All the bytes of the pool.
    pub fn read(&self, source: impl Read, mended: &mut Mended) -> Result<Vec<u8>> {
        let claims = (0..self.layout.groups()).map(|_| Claims::default()).collect();
        let mut harvest = Harvest {
            claims,
            sure: Labels::new(self.layout.groups()),
            count: 0,
            seen: Edits::default(),
            kept: vec![],
            is_clean: vec![],
        };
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
                *cause += &format!(" ({} reads were given", harvest.count);
                *cause +=
                    &flaw.map_or(")".into(), |flaw| format!(" before a flaw in the file: {flaw})"));
            }
            error
        })?;
        *mended = report;
        Ok(bytes)
    }

    fn decoder<'a>(&'a self, labels: &'a Labels, noise: Noise) -> StrandDecoder<'a> {
        StrandDecoder { layout: &self.layout, length: self.length, labels, noise }
    }

    fn take_clean(&self, reads: &[Vec<Base>], harvest: &mut Harvest) -> Result<()> {
        let unknown = Labels::new(self.layout.groups());
        let decoder = self.decoder(&unknown, self.layout.noise);
        let trimmer = &self.trimmer;
        let examine = |reads: &[Vec<Base>]| {
            let trimmed = reads
                .iter()
                .map(|read| trimmer.trim(read))
                .filter(|read| read.len() >= MIN_READ_BASES);
            Ok(trimmed
                .map(|read| (Box::from(read), decoder.clean(read).map(|strand| strand.packet)))
                .collect())
        };
        self.workers.for_each(reads.chunks(READS_IN_A_JOB), examine, |examined: Vec<_>| {
            for (read, packet) in examined {
                if packet
                    .as_ref()
                    .is_none_or(|packet| harvest.add(packet, 1, Edits::none(self.length)))
                {
                    harvest.kept.push(read);
                    harvest.is_clean.push(packet.is_some());
                }
            }
            Ok(())
        })?;
        harvest.count += reads.len() as u64;
        self.progress.report(Stage::Clustering, harvest.count, None);
        Ok(())
    }

    fn mend(&self, harvest: &mut Harvest) -> Result<(Vec<u8>, Mended)> {
        if !harvest.is_clean.contains(&false) {
            return harvest.open(&self.layout);
        }
        let clusters = cluster(&harvest.kept, self.length, &self.workers, &self.progress)?;
        // Two reads differ by a little less than the sum of their errors.
        let guess = (0.55 * clusters.difference).max(self.layout.noise.total()).max(LEAST_NOISE);
        let guess = Noise::even(guess);
        let mut waiting = clusters.all;
        waiting
            .retain(|members| members.iter().any(|member| !harvest.is_clean[member.read as usize]));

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
        let mut done = 0;
        while let allowed = (at_least + harvest.sure.count * for_sixteen / 16).min(waiting.len())
            && done < allowed
        {
            // The first few teach what kinds of errors there are, which much helps the rest.
            let some =
                done..allowed.min(done + (2 * done).clamp(CLUSTERS_IN_A_JOB, CLUSTERS_AT_A_TIME));
            let decoder = &self.decoder(&harvest.sure, guess.given(harvest.seen));
            let decode_some = |clusters: &[Vec<Member>]| {
                let mut search = Search::default();
                let decode =
                    |members: &Vec<_>| harvest.decode(decoder, members, effort, &mut search);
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
            for (members, decoded) in waiting[some].iter_mut().zip(decoded) {
                if let Some((packet, reads, edits)) = decoded {
                    harvest.add(&packet, reads, edits);
                    harvest.seen += edits;
                    members.clear();
                }
            }
        }
        waiting.retain(|members| !members.is_empty());
        Ok(())
    }
}

impl Harvest {
    /// Returns whether the packet is new.
    fn add(&mut self, packet: &Packet, reads: u32, edits: Edits) -> bool {
        let is_new = self.claims[packet.label.group].add(packet, reads, edits);
        if is_new && packet.is_sure() {
            self.sure.add(packet.label);
        }
        is_new
    }

    /// A cluster's packet, how many of its reads have errors, and what those are.
    fn decode(
        &self,
        decoder: &StrandDecoder<'_>,
        members: &[Member],
        effort: Effort,
        search: &mut Search,
    ) -> Option<(Packet, u32, Edits)> {
        let orient =
            |member: &Member| Oriented::new(&self.kept[member.read as usize], member.is_flipped);
        let is_clean = |member: &&Member| self.is_clean[member.read as usize];
        let noisy: Vec<_> = members.iter().filter(|member| !is_clean(member)).map(orient).collect();
        let strand = match members.iter().find(is_clean) {
            Some(member) => decoder.clean(&orient(member).bases)?,
            None => decoder.decode(&noisy, effort, search)?,
        };
        let mut edits = Edits::default();
        noisy.iter().for_each(|read| edits += decoder.edits(&strand, read));
        Some((strand.packet, noisy.len() as u32, edits))
    }

    fn open(&self, layout: &Layout) -> Result<(Vec<u8>, Mended)> {
        let (mut chain, mut bytes) = (Chain::new(layout.packet_bytes), vec![]);
        let mut mended =
            Mended { reads: Some(Reads { used: 0, foreign: self.count }), ..Mended::default() };
        let none = Claims::default();
        loop {
            let claims = self.claims.get(chain.groups as usize).unwrap_or(&none);
            let group = claims.open(&mut chain, &mut mended, ADVICE)?;
            bytes.extend(group.contents);
            if group.is_last {
                return Ok((bytes, mended));
            }
        }
    }
}
