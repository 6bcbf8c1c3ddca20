use ulcz::{
    Alphabet, Builder, Codebook, DecoderOptions, Effort, Error, Format, Method, Options, Symbols,
    Weights,
};

use crate::data::{GREETING, LOG, MESSAGE, all_alphabets, alphabet, noise, send};

fn json(sample: &[u8], alphabet: &Alphabet, symbols: Symbols) -> String {
    let listing = Weights::from_sample(sample, symbols).unwrap().build(
        alphabet,
        Builder::Optimal,
        Effort::default(),
    );
    let mut json = Vec::new();
    listing.unwrap().write_json(&mut json).unwrap();
    String::from_utf8(json).unwrap()
}

fn codebook(sample: &[u8], alphabet: &Alphabet, symbols: Symbols) -> Codebook {
    Codebook::parse(json(sample, alphabet, symbols).as_bytes()).unwrap()
}

#[test]
fn any_message_round_trips_whatever_the_sample_lacked() {
    let custom = Alphabet::from_toml(include_bytes!("../../fixtures/infrared.toml")).unwrap();
    let stray = [GREETING, b"\xff\\x41"].concat();
    for alphabet in all_alphabets().chain([custom]) {
        for (sample, symbols) in [
            (LOG, Symbols::Bytes),
            (&stray, Symbols::Utf8),
            (&stray, Symbols::Bytes),
            (b"e", Symbols::Bytes),
        ] {
            let book = codebook(sample, &alphabet, symbols);
            for message in [&[][..], MESSAGE, &stray, &noise(1, 20_000)] {
                for format in [Format::Ulc, Format::Letters] {
                    let (sent, _) = ulcz::compress(
                        message,
                        &Options::new().codebook(book.clone()).format(format),
                    )
                    .unwrap();
                    assert!(
                        ulcz::decompress(&sent, &DecoderOptions::new().codebook(book.clone()))
                            .unwrap()
                            == message
                    );
                }
            }
        }
    }
}

#[test]
fn a_short_message_is_cheapest_with_a_codebook_and_best_knows_it() {
    let morse = alphabet("morse");
    let options = Options::new().codebook(codebook(LOG, &morse, Symbols::Bytes));
    let cost = |options: &Options| ulcz::compress(MESSAGE, options).unwrap().1.total_cost.to_f64();
    for method in [Method::Prefix, Method::Ans, Method::Lzma, Method::Ppmd, Method::Raw] {
        assert!(cost(&options) < 0.75 * send(MESSAGE, &morse, method).1.total_cost.to_f64());
    }
    assert!(cost(&options) < 0.9 * send(MESSAGE, &morse, Method::Best).1.total_cost.to_f64());
    assert_eq!(cost(&options.clone().method(Method::Best)), cost(&options));
}

#[test]
fn a_wrong_or_missing_codebook_is_detected() {
    let telegraph = alphabet("telegraph");
    let [right, wrong] =
        [LOG, &LOG[..1500]].map(|sample| codebook(sample, &telegraph, Symbols::Bytes));
    let sent = |format| {
        ulcz::compress(MESSAGE, &Options::new().codebook(right.clone()).format(format)).unwrap().0
    };
    let (without, with_wrong) =
        (DecoderOptions::new().alphabet(telegraph), DecoderOptions::new().codebook(wrong));
    let error = |format, options| ulcz::decompress(&sent(format), options).unwrap_err();
    assert!(matches!(error(Format::Ulc, &with_wrong), Error::WrongCodebook { .. }));
    assert!(matches!(error(Format::Ulc, &without), Error::CodebookNeeded));
    assert!(error(Format::Letters, &with_wrong).to_string().contains("wrong codebook"));
    assert!(error(Format::Letters, &without).to_string().contains("asks for a codebook"));

    let mismatched = Options::new().codebook(right).alphabet(alphabet("morse"));
    assert!(matches!(ulcz::compress(MESSAGE, &mismatched), Err(Error::Options { .. })));
}

#[test]
fn a_reformatted_codebook_is_the_same_codebook() {
    let text = json(LOG, &alphabet("rll:2,7"), Symbols::Bytes);
    let mut value: serde_json::Value = serde_json::from_str(&text).unwrap();
    value["codewords"].as_array_mut().unwrap().reverse();
    let saved: Vec<_> =
        format!("\u{FEFF}{value}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let sent = |json| {
        ulcz::compress(GREETING, &Options::new().codebook(Codebook::parse(json).unwrap())).unwrap()
    };
    assert_eq!(sent(&saved), sent(text.as_bytes()));
}

#[test]
fn a_bad_codebook_is_refused_by_cause() {
    for (words, cause) in [
        (r#"{"symbol": "a", "letters": [0]}, {"symbol": "b", "letters": [0, 1]}"#, "begins"),
        (r#"{"symbol": "a", "letters": []}"#, "empty"),
        (r#"{"symbol": "a", "letters": [2]}"#, "out of range"),
        (r#"{"symbol": "a", "letters": [0]}, {"symbol": "a", "letters": [1]}"#, "twice"),
        (r#"{"symbol": "up", "letters": [0]}"#, "not one byte or character"),
        ("", "no codewords"),
    ] {
        let json = format!(r#"{{"alphabet": "telegraph", "codewords": [{words}]}}"#);
        assert!(
            Codebook::parse(json.as_bytes()).unwrap_err().to_string().contains(cause),
            "{cause}"
        );
    }
}

#[test]
fn a_listing_gives_the_codebook_that_its_json_does() {
    let custom = Alphabet::from_toml(include_bytes!("../../fixtures/infrared.toml")).unwrap();
    let tables = [
        Weights::from_sample(GREETING, Symbols::Bytes).unwrap(),
        Weights::from_pairs([("é", 5), ("a", 9), ("\\xFF", 0), (" ", 0)]).unwrap(),
        Weights::from_pairs([("e", 1)]).unwrap(),
    ];
    for alphabet in all_alphabets().chain([custom]) {
        for weights in &tables {
            let listing = weights.build(&alphabet, Builder::GolinLi, Effort::default()).unwrap();
            let mut json = Vec::new();
            listing.write_json(&mut json).unwrap();
            let [direct, parsed] = [Codebook::try_from(&listing), Codebook::parse(&json)]
                .map(|book| ulcz::compress(GREETING, &Options::new().codebook(book.unwrap())));
            assert_eq!(direct.unwrap(), parsed.unwrap(), "{alphabet}");
        }
    }
    let words = Weights::from_pairs([("up", 5), ("a", 3)]).unwrap();
    let listing = words.build(&alphabet("morse"), Builder::Optimal, Effort::default()).unwrap();
    let refusal = Codebook::try_from(&listing).unwrap_err().to_string();
    assert!(refusal.contains("\"up\" is not one byte or character"), "{refusal}");
}

#[test]
fn a_listing_has_the_letters_and_costs_of_its_words() {
    let weights = Weights::from_sample(LOG, Symbols::Bytes).unwrap();
    for alphabet in all_alphabets() {
        let listing = weights.build(&alphabet, Builder::GolinLi, Effort::default()).unwrap();
        let letters: Vec<_> = listing.letters().collect();
        assert_eq!(letters, alphabet.letters(letters.len()));
        let words = || listing.code().codewords();
        assert!(words().flat_map(|word| word.letters).all(|at| (at as usize) < letters.len()));
        assert!(listing.word_costs().eq(words().map(|word| word.cost)));
    }
}
