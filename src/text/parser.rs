//! Text, as people hand it back, into labels.

use super::{
    automaton::{Automaton, Ending, START, State},
    strides::Strides,
};
use crate::{
    Alphabet, Error, Result,
    alphabet::{Label, Notation},
    kernel::BitBuf,
};

pub(super) struct Parser {
    alphabet: Alphabet,
    automaton: Automaton,
    strides: Strides,
    pub labels: BitBuf,
    state: State,
    line: u64,
    /// How many characters of the line have been read.
    column: u64,
    /// The line and column at which the last letter so far ends.
    last_letter: (u64, u64),
    after_return: bool,
    in_fasta_title: bool,
    /// Whether line ends are to be passed over even in spaced text; decided at the start.
    is_hard_wrapped: Option<bool>,
    pub saw_en_dash: bool,
}

impl Parser {
    pub fn new(alphabet: &Alphabet) -> Self {
        let automaton = Automaton::new(alphabet);
        let strides = Strides::new(&automaton);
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
            is_hard_wrapped: None,
            saw_en_dash: false,
        }
    }

    /// Whether there were line breaks that may or may not have stood for spaces.
    pub fn has_broken_spaced_text(&self) -> bool {
        self.alphabet.notation() == Notation::Spaced && self.last_letter.0 > 1
    }

    /// Returns how many bytes at the end are only part of a character.
    pub fn parse(&mut self, mut text: &[u8], is_last: bool) -> Result<usize> {
        self.is_hard_wrapped.get_or_insert_with(|| is_hard_wrapped(text));
        loop {
            if !self.in_fasta_title {
                text = &text[self.parse_plain(text)..];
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
    fn parse_plain(&mut self, text: &[u8]) -> usize {
        let labels = &self.alphabet.labels().labels;
        let done =
            self.strides.run(&self.automaton, labels, &mut self.state, text, &mut self.labels);
        if done > 0 {
            self.column += done as u64;
            (self.after_return, self.last_letter) = (false, (self.line, self.column));
        }
        done
    }

    fn parse_character(&mut self, character: char) -> Result<()> {
        let after_return = std::mem::replace(&mut self.after_return, character == '\r');
        self.column += 1;
        if matches!(character, '\n' | '\r') {
            if self.is_hard_wrapped == Some(false) {
                self.pass_space()?;
            }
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
        if let Some(character) = self.automaton.recognize(character) {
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

    pub fn finish(&mut self) -> Result<()> {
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

/// Whether text was cut into lines at a fixed column, even in the middle of a letter.
///
/// Wrapping between words puts a line end in place of a space, and leaves ragged lines.
fn is_hard_wrapped(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start);
    let mut lines: Vec<_> = text.trim_end().lines().collect();
    lines.pop();
    let is_even =
        |width: fn(&str) -> usize| lines.windows(2).all(|pair| width(pair[0]) == width(pair[1]));
    let kept_a_space = |line: &&str| line.starts_with(' ') || line.ends_with(' ');
    (is_even(str::len) || is_even(|line| line.chars().count()))
        && lines.iter().all(|line| line.trim().contains(' '))
        && (lines.len() >= 8 || lines.iter().any(kept_a_space))
}
