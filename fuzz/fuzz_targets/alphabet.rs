//! Any bytes as a description or a TOML file. What is accepted must carry data.
#![no_main]

use ulcz::{Alphabet, DecoderOptions, Effort, Format, Options};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for parsed in [String::from_utf8_lossy(data).parse(), Alphabet::from_toml(data)] {
        match parsed {
            Err(error) => assert!(!error.to_string().contains(char::is_control)),
            Ok(alphabet) => carry_data(alphabet),
        }
    }
});

fn carry_data(alphabet: Alphabet) {
    assert!(alphabet.capacity() > 0.0 && alphabet.capacity().is_finite());
    for format in [Format::Ulc, Format::Letters] {
        let options = Options::new()
            .alphabet(alphabet.clone())
            .effort(Effort::new(1).unwrap())
            .format(format);
        let (sent, _) = ulcz::compress(b"abracadabra", &options).unwrap();
        let back = ulcz::decompress(&sent, &DecoderOptions::new().alphabet(alphabet.clone()));
        assert_eq!(back.unwrap(), b"abracadabra");
    }
}
