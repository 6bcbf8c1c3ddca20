//! What a stream costs on the channel, against what it could cost.

use std::{ops::AddAssign, sync::Arc};

use serde::Serialize;

use crate::{
    Alphabet, Bounds, Builder, Codeword, Decimal, Method, Symbols,
    alphabet::Letters,
    code::{Guarantees, entropy_bits, simple_lower_bound},
    table::{Counts, Table},
};

/// The cost of a compressed stream, in the alphabet's own units.
///
/// Input over 16 MiB is counted in sections of that size; totals are sums over them, and figures
/// per symbol are means. It serializes to the object that `ulcz stats --json` prints.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The alphabet's name.
    pub alphabet: String,
    /// The method used; [`Method::Best`] only if sections differ.
    pub method: Method,
    /// What built the code; `None` for a codebook, or a method that has no prefix code.
    pub builder: Option<Builder>,
    /// Bits per unit of cost.
    pub capacity: f64,
    /// The size of the input.
    pub input_bytes: u64,
    /// What the input was cut into.
    pub symbol_kind: Symbols,
    /// How many symbols it has.
    pub symbols: u64,
    /// How many different ones.
    pub distinct_symbols: u64,
    /// The order-0 entropy, in bits per symbol.
    pub entropy: f64,
    /// Symbols times entropy over capacity: the least cost of coding symbols one by one.
    pub entropy_bound: f64,
    /// The cost of the payload.
    pub cost: Decimal,
    /// The cost of headers, tables and checksums.
    pub overhead_cost: Decimal,
    /// Their sum: exactly the cost of the text that [`Format::Letters`](crate::Format) writes.
    pub total_cost: Decimal,
    /// How far `cost` is above the entropy bound, per symbol.
    pub redundancy: f64,
    /// The same in bits.
    pub normalized_redundancy: f64,
    /// No prefix-free code for these counts costs less.
    pub lower_bound: Decimal,
    /// Whether `cost` is that of a prefix-free code, and it is proved that none costs less.
    pub optimal: bool,
    /// What the builder guarantees of `normalized_redundancy`.
    pub bounds: Bounds,
    /// Why `cost` may lie below the entropy bound, if the method can take it there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// Each symbol of each section, most frequent first, if that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub table: Option<Vec<SymbolRow>>,
}

/// One symbol in a [`Report`].
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SymbolRow {
    /// The section of the input, from 0.
    pub section: u64,
    /// The character, or `\xNN` for a byte that is not one.
    pub symbol: String,
    /// How often it occurs there.
    pub count: u64,
    /// Its word, if the section has a prefix code.
    #[serde(flatten)]
    pub codeword: Option<Codeword>,
    /// Its words' part of [`Report::cost`], from 0 to 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub share: Option<f64>,
}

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

/// Sums sections into a report.
pub(crate) struct Tally {
    alphabet: Alphabet,
    kind: Symbols,
    sections: u64,
    methods: Vec<Method>,
    guarantees: Option<(Builder, Guarantees)>,
    bytes: u64,
    counts: Counts,
    bits: f64,
    price: Price,
    lower_bound: u128,
    bounds: Bounds,
    table: Option<Vec<SymbolRow>>,
}

impl Tally {
    pub fn new(alphabet: Alphabet, kind: Symbols, list_table: bool) -> Self {
        Self {
            alphabet,
            kind,
            sections: 0,
            methods: Vec::new(),
            guarantees: None,
            bytes: 0,
            counts: Counts::default(),
            bits: 0.0,
            price: Price::default(),
            lower_bound: 0,
            bounds: Bounds::default(),
            table: list_table.then(Vec::new),
        }
    }

    pub fn add(&mut self, section: Section) {
        self.list(&section);
        let Section { bytes, counts, method, price, code } = section;
        let (builder, proved) = code.map_or((None, 0), |code| (code.builder, code.lower_bound));
        let (weights, symbols_before) = (counts.weights(), self.counts.total());
        let bounds = builder
            .map_or_else(Bounds::default, |builder| self.guarantees(builder).bounds(&weights));
        let share = counts.total() as f64 / (symbols_before + counts.total()).max(1) as f64;
        self.bounds = if symbols_before == 0 { bounds } else { self.bounds.blend(bounds, share) };

        let letters = Letters::new(&self.alphabet, weights.len());
        self.lower_bound += proved.max(simple_lower_bound(&letters, &weights));
        self.bits += entropy_bits(&weights);
        self.counts.add(&counts);
        self.bytes += bytes as u64;
        self.price += price;
        self.sections += 1;
        if !self.methods.contains(&method) {
            self.methods.push(method);
        }
    }

    fn guarantees(&mut self, builder: Builder) -> &Guarantees {
        self.guarantees.take_if(|known| known.0 != builder);
        &self
            .guarantees
            .get_or_insert_with(|| (builder, Guarantees::new(&self.alphabet, builder)))
            .1
    }

    fn list(&mut self, section: &Section) {
        let Some(rows) = &mut self.table else { return };
        let first = rows.len();
        rows.extend(section.counts.iter().map(|(symbol, count)| {
            let table = section.code.as_ref().map(|code| &code.table);
            let codeword = table.and_then(|table| Some(table.codeword(table.number_of(symbol)?)));
            SymbolRow {
                section: self.sections,
                symbol: self.kind.show(symbol),
                count,
                codeword,
                share: None,
            }
        }));
        rows[first..].sort_by_key(|row| std::cmp::Reverse(row.count));
    }

    pub fn into_report(mut self) -> Report {
        let (alphabet, symbols) = (&self.alphabet, self.counts.total());
        let (capacity, cost) = (alphabet.capacity(), alphabet.cost(self.price.payload));
        let (entropy_bound, payload) = (self.bits / capacity, cost.to_f64());
        let redundancy = (payload - entropy_bound) / symbols.max(1) as f64;
        for row in self.table.iter_mut().flatten() {
            let spent =
                row.codeword.as_ref().map(|codeword| codeword.cost.to_f64() * row.count as f64);
            row.share = spent.map(|spent| if payload > 0.0 { spent / payload } else { 0.0 });
        }
        let method = if let [only] = self.methods[..] { only } else { Method::Best };
        let is_modelled = self
            .methods
            .iter()
            .any(|method| method.family().is_some_and(|family| family.uses_context));
        Report {
            alphabet: alphabet.name().into(),
            method,
            builder: self.guarantees.map(|known| known.0),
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
            redundancy,
            normalized_redundancy: capacity * redundancy,
            lower_bound: alphabet.cost(self.lower_bound),
            optimal: method == Method::Prefix
                && alphabet.is_exact()
                && self.price.payload == self.lower_bound,
            bounds: self.bounds,
            note: is_modelled.then(|| MODEL_NOTE.into()),
            table: self.table,
        }
    }
}
