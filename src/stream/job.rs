//! A section of input, the ways to code it, and the making of its blocks.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use crate::{
    Method, Result, Stage, Symbols,
    fields::Fields,
    frame::{BLOCK_SYMBOLS, Block, Channel, Coding, Header, Origin, Place, SealedBlock},
    kernel::Runs,
    model::{Aids, Family, Model, ModelInput},
    progress::Progress,
    report::{CodeUse, Price, Section},
    table::{Counts, MAX_PAYLOAD_BITS},
    workers::Workers,
};

/// Blocks of a model are coded side by side as long as their footprints fit this.
const MODELLING_BYTES: usize = 96 << 20;

/// Blocks that were made to learn their cost are kept up to this size, and else made again.
const KEPT_BITS: usize = 16 << 23;

/// Where sealed blocks go.
pub(super) type Take<'a> = &'a mut dyn FnMut(SealedBlock) -> Result<()>;

/// One way to code a section.
pub(super) enum Plan<'a> {
    Prefix(PrefixPlan<'a>),
    Raw,
    Modelled(&'static Family),
    /// Blocks that are made already.
    Sealed(Method, Vec<SealedBlock>),
}

/// A section under prefix codes.
pub(super) struct PrefixPlan<'a> {
    pub parts: Vec<TablePart<'a>>,
    /// Each part's price, and all the blocks, if they have been made.
    made: Option<(Vec<Price>, Vec<SealedBlock>)>,
}

/// A stretch of input with a table of its own.
pub(super) struct TablePart<'a> {
    pub data: &'a [u8],
    pub counts: Counts,
    pub code: CodeUse,
    pub origin: Origin,
    /// The stored form of the table, if its origin calls for one.
    pub stored: Option<Arc<Fields>>,
}

/// A section, and what every thread needs to code it.
pub(super) struct Job<'a> {
    pub data: &'a [u8],
    pub counts: &'a Counts,
    pub symbols: Symbols,
    pub channel: &'a Channel,
    /// That of its first block, and whether its last block ends the stream.
    pub place: Place,
    pub keep_letters: bool,
    pub progress: &'a Progress,
    /// How many bytes of input came before it.
    pub offset: u64,
}

impl<'a> Job<'a> {
    /// A counter that has the section done when it reaches `work`.
    pub fn meter(&self, work: usize) -> impl Fn(usize) + Sync {
        let done = AtomicUsize::new(0);
        move |more| {
            let done = (done.fetch_add(more, Relaxed) + more).min(work) as u64;
            let share = self.data.len() as u64 * done / work.max(1) as u64;
            self.progress.report(Stage::Coding, self.offset + share, None);
        }
    }

    /// Makes a plan's blocks for `take`, and says what became of the section.
    pub fn run(&self, plan: Plan<'_>, workers: &Workers, take: Take<'_>) -> Result<Vec<Section>> {
        let mut price = Price::default();
        let mut add = |sealed: SealedBlock| {
            price += sealed.price;
            take(sealed)
        };
        let method = match plan {
            Plan::Prefix(PrefixPlan { parts, made }) => {
                let prices = match made {
                    Some((prices, blocks)) => {
                        blocks.into_iter().try_for_each(take).map(|()| prices)
                    }
                    None => self.prefix(&parts, workers, take),
                }?;
                return Ok(parts
                    .into_iter()
                    .zip(prices)
                    .map(|(part, price)| part.into_section(price))
                    .collect());
            }
            Plan::Raw => self.raw(workers, &mut add).map(|()| Method::Raw),
            Plan::Modelled(family) => {
                self.modelled(family, workers, &mut add).map(|()| family.method)
            }
            Plan::Sealed(method, blocks) => blocks.into_iter().try_for_each(add).map(|()| method),
        }?;
        let (bytes, counts) = (self.data.len(), self.counts.clone());
        Ok(vec![Section { bytes, counts, method, price, code: None }])
    }

    /// The place of each of `count` blocks.
    fn places(&self, count: usize) -> impl ExactSizeIterator<Item = Place> + use<> {
        let Place { index, is_last } = self.place;
        (0..count)
            .map(move |at| Place { index: index + at as u64, is_last: is_last && at + 1 == count })
    }

    pub fn seal(
        &self,
        place: Place,
        count: usize,
        coding: Coding,
        body: Vec<u8>,
    ) -> Result<SealedBlock> {
        let header = Header::new(place, count, coding, body.len(), None)?;
        Ok(Block::of_bytes(header, body).seal(self.channel, self.keep_letters))
    }

    /// Returns the price of each part.
    fn prefix(
        &self,
        parts: &[TablePart<'_>],
        workers: &Workers,
        take: Take<'_>,
    ) -> Result<Vec<Price>> {
        let mut pieces = Vec::new();
        for (number, TablePart { data, code, origin, stored, .. }) in parts.iter().enumerate() {
            let safe_size = MAX_PAYLOAD_BITS / code.table.longest_word().max(1);
            let mut table = Some((*origin, stored.as_deref()));
            for piece in self.symbols.pieces(data, safe_size.min(BLOCK_SYMBOLS)) {
                pieces.push((number, piece, table.take().unwrap_or((Origin::Kept, None))));
            }
        }
        let mut prices: Vec<_> = parts
            .iter()
            .map(|part| Price { payload: self.cost_of_letters(part), overhead: 0 })
            .collect();
        workers.for_each(
            self.places(pieces.len()).zip(pieces),
            |(place, (number, piece, (origin, stored)))| {
                let (table, mut body) = (parts[number].code.table.clone(), Runs::default());
                let count = table.encode(piece, &mut body)?;
                let is_shaped = table.is_shaped_for(&self.channel.alphabet);
                let shaped_bytes = if is_shaped { body.bits.view().bytes.len() } else { 0 };
                let coding = Coding::Prefix(table, origin);
                let header = Header::new(place, count, coding, shaped_bytes, stored)?;
                Ok((number, Block { header, body }.seal(self.channel, self.keep_letters)))
            },
            |(number, sealed)| {
                prices[number] += sealed.price;
                take(sealed)
            },
        )?;
        Ok(prices)
    }

    /// The cost of a part's words, if they are sent as they are. Shaped ones are priced with their
    /// blocks.
    pub fn cost_of_letters(&self, part: &TablePart<'_>) -> u128 {
        if part.code.table.is_shaped_for(&self.channel.alphabet) { 0 } else { part.payload() }
    }

    /// The total cost of a draft, which takes making its blocks.
    pub fn price(&self, draft: &mut PrefixPlan<'_>, workers: &Workers) -> Result<u128> {
        let total = |prices: &[Price]| prices.iter().map(|price| price.total()).sum();
        if let Some((prices, _)) = &draft.made {
            return Ok(total(prices));
        }
        let (mut blocks, mut bits) = (Vec::new(), 0usize);
        let prices = self.prefix(&draft.parts, workers, &mut |sealed| {
            bits = bits.saturating_add(sealed.block.body.bits.len());
            blocks.extend((bits <= KEPT_BITS).then_some(sealed));
            Ok(())
        })?;
        let cost = total(&prices);
        draft.made = (bits <= KEPT_BITS).then_some((prices, blocks));
        Ok(cost)
    }

    pub fn raw(&self, workers: &Workers, take: Take<'_>) -> Result<()> {
        let pieces = self.data.chunks(BLOCK_SYMBOLS);
        let seal =
            |(place, piece): (_, &[u8])| self.seal(place, piece.len(), Coding::Raw, piece.into());
        workers.for_each(self.places(pieces.len()).zip(pieces), seal, take)
    }

    fn modelled(&self, family: &'static Family, workers: &Workers, take: Take<'_>) -> Result<()> {
        let (advance, blocks) = (self.meter(self.data.len()), self.blocks_of(family));
        let fitted: Vec<_> =
            blocks.map(|(place, data)| (place, data, (family.fit)(self.source(data)))).collect();
        let footprint = fitted.iter().map(|(_, data, model)| model.footprint(data.len())).max();
        let sample = self.channel.shared.sample.as_ref().map_or(0, |sample| sample.bytes().len());
        workers.for_each_limited(
            MODELLING_BYTES.saturating_sub(2 * sample) / footprint.unwrap_or(1).max(1),
            fitted,
            |(place, data, model)| self.model(place, data, family, model, &advance),
            take,
        )
    }

    /// The section cut into equal blocks that a model can take.
    pub fn blocks_of(
        &self,
        family: &Family,
    ) -> impl ExactSizeIterator<Item = (Place, &'a [u8])> + use<'a> {
        let count = self.data.len().div_ceil(family.block_bytes);
        let pieces = self.data.chunks(self.data.len().div_ceil(count));
        self.places(pieces.len()).zip(pieces)
    }

    pub fn source(&self, data: &'a [u8]) -> ModelInput<'a> {
        let sample = self.channel.shared.sample.as_ref();
        ModelInput { data, symbols: self.symbols, counts: self.counts, sample }
    }

    pub fn model(
        &self,
        place: Place,
        data: &[u8],
        family: &'static Family,
        model: Box<dyn Model>,
        advance: &(dyn Fn(usize) + Sync),
    ) -> Result<SealedBlock> {
        let body =
            model.encode(data, Aids { sample: self.channel.shared.sample.as_ref(), advance })?;
        self.seal(place, model.count(data), Coding::Modelled(family, model), body)
    }
}

impl<'a> From<Vec<TablePart<'a>>> for PrefixPlan<'a> {
    fn from(parts: Vec<TablePart<'a>>) -> Self {
        Self { parts, made: None }
    }
}

impl TablePart<'_> {
    /// The cost of its words, in the alphabet of its table.
    pub fn payload(&self) -> u128 {
        self.code.table.cost(&self.counts).unwrap_or_default()
    }

    fn into_section(self, price: Price) -> Section {
        let Self { data, counts, code, .. } = self;
        Section { bytes: data.len(), counts, method: Method::Prefix, price, code: Some(code) }
    }
}
