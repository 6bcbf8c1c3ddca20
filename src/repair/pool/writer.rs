//! Groups into strands.
//!
//! Any packets of a group will do, so one whose strand would break a rule is simply not sent. The
//! reader needs to know nothing of the rules.

use std::io::Write;

use super::{bases::code_of, rules::StrandRules};
use crate::{
    Error, Result, Stage,
    alphabet::FIRST_BASE,
    progress::Progress,
    repair::{
        group::{MAX_PACKETS, SealedGroup},
        layout::{PacketLabel, PacketLayout},
        settings::Strands,
    },
    workers::Workers,
};

const POINTS_IN_A_JOB: usize = 256;
const POINTS_AT_A_TIME: usize = 16 * POINTS_IN_A_JOB;
/// The rules are tried on this many strands, of which some have to pass.
const SAMPLES: usize = 4096;
const LEAST_PASSES: usize = 32;

pub(crate) struct PoolWriter {
    maker: StrandMaker,
    fasta: bool,
    workers: Workers,
    progress: Progress,
    /// The rule that the most strands break.
    hardest_rule: String,
    /// How many strands a group's points are sure to give.
    pub strands_in_a_group: usize,
    pub strands: u64,
    pub ticks: u128,
}

struct StrandMaker {
    layout: PacketLayout,
    rules: StrandRules,
    length: usize,
}

impl PoolWriter {
    pub fn new(
        layout: PacketLayout,
        strands: &Strands,
        fasta: bool,
        workers: Workers,
        progress: Progress,
    ) -> Result<Self> {
        let rules = StrandRules::new(layout.machine().alphabet(), strands);
        let maker = StrandMaker { layout, rules, length: strands.length };
        let (passes, hardest_rule) = maker.try_rules();
        if passes < LEAST_PASSES {
            return Err(unmet(&hardest_rule));
        }
        let strands_in_a_group = (passes - 4 * passes.isqrt()) * (MAX_PACKETS / SAMPLES);
        Ok(Self {
            maker,
            fasta,
            workers,
            progress,
            hardest_rule,
            strands_in_a_group,
            strands: 0,
            ticks: 0,
        })
    }

    /// The most that a pool can have.
    pub fn groups(&self) -> usize {
        self.maker.layout.groups()
    }

    pub fn bases(&self) -> u64 {
        self.strands * self.maker.length as u64
    }

    pub fn write_group(&mut self, out: &mut impl Write, sealed: &SealedGroup) -> Result<()> {
        let (maker, total) = (&self.maker, self.strands + sealed.sent as u64);
        let packet_bytes = maker.layout.packet_bytes;
        let (mut packets, mut first) = (vec![], 0);
        while self.strands < total {
            if first == MAX_PACKETS {
                return Err(unmet(&self.hardest_rule));
            }
            let wanted = ((total - self.strands) as usize).next_multiple_of(POINTS_IN_A_JOB);
            let points = first..MAX_PACKETS.min(first + wanted.min(POINTS_AT_A_TIME));
            if packets.len() < points.end * packet_bytes {
                packets = sealed.spread(points.end.max(sealed.sent));
            }
            first = points.end;
            let make = |first: usize| {
                let strand = |point: usize| {
                    let label = PacketLabel { point: point as u16, group: sealed.number as usize };
                    maker.strand(label, &packets[point * packet_bytes..][..packet_bytes])
                };
                let strands = (first..first + POINTS_IN_A_JOB).filter_map(strand);
                Ok(strands
                    .filter(|whole| maker.rules.broken_by(whole.as_bytes()).next().is_none())
                    .collect())
            };
            self.workers.for_each(
                points.step_by(POINTS_IN_A_JOB),
                make,
                |strands: Vec<String>| {
                    let mut text = vec![];
                    for whole in strands.iter().take((total - self.strands) as usize) {
                        self.strands += 1;
                        self.ticks += maker.cost(whole);
                        if self.fasta {
                            writeln!(text, ">ulcz_{:07}", self.strands)?;
                        }
                        writeln!(text, "{whole}")?;
                    }
                    self.progress.report(Stage::Protecting, self.strands, Some(total));
                    Ok(out.write_all(&text)?)
                },
            )?;
        }
        Ok(())
    }
}

impl StrandMaker {
    /// A packet's strand between its flanks, if it has one.
    fn strand(&self, label: PacketLabel, bytes: &[u8]) -> Option<String> {
        let mut path = Vec::with_capacity(self.length);
        self.layout.encode(label, bytes, &mut path)?;
        let mut whole = self.rules.flanks[0].clone();
        self.layout.machine().spell(&path, &mut whole);
        Some(whole + &self.rules.flanks[1])
    }

    /// How many of some strands meet every rule, and the rule that most of them break.
    fn try_rules(&self) -> (usize, String) {
        let bytes = vec![0; self.layout.packet_bytes];
        let (mut passes, mut breaches) = (0, vec![0; self.rules.names.len()]);
        for sample in 0..SAMPLES as u16 {
            // The low bits of a point choose the first bases, so these cover the ways to start.
            let Some(whole) = self.strand(PacketLabel { point: sample, group: 0 }, &bytes) else {
                continue;
            };
            let mut broken: Vec<_> = self.rules.broken_by(whole.as_bytes()).collect();
            broken.dedup();
            passes += usize::from(broken.is_empty());
            broken.into_iter().for_each(|rule| breaches[rule] += 1);
        }
        let hardest = self.rules.names.iter().zip(breaches).max_by_key(|&(_, count)| count);
        (passes, hardest.map(|(name, _)| name.clone()).unwrap_or_default())
    }

    fn cost(&self, whole: &str) -> u128 {
        let signs = self.layout.machine().alphabet().signs();
        if signs.len().is_multiple_of(3) {
            return whole.len() as u128;
        }
        // A base costs by how many steps along `ACGT` it lies from the one before, from 1 to 4.
        let codes = || whole.bytes().map(code_of);
        let before = [FIRST_BASE].into_iter().chain(codes());
        let ranks = codes().zip(before).map(|(code, before)| usize::from(code + 3 - before) % 4);
        ranks.map(|rank| u128::from(signs[rank].ticks)).sum()
    }
}

fn unmet(rule: &str) -> Error {
    Error::options(format!("too few strands meet {rule}; loosen that rule, or shorten the strands"))
}
