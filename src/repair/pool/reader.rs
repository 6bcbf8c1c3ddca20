//! Reads into bytes: the flawless ones at once, and the rest by clusters, harder until it is enough.

use std::io::Read;

use super::{
    backlog::{Backlog, DecodingRound},
    cluster::Care,
    cut::PieceKind,
    flawless::Flawless,
    harvest::{Contents, Harvest},
    held::{MAX_BYTES, MAX_PIECES},
    intake::{Census, Intake},
    likeness::Likeness,
    long::split_long,
};
use crate::{
    Error, Result,
    progress::Progress,
    repair::{group::Spares, layout::PacketLayout, mended::Mended, settings::Strands},
    workers::Workers,
};

/// With a margin of so many strands, no more are looked for.
const AMPLE_MARGIN: u64 = 32;

pub(crate) struct PoolReader {
    layout: PacketLayout,
    spares: Spares,
    strands: Strands,
    likeness: Likeness,
    workers: Workers,
    progress: Progress,
}

impl PoolReader {
    pub fn new(
        layout: PacketLayout,
        spares: Spares,
        strands: &Strands,
        workers: Workers,
        progress: Progress,
    ) -> Self {
        let likeness = Likeness::of(&layout);
        Self { layout, spares, strands: strands.clone(), likeness, workers, progress }
    }

    /// All the bytes of the pool.
    pub fn read(&self, source: impl Read, mended: &mut Mended) -> Result<Vec<u8>> {
        let Self { layout, strands, .. } = self;
        let mut harvest =
            Harvest::new(layout.groups(), strands.length, layout.packet_bytes, self.spares);
        let intake = Intake::new(self.flawless(), strands);
        let mut skipped = intake.run(source, &mut harvest, &self.workers, &self.progress)?;

        let outcome = self.decode_all(&mut harvest);
        if harvest.held.turned_away > 0 {
            skipped.add_flaw(format_args!(
                "skipped {} reads with errors, past the limit of {MAX_PIECES} reads or {} GiB held",
                harvest.held.turned_away,
                MAX_BYTES >> 30
            ));
        }
        if let Ok((_, Mended { flaw: Some(doubt), .. })) = &outcome {
            skipped.add_flaw(doubt);
        }
        let flaw = skipped.warning();
        let (bytes, report) = outcome.map_err(|mut error| {
            if let Error::Unrecoverable { cause, .. } = &mut error {
                *cause = explain(harvest.census, cause, flaw.as_deref());
            }
            error
        })?;
        *mended = Mended { flaw, ..report };
        Ok(bytes)
    }

    fn flawless(&self) -> Flawless<'_> {
        Flawless { layout: &self.layout, length: self.strands.length }
    }

    /// Does the work that is likeliest to pay first, and stops once the file opens.
    fn decode_all(&self, harvest: &mut Harvest) -> Result<Contents> {
        let Self { layout, strands, likeness, workers, progress, .. } = self;
        let mut backlog = Backlog::new(layout, strands.length, *likeness, workers, progress);
        harvest.doubt_strays();
        backlog.sort(&harvest.held, &[PieceKind::Likely], Care::QUICK)?;
        backlog.decode(DecodingRound::LARGE, harvest, |_| true)?;

        backlog.sort(&harvest.held, &[], Care::FULL)?;
        let has_long = harvest.held.of_kinds(&[PieceKind::Long]).next().is_some();
        if let Some(file) = decode_easy(&mut backlog, harvest, has_long)? {
            return Ok(file);
        }

        if has_long || harvest.held.of_kinds(&[PieceKind::Doubtful]).next().is_some() {
            let windows = split_long(harvest, self.flawless(), *likeness, workers)?;
            backlog.sort(&harvest.held, &[PieceKind::Doubtful], Care::FULL)?;
            backlog.add_alone(windows, &harvest.held);
            if let Some(file) = decode_easy(&mut backlog, harvest, false)? {
                return Ok(file);
            }
        }

        for round in [DecodingRound::USUAL, DecodingRound::HARD, DecodingRound::HARDEST] {
            let found = harvest.count();
            backlog.decode(round, harvest, |harvest| harvest.open().is_ok())?;
            if let Some(Ok(file)) = (harvest.count() > found).then(|| harvest.open()) {
                return Ok(file);
            }
        }
        harvest.open()
    }
}

/// Two rounds, as long as they find strands. A thin margin would be reported as thinner than it
/// is, so the file is not given with one while there is more to try.
fn decode_easy(
    backlog: &mut Backlog<'_>,
    harvest: &mut Harvest,
    has_more: bool,
) -> Result<Option<Contents>> {
    let is_ample =
        |(_, report): &Contents| report.packets_spare >= report.packets_rebuilt.min(AMPLE_MARGIN);
    backlog.decode(DecodingRound::USUAL, harvest, |_| true)?;
    if let Some(file) = harvest.open().ok().filter(is_ample) {
        return Ok(Some(file));
    }
    backlog.decode(DecodingRound::HARD, harvest, |_| true)?;
    Ok(harvest.open().ok().filter(|file| !has_more || is_ample(file)))
}

/// Why too few strands were found. `usual` is the cause if the reads look right.
fn explain(census: Census, usual: &str, skipped: Option<&str>) -> String {
    let Census { reads, short, with_other_primers, .. } = census;
    let cause = if reads == 0 {
        "the input holds no reads"
    } else if census.is_of_another_pool() {
        "the reads have other primers than those named; check --primers, or leave it out"
    } else if 2 * short > reads && skipped.is_none() {
        "most reads are shorter than a strand, and too few overlap to cover one"
    } else {
        usual
    };
    let others =
        (with_other_primers > 0).then(|| format!("; with other primers: {with_other_primers}"));
    let skipped = skipped.map(|skipped| format!("; {skipped}"));
    format!(
        "{cause} (reads given: {reads}{}{})",
        others.unwrap_or_default(),
        skipped.unwrap_or_default()
    )
}
