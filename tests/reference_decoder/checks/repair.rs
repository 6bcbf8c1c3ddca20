//! Repairable texts, pools and lines, fresh and golden.

use ulcz::message::{self, Sender};
use ulcz::repair::{Repair, Strands};
use ulcz::{Method, Sample};

use super::data::{ALPHABETS, compress, fixture, options};
use crate::names::built_in;
use crate::repair::{decode, decode_line};

/// A zero, and all of a `.ulc` file over `binary` but its file header.
fn carried(data: &[u8]) -> Vec<u8> {
    let file = compress(data, options("binary").method(Method::Raw));
    [&[0], &file[10 + usize::from(file[5])..]].concat()
}

fn written(data: &[u8], name: &str, repair: Repair) -> Vec<u8> {
    compress(data, options(name).method(Method::Raw).repair(repair))
}

#[test]
fn decodes_fresh_texts_from_every_alphabet() {
    let data = &fixture("log.txt")[..500];
    for (&name, errors) in ALPHABETS.iter().zip([10, 37, 100, 275, 499].into_iter().cycle()) {
        let file = written(data, name, Repair::new(errors as f64 / 100.0).unwrap());
        assert_eq!(
            decode(&file, &built_in(name).unwrap(), errors, None),
            Ok(carried(data)),
            "{name}"
        );
    }
}

#[test]
fn decodes_fresh_pools() {
    let cases =
        [("dna:3", 150, 100), ("dna:1", 60, 10), ("dna:12", 300, 420), ("dna-cycles", 97, 33)];
    for (name, length, errors) in cases {
        let data = &fixture("log.txt")[..3 * length];
        let repair = Repair::new(errors as f64 / 100.0).unwrap();
        let file = written(data, name, repair.strands(Strands::new(length).unwrap()));
        let found = decode(&file, &built_in(name).unwrap(), errors, Some(length as u64));
        assert_eq!(found, Ok(carried(data)), "{name}");
    }
}

#[test]
fn decodes_fresh_lines_from_every_alphabet() {
    let sample = Sample::parse(&fixture("greeting.txt")).unwrap();
    // With no check, a line's bits do not depend on the channel.
    let over = |name: &str| {
        message::Options::new().alphabet(name.parse().unwrap()).sample(sample.clone()).check(0)
    };
    let (mut as_bits, talk) = (Sender::new(&over("binary")).unwrap(), fixture("talk.txt"));
    let lines = talk.split(|&byte| byte == b'\n').cycle();
    for ((&name, edits), line) in ALPHABETS.iter().zip((1..=3).cycle()).zip(lines) {
        let bits = as_bits.send(line).unwrap().letters;
        let text = Sender::new(&over(name).repair(edits)).unwrap().send(line).unwrap().letters;
        let found = decode_line(&text, &built_in(name).unwrap(), edits.into());
        assert_eq!(found, Ok(bits.chars().map(|bit| bit == '1').collect()), "{name}");
    }
}

#[test]
fn decodes_the_golden_files() {
    let (cases, mut count) = (String::from_utf8(fixture("golden/repair/cases.tsv")).unwrap(), 0);
    for row in cases.lines().skip(1) {
        let [file, source, "clean", options] = row.split('\t').collect::<Vec<_>>()[..] else {
            continue;
        };
        let option = |flag| options.split(' ').skip_while(|&word| word != flag).nth(1);
        let name = option("-a").unwrap_or_default();
        if option("--method") != Some("raw")
            || name.ends_with(".toml")
            || option("--primers").is_some()
        {
            continue;
        }
        let percent: f64 = option("--repair").unwrap().trim_end_matches('%').parse().unwrap();
        let strand = option("--strand").map(|length| length.parse().unwrap());
        let text = fixture(&format!("golden/repair/{file}"));
        let errors = (100.0 * percent).round() as u64;
        let found = decode(&text, &built_in(name).unwrap(), errors, strand);
        assert_eq!(found, Ok(carried(&fixture(source))), "{file}");
        count += 1;
    }
    assert!(count >= 12);
}
