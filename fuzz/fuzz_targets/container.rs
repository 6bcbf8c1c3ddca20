//! Any bytes as a `.ulc` file. Under `cfg(fuzzing)` every checksum passes, so this reaches the
//! tables, the kernels and the models behind them.
#![no_main]

use std::sync::LazyLock;

use ulcz::{Codebook, DecoderOptions, Effort};

static OPTIONS: LazyLock<DecoderOptions> = LazyLock::new(|| {
    let codebook = Codebook::parse(include_bytes!("../../fixtures/golden/codebook.json")).unwrap();
    DecoderOptions::new().codebook(codebook).max_output(1 << 20).effort(Effort::new(0).unwrap())
});

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let contents = ulcz::decompress(file, &OPTIONS);
    if let Ok(report) = ulcz::inspect(file, &OPTIONS) {
        assert_eq!(report.input_bytes, contents.unwrap().len() as u64);
    }
});
