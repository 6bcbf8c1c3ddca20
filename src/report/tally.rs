//! Sums what became of each section into a report.

use std::{ops::AddAssign, sync::Arc};

use super::figures::{Protection, Report, SymbolRow, TableRange};
use crate::{
    Alphabet, Bounds, Builder, Comparison, Effort, Method, Result, Symbols,
    alphabet::Letters,
    code::{Guarantees, entropy_bits, simple_lower_bound},
    repair::{Mended, Written},
    table::{Counts, Table},
};

const MODEL_NOTE: &str = "The entropy bound holds for codes that take each symbol alone. \
    This method predicts symbols from those before them, so it can cost less.";

/// Costs in ticks.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Price {
    pub payload: u128,
    pub overhead: u128,
}

impl Price {
    pub fn total(self) -> u128 {
        self.payload + self.overhead
    }
}

impl AddAssign for Price {
    fn add_assign(&mut self, other: Self) {
        self.payload += other.payload;
        self.overhead += other.overhead;
    }
}

/// The prefix code that a section was sent in.
#[derive(Clone)]
pub(crate) struct CodeUse {
    pub table: Arc<Table>,
    /// Whose guarantees it meets; `None` for a codebook.
    pub builder: Option<Builder>,
    /// What a search proved, or 0.
    pub lower_bound: u128,
}

/// What became of one section of input.
pub(crate) struct Section {
    pub bytes: usize,
    pub counts: Counts,
    pub method: Method,
    pub price: Price,
    pub code: Option<CodeUse>,
}

/// What a report has only if it is asked for.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Extras {
    pub table: bool,
    pub comparison: bool,
}

/// About how many bits other options would have saved, if that was estimated.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Savings {
    pub fitted_tables: Option<f64>,
    pub utf8: Option<f64>,
}

/// Sums sections into a report.
pub(crate) struct Tally {
    alphabet: Alphabet,
    /// Under repair, the alphabet that sections are priced in.
    carried: Option<Alphabet>,
    protection: Option<Protection>,
    kind: Symbols,
    sections: u64,
    methods: Vec<Method>,
    builder: Option<Builder>,
    codes_bits: bool,
    guarantees: Option<(Builder, Guarantees)>,
    bytes: u64,
    counts: Counts,
    bits: f64,
    price: Price,
    lower_bound: u128,
    bounds: Bounds,
    ranges: Vec<TableRange>,
    compare_at: Option<Effort>,
    table: Option<Vec<SymbolRow>>,
}

impl Tally {
    pub fn new(
        alphabet: Alphabet,
        carried: Option<Alphabet>,
        kind: Symbols,
        extras: Extras,
        effort: Effort,
    ) -> Self {
        Self {
            alphabet,
            carried,
            protection: None,
            kind,
            sections: 0,
            methods: Vec::new(),
            builder: None,
            codes_bits: false,
            guarantees: None,
            bytes: 0,
            counts: Counts::default(),
            bits: 0.0,
            price: Price::default(),
            lower_bound: 0,
            bounds: Bounds::default(),
            ranges: Vec::new(),
            table: extras.table.then(Vec::new),
            compare_at: extras.comparison.then_some(effort),
        }
    }

    pub fn add(&mut self, section: Section) {
        self.list(&section, self.on_channel(section.price.payload));
        let Section { bytes, counts, method, price, code } = section;
        let has_code = code.is_some();
        self.builder = code.as_ref().and_then(|code| code.builder).or(self.builder);
        let price = Price {
            payload: self.on_channel(price.payload),
            overhead: self.on_channel(price.overhead),
        };
        let is_for_bits = |code: &CodeUse| {
            let written = self.carried.as_ref().unwrap_or(&self.alphabet);
            code.table.is_shaped_for(written) || *written != self.alphabet
        };
        self.codes_bits |= code.as_ref().is_some_and(is_for_bits);
        // What holds for a code of bits says nothing of the channel's letters.
        let own_code =
            code.filter(|it| self.carried.is_none() && !it.table.is_shaped_for(&self.alphabet));
        let (builder, proved) = own_code.map_or((None, 0), |code| (code.builder, code.lower_bound));
        let (weights, symbols_before) = (counts.weights(), self.counts.total());
        let bounds = builder
            .map_or_else(Bounds::default, |builder| self.guarantees(builder).bounds(&weights));
        let share = counts.total() as f64 / (symbols_before + counts.total()).max(1) as f64;
        self.bounds = if symbols_before == 0 { bounds } else { self.bounds.blend(bounds, share) };

        let bits = entropy_bits(&weights);
        let lower_bound = if self.alphabet.has_memory() {
            // Shaped bits are no code over the returns to one state, and can beat the best of those.
            (bits / self.alphabet.capacity_per_tick()) as u128
        } else {
            proved.max(simple_lower_bound(&Letters::new(&self.alphabet, weights.len()), &weights))
        };
        self.ranges.extend(has_code.then(|| TableRange {
            section: self.sections,
            start: self.bytes,
            end: self.bytes + bytes as u64,
            distinct_symbols: weights.len() as u64,
            cost: self.alphabet.cost(price.payload),
            overhead_cost: self.alphabet.cost(price.overhead),
            lower_bound: self.alphabet.cost(lower_bound),
            optimal: self.can_prove() && price.payload == lower_bound,
        }));
        self.lower_bound += lower_bound;
        self.bits += bits;
        self.counts.add(&counts);
        self.bytes += bytes as u64;
        self.price += price;
        self.sections += 1;
        if !self.methods.contains(&method) {
            self.methods.push(method);
        }
    }

    /// All that the text costs beyond the payload becomes overhead.
    pub fn add_repair(&mut self, written: Written, mended: Option<Mended>) {
        let bits = 8.0 * written.bytes as f64;
        self.price.payload = self.price.payload.min(written.ticks);
        self.price.overhead = written.ticks - self.price.payload;
        self.protection = Some(Protection {
            carried_bytes: written.bytes,
            packets: written.packets,
            share_of_capacity: bits / (written.ticks as f64 * self.alphabet.capacity_per_tick()),
            bits_per_base: written.bases.map(|bases| bits / bases as f64),
            mended,
        });
    }

    /// How many of the channel's ticks are worth as much as one of a section's.
    fn exchange_rate(&self) -> f64 {
        let carried = self.carried.as_ref().unwrap_or(&self.alphabet);
        carried.capacity_per_tick() / self.alphabet.capacity_per_tick()
    }

    fn on_channel(&self, ticks: u128) -> u128 {
        match self.carried {
            Some(_) => (ticks as f64 * self.exchange_rate()).ceil() as u128,
            None => ticks,
        }
    }

    fn can_prove(&self) -> bool {
        self.alphabet.is_exact() && self.carried.is_none() && !self.alphabet.has_memory()
    }

    fn guarantees(&mut self, builder: Builder) -> &Guarantees {
        self.guarantees.take_if(|known| known.0 != builder);
        &self
            .guarantees
            .get_or_insert_with(|| (builder, Guarantees::new(&self.alphabet, builder)))
            .1
    }

    /// A row's share is at first its part of `payload`, in ticks.
    fn list(&mut self, section: &Section, payload: u128) {
        let Some(rows) = &mut self.table else { return };
        let (first, table) = (rows.len(), section.code.as_ref().map(|code| &code.table));
        let all_words = table.and_then(|table| table.cost(&section.counts)).unwrap_or(0);
        let ticks_per_unit = payload as f64 / all_words.max(1) as f64;
        rows.extend(section.counts.iter().map(|(symbol, count)| {
            let word = table.and_then(|table| Some((table, table.number_of(symbol)?)));
            let codeword = word.map(|(table, number)| table.codeword(number));
            let units = word.map(|(table, number)| count as f64 * table.word_costs[number] as f64);
            SymbolRow {
                section: self.sections,
                symbol: self.kind.show(symbol),
                count,
                codeword,
                share: units.map(|units| units * ticks_per_unit),
            }
        }));
        rows[first..].sort_by_key(|row| std::cmp::Reverse(row.count));
    }

    pub fn into_report(mut self, savings: Savings) -> Result<Report> {
        let (alphabet, symbols) = (&self.alphabet, self.counts.total());
        let (capacity, cost) = (alphabet.capacity(), alphabet.cost(self.price.payload));
        let (entropy_bound, payload) = (self.bits / capacity, cost.to_f64());
        let redundancy = (payload - entropy_bound) / symbols.max(1) as f64;
        for share in self.table.iter_mut().flatten().filter_map(|row| row.share.as_mut()) {
            *share /= self.price.payload.max(1) as f64;
        }
        let optimal = self.methods == [Method::Prefix]
            && self.can_prove()
            && self.price.payload == self.lower_bound;
        let method = if let [only] = self.methods[..] { only } else { Method::Best };
        let is_modelled = self
            .methods
            .iter()
            .any(|method| method.family().is_some_and(|family| family.uses_context));
        let compare = |effort| Comparison::new(alphabet, &self.counts.counts, effort);
        let share_of_total =
            |bits: f64| bits / alphabet.capacity_per_tick() / self.price.total().max(1) as f64;
        Ok(Report {
            comparison: self.compare_at.filter(|_| symbols > 0).map(compare).transpose()?,
            alphabet: alphabet.name().into(),
            method,
            builder: self.builder,
            capacity,
            input_bytes: self.bytes,
            symbol_kind: self.kind,
            symbols,
            distinct_symbols: self.counts.symbols.len() as u64,
            entropy: self.bits / symbols.max(1) as f64,
            entropy_bound,
            cost,
            overhead_cost: alphabet.cost(self.price.overhead),
            total_cost: alphabet.cost(self.price.total()),
            plain_cost: 8.0 * self.bytes as f64 * plain_cost_of_bit(alphabet),
            redundancy,
            normalized_redundancy: capacity * redundancy,
            lower_bound: alphabet.cost(self.lower_bound),
            optimal,
            bounds: self.bounds,
            note: is_modelled.then(|| MODEL_NOTE.into()),
            repair: self.protection,
            tables: (self.ranges.len() > 1).then_some(self.ranges),
            fitting_saves: savings.fitted_tables.map(share_of_total),
            utf8_saves: savings.utf8.map(share_of_total),
            codes_bits: self.codes_bits,
            table: self.table,
        })
    }
}

/// The least that a bit costs if each of the `2^n` cheapest letters stands for `n` bits. Of an
/// infinite alphabet, 256 letters are tried.
fn plain_cost_of_bit(alphabet: &Alphabet) -> f64 {
    let letters = Letters::new(alphabet, 256);
    let cost_of_bit = |bits: u32| {
        let ticks = letters.costs()[..1 << bits].iter().map(|&cost| u128::from(cost));
        alphabet.cost(ticks.sum()).to_f64() / f64::from(bits << bits)
    };
    (1..=letters.costs().len().ilog2()).map(cost_of_bit).fold(f64::INFINITY, f64::min)
}
