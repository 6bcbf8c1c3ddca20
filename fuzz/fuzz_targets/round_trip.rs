//! Any data under any options comes back.
#![no_main]

use ulcz::{Alphabet, Builder, DecoderOptions, Effort, Format, Method, Options, Symbols};

const ALPHABETS: [&str; 8] = [
    "telegraph",
    "rll:2,7",
    "costs:1,40",
    "dna:2",
    "costs:3,1.5,1.01",
    "rll:1,inf",
    "linear:12",
    "balanced",
];

libfuzzer_sys::fuzz_target!(|input: ([u8; 6], &[u8])| {
    let ([alphabet, builder, method, symbols, format, copies], data) =
        (input.0.map(usize::from), input.1);
    let alphabet: Alphabet = ALPHABETS[alphabet % 8].parse().unwrap();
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
