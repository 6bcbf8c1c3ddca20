//! Messages amid other text.

use std::io::{self, Read};

use fastrand::Rng;
use ulcz::{
    Error,
    message::{Options, Received, Receiver},
};

use super::{TALK, ends, mistyped, over, random_line};
use crate::{
    data::{all_alphabets, alphabet},
    garble::{letters_of, mistype},
};

const LINES: [&str; 3] = ["The wind is west.", "ok", "Fog at 06:00, and 9 boats in."];

fn morse() -> Options {
    over(alphabet("morse")).repair(2)
}

/// The letters of [`LINES`], and the other end.
fn sent(options: &Options) -> ([String; 3], Receiver) {
    let (mut sender, receiver) = ends(options);
    (LINES.map(|line| sender.send(line).unwrap().letters), receiver)
}

fn texts(found: &[Received]) -> Vec<&str> {
    found.iter().map(|received| str::from_utf8(&received.line).unwrap()).collect()
}

fn junk(rng: &mut Rng, letters: &[char], len: usize) -> String {
    (0..len).map(|_| letters[rng.usize(..letters.len())]).collect()
}

/// Gives its text a byte at a time, and then fails in place of ending.
struct Live<'a>(&'a [u8]);

impl Read for Live<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(&mut buffer[..1])? {
            0 => Err(io::ErrorKind::WouldBlock.into()),
            count => Ok(count),
        }
    }
}

#[test]
fn messages_are_found_in_order_amid_other_text() {
    let ((sent, mut receiver), mut rng) = (sent(&morse()), Rng::with_seed(1));
    let [a, b, c] = sent.each_ref().map(|letters| mistyped(&mut rng, letters, 1));
    for transcript in [
        format!("CQ DE N0CALL {a} K\n{b} K\r\n\nnothing here\nQRZ? {c}"),
        format!("EET{a}IE{b}T{c}E"),
        format!("{a}{b}{c}"),
        format!("{a} BT {b} BT {c} AR").to_lowercase(),
    ] {
        assert_eq!(texts(&receiver.find(&transcript).unwrap()), LINES, "{transcript}");
    }
    let saved: Vec<_> = sent.join(" K ").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let found = receiver.find(saved).unwrap();
    assert_eq!(texts(&found), LINES);
    assert!(found.iter().all(|received| received.mended == 0));
}

#[test]
fn messages_are_found_over_every_alphabet() {
    let mut rng = Rng::with_seed(2);
    let newer = ["hex", "base64url", "qr", "sms", "shannon", "forbid:101", "dc:3,5"].map(alphabet);
    for alphabet in all_alphabets().chain(newer) {
        let ([a, b, _], mut receiver) = sent(&over(alphabet.clone()).repair(2));
        let letters = letters_of(&a);
        let (before, damaged) = (junk(&mut rng, &letters, 5), mistype(&mut rng, &a, &letters, 1));
        let found = receiver.find(format!("{before} {damaged} QRZ? {b}")).unwrap();
        assert_eq!(texts(&found), LINES[..2], "{alphabet}");
    }
}

#[test]
fn a_token_is_one_unknown_letter() {
    let ([letters, ..], mut receiver) = sent(&morse());
    let (head, middle, tail) = (&letters[..3], &letters[4..9], &letters[10..]);
    for line in
        [format!("{head}<ERR_6>{middle}<..._..>{tail}"), format!("{head}<{middle}<SN>{tail}")]
    {
        let received = receiver.receive(&line).unwrap();
        assert_eq!((&received.line[..], received.mended), (LINES[0].as_bytes(), 2), "{line}");
    }
    // Where it is a letter, a bracket opens nothing.
    let (sent, mut receiver) = self::sent(&over(alphabet("costs:<=1,>=1,x=1")).repair(1));
    assert_eq!(texts(&receiver.find(sent.concat()).unwrap()), LINES);
}

#[test]
fn a_message_is_out_within_100_letters_and_at_once_if_it_has_no_errors() {
    let mut rng = Rng::with_seed(3);
    for name in ["morse", "telegraph"] {
        let ([clean, ..], mut receiver) = sent(&over(alphabet(name)).repair(2));
        let letters = letters_of(&clean);
        let damaged = mistype(&mut rng, &clean, &letters, 2) + &junk(&mut rng, &letters, 100);
        for text in [format!("CQ DE N0CALL {clean}"), format!("CQ {damaged}")] {
            let first = receiver.messages(Live(text.as_bytes())).unwrap().next();
            assert_eq!(first.unwrap().unwrap().line, LINES[0].as_bytes(), "{text}");
        }
    }
}

#[test]
fn a_line_with_no_message_is_named_and_a_wrapped_message_is_found() {
    let ([a, b, c], mut receiver) = sent(&morse());
    let (head, tail) = c.split_at(c.len() / 2);
    let transcript = format!("{a} K {b}\n \nCQ CQ\n{head}\n{tail} K\n");
    let (mut messages, mut outcomes) = (receiver.messages(transcript.as_bytes()).unwrap(), vec![]);
    while let Some(outcome) = messages.next() {
        assert!(matches!(outcome, Ok(_) | Err(Error::Message { .. })));
        outcomes.push((messages.line_number(), outcome.ok().map(|received| received.line)));
    }
    let [a, b, c] = LINES.map(|line| Some(line.into()));
    assert_eq!(outcomes, [(1, a), (1, b), (3, None), (4, None), (5, c)]);
}

#[test]
fn long_messages_are_found_too() {
    let ((mut sender, mut receiver), mut rng) =
        (ends(&over(alphabet("json")).repair(2)), Rng::with_seed(4));
    for len in [100, 600] {
        let line = random_line(5, len);
        let damaged = mistype(&mut rng, &sender.send(&line).unwrap().letters, &['a', 'b'], 1);
        let found = receiver.find(format!("from:{damaged};over")).unwrap();
        assert!(found.len() == 1 && found[0].line == line, "{len}");
    }
}

#[test]
fn other_text_holds_no_message() {
    let mut receiver = Receiver::new(&over(alphabet("morse")).repair(1)).unwrap();
    assert_eq!(receiver.find(TALK).unwrap(), []);
}

#[test]
fn trimmed_spaces_are_put_back() {
    let file = br#"letters = [{ spelling = " ", cost = 2 }, { spelling = "a", cost = 1 }, { spelling = "b", cost = 1 }]"#;
    let spacious = over(ulcz::Alphabet::from_toml(file).unwrap());
    for options in [spacious.clone(), spacious.repair(1)] {
        let ((mut sender, mut receiver), mut trimmed) = (ends(&options), 0);
        for line in (0..60).map(|number| format!("wind {number}")) {
            let letters = sender.send(&line).unwrap().letters;
            trimmed += usize::from(letters.trim() != letters);
            let received = receiver.receive(letters.trim()).unwrap();
            assert_eq!((&received.line[..], received.mended), (line.as_bytes(), 0));
        }
        assert!(trimmed >= 10, "{trimmed}");
    }
}
