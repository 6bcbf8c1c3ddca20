//! Any bytes as a table of weights or a codebook. What is accepted must give a code.
#![no_main]

use ulcz::{Builder, Codebook, DecoderOptions, Effort, Options, Weights};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    match Weights::parse(data) {
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
        Ok(weights) => {
            let alphabet =
                ["telegraph", "one-ended", "costs:1,3.14159,9"][data.len() % 3].parse().unwrap();
            let listing =
                weights.build(&alphabet, Builder::Optimal, Effort::new(2).unwrap()).unwrap();
            assert!(listing.code().lower_bound().to_f64() <= listing.code().cost().to_f64());
            listing.write_json(std::io::sink()).unwrap();
        }
    }
    if let Ok(codebook) = Codebook::parse(data) {
        let (sent, _) =
            ulcz::compress(b"abc\xff", &Options::new().codebook(codebook.clone())).unwrap();
        assert_eq!(
            ulcz::decompress(&sent, &DecoderOptions::new().codebook(codebook)).unwrap(),
            b"abc\xff"
        );
    }
});
