//! Chooses the tables of the `prefix` method: the codebook's, the last one, a new one or several.

use std::sync::Arc;

use super::{
    job::{Job, PrefixPlan, TablePart},
    options::{Options, Tables},
};
use crate::{
    Builder, Codebook, Effort, Result, Symbols,
    alphabet::{Alphabet, Letters},
    code::{Design, entropy_bits},
    fields::Fields,
    frame::Origin,
    report::CodeUse,
    table::{Counts, Cutter, Table},
    workers::Workers,
};

/// A table is kept while its cost over the entropy grows by less than this factor.
const KEEP_TOLERANCE: f64 = 1.002;
/// A larger table takes much memory, and hardly ever has all of the next section's symbols.
const MAX_KEPT_SYMBOLS: usize = 1 << 16;
/// More than a block's header can gain or lose by having another number.
const RENUMBERING_BITS: f64 = 1024.0;

/// What a table is built for: the first section, a later one, or part of one.
#[derive(Clone, Copy)]
pub(super) enum Scope {
    First,
    Later,
    Part,
}

impl Scope {
    /// Only one table gets the whole effort, or the search would take longer than the coding. Its
    /// early results are close to the optimum; the rest is mostly proof.
    pub fn effort(self, effort: Effort) -> Effort {
        effort.lowered(match self {
            Self::First => 0,
            Self::Later => 4,
            Self::Part => 5,
        })
    }
}

pub(super) struct TableChooser {
    recipe: Recipe,
    tables: Tables,
    /// The last table that was built for a whole section.
    kept: Option<Kept>,
    /// The last that was sent, which is the one that the receiver has.
    sent: Option<Arc<Table>>,
}

struct Recipe {
    alphabet: Alphabet,
    symbols: Symbols,
    builder: Builder,
    effort: Effort,
}

struct Kept {
    table: Arc<Table>,
    stored: Option<Arc<Fields>>,
    /// Its cost per bit of entropy in the section that it was built for.
    rate: f64,
}

impl TableChooser {
    pub fn new(alphabet: Alphabet, symbols: Symbols, options: &Options) -> Self {
        let Options { builder, effort, tables, .. } = *options;
        Self {
            recipe: Recipe { alphabet, symbols, builder, effort },
            tables,
            kept: None,
            sent: None,
        }
    }

    /// Notes that these parts are to be sent.
    pub fn commit(&mut self, parts: &[TablePart<'_>]) {
        let last = parts.last().map(|part| &part.code.table);
        self.sent = last.filter(|table| table.symbols.len() <= MAX_KEPT_SYMBOLS).cloned();
    }

    pub fn by_codebook<'a>(&self, job: &Job<'a>, codebook: &Codebook) -> Result<PrefixPlan<'a>> {
        let (table, origin, stored) = match codebook.escape(job.counts, self.recipe.effort)? {
            Some((table, fields)) => (Arc::new(table), Origin::Escaped, Some(Arc::new(fields))),
            None => (codebook.table(), Origin::Codebook, None),
        };
        let code = CodeUse { table, builder: None, lower_bound: 0 };
        Ok(vec![TablePart { data: job.data, counts: job.counts.clone(), code, origin, stored }]
            .into())
    }

    /// The cheaper of one table and, if they are allowed, fitted ones.
    pub fn by_own_tables<'a>(
        &mut self,
        job: &Job<'a>,
        workers: &Workers,
    ) -> Result<PrefixPlan<'a>> {
        let pieces = match self.tables {
            Tables::Fitted => {
                Cutter::new(&self.recipe.alphabet, job.symbols, job.counts).cut(job.data)
            }
            Tables::One => Vec::new(),
        };
        if pieces.len() < 2 {
            return Ok(vec![self.whole_part(job)?].into());
        }
        let (recipe, mut parts) = (&self.recipe, Vec::new());
        let build = |data| recipe.build(data, Counts::of(data, recipe.symbols), Scope::Part);
        workers.for_each(pieces, build, |part| {
            parts.push(part);
            Ok(())
        })?;

        let ticks = |bits: f64| (bits / job.channel.alphabet.capacity_per_tick()).ceil() as u128;
        let mut parts = PrefixPlan::from(parts);
        let fitted = job.price(&mut parts, workers)?;
        if job.place.is_last && fitted < ticks(entropy_bits(&job.counts.weights())) {
            return Ok(parts);
        }
        // A later section that would have kept the one table has to send it now.
        let mut whole = PrefixPlan::from(vec![self.whole_part(job)?]);
        let stored = self.kept.as_ref().and_then(|kept| kept.stored.as_ref());
        let later = stored.map_or(0, |stored| stored.view().len) as f64 + RENUMBERING_BITS;
        let handicap = if job.place.is_last { 0 } else { ticks(later) };
        let fitted = fitted + handicap;
        let wins = fitted < job.cost_of_letters(&whole.parts[0])
            || fitted < job.price(&mut whole, workers)?;
        Ok(if wins { parts } else { whole })
    }

    fn whole_part<'a>(&mut self, job: &Job<'a>) -> Result<TablePart<'a>> {
        let (counts, bits) = (job.counts.clone(), entropy_bits(&job.counts.weights()));
        if let Some(Kept { table, stored, rate }) = &self.kept
            && let Some(cost) = table.cost(&counts)
            && cost as f64 <= KEEP_TOLERANCE * rate * bits
            && cost <= self.recipe.guaranteed_cost(&counts)?
        {
            let is_there = self.sent.as_ref().is_some_and(|sent| Arc::ptr_eq(sent, table));
            let (origin, stored) =
                if is_there { (Origin::Kept, None) } else { (Origin::Stored, stored.clone()) };
            let builder = Some(self.recipe.builder);
            let code = CodeUse { table: table.clone(), builder, lower_bound: 0 };
            return Ok(TablePart { data: job.data, counts, code, origin, stored });
        }
        let scope = if job.offset == 0 { Scope::First } else { Scope::Later };
        let part = self.recipe.build(job.data, counts, scope)?;
        self.kept = (part.counts.symbols.len() <= MAX_KEPT_SYMBOLS).then(|| Kept {
            table: part.code.table.clone(),
            stored: part.stored.clone(),
            rate: part.payload() as f64 / bits,
        });
        Ok(part)
    }
}

impl Recipe {
    /// A cost up to which the builder's guarantees hold, as they must for a kept table too.
    fn guaranteed_cost(&self, counts: &Counts) -> Result<u128> {
        let (letters, weights) =
            (Letters::new(&self.alphabet, counts.symbols.len()), counts.weights());
        let guarantor =
            if self.builder == Builder::Optimal { Builder::GolinLi } else { self.builder };
        let fresh = Design::new(&letters, &weights, guarantor, self.effort)?;
        Ok(fresh.tree.cost(weights.iter().copied(), letters.costs()))
    }

    fn build<'a>(&self, data: &'a [u8], counts: Counts, scope: Scope) -> Result<TablePart<'a>> {
        let letters = Letters::new(&self.alphabet, counts.symbols.len());
        let Design { tree, lower_bound } =
            Design::new(&letters, &counts.weights(), self.builder, scope.effort(self.effort))?;
        let keep_words = self.builder == Builder::Alphabetic;
        let (table, fields) =
            Table::store(self.symbols, &counts.symbols, letters, tree, keep_words)?;
        let code = CodeUse { table: Arc::new(table), builder: Some(self.builder), lower_bound };
        Ok(TablePart { data, counts, code, origin: Origin::Stored, stored: Some(Arc::new(fields)) })
    }
}
