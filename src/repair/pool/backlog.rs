//! The clusters that have given no strand yet, and the rounds in which they are tried.

use super::{
    bases::Base,
    cluster::{Care, Clusterer},
    cut::{PieceKind, Sides},
    harvest::{Harvest, Support},
    held::{HeldPieces, Packed},
    likeness::Likeness,
    sets::Member,
    strand::{Oriented, StrandDecoder, StrandEffort},
};
use crate::{
    Result, Stage,
    progress::Progress,
    repair::{
        layout::{Packet, PacketLayout},
        packet::{Noise, Search},
    },
    workers::Workers,
};

const CLUSTERS_IN_A_JOB: usize = 32;
const CLUSTERS_AT_A_TIME: usize = 64 * CLUSTERS_IN_A_JOB;

/// Which clusters are tried, how hard, and how many of them. Junk then takes a bounded time, and a
/// pool one in proportion to its size.
#[derive(Clone, Copy)]
pub(super) struct DecodingRound {
    /// A cluster is tried once at each level.
    level: u8,
    least_members: usize,
    effort: StrandEffort,
    at_least: usize,
    /// So many more for every 16 strands that have been found.
    for_sixteen: usize,
}

impl DecodingRound {
    /// For the clusters that a quick sorting has left large enough to be easy.
    pub const LARGE: Self = Self {
        level: 1,
        least_members: 8,
        effort: StrandEffort { together: 12, width: 4, alone: 0, work: 1 << 13 },
        ..Self::USUAL
    };
    pub const USUAL: Self = Self {
        level: 2,
        least_members: 1,
        effort: StrandEffort { together: 16, width: 16, alone: 2, work: 1 << 16 },
        at_least: 1024,
        for_sixteen: 4096,
    };
    pub const HARD: Self = Self {
        level: 3,
        effort: StrandEffort { together: 24, width: 128, alone: 3, work: 1 << 19 },
        at_least: 96,
        for_sixteen: 16,
        ..Self::USUAL
    };
    pub const HARDEST: Self = Self {
        level: 4,
        effort: StrandEffort { together: 32, width: 1024, alone: 2, work: 1 << 22 },
        at_least: 16,
        for_sixteen: 3,
        ..Self::USUAL
    };

    /// How many clusters it may try.
    fn allowance(self, found: usize) -> usize {
        if found == 0 { self.at_least / 4 } else { self.at_least + found * self.for_sixteen / 16 }
    }
}

/// Clusters are taken to be junk if fewer than one in so many of them gives a strand.
const BARREN: usize = 16;
/// What is left of a cluster is taken apart if it is this many times what one strand explained.
const TANGLE: usize = 16;
/// A read that is not flawless has one error at least.
const LEAST_NOISE: f32 = 0.005;

pub(super) struct Backlog<'a> {
    layout: &'a PacketLayout,
    /// Of a strand.
    length: usize,
    likeness: Likeness,
    workers: &'a Workers,
    progress: &'a Progress,
    /// The largest first.
    clusters: Vec<Cluster>,
    /// The share of errors in their reads, by how much those differ.
    errors: f32,
}

struct Cluster {
    members: Vec<Member>,
    /// The highest level at which it was tried.
    level: u8,
    /// Whether it has a flawless piece, so that its other reads need only be counted.
    is_known: bool,
}

impl Cluster {
    fn new(members: Vec<Member>, held: &HeldPieces) -> Self {
        let is_known =
            members.iter().any(|member| held.get(member.piece).kind() == PieceKind::Flawless);
        Self { members, level: 0, is_known }
    }
}

/// The strand that was found in a cluster.
struct Solved {
    packet: Packet,
    flawless: Packed,
    /// Its reads with errors.
    support: Support,
    /// The reads of other strands, which came into the cluster by chance.
    rest: Vec<Member>,
}

impl<'a> Backlog<'a> {
    pub fn new(
        layout: &'a PacketLayout,
        length: usize,
        likeness: Likeness,
        workers: &'a Workers,
        progress: &'a Progress,
    ) -> Self {
        let errors = layout.noise.total().max(LEAST_NOISE);
        Self { layout, length, likeness, workers, progress, clusters: vec![], errors }
    }

    /// Sorts its pieces further, with all held pieces of some kinds. Flawless ones take part too,
    /// to draw off the reads of strands that are known.
    pub fn sort(&mut self, held: &HeldPieces, kinds: &[PieceKind], care: Care) -> Result<()> {
        let known: Vec<_> = self.clusters.drain(..).map(|cluster| cluster.members).collect();
        let mut pieces: Vec<_> = known.iter().flatten().map(|member| member.piece).collect();
        pieces.extend(held.of_kinds(kinds));
        if pieces.is_empty() {
            return Ok(());
        }
        pieces.extend(held.of_kinds(&[PieceKind::Flawless]));
        pieces.sort_unstable();
        pieces.dedup();
        let clusterer = Clusterer::new(held, pieces.len(), self.length, self.likeness, care);
        let clusters = clusterer.run(&pieces, known, self.workers, self.progress)?;
        // Two reads differ by a little less than the sum of their errors.
        self.errors = self.errors.max(0.55 * clusters.difference);
        let has_errors = |member: &Member| held.get(member.piece).kind() != PieceKind::Flawless;
        let waiting = clusters.all.into_iter().filter(|members| members.iter().any(has_errors));
        self.clusters = waiting.map(|members| Cluster::new(members, held)).collect();
        Ok(())
    }

    /// Adds pieces that are each to be decoded alone.
    pub fn add_alone(&mut self, pieces: Vec<u32>, held: &HeldPieces) {
        let alone = |piece| Cluster::new(vec![Member { piece, is_flipped: false }], held);
        self.clusters.extend(pieces.into_iter().map(alone));
    }

    /// Tries the clusters that a round has not tried yet. When they seem to be junk, it asks
    /// `may_stop`: the largest came first, so the rest is likely no better.
    pub fn decode(
        &mut self,
        round: DecodingRound,
        harvest: &mut Harvest,
        may_stop: impl Fn(&Harvest) -> bool,
    ) -> Result<()> {
        let known: Vec<_> =
            (0..self.clusters.len()).filter(|&at| self.clusters[at].is_known).collect();
        for some in known.chunks(CLUSTERS_AT_A_TIME) {
            self.decode_some(some, round, harvest)?;
        }
        let is_due =
            |it: &Cluster| it.level < round.level && it.members.len() >= round.least_members;
        self.clusters.retain(|cluster| !cluster.members.is_empty());
        let tried = self.clusters.iter().filter(|it| it.level >= round.level).count();
        let total = self.clusters.iter().filter(|it| is_due(it)).count();
        let (mut done, mut next, mut asked_at) = (0, 0, None);
        loop {
            // The first few teach what kinds of errors there are, which much helps the rest. Small
            // steps also waste little once junk begins.
            let count = (done / 2).clamp(CLUSTERS_IN_A_JOB, CLUSTERS_AT_A_TIME);
            let count = count.min(round.allowance(harvest.sure.count).saturating_sub(tried + done));
            let due = (next..self.clusters.len()).filter(|&at| is_due(&self.clusters[at]));
            let some: Vec<_> = due.take(count).collect();
            let Some(&last) = some.last() else { break };
            let solved = self.decode_some(&some, round, harvest)?;
            (done, next) = (done + some.len(), last + 1);
            self.progress.report(Stage::Mending, done as u64, Some(total.max(done) as u64));

            let found = Some(harvest.sure.count);
            if BARREN * solved < some.len()
                && std::mem::replace(&mut asked_at, found) != found
                && may_stop(harvest)
            {
                break;
            }
        }
        self.clusters.retain(|cluster| !cluster.members.is_empty());
        Ok(())
    }

    /// Returns how many of the clusters at these places gave a strand. Those are left empty.
    fn decode_some(
        &mut self,
        places: &[usize],
        round: DecodingRound,
        harvest: &mut Harvest,
    ) -> Result<usize> {
        let Self { layout, length, likeness, ref clusters, .. } = *self;
        let noise = Noise::even(self.errors).given(harvest.seen);
        let decoder = StrandDecoder { layout, length, likeness, labels: &harvest.sure, noise };
        let solve_some = |places: &[usize]| {
            let mut search = Search::default();
            let members = places.iter().map(|&at| &clusters[at].members);
            Ok(members
                .map(|it| solve(&decoder, &harvest.held, it, round.effort, &mut search))
                .collect())
        };
        let mut outcomes = vec![];
        self.workers.for_each(places.chunks(CLUSTERS_IN_A_JOB), solve_some, |some: Vec<_>| {
            outcomes.extend(some);
            Ok(())
        })?;

        let solved = outcomes.iter().flatten().count();
        for (&at, outcome) in places.iter().zip(outcomes) {
            self.clusters[at].level = round.level;
            let Some(Solved { packet, flawless, support, rest }) = outcome else { continue };
            harvest.seen += support.edits;
            harvest.add(packet, support, &flawless);
            self.clusters[at].members = vec![];
            let is_tangle = rest.len() > TANGLE * (support.reads as usize + 1);
            let parts = rest.chunks(if is_tangle { 1 } else { rest.len().max(1) });
            self.clusters.extend(parts.map(|part| Cluster::new(part.into(), &harvest.held)));
        }
        Ok(solved)
    }
}

fn solve(
    decoder: &StrandDecoder<'_>,
    held: &HeldPieces,
    members: &[Member],
    effort: StrandEffort,
    search: &mut Search,
) -> Option<Solved> {
    let orient =
        |member: &Member| Oriented::new(held.get(member.piece).all_bases(), member.is_flipped);
    let (flawless, noisy): (Vec<_>, Vec<_>) =
        members.iter().partition(|member| held.get(member.piece).kind() == PieceKind::Flawless);
    let reads: Vec<_> = noisy.iter().map(orient).collect();
    let known = flawless.first().and_then(|member| decoder.flawless().at(&orient(member).bases, 0));
    let strand = known.or_else(|| decoder.decode(&reads, effort, search))?;

    let (mut support, mut rest) = (Support::default(), vec![]);
    for (member, read) in noisy.into_iter().zip(&reads) {
        let piece = held.get(member.piece);
        match decoder.edits(&strand, read) {
            Some(edits) => (0..piece.copies()).for_each(|_| support.add_read(edits, piece.sides())),
            None => rest.push(member),
        }
    }
    if flawless.is_empty() && support.reads == 0 {
        // The same strand would be found again.
        rest.clear();
    } else if !rest.is_empty() {
        rest.extend(flawless.into_iter().skip(1));
    }
    let bases: Vec<_> = strand.symbols.iter().map(|&symbol| Base::of_symbol(symbol)).collect();
    let flawless = Packed::new(&bases, PieceKind::Flawless, Sides::default());
    Some(Solved { packet: strand.packet, flawless, support, rest })
}
