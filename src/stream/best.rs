//! The `best` method: every way that could win is tried, and the cheapest is kept.

use super::{
    job::{Job, Plan, PrefixPlan},
    tables::TableChooser,
};
use crate::{
    Method, Result,
    fields::Fields,
    frame::{Place, SealedBlock},
    model::{Aids, FAMILIES, Family, Model},
    workers::Workers,
};

/// Other settings seldom gain more, so they are tried only for a model that comes this close.
const CLOSE: f64 = 1.05;
/// They are compared on this much of a section.
const PROBE_BYTES: usize = 1 << 20;
/// In a larger section, a model's first variant stands in for its standard settings, and `mix` is
/// not tried on what looks like noise.
const THOROUGH_BYTES: usize = 64 << 10;
/// Noise is what nothing else makes this much cheaper than `raw`.
const NOISE: f64 = 0.998;
/// With more trials in flight, memory could pass 512 MiB.
const MAX_TRIALS: usize = 4;

/// One block, under one model with one choice of settings.
struct Trial<'a> {
    family: &'static Family,
    model: Box<dyn Model>,
    place: Place,
    data: &'a [u8],
    ends_section: bool,
}

struct Contest<'j, 'a> {
    job: &'j Job<'a>,
    workers: &'j Workers,
    leader: (u128, Plan<'a>),
    /// What each model has cost.
    results: Vec<(&'static Family, u128)>,
}

pub(super) fn cheapest<'a>(
    job: &Job<'a>,
    chooser: &mut TableChooser,
    workers: &Workers,
) -> Result<Plan<'a>> {
    let mut contest = Contest { job, workers, leader: (u128::MAX, Plan::Raw), results: Vec::new() };
    contest.enter_prefix(chooser.by_own_tables(job, workers)?)?;
    let mut raw = 0;
    job.raw(workers, &mut |sealed| {
        raw += sealed.price.total();
        Ok(())
    })?;
    contest.enter(raw, Plan::Raw);
    if let Some(codebook) = &job.channel.shared.codebook {
        contest.enter_prefix(chooser.by_codebook(job, codebook)?)?;
    }

    let mut trials: Vec<_> = FAMILIES.iter().flat_map(|it| contest.first_trials(it)).collect();
    // The second round's size is not known yet, and gets a fifth of the meter.
    let first_round = bytes_in(&trials);
    let advance = job.meter(first_round + first_round / 4 + 1);
    let may_be_noise = job.data.len() > THOROUGH_BYTES && job.channel.shared.sample.is_none();
    let is_noise = |contest: &Contest<'_, '_>| contest.leader.0 as f64 > NOISE * raw as f64;
    let waits = may_be_noise && is_noise(&contest);
    let slow = trials.extract_if(.., |it| waits && it.family.method == Method::Mix).collect();
    contest.hold(trials, &advance)?;
    if !is_noise(&contest) {
        contest.hold(slow, &advance)?;
    }
    let mut trials = Vec::new();
    for family in FAMILIES.iter().filter(|family| contest.is_close(family)) {
        for variant in contest.promising_variants(family)? {
            trials.extend(contest.trials(family, Some(variant)));
        }
    }
    let slowness = (4 * bytes_in(&trials)).div_ceil(first_round).max(1);
    contest.hold(trials, &|bytes| advance(bytes / slowness))?;
    Ok(contest.leader.1)
}

fn bytes_in(trials: &[Trial<'_>]) -> usize {
    trials.iter().map(|trial| trial.data.len()).sum()
}

impl<'a> Contest<'_, 'a> {
    fn enter(&mut self, cost: u128, plan: Plan<'a>) {
        if cost < self.leader.0 {
            self.leader = (cost, plan);
        }
    }

    fn enter_prefix(&mut self, mut draft: PrefixPlan<'a>) -> Result<()> {
        self.enter(self.job.price(&mut draft, self.workers)?, Plan::Prefix(draft));
        Ok(())
    }

    /// The section's blocks under a model's standard settings, or those of one of its variants.
    fn trials(&self, family: &'static Family, variant: Option<usize>) -> Vec<Trial<'a>> {
        let blocks = self.job.blocks_of(family);
        let count = blocks.len();
        let trial = |(number, (place, data))| {
            let source = self.job.source(data);
            let varied = variant.and_then(|at| (family.variants)(source).into_iter().nth(at));
            let model = varied.unwrap_or_else(|| (family.fit)(source));
            Trial { family, model, place, data, ends_section: number + 1 == count }
        };
        blocks.enumerate().map(trial).collect()
    }

    fn first_trials(&self, family: &'static Family) -> Vec<Trial<'a>> {
        let settings = |trial: &Trial<'_>| {
            let mut fields = Fields::default();
            trial.model.write(&mut fields);
            fields.view().bytes.to_vec()
        };
        let mut trials = self.trials(family, Some(0));
        if self.job.data.len() <= THOROUGH_BYTES {
            let standard = self.trials(family, None);
            if !standard.iter().map(settings).eq(trials.iter().map(settings)) {
                trials.splice(..0, standard);
            }
        }
        trials
    }

    fn hold(&mut self, trials: Vec<Trial<'a>>, advance: &(dyn Fn(usize) + Sync)) -> Result<()> {
        let (job, mut blocks) = (self.job, Vec::<SealedBlock>::new());
        let code = |Trial { family, model, place, data, ends_section }| {
            Ok((family, ends_section, job.model(place, data, family, model, advance)?))
        };
        self.workers.for_each_limited(MAX_TRIALS, trials, code, |(family, ends_section, sealed)| {
            blocks.push(sealed);
            if ends_section {
                let cost = blocks.iter().map(|sealed| sealed.price.total()).sum();
                self.results.push((family, cost));
                self.enter(cost, Plan::Sealed(family.method, std::mem::take(&mut blocks)));
            }
            Ok(())
        })
    }

    fn is_close(&self, family: &Family) -> bool {
        let costs = self.results.iter().filter(|result| result.0.method == family.method);
        costs.map(|result| result.1).any(|cost| cost as f64 <= CLOSE * self.leader.0 as f64)
    }

    /// The variants that have not had their turn: in a long section, only the one that does best on
    /// its start.
    fn promising_variants(&self, family: &Family) -> Result<Vec<usize>> {
        let probe = &self.job.data[..self.job.data.len().min(PROBE_BYTES)];
        let source = self.job.source(probe);
        let variants = (family.variants)(source);
        if variants.len() < 2 || probe.len() == self.job.data.len() {
            return Ok((1..variants.len()).collect());
        }
        let (aids, mut sizes) = (Aids { sample: source.sample, advance: &|_| () }, Vec::new());
        let size = |model: Box<dyn Model>| Ok(model.encode(probe, aids)?.len());
        self.workers.for_each_limited(MAX_TRIALS, variants, size, |size| {
            sizes.push(size);
            Ok(())
        })?;
        Ok((0..sizes.len()).min_by_key(|&at| sizes[at]).filter(|&at| at > 0).into_iter().collect())
    }
}
