//! The letter stream.

use crate::alphabet::Alphabet;
use crate::block::Blocks;
use crate::fields::{Fields, to_bytes};
use crate::shaping::Message;
use crate::table::Codebook;
use crate::{Decoded, Result, require, text};

pub fn decode(text: &[u8], alphabet: &Alphabet, codebook: Option<&Codebook>) -> Result<Decoded> {
    let signs = text::read_signs(text, alphabet)?;
    let mut signs = signs.iter();
    let mut output = Decoded::default();
    let mut blocks = Blocks::new(alphabet, codebook, &mut output);
    loop {
        let mut message = Message::new(alphabet, &mut signs);
        if blocks.number == 0 {
            require(message.number(0)? == 0, "not a stream of version 1")?;
        }
        let header = blocks.read_header(&mut message)?;
        let crc = message.bits(32)? as u32;

        let body = if header.prefix {
            message.close()?;
            let mut packed = Vec::new();
            for _ in 0..header.count {
                blocks.read_word(|| {
                    let sign = *signs.next().ok_or("the signs end early")?;
                    packed.extend(&alphabet.signs[sign].label);
                    Ok(sign)
                })?;
            }
            require(packed.len() <= 1 << 25, "a body is too long")?;
            to_bytes(&packed)
        } else {
            let bytes = (0..header.count).map(|_| Ok(message.bits(8)? as u8));
            let bytes = bytes.collect::<Result<Vec<_>>>()?;
            message.close()?;
            blocks.output.contents.extend(&bytes);
            bytes
        };
        blocks.finish(&header, &body, &[], crc)?;

        if header.last {
            require(signs.next().is_none(), "signs follow the last block")?;
            return Ok(output);
        }
    }
}
