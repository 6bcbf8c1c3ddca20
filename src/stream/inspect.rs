//! The report for data that is already compressed.

use std::io::{self, Read};

use super::{decoder_options::DecoderOptions, sink::Sink, source::BlockSource, tables::Scope};
use crate::{
    Alphabet, Builder, Damage, Effort, Error, Report, Result, Symbols,
    alphabet::Letters,
    code::Design,
    frame::{Coding, Description, MAGIC, Origin, ReceivedBlock, SealedBlock},
    repair,
    report::{CodeUse, Price, Savings, Section, Tally},
    table::{Counts, SECTION_BYTES},
};

/// Whether data that starts with these bytes is a `.ulc` file. Four bytes are enough.
pub fn is_ulc(start: &[u8]) -> bool {
    start.starts_with(&MAGIC)
}

/// Checks a `.ulc` file or letter text, and gives the report that compressing it gave.
///
/// Every figure is worked out again from the contents. In particular, the file's word is not
/// taken that its code is optimal. Letter text does not name its builder; it is reported as
/// [`Builder::Optimal`] if its code is as cheap as that one's.
///
/// ```
/// let (file, report) = ulcz::compress(b"abracadabra", &ulcz::Options::new())?;
/// assert_eq!(ulcz::inspect(&file[..], &ulcz::DecoderOptions::new())?, report);
/// # Ok::<(), ulcz::Error>(())
/// ```
pub fn inspect(reader: impl Read, options: &DecoderOptions) -> Result<Report> {
    let mut source = BlockSource::open(reader, options)?;
    let (mut survey, mut decoded) = (None, 0);
    // Text that has been through noise no longer shows what it cost, so it is written again.
    let mut rewriter = rewriter(&source, options)?;
    while let Some(mut received) = source.next_block(Vec::new())? {
        let contents = received.open(Vec::new())?;
        decoded += contents.len() as u64;
        source.admit(decoded)?;
        let survey = survey.get_or_insert_with(|| Survey::new(&source, &received, options));
        survey.check_alike(source.description())?;
        let sealed = received.block.seal(&received.channel, false);
        survey.add(source.description().map(|it| it.builder), &sealed, &contents)?;
        if let Some(sink) = &mut rewriter {
            sink.write(&mut io::sink(), &received.channel, &sealed)?;
        }
    }
    let mut tally = survey.ok_or(Damage::Truncated)?.tally;
    if let Some(written) = rewriter.map_or(Ok(None), |sink| sink.finish(&mut io::sink()))? {
        // The reader need not be told the loss that was allowed for, but the packets show it.
        let mended = source.mended();
        let packets = mended.as_ref().map_or(written.packets, |mended| mended.packets);
        tally.add_repair(written.with_packets(packets), mended);
    }
    tally.into_report(Savings::default())
}

fn rewriter<R>(source: &BlockSource<R>, options: &DecoderOptions) -> Result<Option<Sink>> {
    let Some(repaired) = source.repaired() else { return Ok(None) };
    let (threads, progress) = (options.threads, options.progress.clone());
    let writer =
        repair::Writer::new(&repaired.alphabet, &repaired.repair, false, threads, progress)?;
    Ok(Some(Sink::repairable(writer, repaired.carrier)))
}

/// Gathers blocks into the sections and parts that the encoder cut.
struct Survey {
    tally: Tally,
    alphabet: Alphabet,
    symbols: Symbols,
    effort: Effort,
    open: Option<OpenPart>,
    /// How many bytes of the current section came before the open part.
    in_section: usize,
    /// The builder of the last table, which later sections may keep.
    builder: Option<Builder>,
}

struct OpenPart {
    section: Section,
    first_block: u64,
    /// Where its table came from, if it has one.
    origin: Option<Origin>,
    /// Blocks of bytes can end inside a character.
    uncounted: Vec<u8>,
}

impl Survey {
    fn new<R>(source: &BlockSource<R>, first: &ReceivedBlock, options: &DecoderOptions) -> Self {
        let symbols = match (source.description(), &first.block.header.coding) {
            (Some(description), _) => description.symbols,
            (None, Coding::Prefix(table, _)) => table.kind,
            (None, _) => Symbols::Bytes,
        };
        let alphabet = first.channel.alphabet.clone();
        let (of_channel, carried) = match source.repaired() {
            Some(repaired) => (repaired.alphabet.clone(), Some(alphabet.clone())),
            None => (alphabet.clone(), None),
        };
        Self {
            tally: Tally::new(of_channel, carried, symbols, options.extras, options.effort),
            alphabet,
            symbols,
            effort: options.effort,
            open: None,
            in_section: 0,
            builder: None,
        }
    }

    fn check_alike(&self, description: Option<&Description>) -> Result<()> {
        let differs = |Description { alphabet, symbols, .. }: &Description| {
            (alphabet.name(), alphabet.id(), *symbols)
                != (self.alphabet.name(), self.alphabet.id(), self.symbols)
        };
        if description.is_some_and(differs) {
            let cause =
                "these joined files differ in alphabet or symbols, so no one report fits them";
            return Err(Error::options(cause.into()));
        }
        Ok(())
    }

    fn add(
        &mut self,
        stated: Option<Builder>,
        sealed: &SealedBlock,
        contents: &[u8],
    ) -> Result<()> {
        let header = &sealed.block.header;
        let (table, origin) = match &header.coding {
            Coding::Prefix(table, origin) => (Some(table.clone()), Some(*origin)),
            _ => (None, None),
        };
        let has_new_table = origin.is_some_and(|origin| origin != Origin::Kept);
        let (method, place) = (header.coding.method(), header.place);
        let goes_on = |open: &OpenPart| {
            open.section.method == method
                && self.in_section + open.section.bytes + contents.len() <= SECTION_BYTES
        };
        if has_new_table || !self.open.as_ref().is_some_and(goes_on) {
            self.close(false)?;
        }
        if has_new_table {
            self.builder = stated.filter(|_| origin == Some(Origin::Stored));
        }

        let open = self.open.get_or_insert_with(|| {
            let code = table.map(|table| CodeUse { table, builder: self.builder, lower_bound: 0 });
            let (counts, price) = (Counts::default(), Price::default());
            let section = Section { bytes: 0, counts, method, price, code };
            OpenPart { section, first_block: place.index, origin, uncounted: Vec::new() }
        });
        open.section.bytes += contents.len();
        open.section.price += sealed.price;
        open.count(contents, self.symbols);
        if place.is_last { self.close(true) } else { Ok(()) }
    }

    fn close(&mut self, ends_stream: bool) -> Result<()> {
        let Some(OpenPart { mut section, first_block, origin, uncounted }) = self.open.take()
        else {
            return Ok(());
        };
        // A section stops short of a character that would not fit.
        let end = self.in_section + section.bytes;
        let ends_section = ends_stream || end + size_of::<char>() > SECTION_BYTES;
        let scope = match (self.in_section == 0 && ends_section, first_block) {
            (false, _) => Scope::Part,
            (true, 0) => Scope::First,
            (true, _) => Scope::Later,
        };
        self.in_section = if ends_section { 0 } else { end };

        section.counts.add(&Counts::of(&uncounted, self.symbols));
        if let Some(code) = &mut section.code {
            let mismatch = || Error::options("the symbols are not all of one kind".into());
            let words = code.table.cost(&section.counts).ok_or_else(mismatch)?;
            if !code.table.is_shaped_for(&self.alphabet) {
                section.price.payload = words;
            }
            if origin == Some(Origin::Stored)
                && matches!(code.builder, None | Some(Builder::Optimal))
            {
                let weights = section.counts.weights();
                let letters = Letters::new(&self.alphabet.for_tables(), weights.len());
                let best =
                    Design::new(&letters, &weights, Builder::Optimal, scope.effort(self.effort))?;
                if words <= best.tree.cost(weights.into_iter(), letters.costs()) {
                    (code.builder, self.builder) = (Some(Builder::Optimal), Some(Builder::Optimal));
                }
                code.lower_bound = best.lower_bound;
            }
        }
        self.tally.add(section);
        Ok(())
    }
}

impl OpenPart {
    fn count(&mut self, contents: &[u8], symbols: Symbols) {
        self.uncounted.extend(contents);
        let end = symbols.cut(&self.uncounted, self.uncounted.len().saturating_sub(1));
        self.section.counts.add(&Counts::of(&self.uncounted[..end], symbols));
        self.uncounted.drain(..end);
    }
}
