//! Any data under any options comes back.
#![no_main]

use std::sync::LazyLock;

use ulcz::{Alphabet, Builder, DecoderOptions, Effort, Format, Method, Options, Symbols};

const NAMES: &str = "telegraph rll:2,7 costs:1,40 dna:2 costs:3,1.5,1.01 rll:1,inf linear:12 balanced \
    hex base64url chars:αβγ,:7 qr sms shannon forbid:101 forbid:000000,111111 dc:2 dc:3,5 dc:40";
const FILES: [&[u8]; 2] = [
    include_bytes!("../../fixtures/golden/memory/shifts.toml"),
    include_bytes!("../../fixtures/golden/memory/spaced.toml"),
];

static ALPHABETS: LazyLock<Vec<Alphabet>> = LazyLock::new(|| {
    let built_in = NAMES.split(' ').map(|name| name.parse().unwrap());
    built_in.chain(FILES.map(|file| Alphabet::from_toml(file).unwrap())).collect()
});

libfuzzer_sys::fuzz_target!(|input: ([u8; 6], &[u8])| {
    let ([alphabet, builder, method, symbols, format, copies], data) =
        (input.0.map(usize::from), input.1);
    let alphabet = ALPHABETS[alphabet % ALPHABETS.len()].clone();
    let builders = if alphabet.letter_count().is_some() { 4 } else { 2 };
    let options = Options::new()
        .alphabet(alphabet.clone())
        .effort(Effort::new(2).unwrap())
        .builder(Builder::ALL[builder % builders])
        .method(Method::ALL[method % 5])
        .symbols(Symbols::ALL[symbols % 2])
        .format(Format::ALL[format % 2]);
    let data = data.repeat(1 + copies);
    let (sent, report) = ulcz::compress(&data, &options).unwrap();
    assert!(report.method != Method::Prefix || report.lower_bound.to_f64() <= report.cost.to_f64());
    assert!(ulcz::decompress(&sent, &DecoderOptions::new().alphabet(alphabet)).unwrap() == data);
});
