//! The letter stream.

use crate::alphabet::Alphabet;
use crate::block::Blocks;
use crate::fields::{Bits, Fields, to_bytes};
use crate::shaping::Message;
use crate::{Decoded, Given, Result, require, text};

pub fn decode(text: &[u8], alphabet: &Alphabet, given: Given) -> Result<Decoded> {
    let signs = text::read_signs(text, alphabet)?;
    let mut signs = signs.iter();
    let mut output = Decoded::default();
    let mut blocks = Blocks::new(alphabet, given, &mut output);
    loop {
        let mut message = Message::new(alphabet, &mut signs);
        if blocks.number == 0 {
            require(message.number(0)? == 0, "not a stream of version 1")?;
        }
        let header = blocks.read_header(&mut message)?;
        let crc = message.bits(32)? as u32;

        let body = if let Some(bytes) = header.body_bytes {
            let body = (0..bytes).map(|_| Ok(message.bits(8)? as u8));
            let body = body.collect::<Result<Vec<_>>>()?;
            message.close()?;
            if header.is_prefix() {
                let mut packed = Bits::new(&body);
                (0..header.count).try_for_each(|_| blocks.read_packed_word(&mut packed))?;
                packed.expect_only_padding()?;
            }
            body
        } else {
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
        };
        blocks.finish(&header, &body, &[], crc)?;

        if header.last {
            require(signs.next().is_none(), "signs follow the last block")?;
            return Ok(output);
        }
    }
}
