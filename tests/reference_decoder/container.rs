//! The `.ulc` container.

use crate::alphabet::{Alphabet, Grammar, Writing};
use crate::block::Blocks;
use crate::fields::{Bits, Bytes, Fields};
use crate::{Decoded, Given, Result, names, require};

const RUN_WORDS: usize = 16_384;

pub fn decode(file: &[u8], given: Given) -> Result<Decoded> {
    let mut input = Bytes(file);
    let mut output = Decoded::default();
    loop {
        let alphabet = read_file_header(&mut input)?;
        let mut blocks = Blocks::new(&alphabet, given, &mut output);
        while !read_block(&mut input, &alphabet, &mut blocks)? {}
        if input.0.is_empty() {
            return Ok(output);
        }
    }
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
    let mut signs = Vec::new();
    while !description.0.is_empty() {
        let _name = description.text()?;
        signs.push(names::terminal(description.text()?, description.text()?));
    }
    Alphabet::new(Grammar::Finite, Writing::Plain, signs)
}

/// Returns whether the block was the last.
fn read_block(input: &mut Bytes, alphabet: &Alphabet, blocks: &mut Blocks) -> Result<bool> {
    let mut header_bits = Bits::new(input.sized()?);
    let header = blocks.read_header(&mut header_bits)?;
    header_bits.expect_only_padding()?;

    let framing_start = *input;
    let identifier = header.identifier.map_or(Vec::new(), |id| id.to_le_bytes().into());
    require(input.sized()? == identifier, "the wrong codebook or sample")?;
    let is_prefix = header.body_bytes.is_none();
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
                blocks.read_word(|| unpack_sign(&mut packed, alphabet))?;
            }
            require(packed.position == end, "a run has the wrong size")?;
        }
        packed.expect_only_padding()?;
    }
    Ok(header.last)
}

fn unpack_sign(packed: &mut Bits, alphabet: &Alphabet) -> Result<usize> {
    // Every cut has two sides, so any bits lead to some label.
    let mut label = Vec::new();
    loop {
        label.push(packed.flag()?);
        if let Some(rank) = alphabet.signs.iter().position(|sign| sign.label == label) {
            return Ok(rank);
        }
    }
}
