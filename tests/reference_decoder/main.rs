//! A plain, slow decoder for `prefix` and `raw`, written from `docs/format.md` alone.
//!
//! It shares no code with the library, so these tests fail if the page and the library disagree.
//! It checks the format's rules, but not all the limits that only bound time and memory.

mod alphabet;
mod block;
mod code;
mod container;
mod fields;
mod letters;
mod names;
mod shaping;
mod stream;
mod table;
mod text;

use std::collections::BTreeSet;
use std::path::Path;

use fastrand::Rng;
use ulcz::{Builder, Format, Method, Options, Symbols};

use crate::alphabet::Grammar;
use crate::fields::Bytes;
use crate::table::Codebook;

type Result<T> = std::result::Result<T, &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// The contents, and enough about how they were coded for a test to know what it covered.
#[derive(Default)]
struct Decoded {
    contents: Vec<u8>,
    blocks: usize,
    features: BTreeSet<Feature>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Feature {
    OneWord,
    Levels,
    List,
    KeptTable,
    Codebook,
    Escapes,
    Unicode,
}

const ALPHABETS: &[&str] = &[
    "telegraph",
    "binary",
    "costs:3,1,2,1,",
    "costs:100,200",
    "costs: x=y = +2.50 ,1e1,z=35E-1",
    "costs:1,2.0000000000019,2.0000000000011",
    "costs:1,40,1000",
    "costs:a=1,ab=2,b=2",
    "costs:1,1,1,1,1,1,1,1,1,2,2,2,2,2,2,2,2,2,3,3,3,3,3,3,3,3,3,3",
    "rll:2,7",
    "rll:0,3",
    "rll:2,INF",
    "one-ended",
    "linear:3",
    "linear:12",
    "ending:2,1,1,3,2/a,c",
    "ending:1,2/a,b",
    "balanced",
    "morse",
    "dna:1",
    "dna:4",
    "dna-cycles",
    "json",
];

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)).unwrap()
}

fn options(alphabet: &str) -> Options {
    Options::new().alphabet(alphabet.parse().unwrap())
}

fn compress(data: &[u8], options: Options) -> Vec<u8> {
    ulcz::compress(data, &options).unwrap().0
}

fn decode(file: &[u8], alphabet: &str, format: Format) -> Result<Decoded> {
    match format {
        Format::Ulc => container::decode(file, None),
        _ => stream::decode(file, &names::built_in(alphabet)?, None),
    }
}

#[track_caller]
fn assert_decodes_to(decoded: Result<Decoded>, expected: &[u8], case: &str) -> Decoded {
    let decoded = decoded.unwrap_or_else(|error| panic!("{case}: {error}"));
    assert!(decoded.contents == expected, "{case}: the contents differ");
    decoded
}

/// Skewed text with characters of every UTF-8 length, and bytes that are not UTF-8.
fn random_text(rng: &mut Rng, length: usize) -> Vec<u8> {
    let characters: Vec<char> = " etaoinshrdlu\n,.XYZ\0éßЖ語文🦀\u{10FFFF}".chars().collect();
    let mut text = Vec::new();
    while text.len() < length {
        let bound = rng.usize(1..=characters.len());
        text.extend(characters[rng.usize(..bound)].to_string().bytes());
        if rng.usize(..100) == 0 {
            text.push(rng.u8(0xFD..));
        }
    }
    text
}

#[test]
fn decodes_the_golden_files() {
    let codebook = Codebook::parse(&fixture("golden/codebook.json"));
    let cases = String::from_utf8(fixture("golden/cases.tsv")).unwrap();
    let (mut count, mut features) = (0, BTreeSet::new());
    for row in cases.lines().skip(1) {
        let [name, source, copies, options] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("a bad row: {row}");
        };
        let option = |flag| options.split(' ').skip_while(|&word| word != flag).nth(1);
        if !matches!(option("--method"), None | Some("prefix" | "raw")) {
            continue;
        }
        let file = fixture(&format!("golden/{name}"));
        let decoded = if name.ends_with(".ulc") {
            container::decode(&file, Some(&codebook))
        } else if option("--codebook").is_some() {
            stream::decode(&file, &codebook.alphabet, Some(&codebook))
        } else {
            let alphabet = match option("-a").unwrap_or("telegraph") {
                // The page does not specify alphabet files, but a container holds this one.
                "infrared.toml" => {
                    container::read_file_header(&mut Bytes(&fixture("golden/prefix-custom.ulc")))
                }
                name => names::built_in(name),
            };
            stream::decode(&file, &alphabet.unwrap(), None)
        };
        let expected = fixture(source).repeat(copies.parse().unwrap());
        features.extend(assert_decodes_to(decoded, &expected, name).features);
        count += 1;
    }
    assert_eq!(count, 27);
    use Feature as F;
    let all = [F::OneWord, F::Levels, F::List, F::KeptTable, F::Codebook, F::Escapes, F::Unicode];
    assert_eq!(features, all.into());
}

#[test]
fn decodes_fresh_codes_from_every_alphabet_and_builder() {
    let mut rng = Rng::with_seed(1);
    let mut features = BTreeSet::new();
    for &alphabet in ALPHABETS {
        let finite = names::built_in(alphabet).unwrap().grammar == Grammar::Finite;
        for &builder in Builder::ALL {
            if !finite && matches!(builder, Builder::Mehlhorn | Builder::Alphabetic) {
                continue;
            }
            for format in [Format::Ulc, Format::Letters] {
                for symbols in [Symbols::Bytes, Symbols::Utf8] {
                    let length = 1 << rng.usize(..12);
                    let data = random_text(&mut rng, length);
                    let options = options(alphabet).builder(builder).symbols(symbols);
                    let file = compress(&data, options.format(format));
                    let case = format!("{alphabet} {builder:?} {format:?} {symbols:?}");
                    let decoded = decode(&file, alphabet, format);
                    features.extend(assert_decodes_to(decoded, &data, &case).features);
                }
            }
        }
    }
    assert!(features.is_superset(&[Feature::Levels, Feature::List, Feature::Unicode].into()));
}

#[test]
fn decodes_fresh_raw_and_empty_streams_from_every_alphabet() {
    let mut rng = Rng::with_seed(2);
    for &alphabet in ALPHABETS {
        let fasta = alphabet.starts_with("dna").then_some(Format::Fasta);
        for format in [Format::Ulc, Format::Letters].into_iter().chain(fasta) {
            for (method, length) in [(Method::Raw, 300), (Method::Raw, 0), (Method::Prefix, 0)] {
                let data: Vec<u8> = (0..length).map(|_| rng.u8(..)).collect();
                let file = compress(&data, options(alphabet).method(method).format(format));
                let case = format!("{alphabet} {method:?} {format:?} {length}");
                assert_decodes_to(decode(&file, alphabet, format), &data, &case);
            }
        }
    }
}

#[test]
fn decodes_several_blocks_and_runs() {
    let data = random_text(&mut Rng::with_seed(3), 650_000);
    for (alphabet, format) in [("rll:2,7", Format::Ulc), ("dna:3", Format::Fasta)] {
        let file = compress(&data, options(alphabet).format(format));
        let decoded = assert_decodes_to(decode(&file, alphabet, format), &data, alphabet);
        assert!(decoded.blocks > 1);
    }
}

#[test]
fn decodes_joined_containers() {
    let mut rng = Rng::with_seed(4);
    let (mut joined, mut expected) = (Vec::new(), Vec::new());
    for (alphabet, length) in [("morse", 500), ("binary", 0), ("one-ended", 500)] {
        let data = random_text(&mut rng, length);
        joined.extend(compress(&data, options(alphabet)));
        expected.extend(data);
    }
    assert_decodes_to(container::decode(&joined, None), &expected, "joined");
}

#[test]
fn refuses_a_damaged_container() {
    let file = compress(&random_text(&mut Rng::with_seed(5), 200), options("telegraph"));
    let refused = |file: &[u8]| container::decode(file, None).is_err();
    assert!(!refused(&file));
    for bit in 0..8 * file.len() {
        let mut damaged = file.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        assert!(refused(&damaged), "bit {bit} flipped");
    }
    for length in 0..file.len() {
        assert!(refused(&file[..length]), "cut to {length} bytes");
    }
    assert!(refused(&[&file[..], &[0]].concat()));
}

#[test]
fn refuses_a_damaged_letter_stream() {
    let data = random_text(&mut Rng::with_seed(6), 40);
    for alphabet in ["binary", "one-ended", "balanced"] {
        for method in [Method::Prefix, Method::Raw] {
            let file = compress(&data, options(alphabet).method(method).format(Format::Letters));
            let signs = file.trim_ascii_end();
            let refused =
                |signs: &[u8]| decode(&[signs, b"\n"].concat(), alphabet, Format::Letters).is_err();
            assert!(!refused(signs));
            for position in 0..signs.len() {
                let mut damaged = signs.to_vec();
                damaged[position] ^= b'0' ^ b'1';
                assert!(refused(&damaged), "{alphabet} {method:?}: sign {position} changed");
                assert!(refused(&signs[..position]), "{alphabet} {method:?}: cut at {position}");
            }
            assert!(refused(&[signs, b"01"].concat()));
        }
    }
}
