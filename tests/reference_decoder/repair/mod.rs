//! Repairable texts, pools and lines that have no errors, by `docs/format-repair.md`.

mod group;
mod machine;
mod tree_code;

use self::group::Packet;
use self::machine::{Machine, has_open_runs};
use self::tree_code::Code;
use crate::alphabet::{Alphabet, Grammar, Writing};
use crate::{Result, require};

/// The messages of the packets that a text is made of.
fn read_all(
    text: &str,
    alphabet: &Alphabet,
    machine: &Machine,
    code: &Code,
) -> Result<Vec<Vec<bool>>> {
    let space = if machine.is_spaced { " " } else { "" };
    let text = format!("{text}{space}");
    let (mut rest, mut messages) = (&text[..], vec![]);
    loop {
        messages.push(code.read(machine, &mut rest)?);
        let closing = closing(&text[..text.len() - rest.len()], alphabet);
        if rest == closing.map(|closing| closing + space).unwrap_or_default() {
            return Ok(messages);
        }
    }
}

fn closing(packets: &str, alphabet: &Alphabet) -> Option<String> {
    match alphabet.grammar {
        Grammar::Ending if !has_open_runs(alphabet) => {
            alphabet.signs.iter().find(|sign| sign.terminal).map(|sign| sign.spelling.clone())
        }
        Grammar::Balanced => {
            let [zeros, ones] = ['0', '1'].map(|sign| packets.matches(sign).count());
            Some(if zeros < ones { "0" } else { "1" }.repeat(zeros.abs_diff(ones)))
        }
        _ => None,
    }
}

/// The carried bytes of a text, or of a pool whose strands have a length and no primers.
pub fn decode(
    file: &[u8],
    alphabet: &Alphabet,
    errors: u64,
    strand: Option<u64>,
) -> Result<Vec<u8>> {
    let (machine, text) = (Machine::new(alphabet), str::from_utf8(file).unwrap());
    let is_title = |line: &&str| alphabet.writing == Writing::Dna && line.starts_with('>');
    let lines = text.lines().filter(|line| !is_title(line));
    let messages = match strand {
        None => {
            let code = Code::of_text(&machine, errors);
            read_all(&lines.collect::<String>(), alphabet, &machine, &code)?
        }
        Some(length) => {
            let code = Code::of_strand(&machine, errors, length);
            let read = |mut line: &str| {
                require(line.len() as u64 == length, "a strand has another length")?;
                code.read(&machine, &mut line)
            };
            lines.map(read).collect::<Result<_>>()?
        }
    };
    group::open(&messages.iter().map(|message| Packet::new(message)).collect::<Result<Vec<_>>>()?)
}

/// The bits of a line, by the first size whose code reads it as one packet.
pub fn decode_line(text: &str, alphabet: &Alphabet, edits: u64) -> Result<Vec<bool>> {
    let machine = Machine::new(alphabet);
    let read = |n| read_all(text, alphabet, &machine, &Code::of_line(edits, n)).ok();
    // Sizes are multiples of 4, and no character is worth more than 16 bits.
    let mut readings = (0..16 * text.len() as u64).step_by(4).filter_map(read);
    let [mut bits] = readings.find_map(|packets| packets.try_into().ok()).ok_or("no size fits")?;
    bits.truncate(bits.iter().rposition(|&bit| bit).ok_or("no 1 ends the bits")?);
    Ok(bits)
}
