//! The report for a file that is already compressed.

use std::io::Read;

use super::{decoder::OutputBudget, options::DecoderOptions, plan::section_effort};
use crate::{
    Builder, Damage, Effort, Error, Report, Result, Symbols,
    alphabet::Letters,
    code::Design,
    frame::{
        Coding, Origin, Received,
        container::{self, Description, MAGIC},
    },
    report::{CodeUse, Price, Section, Tally},
    table::{Counts, SECTION_BYTES},
};

/// Whether data that starts with these bytes is a `.ulc` file. Four bytes are enough.
pub fn is_ulc(start: &[u8]) -> bool {
    start.starts_with(&MAGIC)
}

/// Checks a `.ulc` file, and gives the report that compressing it gave.
///
/// Every figure is worked out again from the contents. In particular, the file's word is not
/// taken that its code is optimal.
///
/// ```
/// let (file, report) = ulcz::compress(b"abracadabra", &ulcz::Options::new())?;
/// assert_eq!(ulcz::inspect(&file[..], &ulcz::DecoderOptions::new())?, report);
/// # Ok::<(), ulcz::Error>(())
/// ```
pub fn inspect(reader: impl Read, options: &DecoderOptions) -> Result<Report> {
    let mut reader = container::Reader::new(reader, options.codebook.clone());
    let mut budget = OutputBudget::new(options);
    let mut survey: Option<Survey> = None;
    while let Some(mut received) = reader.next_block(Vec::new())? {
        let description = reader.description.as_ref().ok_or(Damage::Truncated)?;
        let contents = budget.admit(received.open(Vec::new())?)?;
        survey.get_or_insert_with(|| Survey::new(description, options)).add(
            description,
            received,
            &contents,
        )?;
    }
    Ok(survey.ok_or(Damage::Truncated)?.tally.into_report())
}

/// Gathers blocks into the sections that the encoder cut.
struct Survey {
    tally: Tally,
    first: Description,
    effort: Effort,
    open: Option<OpenSection>,
    /// The builder of the last table, which later sections may keep.
    builder: Option<Builder>,
}

struct OpenSection {
    section: Section,
    first_block: u64,
    has_new_table: bool,
    /// `raw` blocks can end inside a character.
    uncounted: Vec<u8>,
}

impl Survey {
    fn new(description: &Description, options: &DecoderOptions) -> Self {
        Self {
            tally: Tally::new(
                description.alphabet.clone(),
                description.symbols,
                options.list_table,
            ),
            first: description.clone(),
            effort: options.effort,
            open: None,
            builder: None,
        }
    }

    fn add(
        &mut self,
        description: &Description,
        received: Received,
        contents: &[u8],
    ) -> Result<()> {
        let Description { alphabet, symbols, builder } = description;
        if alphabet.name() != self.first.alphabet.name()
            || alphabet.id() != self.first.alphabet.id()
            || *symbols != self.first.symbols
        {
            return Err(Error::options(
                "these joined files differ in alphabet or symbols, so no one report fits them"
                    .into(),
            ));
        }
        let header = &received.block.header;
        let (table, origin) = match &header.coding {
            Coding::Prefix(table, origin) => (Some(table.clone()), Some(*origin)),
            _ => (None, None),
        };
        let has_new_table = origin.is_some_and(|origin| origin != Origin::Kept);
        let (method, place) = (header.coding.method(), header.place);
        let goes_on = |open: &OpenSection| {
            open.section.method == method && open.section.bytes + contents.len() <= SECTION_BYTES
        };
        if has_new_table || !self.open.as_ref().is_some_and(goes_on) {
            self.close()?;
        }
        if has_new_table {
            self.builder = (origin == Some(Origin::Stored)).then_some(*builder);
        }

        let open = self.open.get_or_insert_with(|| {
            let code = table.map(|table| CodeUse { table, builder: self.builder, lower_bound: 0 });
            let section = Section {
                bytes: 0,
                counts: Counts::default(),
                method,
                price: Price::default(),
                code,
            };
            OpenSection { section, first_block: place.index, has_new_table, uncounted: Vec::new() }
        });
        open.section.bytes += contents.len();
        open.section.price += received.block.seal(&received.channel, false).price;
        open.count(contents, *symbols);
        if place.is_last {
            self.close()?;
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        let Some(OpenSection { mut section, first_block, has_new_table, uncounted }) =
            self.open.take()
        else {
            return Ok(());
        };
        section.counts.add(&Counts::of(&uncounted, self.first.symbols));
        if let Some(code) = &mut section.code {
            let mismatch =
                || Error::options("the file's symbols are not of the kind that it states".into());
            section.price.payload = code.table.cost(&section.counts).ok_or_else(mismatch)?;
            if has_new_table && code.builder == Some(Builder::Optimal) {
                let letters = Letters::new(&self.first.alphabet, section.counts.symbols.len());
                let effort = section_effort(self.effort, first_block);
                code.lower_bound =
                    Design::new(&letters, &section.counts.weights(), Builder::Optimal, effort)?
                        .lower_bound;
            }
        }
        self.tally.add(section);
        Ok(())
    }
}

impl OpenSection {
    fn count(&mut self, contents: &[u8], symbols: Symbols) {
        self.uncounted.extend(contents);
        let end = symbols.cut(&self.uncounted, self.uncounted.len().saturating_sub(1));
        self.section.counts.add(&Counts::of(&self.uncounted[..end], symbols));
        self.uncounted.drain(..end);
    }
}
