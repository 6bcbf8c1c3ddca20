//! Messages, from `docs/format-messages.md`.

mod interval;
mod line;
mod words;

use self::line::Line;
use self::words::Item;
use crate::alphabet::Alphabet;
use crate::codebook::Codebook;
use crate::mix::bytes::ByteModel;
use crate::mix::lines;
use crate::mix::model::Model;
use crate::{Result, names, repair, require, text};

const MOST_BYTES: usize = 65_536;

/// What gives the decisions their chances.
pub enum Source {
    English(ByteModel),
    Sample(ByteModel, u32),
    Codebook(Codebook),
}

impl Source {
    pub fn english() -> Self {
        Self::English(lines::primed_with_english())
    }

    pub fn sample(sample: &[u8]) -> Self {
        Self::Sample(lines::primed_with_sample(sample), crc32fast::hash(sample))
    }

    fn kind_and_id(&self) -> [u32; 2] {
        match self {
            Self::English(_) => [0, 0],
            Self::Sample(_, identifier) => [1, *identifier],
            Self::Codebook(codebook) => [2, codebook.identifier],
        }
    }
}

pub fn decode(text: &str, alphabet: &Alphabet, source: &Source, check: u32) -> Result<Vec<u8>> {
    read(Line::new(alphabet, text::read_line(text, alphabet)?)?, alphabet, source, check)
}

/// For a line that has no errors, and was sent with `--repair EDITS`.
pub fn decode_repairable(
    text: &str,
    alphabet: &Alphabet,
    source: &Source,
    check: u32,
    edits: u64,
) -> Result<Vec<u8>> {
    let bits = repair::decode_line(text, alphabet, edits)?.into_iter().map(usize::from);
    read(Line::new(&names::built_in("binary")?, bits.collect())?, alphabet, source, check)
}

fn read(mut line: Line, channel: &Alphabet, source: &Source, check: u32) -> Result<Vec<u8>> {
    let message = match source {
        Source::English(model) | Source::Sample(model, _) => read_mixed(&mut line, model.clone())?,
        Source::Codebook(codebook) => read_items(&mut line, codebook)?,
    };

    let [kind, id] = source.kind_and_id();
    let settings = [channel.identifier(), kind, id, check].map(u32::to_le_bytes);
    let crc = crc32fast::hash(&[settings.as_flattened(), &message].concat());
    require(line.bits(check) == u64::from(crc) % (1 << check), "the check differs")?;
    line.finish()?;
    require(message.len() <= MOST_BYTES, "the message is too long")?;
    require(!message.contains(&b'\n'), "the message holds a line feed")?;
    Ok(message)
}

pub fn decode_bare(text: &str, codebook: &Codebook) -> Result<Vec<u8>> {
    let message = words::read_bare(&text::read_line(text, &codebook.alphabet)?, codebook)?;
    require(message.len() <= MOST_BYTES, "the message is too long")?;
    Ok(message)
}

fn read_mixed(line: &mut Line, mut model: ByteModel) -> Result<Vec<u8>> {
    let mut message = Vec::new();
    loop {
        line.expect_long_enough()?;
        match model.code(&mut |probability| line.decide(probability as u64)) {
            b'\n' => return Ok(message),
            byte => message.push(byte),
        }
    }
}

fn read_items(line: &mut Line, codebook: &Codebook) -> Result<Vec<u8>> {
    let (mut message, mut after_byte) = (Vec::new(), false);
    loop {
        line.expect_long_enough()?;
        let item = words::read_item(line, codebook, after_byte)?;
        after_byte = matches!(item, Item::Byte(_));
        match item {
            Item::Word(bytes) => message.extend(bytes),
            Item::Byte(byte) => message.push(byte),
            Item::End => return Ok(message),
        }
    }
}
