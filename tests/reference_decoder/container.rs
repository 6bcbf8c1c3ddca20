//! The `.ulc` container.

use crate::alphabet::Alphabet;
use crate::block::Blocks;
use crate::fields::{Bits, Bytes};
use crate::memory::rules::{Entry, Rules};
use crate::{Decoded, Given, Result, memory, names, require};

const RUN_WORDS: usize = 16_384;

pub fn decode(file: &[u8], given: Given) -> Result<Decoded> {
    let mut input = Bytes(file);
    let mut output = Decoded::default();
    loop {
        let alphabet = read_file_header(&mut input)?;
        let mut blocks = Blocks::new(&alphabet, given, &mut output);
        while !read_block(&mut input, &mut blocks)? {}
        if input.0.is_empty() {
            return Ok(output);
        }
    }
}

/// Decodes the bytes that repair carries over a channel.
pub fn decode_carried(carried: &[u8], channel: &Alphabet, given: Given) -> Result<Decoded> {
    let mut input = Bytes(carried);
    let alphabet = match input.take(1)? {
        [0] => &names::built_in("binary")?,
        [1] => channel,
        _ => return Err("the blocks are in an unknown alphabet"),
    };
    let mut output = Decoded::default();
    let mut blocks = Blocks::new(alphabet, given, &mut output);
    while !read_block(&mut input, &mut blocks)? {}
    require(input.0.is_empty(), "bytes follow the last block")?;
    Ok(output)
}

pub fn read_file_header(input: &mut Bytes) -> Result<Alphabet> {
    let start = *input;
    require(input.take(5)? == b"\x89ULC\x01", "not a container of version 1")?;
    let mut description = Bytes(input.sized()?);
    let crc = crc32fast::hash(input.read_since(start));
    require(input.u32()? == crc, "the file header's checksum is wrong")?;

    require(matches!(description.take(2)?, [0..=3, 0..=1]), "an unknown builder or kind")?;
    let name = description.text()?;
    if description.0.is_empty() {
        return names::built_in(name);
    }
    memory::alphabet(&read_records(description)?)
}

fn read_records(mut records: Bytes) -> Result<Rules> {
    let mut rules = Rules::default();
    let set_once = |field: &mut Option<String>, state: &str| {
        require(field.replace(state.into()).is_none(), "a state is given twice")
    };
    while !records.0.is_empty() {
        match ([records.text()?, records.text()?, records.text()?], rules.entries.last_mut()) {
            (["", string, "1"], _) => rules.forbidden.push(string.into()),
            (["", state, "2"], _) => set_once(&mut rules.start, state)?,
            (["", state, "3"], Some(entry)) => set_once(&mut entry.from, state)?,
            (["", state, "4"], Some(entry)) => set_once(&mut entry.to, state)?,
            (["", ..], _) => return Err("an unknown rule"),
            ([_name, spelling, cost], _) => rules.entries.push(Entry::new(spelling, cost)),
        }
    }
    Ok(rules)
}

/// Returns whether the block was the last.
fn read_block(input: &mut Bytes, blocks: &mut Blocks) -> Result<bool> {
    let mut header_bits = Bits::new(input.sized()?);
    let header = blocks.read_header(&mut header_bits)?;
    header_bits.expect_only_padding()?;

    let framing_start = *input;
    let identifier = header.identifier.map_or(Vec::new(), |id| id.to_le_bytes().into());
    require(input.sized()? == identifier, "the wrong codebook or sample")?;
    let is_prefix = header.is_prefix();
    let run_count = if is_prefix { header.count.div_ceil(RUN_WORDS) } else { 0 };
    let runs = (0..run_count).map(|_| input.size()).collect::<Result<Vec<_>>>()?;
    let framing = input.read_since(framing_start);
    let crc = input.u32()?;

    let packed_bits: usize = runs.iter().sum();
    require(packed_bits <= 1 << 25, "a body is too long")?;
    let body = input.take(header.body_bytes.unwrap_or(packed_bits.div_ceil(8)))?;
    blocks.finish(&header, body, framing, crc)?;

    if is_prefix {
        let mut packed = Bits::new(body);
        for (run, run_bits) in runs.into_iter().enumerate() {
            let end = packed.position + run_bits;
            for _ in 0..RUN_WORDS.min(header.count - run * RUN_WORDS) {
                blocks.read_packed_word(&mut packed)?;
            }
            require(packed.position == end, "a run has the wrong size")?;
        }
        packed.expect_only_padding()?;
    }
    Ok(header.last)
}
