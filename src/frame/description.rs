//! The file header of a container.

use std::io::{BufRead, Write};

use super::{
    block::verify,
    header::VERSION,
    sizes::{Input, put_sized},
};
use crate::{
    Alphabet, Builder, Damage, Decimal, Letter, Result, Symbols,
    alphabet::MAX_SIGNS,
    error::{at_most, invalid},
};

/// Its first byte begins no text in UTF-8, so no letter text is taken for a container.
pub(crate) const MAGIC: [u8; 4] = *b"\x89ULC";
const MAX_DESCRIPTION_BYTES: usize = 16 << 20;

/// By their number in a file header.
const BUILDERS: [Builder; 4] =
    [Builder::Optimal, Builder::GolinLi, Builder::Mehlhorn, Builder::Alphabetic];
const SYMBOLS: [Symbols; 2] = [Symbols::Bytes, Symbols::Utf8];

/// What a file says of itself. Only the alphabet is needed to decode it.
#[derive(Clone)]
pub(crate) struct Description {
    pub alphabet: Alphabet,
    pub builder: Builder,
    pub symbols: Symbols,
}

pub(crate) fn write_file_header(out: &mut impl Write, description: &Description) -> Result<()> {
    let Description { alphabet, builder, symbols } = description;
    let builder = BUILDERS.iter().position(|known| known == builder);
    let symbols = SYMBOLS.iter().position(|known| known == symbols);
    let mut fields = [builder, symbols].map(|number| number.unwrap_or(0) as u8).to_vec();
    put_sized(&mut fields, alphabet.name().as_bytes());
    for Letter { name, spelling, cost } in alphabet.custom_letters().unwrap_or_default() {
        [name, spelling, cost.to_string()]
            .iter()
            .for_each(|text| put_sized(&mut fields, text.as_bytes()));
    }
    at_most("bytes in a file header", fields.len() as u64, MAX_DESCRIPTION_BYTES)?;

    let mut header = [&MAGIC[..], &[VERSION as u8]].concat();
    put_sized(&mut header, &fields);
    header.extend(crc32fast::hash(&header).to_le_bytes());
    Ok(out.write_all(&header)?)
}

/// Reads and checks a file header from after its magic. Returns the description's bytes.
pub(super) fn read_file_header(input: &mut Input<impl BufRead>) -> Result<Vec<u8>> {
    let [version] = input.array()?;
    if u64::from(version) != VERSION {
        return Err(Damage::UnknownVersion(version.into()).into());
    }
    let fields = input.sized("bytes in a file header", MAX_DESCRIPTION_BYTES)?;
    let mut header = [&MAGIC[..], &[version]].concat();
    put_sized(&mut header, &fields);
    verify(u32::from_le_bytes(input.array()?), crc32fast::hash(&header)).map(|()| fields)
}

pub(super) fn read_description(bytes: &[u8]) -> Result<Description> {
    let mut fields = Input { reader: bytes, position: 0 };
    let [builder, symbols] = fields.array()?.map(usize::from);
    let builder = *BUILDERS.get(builder).ok_or_else(|| invalid("unknown builder"))?;
    let symbols = *SYMBOLS.get(symbols).ok_or_else(|| invalid("unknown kind of symbol"))?;
    let (name, mut letters) = (fields.text()?, Vec::new());
    while !fields.is_at_end()? {
        at_most("letters", letters.len() as u64 + 1, MAX_SIGNS)?;
        let (name, spelling, cost) = (fields.text()?, fields.text()?, fields.text()?);
        let cost = Decimal::parse(&cost).map_err(|_| invalid("a letter's cost is not a number"))?;
        letters.push(Letter { name, spelling, cost });
    }
    let alphabet =
        if letters.is_empty() { name.parse() } else { Alphabet::custom(name.clone(), letters) };
    let alphabet = alphabet.ok().filter(|alphabet| alphabet.name() == name);
    let alphabet =
        alphabet.ok_or_else(|| invalid("its alphabet is not one that this release knows"))?;
    Ok(Description { alphabet, builder, symbols })
}
