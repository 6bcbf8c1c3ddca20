//! Decides how a section of input is coded, and codes it into blocks.

use std::sync::Arc;

use super::options::{Format, Options};
use crate::{
    Builder, Codebook, Effort, Method, Result, Symbols,
    alphabet::Letters,
    code::{Design, entropy_bits},
    fields::Fields,
    frame::{BLOCK_SYMBOLS, Block, Channel, Coding, Header, Origin, Place, Sealed},
    kernel::Runs,
    model::{Aids, FAMILIES, Family, Model, Source},
    report::{CodeUse, Price, Section},
    table::{Counts, MAX_PAYLOAD_BITS, Table},
    workers::Workers,
};

/// A table is kept while its cost over the entropy grows by less than this factor.
const KEEP_TOLERANCE: f64 = 1.002;
/// A larger table takes much memory, and hardly ever has all of the next section's symbols.
const MAX_KEPT_SYMBOLS: usize = 1 << 16;
/// `best` picks each model's settings on this much of a section.
const SAMPLE_BYTES: usize = 1 << 20;
const COUNTING_BYTES: usize = 1 << 20;

/// Where sealed blocks go.
pub(super) type Sink<'a> = &'a mut dyn FnMut(Sealed) -> Result<()>;

/// The state that lasts from section to section.
pub(super) struct Planner {
    pub channel: Arc<Channel>,
    pub symbols: Symbols,
    options: Options,
    workers: Workers,
    next_block: u64,
    /// The table that the receiver has, if a builder made it.
    kept: Option<Kept>,
}

struct Kept {
    table: Arc<Table>,
    /// Its cost per bit of entropy in the section that it was built for.
    rate: f64,
}

/// One way to code a section.
enum Plan {
    Prefix { code: CodeUse, origin: Origin, stored: Option<Fields> },
    Raw,
    Whole(Sealed),
}

/// A section, and what every thread needs to code it.
struct Job<'a> {
    data: &'a [u8],
    counts: &'a Counts,
    symbols: Symbols,
    channel: &'a Channel,
    /// That of its first block, and whether its last block ends the stream.
    place: Place,
    keep_letters: bool,
}

impl Planner {
    pub fn new(options: &Options) -> Result<Self> {
        let (alphabet, symbols) = options.resolve()?;
        Ok(Self {
            channel: Arc::new(Channel::new(alphabet, options.codebook.clone())),
            symbols,
            options: options.clone(),
            workers: Workers::new(options.threads),
            next_block: 0,
            kept: None,
        })
    }

    pub fn encode(&mut self, data: &[u8], is_last: bool, sink: Sink<'_>) -> Result<Section> {
        let counts = self.count(data)?;
        let job = Job {
            data,
            counts: &counts,
            symbols: self.symbols,
            channel: &self.channel,
            place: Place { index: self.next_block, is_last },
            keep_letters: self.options.format != Format::Ulc,
        };
        let plan = self.choose(&job)?;
        let (method, code, origin) = match &plan {
            Plan::Prefix { code, origin, .. } => {
                (Method::Prefix, Some(code.clone()), Some(*origin))
            }
            Plan::Raw => (Method::Raw, None, None),
            Plan::Whole(sealed) => (sealed.block.header.coding.method(), None, None),
        };
        let mut blocks = 0;
        let mut count_and_sink = |sealed| {
            blocks += 1;
            sink(sealed)
        };
        let price = match plan {
            Plan::Whole(sealed) => {
                let price = sealed.price;
                count_and_sink(sealed).map(|()| price)?
            }
            plan => self.emit(&job, &plan, &mut count_and_sink)?,
        };

        self.next_block += blocks;
        if let Some(code) = code.as_ref().filter(|_| origin != Some(Origin::Kept)) {
            let rate = price.payload as f64 / entropy_bits(&counts.weights());
            let is_worth_keeping =
                code.builder.is_some() && counts.symbols.len() <= MAX_KEPT_SYMBOLS;
            self.kept = is_worth_keeping.then(|| Kept { table: code.table.clone(), rate });
        }
        Ok(Section { bytes: data.len(), counts, method, price, code })
    }

    fn count(&self, data: &[u8]) -> Result<Counts> {
        // Counting characters can take megabytes for each piece, so there are few of them.
        let size = if self.symbols == Symbols::Bytes { COUNTING_BYTES } else { 4 * COUNTING_BYTES };
        let (mut counts, symbols) = (Counts::default(), self.symbols);
        let add = |more| {
            counts.add(&more);
            Ok(())
        };
        self.workers.for_each(
            symbols.pieces(data, size),
            |piece| Ok(Counts::of(piece, symbols)),
            add,
        )?;
        Ok(counts)
    }

    fn choose(&self, job: &Job<'_>) -> Result<Plan> {
        let (len, method) = (job.data.len(), self.options.method);
        if len == 0 {
            let coding = Coding::Empty(if method == Method::Best { Method::Raw } else { method });
            return job.seal(job.place, 0, coding, Vec::new()).map(Plan::Whole);
        }
        if let Some(family) = method.family() {
            return job.model(family, (family.fit)(job.source())).map(Plan::Whole);
        }
        match (method, &self.channel.codebook) {
            (Method::Prefix, Some(codebook)) => self.with_codebook(job.counts, codebook),
            (Method::Prefix, None) => self.with_own_table(job.counts),
            (Method::Best, _) => self.cheapest(job),
            _ => Ok(Plan::Raw),
        }
    }

    fn cheapest(&self, job: &Job<'_>) -> Result<Plan> {
        let mut plans = vec![self.with_own_table(job.counts)?, Plan::Raw];
        if let Some(codebook) = &self.channel.codebook {
            plans.push(self.with_codebook(job.counts, codebook)?);
        }
        let add = |sealed| {
            plans.push(Plan::Whole(sealed));
            Ok(())
        };
        self.workers.for_each(FAMILIES, |family| job.tuned(family), add)?;

        let mut best = (u128::MAX, Plan::Raw);
        for plan in plans {
            let total = self.emit(job, &plan, &mut |_| Ok(()))?.total();
            if total < best.0 {
                best = (total, plan);
            }
        }
        Ok(best.1)
    }

    fn with_codebook(&self, counts: &Counts, codebook: &Codebook) -> Result<Plan> {
        let (table, origin, stored) = match codebook.escape(counts, self.options.effort)? {
            Some((table, fields)) => (Arc::new(table), Origin::Escaped, Some(fields)),
            None => (codebook.table(), Origin::Codebook, None),
        };
        Ok(Plan::Prefix { code: CodeUse { table, builder: None, lower_bound: 0 }, origin, stored })
    }

    fn with_own_table(&self, counts: &Counts) -> Result<Plan> {
        let Options { builder, effort, .. } = self.options;
        let (letters, weights) =
            (Letters::new(&self.channel.alphabet, counts.symbols.len()), counts.weights());
        let code = |table, lower_bound| CodeUse { table, builder: Some(builder), lower_bound };

        if let Some(Kept { table, rate }) = &self.kept
            && let Some(cost) = table.cost(counts)
            && cost as f64 <= KEEP_TOLERANCE * rate * entropy_bits(&weights)
        {
            // The builder's guarantees must hold for a kept table too.
            let guarantor = if builder == Builder::Optimal { Builder::GolinLi } else { builder };
            let fresh = Design::new(&letters, &weights, guarantor, effort)?;
            if cost <= fresh.tree.cost(weights.iter().copied(), letters.costs()) {
                return Ok(Plan::Prefix {
                    code: code(table.clone(), 0),
                    origin: Origin::Kept,
                    stored: None,
                });
            }
        }
        let Design { tree, lower_bound } =
            Design::new(&letters, &weights, builder, section_effort(effort, self.next_block))?;
        drop(weights);
        let (table, fields) = Table::store(
            self.symbols,
            &counts.symbols,
            letters,
            tree,
            builder == Builder::Alphabetic,
        )?;
        Ok(Plan::Prefix {
            code: code(Arc::new(table), lower_bound),
            origin: Origin::Stored,
            stored: Some(fields),
        })
    }

    /// Prices a plan. Blocks that are made on the way go to `sink`.
    fn emit(&self, job: &Job<'_>, plan: &Plan, sink: Sink<'_>) -> Result<Price> {
        let mut price = Price::default();
        let pieces = match plan {
            Plan::Whole(sealed) => return Ok(sealed.price),
            Plan::Raw => Symbols::Bytes.pieces(job.data, BLOCK_SYMBOLS),
            Plan::Prefix { code, .. } => {
                price.payload = code.table.cost(job.counts).unwrap_or_default();
                let safe_size = MAX_PAYLOAD_BITS / code.table.longest_word().max(1);
                job.symbols.pieces(job.data, safe_size.min(BLOCK_SYMBOLS))
            }
        };
        let count = pieces.len();
        let encode = |(number, piece): (usize, &[u8])| {
            let is_last = job.place.is_last && number + 1 == count;
            let place = Place { index: job.place.index + number as u64, is_last };
            let Plan::Prefix { code, origin, stored } = plan else {
                return job.seal(place, piece.len(), Coding::Raw, piece.to_vec());
            };
            let (origin, stored) =
                if number == 0 { (*origin, stored.as_ref()) } else { (Origin::Kept, None) };
            let mut body = Runs::default();
            let symbols = code.table.encode(piece, &mut body)?;
            let header =
                Header::new(place, symbols, Coding::Prefix(code.table.clone(), origin), 0, stored)?;
            Ok(Block { header, body }.seal(job.channel, job.keep_letters))
        };
        self.workers.for_each(pieces.into_iter().enumerate(), encode, |sealed| {
            price += sealed.price;
            sink(sealed)
        })?;
        Ok(price)
    }
}

/// The effort for the section that starts at a block.
///
/// After the first section the search gets four levels less, or it would take longer
/// than the coding. Its early results are close to the optimum; the rest is mostly proof.
pub(super) fn section_effort(effort: Effort, first_block: u64) -> Effort {
    if first_block == 0 { effort } else { effort.lowered(4) }
}

impl Job<'_> {
    fn seal(&self, place: Place, symbols: usize, coding: Coding, body: Vec<u8>) -> Result<Sealed> {
        let header = Header::new(place, symbols, coding, body.len(), None)?;
        Ok(Block::of_bytes(header, body).seal(self.channel, self.keep_letters))
    }

    fn source(&self) -> Source<'_> {
        Source { data: self.data, symbols: self.symbols, counts: self.counts, sample: None }
    }

    fn model(&self, family: &'static Family, model: Box<dyn Model>) -> Result<Sealed> {
        let (count, body) = (
            model.count(self.data),
            model.encode(self.data, Aids { sample: None, advance: &|_| () })?,
        );
        self.seal(self.place, count, Coding::Modelled(family, model), body)
    }

    /// The cheaper of a model's standard settings and the variant that does best on a sample.
    fn tuned(&self, family: &'static Family) -> Result<Sealed> {
        let sample = &self.data[..self.data.len().min(SAMPLE_BYTES)];
        let mut sized = Vec::new();
        for variant in (family.variants)(self.source()) {
            sized.push((
                variant.encode(sample, Aids { sample: None, advance: &|_| () })?.len(),
                variant,
            ));
        }
        let plain = self.model(family, (family.fit)(self.source()))?;
        let Some((_, best)) = sized.into_iter().min_by_key(|sized| sized.0) else {
            return Ok(plain);
        };
        Ok(std::cmp::min_by_key(plain, self.model(family, best)?, |sealed| sealed.price.total()))
    }
}
