//! Text, as people hand it back, into labels.

use super::{
    dialects::{Escape, Keyed, is_hard_wrapped, is_stroke, plain_marks},
    strides::Strides,
};
use crate::{
    Alphabet, Error, Result,
    alphabet::{
        Dialect, Label, Notation,
        automaton::{Automaton, Ending, Node, START},
    },
    error::quoted,
    kernel::BitBuf,
};

pub(crate) struct Parser {
    alphabet: Alphabet,
    dialect: Dialect,
    automaton: Automaton,
    strides: Strides,
    pub labels: BitBuf,
    state: Node,
    at: TextSoFar,
    mode: Mode,
}

/// What is known of the text so far.
#[derive(Default)]
struct TextSoFar {
    /// From 0.
    line: u64,
    /// How many characters of the line have been read.
    column: u64,
    /// The line and column at which the last letter so far ends.
    last_letter: Option<(u64, u64)>,
    after_return: bool,
    /// Whether line ends are to be skipped even in spaced text; decided at the start.
    is_hard_wrapped: Option<bool>,
    /// Whether anything but white space has come.
    has_started: bool,
    is_quoted: bool,
    saw_en_dash: bool,
}

/// What the next characters are part of.
enum Mode {
    Letters,
    FastaTitle,
    /// Morse as dots and dashes.
    Keyed(Keyed),
    JsonEscape(Escape),
    AfterClosingQuote,
}

impl Parser {
    pub fn new(alphabet: &Alphabet) -> Self {
        let (automaton, dialect) = (Automaton::new(alphabet), alphabet.dialect());
        Self {
            alphabet: alphabet.clone(),
            dialect,
            strides: Strides::new(&automaton, dialect, &alphabet.labels().labels),
            automaton,
            labels: BitBuf::default(),
            state: START,
            at: TextSoFar::default(),
            mode: Mode::Letters,
        }
    }

    /// Makes ready for another text.
    pub fn restart(&mut self) {
        self.labels.clear();
        (self.state, self.at, self.mode) = (START, TextSoFar::default(), Mode::Letters);
    }

    pub fn saw_letter(&self) -> bool {
        self.at.last_letter.is_some()
    }

    pub fn saw_en_dash(&self) -> bool {
        self.at.saw_en_dash
    }

    /// Whether there were line breaks that may or may not have stood for spaces.
    pub fn has_broken_spaced_text(&self) -> bool {
        let is_spaced = self.alphabet.notation() == Notation::Spaced;
        (is_spaced || matches!(self.mode, Mode::Keyed(_)))
            && self.at.last_letter.is_some_and(|(line, _)| line > 0)
    }

    /// Returns how many bytes at the end are only part of a character.
    pub fn parse(&mut self, mut text: &[u8], is_last: bool) -> Result<usize> {
        self.at.is_hard_wrapped.get_or_insert_with(|| is_hard_wrapped(text));
        loop {
            if self.at.has_started && matches!(self.mode, Mode::Letters) {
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
                    None if matches!(self.mode, Mode::FastaTitle) => '?',
                    None => {
                        self.at.column += 1;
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
            let at = &mut self.at;
            at.column += done as u64;
            (at.after_return, at.last_letter) = (false, Some((at.line, at.column)));
        }
        done
    }

    fn parse_character(&mut self, character: char) -> Result<()> {
        let after_return = std::mem::replace(&mut self.at.after_return, character == '\r');
        self.at.column += 1;
        if matches!(character, '\n' | '\r') {
            return self.end_line(character == '\r' || !after_return);
        }
        let is_invisible = matches!(character, '\u{FEFF}' | '\u{200B}');
        let is_blank = is_invisible || character.is_whitespace();
        if !is_blank && !std::mem::replace(&mut self.at.has_started, true) {
            match self.dialect {
                Dialect::Morse if plain_marks(character).is_some() => {
                    self.mode = Mode::Keyed(Keyed::default());
                }
                Dialect::Json if character == '"' => {
                    // Any spaces so far were outside the string.
                    self.labels.clear();
                    self.at.is_quoted = true;
                    return Ok(());
                }
                _ => {}
            }
        }
        match &mut self.mode {
            Mode::Letters => self.parse_letter(character),
            Mode::FastaTitle => Ok(()),
            _ if is_invisible => Ok(()),
            Mode::Keyed(_) if is_blank || is_stroke(character) => self.pass_space(),
            Mode::Keyed(keyed) => {
                self.at.saw_en_dash |= character == '–';
                let marks = plain_marks(character).map(|marks| keyed.add(marks));
                marks.ok_or_else(|| self.fault(format!("{character:?} is not a dot or a dash")))
            }
            Mode::JsonEscape(escape) => {
                let Some(usual) = escape.add(character).map_err(|cause| self.fault(cause))? else {
                    return Ok(());
                };
                (self.mode, self.state) = (Mode::Letters, START);
                usual.chars().try_for_each(|character| self.take(character))
            }
            Mode::AfterClosingQuote if is_blank => Ok(()),
            Mode::AfterClosingQuote => Err(self.fault("this follows the closing quote".into())),
        }
    }

    fn end_line(&mut self, is_new: bool) -> Result<()> {
        if self.at.is_hard_wrapped == Some(false) {
            self.pass_space()?;
        }
        if matches!(self.mode, Mode::FastaTitle) {
            self.mode = Mode::Letters;
        }
        (self.at.line, self.at.column) = (self.at.line + u64::from(is_new), 0);
        Ok(())
    }

    fn parse_letter(&mut self, character: char) -> Result<()> {
        let is_json = self.dialect == Dialect::Json;
        let starts_line = self.at.last_letter.is_none_or(|(line, _)| line < self.at.line);
        match character {
            '>' | ';' if starts_line && self.dialect == Dialect::Dna => {
                self.mode = Mode::FastaTitle;
                return Ok(());
            }
            '"' if self.at.is_quoted && self.state == START => {
                self.mode = Mode::AfterClosingQuote;
                return Ok(());
            }
            _ if is_json && self.state != START && Escape::starts_with(character) => {
                self.mode = Mode::JsonEscape(Escape::default());
                self.at.column -= 1;
                return self.parse_character(character);
            }
            _ => {}
        }
        let is_known = |reading: &char| self.automaton.characters.contains(reading);
        if let Some(character) = self.dialect.readings(character).find(is_known) {
            return self.take(character);
        }
        let is_telegraph = self.dialect == Dialect::Marks;
        match (character, plain_marks(character).filter(|_| is_telegraph)) {
            ('\u{FEFF}' | '\u{200B}', _) => Ok(()),
            (':', _) if self.dialect == Dialect::Hex => Ok(()),
            _ if character.is_whitespace() => self.pass_space(),
            (_, Some(marks)) => {
                self.at.saw_en_dash |= character == '–';
                marks.chars().try_for_each(|mark| self.take(mark))
            }
            ('—', _) if is_telegraph => Err(self.fault(
                "an em dash may stand for one, two or three dashes; put back what the editor replaced".into(),
            )),
            _ => Err(self.fault(format!("{character:?} is not in the alphabet {}", self.alphabet))),
        }
    }

    fn pass_space(&mut self) -> Result<()> {
        let letter = match &mut self.mode {
            Mode::Keyed(keyed) => keyed.take(),
            _ => Ok((self.alphabet.notation() == Notation::Spaced).then_some(' ')),
        };
        let letter =
            letter.map_err(|marks| self.fault(format!("{marks} is not a letter of morse")))?;
        letter.map_or(Ok(()), |letter| self.take(letter))
    }

    fn take(&mut self, character: char) -> Result<()> {
        let Some((state, sign)) = self.automaton.step(self.state, character) else {
            return Err(self.fault(self.broken_rule(character)));
        };
        let is_idle_space = state == self.state && sign.is_none();
        if !is_idle_space {
            self.at.last_letter = Some((self.at.line, self.at.column));
        }
        self.state = state;
        sign.map_or(Ok(()), |sign| self.emit(sign))
    }

    fn emit(&mut self, sign: u32) -> Result<()> {
        let (alphabet, labels) = (&self.alphabet, &self.alphabet.labels().labels);
        let Some(&Label { bits, len }) = labels.get(sign as usize) else {
            let strings = alphabet.memory().map_or(&[][..], |memory| memory.legal.forbidden());
            let string = quoted(&strings[sign as usize - labels.len()]);
            return Err(self.fault(format!("{string} ends here, which {alphabet} forbids")));
        };
        self.labels.push(bits, len);
        Ok(())
    }

    pub fn finish(&mut self) -> Result<()> {
        if matches!(self.mode, Mode::Keyed(_)) {
            self.pass_space()?;
        }
        match self.automaton.ending(self.state) {
            Ending::BetweenSigns => {}
            Ending::Completes(sign) => self.emit(sign)?,
            Ending::InsideSign => {
                (self.at.line, self.at.column) = self.at.last_letter.unwrap_or_default();
                return Err(self.fault("the text ends in the middle of a letter".into()));
            }
        }
        Ok(())
    }

    /// Adds spaces to a text that has ended, for as long as they are legal.
    pub fn add_spaces(&mut self, count: usize) {
        if self.saw_letter() && !self.at.is_quoted {
            (0..count).find(|_| self.take(' ').is_err());
        }
    }

    fn broken_rule(&self, character: char) -> String {
        let alphabet = &self.alphabet;
        let is_run_limited = alphabet.family() == Some("rll");
        let state =
            alphabet.memory().map(|it| it.legal.name(self.automaton.state_before(self.state)));
        let place = match state.filter(|name| !name.is_empty()) {
            Some(name) => format!(", in the state {}", quoted(name)),
            None => String::new(),
        };
        match (alphabet.notation(), character) {
            _ if alphabet.family() == Some("dc") => {
                format!(
                    "with this {character}, ones and zeros differ by more than {alphabet} allows"
                )
            }
            (Notation::Dna, _) if self.state == START => {
                format!("{alphabet} never starts with {character}")
            }
            (Notation::Dna, _) => format!("more of {character} in a row than {alphabet} allows"),
            (_, '0') if is_run_limited => format!("more zeros in a row than {alphabet} allows"),
            (_, '1') if is_run_limited => {
                format!("fewer zeros before this 1 than {alphabet} needs")
            }
            (Notation::Spaced, ' ') => {
                format!("what ends here is not a whole letter of {alphabet}{place}")
            }
            _ => format!("no letter of {alphabet} has {character:?} here{place}"),
        }
    }

    fn fault(&self, cause: String) -> Error {
        Error::Text { line: self.at.line + 1, column: self.at.column, cause }
    }
}
