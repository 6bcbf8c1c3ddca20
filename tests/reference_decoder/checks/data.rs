//! Things to decode, and ways to compare them.

use std::path::Path;
use std::sync::LazyLock;

use fastrand::Rng;
use ulcz::{Format, Options};

use crate::message::Source;
use crate::{Decoded, Given, Result, container, names, sample, stream};

pub const ALPHABETS: &[&str] = &[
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
    "hex",
    "base64url",
    "chars:a, :e\u{301}🦀",
    "qr",
    "sms",
    "shannon",
    "forbid: 101 ",
    "forbid:000000,111111",
    "dc:2",
    "dc:3,5",
];

// Priming with English is slow, and a sample of prose starts with that too.
pub static ENGLISH: LazyLock<Source> = LazyLock::new(Source::english);
pub static PROSE: LazyLock<Source> = LazyLock::new(|| primed_with(&fixture("log.txt")));

pub fn primed_with(sample_file: &[u8]) -> Source {
    Source::sample(&sample::from_file(sample_file).unwrap())
}

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)).unwrap()
}

pub fn options(alphabet: &str) -> Options {
    Options::new().alphabet(alphabet.parse().unwrap())
}

pub fn compress(data: &[u8], options: Options) -> Vec<u8> {
    ulcz::compress(data, &options).unwrap().0
}

pub fn decode(file: &[u8], alphabet: &str, format: Format) -> Result<Decoded> {
    decode_with(Given::default(), file, alphabet, format)
}

pub fn decode_with(given: Given, file: &[u8], alphabet: &str, format: Format) -> Result<Decoded> {
    match format {
        Format::Ulc => container::decode(file, given),
        _ => stream::decode(file, &names::built_in(alphabet)?, given),
    }
}

#[track_caller]
pub fn assert_decodes_to(decoded: Result<Decoded>, expected: &[u8], case: &str) -> Decoded {
    let decoded = decoded.unwrap_or_else(|error| panic!("{case}: {error}"));
    assert!(decoded.contents == expected, "{case}: the contents differ");
    decoded
}

/// Skewed text with characters of every UTF-8 length, and bytes that are not UTF-8.
pub fn random_text(rng: &mut Rng, length: usize) -> Vec<u8> {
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
