//! Inputs and helpers that the tests share.

use fastrand::Rng;
use ulcz::{Alphabet, DecoderOptions, Format, Method, Options, Report};

pub const LOG: &[u8] = include_bytes!("../../fixtures/log.txt");
pub const GREETING: &[u8] = include_bytes!("../../fixtures/greeting.txt");
pub const MESSAGE: &[u8] = include_bytes!("../../fixtures/message.txt");

pub const FINITE: [&str; 10] = [
    "telegraph",
    "binary",
    "costs:5,1,2",
    "costs:short=1125,long=2250.5",
    "costs:1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,2,2,3",
    "rll:2,7",
    "morse",
    "dna:3",
    "dna-cycles",
    "json",
];
pub const INFINITE: [&str; 7] = [
    "one-ended",
    "rll:2,inf",
    "linear:2",
    "linear:11",
    "ending:1,1,2/a",
    "ending:1,2.5,3/b,c",
    "balanced",
];

pub fn all_alphabets() -> impl Iterator<Item = Alphabet> {
    FINITE.into_iter().chain(INFINITE).map(alphabet)
}

pub fn alphabet(description: &str) -> Alphabet {
    description.parse().unwrap()
}

pub fn noise(seed: u64, len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

/// Bytes that are zero nine times in ten.
pub fn skewed(seed: u64, len: usize) -> Vec<u8> {
    noise(seed, len).iter().map(|&byte| if byte < 230 { 0 } else { 1 + byte % 4 }).collect()
}

pub fn fibonacci(count: usize) -> Vec<u64> {
    let pairs = std::iter::successors(Some((1u64, 1u64)), |&(a, b)| Some((b, a.saturating_add(b))));
    pairs.map(|pair| pair.0).take(count).collect()
}

/// Compresses, and asserts that the data comes back.
pub fn round_trip(data: &[u8], alphabet: &Alphabet, options: Options) -> (Vec<u8>, Report) {
    let (sent, report) = ulcz::compress(data, &options.clone().alphabet(alphabet.clone())).unwrap();
    let back =
        receive(&sent, alphabet).unwrap_or_else(|error| panic!("{error}: {alphabet}, {options:?}"));
    assert!(back == data, "{} bytes over {alphabet}, {options:?}", data.len());
    (sent, report)
}

pub fn send(data: &[u8], alphabet: &Alphabet, method: Method) -> (String, Report) {
    let (text, report) =
        round_trip(data, alphabet, Options::new().method(method).format(Format::Letters));
    (String::from_utf8(text).unwrap().strip_suffix('\n').unwrap().into(), report)
}

pub fn receive(sent: impl AsRef<[u8]>, alphabet: &Alphabet) -> ulcz::Result<Vec<u8>> {
    ulcz::decompress(sent.as_ref(), &DecoderOptions::new().alphabet(alphabet.clone()))
}
