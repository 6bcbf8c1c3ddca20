//! Options for text that survives noise, and for pools of DNA strands.

use anyhow::{Result, bail};
use clap::Args;
use ulcz::repair::{Repair, Strands};

use super::values::{parse_percent, parse_percent_range};
use crate::usage::{Usage, as_usage};

/// Writer and reader take the same.
#[derive(Args, Clone)]
#[command(
    next_help_heading = "Repair (a reader works out --repair, --strand and --primers if it can)"
)]
pub struct Repairing {
    /// Survive substitutions, insertions and deletions in this share of the characters, 0.1% to 5%
    /// [default with --strand: 1%]
    #[arg(long, value_name = "P%", value_parser = parse_percent)]
    repair: Option<f64>,
    /// Also survive the loss of this share of the text or of the strands, up to 75% [default: 0%,
    /// or 10% with --strand]
    #[arg(long, value_name = "Q%", value_parser = parse_percent)]
    loss: Option<f64>,
    /// A pool of DNA strands, each with N bases between its primers, 60 to 300
    #[arg(long, value_name = "N")]
    strand: Option<usize>,
    /// The share of G and C in each strand, in percent [default: 40-60]
    #[arg(long, value_name = "LOW-HIGH", requires = "strand", value_parser = parse_percent_range)]
    gc: Option<(f64, f64)>,
    /// Sequences that must not occur in any strand or in its reverse complement
    #[arg(long, value_name = "SEQ,...", requires = "strand", value_delimiter = ',')]
    avoid: Vec<String>,
    /// The pair of primers that amplifies the pool, each from 5' to 3'
    #[arg(long, value_name = "FWD,REV", requires = "strand")]
    primers: Option<String>,
}

impl Repairing {
    pub fn is_wanted(&self) -> bool {
        self.repair.is_some() || self.is_pool()
    }

    pub fn is_pool(&self) -> bool {
        self.strand.is_some()
    }

    pub fn settings(&self) -> Result<Option<Repair>> {
        if !self.is_wanted() {
            if self.loss.is_some() {
                bail!(Usage("--loss needs --repair or --strand".into()));
            }
            return Ok(None);
        }
        let primers = self.primers.as_deref().map(|pair| {
            pair.split_once(',')
                .ok_or_else(|| Usage("--primers takes two sequences; give them as FWD,REV".into()))
        });
        self.build(primers.transpose()?).map(Some).map_err(as_usage)
    }

    fn build(&self, primers: Option<(&str, &str)>) -> ulcz::Result<Repair> {
        let mut repair = self.repair.map_or(Ok(Repair::default()), Repair::new)?;
        if let Some(loss) = self.loss {
            repair = repair.loss(loss)?;
        }
        let Some(length) = self.strand else { return Ok(repair) };
        let mut strands = Strands::new(length)?;
        if let Some((low, high)) = self.gc {
            strands = strands.gc(low, high)?;
        }
        if let Some((forward, reverse)) = primers {
            strands = strands.primers(forward, reverse)?;
        }
        for sequence in &self.avoid {
            strands = strands.avoid(sequence)?;
        }
        Ok(repair.strands(strands))
    }
}
