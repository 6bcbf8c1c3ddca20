//! Any bytes as a table of weights or a codebook. What is accepted must give a code.
#![no_main]

use ulcz::{Builder, Codebook, Columns, DecoderOptions, Effort, Options, Weights};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let columns = [["1", "2"], ["2", "1"], ["symbol", "3"]][data.len() % 3];
    if let Err(error) = Weights::parse_columns(data, &Columns::new(columns[0], columns[1])) {
        assert!(!error.to_string().contains(char::is_control));
    }
    match Weights::parse(data) {
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
        Ok(weights) => {
            assert!(weights.guesses().iter().all(|it| !it.to_string().contains(char::is_control)));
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
