//! Any bytes as repairable text, alone and in the midst of a text that was written.
#![no_main]

use std::sync::LazyLock;

use ulcz::{DecoderOptions, Method, Options, repair::Repair};

const ALPHABETS: &str =
    "telegraph one-ended rll:2,7 balanced linear:12 morse dna:3 dna-cycles json costs:é=1,éé=2";
const DATA: &[u8] = include_bytes!("../../fixtures/greeting.txt");

static TEXTS: LazyLock<Vec<(Vec<u8>, DecoderOptions)>> = LazyLock::new(|| {
    let text = |name: &str| {
        let (alphabet, repair) = (name.parse::<ulcz::Alphabet>().unwrap(), Repair::default());
        let options = Options::new().alphabet(alphabet.clone()).repair(repair.clone());
        let text = ulcz::compress(DATA, &options.method(Method::Raw)).unwrap().0;
        (text, DecoderOptions::new().alphabet(alphabet).repair(repair).max_output(1 << 20))
    };
    ALPHABETS.split(' ').map(text).collect()
});

// The bytes stand in place of a stretch of the text, which may be none of it or all.
libfuzzer_sys::fuzz_target!(|input: (u8, u16, u16, &[u8])| {
    let (choice, start, length, junk) = input;
    let (text, options) = &TEXTS[usize::from(choice) % TEXTS.len()];
    let (before, rest) = text.split_at(usize::from(start) % text.len());
    let heard = [before, junk, rest.get(length.into()..).unwrap_or_default()].concat();
    match ulcz::decompress(&heard, options) {
        Ok(data) => assert!(data == DATA || ulcz::is_ulc(&heard)),
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
});
