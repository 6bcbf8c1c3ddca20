//! Text, as people hand it back, into labels.

use std::io::{self, Read};

use super::automaton::{Automaton, Ending, START, State};
use crate::{
    Alphabet, Error, Result,
    alphabet::{Label, Notation},
    kernel::{BitBuf, BitView},
    method::SignSource,
};

const BUFFER_BYTES: usize = 1 << 16;
/// Keeps the table of strides to 8 MiB, of which only the parts in use are touched.
const MAX_STRIDE_STATES: usize = 1 << 12;
/// The most label bits that a stride has room for.
const STRIDE_BITS: u32 = 40;
/// In place of a class: makes any index that it is part of too large.
const NOT_PLAIN: u32 = 1 << 8;

pub(super) struct Scanner<R> {
    reader: R,
    buffer: Vec<u8>,
    /// The bytes of a character that the last read cut short.
    carried: usize,
    has_ended: bool,
    parser: Parser,
    /// In the parser's labels.
    position: usize,
}

impl<R: Read> Scanner<R> {
    pub fn new(reader: R, alphabet: &Alphabet) -> Self {
        let buffer = vec![0; BUFFER_BYTES];
        Self {
            reader,
            buffer,
            carried: 0,
            has_ended: false,
            parser: Parser::new(alphabet),
            position: 0,
        }
    }

    pub fn saw_en_dash(&self) -> bool {
        self.parser.saw_en_dash
    }

    fn read_more(&mut self) -> Result<()> {
        let count = match self.reader.read(&mut self.buffer[self.carried..]) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            count => count?,
        };
        self.has_ended = count == 0;
        let end = self.carried + count;
        self.carried = self.parser.parse(&self.buffer[..end], self.has_ended)?;
        self.buffer.copy_within(end - self.carried..end, 0);
        if self.has_ended { self.parser.finish() } else { Ok(()) }
    }
}

impl<R: Read> SignSource for Scanner<R> {
    fn ahead(&mut self, wanted: usize) -> Result<(BitView<'_>, usize)> {
        while !self.has_ended && self.parser.labels.len() < self.position + wanted {
            if self.position >= self.parser.labels.len() / 2 {
                self.parser.labels.drop_bytes(self.position / 8);
                self.position %= 8;
            }
            self.read_more()?;
        }
        Ok((self.parser.labels.view(), self.position))
    }

    fn move_to(&mut self, position: usize) {
        self.position = position;
    }
}

/// The automaton's steps for several plain characters at once, each worked out when first met.
struct Strides {
    /// The ASCII characters of the alphabet, and for each byte its place among them.
    plain: Vec<char>,
    classes: [u32; 256],
    /// How many characters make a stride: their classes together make a byte.
    width: usize,
    /// By state and that byte: label bits, their length, and the next state plus one; or zero.
    table: Vec<u64>,
}

struct Parser {
    alphabet: Alphabet,
    automaton: Automaton,
    strides: Strides,
    labels: BitBuf,
    state: State,
    line: u64,
    /// How many characters of the line have been read.
    column: u64,
    /// The line and column at which the last letter so far ends.
    last_letter: (u64, u64),
    after_return: bool,
    in_fasta_title: bool,
    saw_en_dash: bool,
}

impl Parser {
    fn new(alphabet: &Alphabet) -> Self {
        let automaton = Automaton::new(alphabet);
        let plain: Vec<_> = automaton.characters.iter().copied().filter(char::is_ascii).collect();
        let class = |byte: usize| {
            let character = fold_case(&automaton, char::from(byte as u8)).filter(|_| byte < 0x80);
            character.and_then(|c| plain.binary_search(&c).ok()).map_or(NOT_PLAIN, |at| at as u32)
        };
        let strides = Strides {
            classes: std::array::from_fn(class),
            width: [8, 4, 2].into_iter().find(|width| plain.len() <= 1 << (8 / width)).unwrap_or(1),
            table: vec![0; 256 * automaton.states().min(MAX_STRIDE_STATES)],
            plain,
        };
        Self {
            alphabet: alphabet.clone(),
            automaton,
            strides,
            labels: BitBuf::default(),
            state: START,
            line: 1,
            column: 0,
            last_letter: (0, 0),
            after_return: false,
            in_fasta_title: false,
            saw_en_dash: false,
        }
    }

    /// Returns how many bytes at the end are only part of a character.
    fn parse(&mut self, mut text: &[u8], is_last: bool) -> Result<usize> {
        loop {
            if !self.in_fasta_title {
                let done = match self.strides.width {
                    8 => self.parse_plain::<8>(text),
                    4 => self.parse_plain::<4>(text),
                    2 => self.parse_plain::<2>(text),
                    _ => self.parse_plain::<1>(text),
                };
                text = &text[done..];
            }
            // What stopped a stride lies within the next one.
            for _ in 0..self.strides.width {
                let Some(start) = text[..text.len().min(4)].utf8_chunks().next() else {
                    return Ok(0);
                };
                let character = match start.valid().chars().next() {
                    Some(character) => character,
                    None if text.len() < 4 && !is_last => return Ok(text.len()),
                    None if self.in_fasta_title => '?',
                    None => {
                        self.column += 1;
                        let byte = text[0];
                        return Err(self.fault(format!(
                            "the byte {byte:#04x} is not text in UTF-8 or UTF-16"
                        )));
                    }
                };
                text = &text[character.len_utf8()..];
                self.parse_character(character)?;
                if character == '\n' {
                    break;
                }
            }
        }
    }

    /// Reads whole strides of plain characters, and returns how many bytes they were.
    fn parse_plain<const WIDTH: usize>(&mut self, text: &[u8]) -> usize {
        let Self { alphabet, automaton, strides, labels, .. } = self;
        let groups = text.as_chunks::<WIDTH>().0;
        let mut writer = labels.writer(groups.len() * STRIDE_BITS as usize);
        let (mut state, mut done) = (self.state as usize, 0);
        for group in groups {
            let classes = group
                .iter()
                .enumerate()
                .map(|(at, &byte)| strides.classes[usize::from(byte)] << (at * 8 / WIDTH));
            let index = classes.fold(0, |index, class| index | class) as usize;
            let Some(&(mut entry)) = strides.table.get(state << 8 | index).filter(|_| index < 256)
            else {
                break;
            };
            if entry == 0 {
                let Some(learned) = strides.learn(alphabet, automaton, state as State, group)
                else {
                    break;
                };
                entry = learned;
                strides.table[state << 8 | index] = entry;
            }
            writer.push(entry >> 24, u32::from((entry >> 16) as u8));
            state = usize::from(entry as u16) - 1;
            done += WIDTH;
        }
        drop(writer);
        if done > 0 {
            self.column += done as u64;
            (self.state, self.after_return, self.last_letter) =
                (state as State, false, (self.line, self.column));
        }
        done
    }

    fn parse_character(&mut self, character: char) -> Result<()> {
        let after_return = std::mem::replace(&mut self.after_return, character == '\r');
        self.column += 1;
        if matches!(character, '\n' | '\r') {
            self.pass_space()?;
            self.line += u64::from(character == '\r' || !after_return);
            (self.column, self.in_fasta_title) = (0, false);
            return Ok(());
        }
        let is_dna = self.alphabet.notation() == Notation::Dna;
        let starts_line = self.last_letter.0 < self.line;
        self.in_fasta_title |= is_dna && starts_line && matches!(character, '>' | ';');
        if self.in_fasta_title {
            return Ok(());
        }
        if let Some(character) = fold_case(&self.automaton, character) {
            return self.take(character);
        }
        let is_telegraph = self.automaton.characters.iter().eq(&['-', '.']);
        match character {
            '\u{FEFF}' | '\u{200B}' => Ok(()),
            _ if character.is_whitespace() => self.pass_space(),
            '…' if is_telegraph => "...".chars().try_for_each(|dot| self.take(dot)),
            '·' | '•' | '∙' | '⋅' if is_telegraph => self.take('.'),
            '–' | '−' | '‐' | '‑' if is_telegraph => {
                self.saw_en_dash |= character == '–';
                self.take('-')
            }
            '—' if is_telegraph => Err(self.fault(
                "an em dash may stand for one, two or three dashes; put back what the editor replaced".into(),
            )),
            _ => Err(self.fault(format!("{character:?} is not in the alphabet {}", self.alphabet))),
        }
    }

    fn pass_space(&mut self) -> Result<()> {
        if self.alphabet.notation() == Notation::Spaced { self.take(' ') } else { Ok(()) }
    }

    fn take(&mut self, character: char) -> Result<()> {
        let Some((state, sign)) = self.automaton.step(self.state, character) else {
            return Err(self.fault(self.broken_rule(character)));
        };
        (self.state, self.last_letter) = (state, (self.line, self.column));
        sign.into_iter().for_each(|sign| self.emit(sign));
        Ok(())
    }

    fn emit(&mut self, sign: u32) {
        let Label { bits, len } = self.alphabet.labels().labels[sign as usize];
        self.labels.push(bits, len);
    }

    fn finish(&mut self) -> Result<()> {
        match self.automaton.ending(self.state) {
            Ending::BetweenSigns => {}
            Ending::Completes(sign) => self.emit(sign),
            Ending::InsideSign => {
                (self.line, self.column) = self.last_letter;
                return Err(self.fault("the text ends in the middle of a letter".into()));
            }
        }
        Ok(())
    }

    fn broken_rule(&self, character: char) -> String {
        let alphabet = &self.alphabet;
        let is_run_limited =
            alphabet.name().starts_with("rll:") && alphabet.custom_letters().is_none();
        match (alphabet.notation(), character) {
            (Notation::Dna, _) if self.state == START => {
                format!("{alphabet} never starts with {character}")
            }
            (Notation::Dna, _) => format!("more of {character} in a row than {alphabet} allows"),
            (_, '0') if is_run_limited => format!("more zeros in a row than {alphabet} allows"),
            (_, '1') if is_run_limited => {
                format!("fewer zeros before this 1 than {alphabet} needs")
            }
            (Notation::Spaced, ' ') => {
                format!("what ends here is not a whole letter of {alphabet}")
            }
            _ => format!("no letter of {alphabet} has {character:?} here"),
        }
    }

    fn fault(&self, cause: String) -> Error {
        Error::Text { line: self.line, column: self.column, cause }
    }
}

impl Strides {
    /// The entry for some plain characters, unless they break a rule or do not fit one.
    #[cold]
    fn learn(
        &self,
        alphabet: &Alphabet,
        automaton: &Automaton,
        mut state: State,
        group: &[u8],
    ) -> Option<u64> {
        let mut label = Label::default();
        for &byte in group {
            let sign;
            (state, sign) =
                automaton.step(state, self.plain[self.classes[usize::from(byte)] as usize])?;
            let next =
                sign.map_or(Label::default(), |sign| alphabet.labels().labels[sign as usize]);
            label = (label.len + next.len <= STRIDE_BITS).then(|| label.then(next))?;
        }
        let next = u16::try_from(state + 1).ok()?;
        Some(label.bits << 24 | u64::from(label.len) << 16 | u64::from(next))
    }
}

/// The alphabet's own character: this one, or else this one in the other case.
fn fold_case(automaton: &Automaton, character: char) -> Option<char> {
    let single = |cased: &mut dyn ExactSizeIterator<Item = char>| {
        (cased.len() == 1).then(|| cased.next())?
    };
    let is_known = |character: &char| automaton.characters.contains(character);
    Some(character).filter(is_known).or_else(|| {
        [single(&mut character.to_uppercase()), single(&mut character.to_lowercase())]
            .into_iter()
            .flatten()
            .find(is_known)
    })
}
