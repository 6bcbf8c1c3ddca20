//! Takes each section in turn: counts it, decides how it is coded, and has that done.

use std::sync::Arc;

use super::{
    best,
    job::{Job, Plan, Take},
    options::{Options, Tables},
    tables::TableChooser,
};
use crate::{
    Alphabet, Method, Result, Stage, Symbols,
    code::entropy_bits,
    frame::{Channel, Coding, Place},
    progress::Progress,
    report::{Savings, Section},
    table::{Counts, Cutter},
    workers::Workers,
};

const COUNTING_BYTES: usize = 1 << 20;
/// So much is looked at, of the first section and of each other, to see what other options save.
const SURVEYED_BYTES: [usize; 2] = [512 << 10, 64 << 10];

/// About what a table takes for each character in it.
const BITS_PER_LISTED_CHARACTER: f64 = 12.0;

/// The state that lasts from section to section.
pub(super) struct Planner {
    pub channel: Arc<Channel>,
    pub symbols: Symbols,
    method: Method,
    keep_letters: bool,
    chooser: TableChooser,
    workers: Workers,
    progress: Progress,
    next_block: u64,
    offset: u64,
    pub savings: Savings,
}

impl Planner {
    pub fn new(
        alphabet: Alphabet,
        symbols: Symbols,
        keep_letters: bool,
        options: &Options,
    ) -> Self {
        let has_one_table = (options.method, options.tables) == (Method::Prefix, Tables::One)
            && options.shared.codebook.is_none();
        let codes_bytes_alone = matches!(options.method, Method::Prefix | Method::Ans)
            && symbols == Symbols::Bytes
            && options.shared.codebook.is_none();
        Self {
            chooser: TableChooser::new(alphabet.for_tables(), symbols, options),
            channel: Arc::new(Channel::new(alphabet, options.shared.clone())),
            symbols,
            method: options.method,
            keep_letters,
            workers: Workers::new(options.threads),
            progress: options.progress.clone(),
            next_block: 0,
            offset: 0,
            savings: Savings {
                fitted_tables: (options.estimate_fitting && has_one_table).then_some(0.0),
                utf8: (options.estimate_utf8 && codes_bytes_alone).then_some(0.0),
            },
        }
    }

    /// Gives the section's blocks to `take`. Returns what became of it, table by table.
    pub fn encode(&mut self, data: &[u8], is_last: bool, take: Take<'_>) -> Result<Vec<Section>> {
        let counts = self.count(data)?;
        let surveyed = SURVEYED_BYTES[usize::from(self.offset > 0)];
        if let Some(saved) = &mut self.savings.utf8 {
            *saved += estimate_utf8_saving(data, surveyed);
        }
        if let Some(saved) = &mut self.savings.fitted_tables {
            let cutter = Cutter::new(&self.channel.table_alphabet, self.symbols, &counts);
            *saved += cutter.estimate_saving(data, surveyed);
        }
        let job = Job {
            data,
            counts: &counts,
            symbols: self.symbols,
            channel: &self.channel,
            place: Place { index: self.next_block, is_last },
            keep_letters: self.keep_letters,
            progress: &self.progress,
            offset: self.offset,
        };
        let plan = choose(self.method, &job, &mut self.chooser, &self.workers)?;
        if let Plan::Prefix(draft) = &plan {
            self.chooser.commit(&draft.parts);
        }
        let sections = job.run(plan, &self.workers, &mut |sealed| {
            self.next_block += 1;
            take(sealed)
        })?;
        self.offset += data.len() as u64;
        self.progress.report(Stage::Coding, self.offset, None);
        Ok(sections)
    }

    fn count(&self, data: &[u8]) -> Result<Counts> {
        // Counting characters can take megabytes for each piece, so there are few of them.
        let size = if self.symbols == Symbols::Bytes { COUNTING_BYTES } else { 4 * COUNTING_BYTES };
        let (mut counts, symbols) = (Counts::default(), self.symbols);
        let add = |more| {
            counts.add(&more);
            Ok(())
        };
        let count = |piece| Ok(Counts::of(piece, symbols));
        self.workers.for_each(symbols.pieces(data, size), count, add)?;
        Ok(counts)
    }
}

/// About how many bits a code for characters would save, judging by the first `budget` bytes.
fn estimate_utf8_saving(data: &[u8], budget: usize) -> f64 {
    let start = &data[..Symbols::Utf8.cut(data, budget.min(data.len()))];
    if start.is_ascii() || str::from_utf8(start).is_err() {
        return 0.0;
    }
    let [bytes, characters] =
        [Symbols::Bytes, Symbols::Utf8].map(|it| Counts::of(start, it).weights());
    let in_start = entropy_bits(&bytes) - entropy_bits(&characters);
    let longer_table =
        characters.len().saturating_sub(bytes.len()) as f64 * BITS_PER_LISTED_CHARACTER;
    (in_start * data.len() as f64 / start.len() as f64 - longer_table).max(0.0)
}

fn choose<'a>(
    method: Method,
    job: &Job<'a>,
    chooser: &mut TableChooser,
    workers: &Workers,
) -> Result<Plan<'a>> {
    if job.data.is_empty() {
        let method = if method == Method::Best { Method::Raw } else { method };
        let only = job.seal(job.place, 0, Coding::Empty(method), Vec::new())?;
        return Ok(Plan::Sealed(method, vec![only]));
    }
    Ok(match (method, &job.channel.shared.codebook) {
        (Method::Prefix, Some(codebook)) => Plan::Prefix(chooser.by_codebook(job, codebook)?),
        (Method::Prefix, None) => Plan::Prefix(chooser.by_own_tables(job, workers)?),
        (Method::Best, _) => best::cheapest(job, chooser, workers)?,
        _ => method.family().map_or(Plan::Raw, Plan::Modelled),
    })
}
