//! Any bytes as letter text, over an alphabet of each way of spelling.
#![no_main]

use std::sync::LazyLock;

use ulcz::{Alphabet, DecoderOptions};

const ALPHABETS: &str = "telegraph one-ended rll:2,10 balanced linear:12 ending:1,1,2/c morse dna:3 dna-cycles json costs:é=1,éé=2";
static PARSED: LazyLock<Vec<Alphabet>> =
    LazyLock::new(|| ALPHABETS.split(' ').map(|name| name.parse().unwrap()).collect());

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    for alphabet in PARSED.iter() {
        let options = DecoderOptions::new().alphabet(alphabet.clone()).max_output(1 << 20);
        if let Err(error) = ulcz::decompress(text, &options) {
            assert!(!error.to_string().contains(char::is_control));
        }
    }
});
