//! The `prefix` method without framing, for `benches/huff0.rs`. It may change in any release.

use crate::{
    Alphabet, Builder, Effort, Result, Symbols,
    alphabet::Letters,
    code::{Design, Tree},
    fields::{FieldReader, Fields},
    frame::BLOCK_SYMBOLS,
    kernel::Runs,
    table::{Counts, Table},
};

/// The optimal code for some bytes.
pub struct Found(Letters, Tree);

/// A stored table, and blocks with their sizes.
#[derive(Default)]
pub struct Encoded(Fields, Vec<Runs>, Vec<usize>);

/// Counts and searches.
pub fn search(data: &[u8], alphabet: &Alphabet) -> Result<Found> {
    let weights = Counts::of(data, Symbols::Bytes).weights();
    let letters = Letters::new(alphabet, weights.len());
    let design = Design::new(&letters, &weights, Builder::Optimal, Effort::default())?;
    Ok(Found(letters, design.tree))
}

/// Counts, stores the table, builds the look-up tables and codes.
pub fn encode(data: &[u8], Found(letters, tree): &Found, out: &mut Encoded) -> Result<()> {
    let counts = Counts::of(data, Symbols::Bytes);
    let (table, stored) =
        Table::store(Symbols::Bytes, &counts.symbols, letters.clone(), tree.clone(), false)?;
    out.0 = stored;
    out.1.resize_with(data.len().div_ceil(BLOCK_SYMBOLS), Runs::default);
    out.2 = data
        .chunks(BLOCK_SYMBOLS)
        .zip(&mut out.1)
        .map(|(block, runs)| table.encode(block, runs))
        .collect::<Result<_>>()?;
    Ok(())
}

/// Reads the table, builds the look-up tables and decodes each block into one of `out`.
pub fn decode(
    Encoded(stored, blocks, sizes): &Encoded,
    alphabet: &Alphabet,
    out: &mut Vec<Vec<u8>>,
) -> Result<()> {
    let table = Table::read(alphabet, &mut FieldReader::new(&mut (stored.view(), 0)))?;
    out.resize_with(blocks.len(), Vec::new);
    let mut jobs = blocks.iter().zip(sizes).zip(out);
    jobs.try_for_each(|((runs, &size), out)| table.decode(runs.bits.view(), &runs.ends, size, out))
}
