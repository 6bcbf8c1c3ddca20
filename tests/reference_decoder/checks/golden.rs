//! The golden files.

use std::collections::BTreeSet;

use ulcz::Format;

use super::data::{ENGLISH, PROSE, assert_decodes_to, decode_with, fixture, primed_with};
use crate::alphabet::Alphabet;
use crate::codebook::Codebook;
use crate::fields::Bytes;
use crate::message::{self, Source};
use crate::{Feature as F, Given, Result, container, names, repair, sample, stream};

fn text(name: &str) -> String {
    String::from_utf8(fixture(name)).unwrap()
}

/// The rows of a table, without its heading.
fn rows<const COLUMNS: usize>(table: &str) -> impl Iterator<Item = [&str; COLUMNS]> {
    table.lines().skip(1).map(|row| Vec::from_iter(row.split('\t')).try_into().unwrap())
}

fn value<'a>(options: &'a str, flag: &str) -> Option<&'a str> {
    options.split(' ').skip_while(|&word| word != flag).nth(1)
}

#[test]
fn decodes_the_golden_streams() {
    let codebook = Codebook::parse(&fixture("golden/codebook.json"));
    let given = Given { codebook: Some(&codebook), sample: None };
    let mut features = BTreeSet::new();
    for [name, source, copies, options] in rows(&text("golden/cases.tsv")) {
        let file = fixture(&format!("golden/{name}"));
        let decoded = if name.ends_with(".ulc") {
            container::decode(&file, given)
        } else if value(options, "--codebook").is_some() {
            stream::decode(&file, &codebook.alphabet, given)
        } else {
            let alphabet = match value(options, "-a").unwrap_or("telegraph") {
                // The page does not specify alphabet files, but a container holds this one.
                "infrared.toml" => {
                    container::read_file_header(&mut Bytes(&fixture("golden/prefix-custom.ulc")))
                }
                name => names::built_in(name),
            };
            stream::decode(&file, &alphabet.unwrap(), given)
        };
        let expected = fixture(source).repeat(copies.parse().unwrap());
        if matches!(value(options, "--method"), Some("lzma" | "ppmd")) {
            assert_eq!(decoded.map(|decoded| decoded.passed_over), Ok(expected.len()), "{name}");
        } else {
            features.extend(assert_decodes_to(decoded, &expected, name).features);
        }
    }
    let prefix =
        [F::OneWord, F::Levels, F::List, F::KeptTable, F::Codebook, F::Escapes, F::Unicode];
    assert_eq!(features, prefix.into_iter().chain([F::Ans, F::UnicodeAns]).collect());
}

/// Decodes the files that rest on a long sample, or all the others, and returns how they were coded.
fn decode_mix_files(long_sample: bool) -> BTreeSet<F> {
    let read = |name: &str| fixture(&format!("golden/mix/{name}"));
    let seq = |last: u32| (1..=last).flat_map(|n| format!("{n}\n").into_bytes()).collect();
    let mut features = BTreeSet::new();
    for [name, sources, sample_name, _method] in rows(&text("golden/mix/cases.tsv")) {
        let sample_file = match sample_name.strip_prefix("seq ") {
            Some(last) => Some(seq(last.parse().unwrap())),
            None => (sample_name != "none").then(|| read(sample_name)),
        };
        let sample = sample_file.map(|file| sample::from_file(&file).unwrap());
        if sample.as_ref().is_some_and(|sample| sample.len() > 1 << 16) == long_sample {
            let given = Given { codebook: None, sample: sample.as_deref() };
            let format = if name.ends_with(".ulc") { Format::Ulc } else { Format::Letters };
            let decoded = decode_with(given, &read(name), "telegraph", format);
            let expected: Vec<u8> = sources.split(' ').flat_map(read).collect();
            features.extend(assert_decodes_to(decoded, &expected, name).features);
        }
    }
    features
}

#[test]
fn decodes_the_golden_mix_blocks() {
    let kinds = [F::TextTree, F::PlainText, F::Binary, F::Calls, F::Records, F::Bitmap];
    let lessons = [F::NoLesson, F::Sample, F::Primer];
    assert_eq!(decode_mix_files(false), kinds.into_iter().chain(lessons).collect());
}

#[test]
#[ignore = "primes with 1.4 MB of samples, which takes over ten seconds"]
fn decodes_the_golden_mix_blocks_with_long_samples() {
    assert!(decode_mix_files(true).contains(&F::Sample));
}

#[test]
fn decodes_the_golden_messages() {
    let readings = primed_with(&fixture("readings.txt"));
    let codebook = Source::Codebook(Codebook::parse(&fixture("golden/codebook.json")));
    let mut files = 0;
    for [name, source, options] in rows(&text("golden/messages/cases.tsv")) {
        let chances = match value(options, "--sample").or(value(options, "--codebook")) {
            None => &*ENGLISH,
            Some("log.txt") => &*PROSE,
            Some("readings.txt") => &readings,
            Some("golden/codebook.json") => &codebook,
            Some(other) => panic!("{name} rests on {other}"),
        };
        let alphabet = match chances {
            Source::Codebook(codebook) => &codebook.alphabet,
            _ => &names::built_in(value(options, "-a").unwrap_or("telegraph")).unwrap(),
        };
        let received =
            receive(&text(&format!("golden/messages/{name}")), alphabet, chances, options);
        let received = received.unwrap_or_else(|error| panic!("{name}: {error}"));
        assert!(received == fixture(source), "{name}: the messages differ");
        files += 1;
    }
    assert_eq!(files, 13);
}

/// The messages of some lines that `send` wrote with these options, each with a line feed.
fn receive(lines: &str, alphabet: &Alphabet, chances: &Source, options: &str) -> Result<Vec<u8>> {
    let check = value(options, "--check").map_or(8, |bits| bits.parse().unwrap());
    let mut received = Vec::new();
    for line in lines.lines() {
        received.extend(match (chances, value(options, "--repair")) {
            (Source::Codebook(book), _) if options.contains("--bare") => {
                message::decode_bare(line, book)?
            }
            (_, Some(edits)) => {
                message::decode_repairable(line, alphabet, chances, check, edits.parse().unwrap())?
            }
            (_, None) => message::decode(line, alphabet, chances, check)?,
        });
        received.push(b'\n');
    }
    Ok(received)
}

#[test]
fn decodes_the_golden_files_with_memory() {
    let readings = primed_with(&fixture("readings.txt"));
    let mut features = BTreeSet::new();
    for [name, command, source, copies, options] in rows(&text("golden/memory/cases.tsv")) {
        let path = format!("golden/memory/{name}");
        let expected = fixture(source).repeat(copies.parse().unwrap());
        let book = value(options, "--codebook").map(|path| Codebook::parse(&fixture(path)));
        let given = Given { codebook: book.as_ref(), sample: None };
        if name.ends_with(".ulc") {
            let decoded = container::decode(&fixture(&path), given);
            features.extend(assert_decodes_to(decoded, &expected, name).features);
            continue;
        }

        let alphabet = match value(options, "-a") {
            // The pages do not specify alphabet files, but the container of the same name holds it.
            Some(file) if file.ends_with(".toml") => {
                container::read_file_header(&mut Bytes(&fixture(&file.replace(".toml", ".ulc"))))
            }
            Some(name) => names::built_in(name),
            None => Ok(Codebook::parse(&fixture(value(options, "--codebook").unwrap())).alphabet),
        };
        let alphabet = alphabet.unwrap();
        if command == "send" {
            let chances = match (book, value(options, "--sample")) {
                (Some(book), _) => &Source::Codebook(book),
                (None, Some(_)) => &readings,
                (None, None) => &*ENGLISH,
            };
            assert_eq!(receive(&text(&path), &alphabet, chances, options), Ok(expected), "{name}");
            continue;
        }

        let decoded = match value(options, "--repair") {
            Some(percent) => {
                let errors = 100 * percent.trim_end_matches('%').parse::<u64>().unwrap();
                repair::decode(&fixture(&path), &alphabet, errors, None)
                    .and_then(|carried| container::decode_carried(&carried, &alphabet, given))
            }
            None => stream::decode(&fixture(&path), &alphabet, given),
        };
        features.extend(assert_decodes_to(decoded, &expected, name).features);
    }
    let tables = [F::OneWord, F::Levels, F::List, F::KeptTable, F::Codebook, F::Escapes];
    assert!(features.is_superset(&tables.into()), "{features:?}");
    assert!(features.is_superset(&[F::ShapedBody, F::Ans].into()), "{features:?}");
}
