//! Any bytes as a `.ulc` file. Under `cfg(fuzzing)` every checksum passes, so this reaches the
//! rules of an alphabet, the tables, the kernels and the models behind them.
#![no_main]

use std::sync::LazyLock;

use ulcz::{Codebook, DecoderOptions, Effort};

/// One over `morse`, and one over rules from a file.
const CODEBOOKS: [&[u8]; 2] = [
    include_bytes!("../../fixtures/golden/codebook.json"),
    include_bytes!("../../fixtures/golden/memory/shifts.json"),
];

static OPTIONS: LazyLock<[DecoderOptions; 2]> = LazyLock::new(|| {
    let options = DecoderOptions::new().max_output(1 << 20).effort(Effort::new(0).unwrap());
    CODEBOOKS.map(|json| options.clone().codebook(Codebook::parse(json).unwrap()))
});

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    for options in OPTIONS.iter() {
        let contents = ulcz::decompress(file, options);
        if let Ok(report) = ulcz::inspect(file, options) {
            assert_eq!(report.input_bytes, contents.unwrap().len() as u64);
        }
    }
});
