//! Any bytes as letter text, over an alphabet of each way of spelling, with and without memory.
#![no_main]

use std::sync::LazyLock;

use ulcz::{Alphabet, Codebook, DecoderOptions};

const ALPHABETS: &str = "telegraph one-ended rll:2,10 balanced linear:12 ending:1,1,2/c morse dna:3 \
    dna-cycles json costs:é=1,éé=2 hex base64url chars:αβγ,:7 qr sms shannon forbid:101 dc:2 dc:3,5";
const FILES: [&[u8]; 2] = [
    include_bytes!("../../fixtures/golden/memory/shifts.toml"),
    include_bytes!("../../fixtures/golden/memory/spaced.toml"),
];

static OPTIONS: LazyLock<Vec<DecoderOptions>> = LazyLock::new(|| {
    let built_in = ALPHABETS.split(' ').map(|name| name.parse().unwrap());
    let alphabets = built_in.chain(FILES.map(|file| Alphabet::from_toml(file).unwrap()));
    let codebook = Codebook::parse(include_bytes!("../../fixtures/golden/memory/dc.json")).unwrap();
    let options = alphabets.map(|alphabet| DecoderOptions::new().alphabet(alphabet));
    let options = options.chain([DecoderOptions::new().codebook(codebook)]);
    options.map(|options| options.max_output(1 << 20)).collect()
});

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    for options in OPTIONS.iter() {
        if let Err(error) = ulcz::decompress(text, options) {
            assert!(!error.to_string().contains(char::is_control));
        }
    }
});
