//! Fresh messages, and lines that are none.

use fastrand::Rng;
use ulcz::message::{Options, Receiver, Sender};
use ulcz::{Builder, Effort, Sample, Symbols, Weights};

use super::data::{ALPHABETS, ENGLISH, PROSE, fixture, primed_with, random_text};
use crate::codebook::Codebook;
use crate::message::{self, Source};
use crate::names;

const CHECKS: [u32; 4] = [0, 8, 16, 32];

fn over(alphabet: &str) -> Options {
    Options::new().alphabet(alphabet.parse().unwrap())
}

/// The library's options and our codebook, for a code that is fitted to the text.
fn by_codebook(alphabet: &str, text: &[u8], symbols: Symbols) -> (Options, Codebook) {
    let weights = Weights::from_sample(text, symbols).unwrap();
    let listing = weights.build(&alphabet.parse().unwrap(), Builder::GolinLi, Effort::default());
    let mut json = Vec::new();
    listing.unwrap().write_json(&mut json).unwrap();
    (Options::new().codebook(ulcz::Codebook::parse(&json).unwrap()), Codebook::parse(&json))
}

fn lines(text: &[u8]) -> Vec<&[u8]> {
    text.split(|&byte| byte == b'\n').collect()
}

#[track_caller]
fn assert_arrive(lines: &[&[u8]], options: Options, alphabet: &str, source: &Source, check: u32) {
    let mut sender = Sender::new(&options.check(check)).unwrap();
    let signs = names::built_in(alphabet).unwrap();
    for &line in lines {
        let letters = sender.send(line).unwrap().letters;
        let decoded = message::decode(&letters, &signs, source, check);
        assert_eq!(decoded.as_deref(), Ok(line), "{alphabet}, check {check}: {letters}");
    }
}

#[test]
fn decodes_english_with_every_check() {
    let talk = fixture("talk.txt");
    let odd: [&[u8]; 3] = [b"", b"SOS (\"SOS\") SOS,  SOS SOS\tSOS SOS", b"\xC5\xBC\0\xFF\r"];
    for (n, alphabet) in ["morse", "telegraph", "dna:4", "one-ended"].into_iter().enumerate() {
        let lines = [&lines(&talk)[3 * n..][..2], &odd].concat();
        assert_arrive(&lines, over(alphabet), alphabet, &ENGLISH, CHECKS[n]);
    }
}

#[test]
fn decodes_by_a_sample_over_every_alphabet() {
    let readings = fixture("readings.txt");
    let (file, rest) = readings.split_at(500);
    let source = primed_with(file);
    for (n, &alphabet) in ALPHABETS.iter().enumerate() {
        let options = over(alphabet).sample(Sample::parse(file).unwrap());
        let lines = [lines(rest)[n], b"", b"Fog; 2|3"];
        assert_arrive(&lines, options, alphabet, &source, CHECKS[n % 4]);
    }
}

#[test]
fn decodes_by_a_sample_of_prose() {
    let options = over("morse").sample(Sample::parse(&fixture("log.txt")).unwrap());
    assert_arrive(&lines(&fixture("talk.txt"))[..3], options, "morse", &PROSE, 8);
}

#[test]
fn decodes_by_a_codebook_and_bare_over_every_alphabet() {
    let mut rng = Rng::with_seed(12);
    for (n, &alphabet) in ALPHABETS.iter().enumerate() {
        for symbols in [Symbols::Bytes, Symbols::Utf8] {
            let known = [&random_text(&mut rng, 60)[..], b"\n"].concat();
            let (options, codebook) = by_codebook(alphabet, &known, symbols);
            let mut sender = Sender::new(&options.clone().bare(true)).unwrap();
            for line in lines(&known) {
                let decoded = message::decode_bare(&sender.send(line).unwrap().letters, &codebook);
                assert_eq!(decoded.as_deref(), Ok(line), "{alphabet} {symbols:?}");
            }

            let any = [&random_text(&mut rng, 30)[..], b"\n\n?!\xFF"].concat();
            let source = Source::Codebook(codebook);
            assert_arrive(&lines(&any), options, alphabet, &source, CHECKS[n % 4]);
        }
    }
}

#[test]
fn refuses_a_damaged_line_and_other_settings() {
    let (options, codebook) = by_codebook("binary", &fixture("log.txt"), Symbols::Bytes);
    let (source, binary) = (Source::Codebook(codebook), names::built_in("binary").unwrap());
    let letters = Sender::new(&options.check(32)).unwrap().send("fog at 9!").unwrap().letters;
    let refused = |letters: &str| message::decode(letters, &binary, &source, 32).is_err();
    assert!(!refused(&letters));
    for position in 0..letters.len() {
        let (before, after) = letters.split_at(position);
        let other = if after.starts_with('0') { '1' } else { '0' };
        assert!(refused(&format!("{before}{other}{}", &after[1..])), "sign {position} changed");
        assert!(refused(before), "cut at {position}");
    }
    assert!(refused(&format!("{letters}0")) && refused(&format!("{letters}1")));
    assert!(message::decode(&letters, &binary, &source, 16).is_err());
}

/// With no check, only the rules for choosing a line tell lines from other strings.
#[test]
fn takes_the_same_strings_for_lines_as_the_library() {
    for alphabet in ["binary", "costs:0=1,1=3", "one-ended", "balanced", "forbid:101", "dc:2"] {
        let (options, codebook) = by_codebook(alphabet, b"aaaabbc\n", Symbols::Bytes);
        let mut receiver = Receiver::new(&options.check(0)).unwrap();
        let (source, signs) = (Source::Codebook(codebook), names::built_in(alphabet).unwrap());
        let mut taken = 0;
        for number in 2..1 << 11 {
            let letters = &format!("{number:b}")[1..];
            let ours = message::decode(letters, &signs, &source, 0).ok();
            assert_eq!(
                ours,
                receiver.receive(letters).ok().map(|it| it.line),
                "{alphabet} {letters}"
            );
            taken += usize::from(ours.is_some());
        }
        assert!(taken > 3, "{alphabet}: {taken}");
    }
}
