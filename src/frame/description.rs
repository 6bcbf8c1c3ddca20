//! The file header of a container.

use std::io::{BufRead, Write};

use super::{
    block::verify,
    header::VERSION,
    sizes::{ByteFields, put_sized},
};
use crate::{
    Alphabet, AlphabetBuilder, Builder, Damage, Decimal, Error, Letter, LetterRule, Location,
    Result, Symbols,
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

/// A record with no name is a rule, and has one of these in place of a cost. A reader that knows no
/// rules then refuses the alphabet, and does not take it for one without memory.
const FORBID: &str = "1";
const START: &str = "2";
/// These two apply to the letter before them.
const FROM: &str = "3";
const TO: &str = "4";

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
    alphabet.given().into_iter().for_each(|given| write_given(&mut fields, given));
    at_most("bytes in a file header", fields.len() as u64, MAX_DESCRIPTION_BYTES)?;

    let mut header = [&MAGIC[..], &[VERSION as u8]].concat();
    put_sized(&mut header, &fields);
    header.extend(crc32fast::hash(&header).to_le_bytes());
    Ok(out.write_all(&header)?)
}

fn write_given(fields: &mut Vec<u8>, given: &AlphabetBuilder) {
    let mut record =
        |texts: [&str; 3]| texts.iter().for_each(|it| put_sized(fields, it.as_bytes()));
    given.forbid.iter().for_each(|string| record(["", string, FORBID]));
    given.start.iter().for_each(|state| record(["", state, START]));
    for LetterRule { letter, from, to } in &given.letters {
        record([&letter.name, &letter.spelling, &letter.cost.to_string()]);
        from.iter().for_each(|state| record(["", state, FROM]));
        to.iter().for_each(|state| record(["", state, TO]));
    }
}

/// Reads and checks a file header from after its magic. Returns the description's bytes.
pub(super) fn read_file_header(input: &mut ByteFields<impl BufRead>) -> Result<Vec<u8>> {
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
    let mut fields = ByteFields { reader: bytes, position: 0 };
    let [builder, symbols] = fields.array()?.map(usize::from);
    let builder = *BUILDERS.get(builder).ok_or_else(|| invalid("unknown builder"))?;
    let symbols = *SYMBOLS.get(symbols).ok_or_else(|| invalid("unknown kind of symbol"))?;
    let name = fields.text()?;
    let alphabet =
        if fields.is_at_end()? { name.parse() } else { read_given(&mut fields, &name)?.build() };
    match alphabet {
        Ok(alphabet) if alphabet.name() == name => Ok(Description { alphabet, builder, symbols }),
        refused => Err(Error::Damaged {
            damage: Damage::Invalid("its alphabet is not one that this release knows"),
            location: Location::default(),
            hint: match refused {
                Err(Error::Alphabet { cause, .. }) => Some(cause),
                _ => None,
            },
        }),
    }
}

fn read_given(fields: &mut ByteFields<&[u8]>, name: &str) -> Result<AlphabetBuilder> {
    let mut given = Alphabet::builder(name);
    while !fields.is_at_end()? {
        let (name, text, number) = (fields.text()?, fields.text()?, fields.text()?);
        match (name.as_str(), number.as_str(), given.letters.last_mut()) {
            ("", FORBID, _) => given.forbid.push(text),
            ("", START, _) if given.start.is_none() => given.start = Some(text),
            ("", FROM, Some(LetterRule { from: state @ None, .. }))
            | ("", TO, Some(LetterRule { to: state @ None, .. })) => *state = Some(text),
            ("", ..) => return Err(invalid("a rule of its alphabet is unknown or out of place")),
            _ => {
                let cost = Decimal::parse(&number)
                    .map_err(|_| invalid("a letter's cost is not a number"))?;
                given.letters.push(LetterRule::anywhere(Letter { name, spelling: text, cost }));
            }
        }
        at_most("letters", given.letters.len() as u64, MAX_SIGNS)?;
        at_most("forbidden strings", given.forbid.len() as u64, MAX_SIGNS)?;
    }
    Ok(given)
}
