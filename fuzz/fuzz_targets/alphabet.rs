//! Any bytes as a description, as a TOML file, and as choices that make rules. What is accepted must
//! carry files and messages, and have codes.
#![no_main]

use std::sync::LazyLock;

use ulcz::message::{self, Receiver, Sender};
use ulcz::{
    Alphabet, Builder, Codebook, DecoderOptions, Effort, Error, Format, LetterRule, Method,
    Options, Sample, Symbols, Weights,
};

const TEXT: &[u8] = b"abracadabra";

static SAMPLE: LazyLock<Sample> = LazyLock::new(|| Sample::parse(b"abra 1\ncadabra 2\n").unwrap());

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for parsed in [String::from_utf8_lossy(data).parse(), Alphabet::from_toml(data), rules(data)] {
        match parsed {
            Err(error) => assert_is_printable(&error),
            Ok(alphabet) => use_alphabet(alphabet),
        }
    }
});

/// Random text is seldom valid TOML, so here each 4 bytes choose a letter or a forbidden string.
fn rules(data: &[u8]) -> Result<Alphabet, Error> {
    const SPELLINGS: [&str; 6] = ["a", "b", "c", "é", "ab", " "];
    const STATES: [&str; 4] = ["p", "q", "r", "s"];
    let mut builder = Alphabet::builder("rules");
    let mut start = None;
    for choices in data.as_chunks::<4>().0.iter().take(24) {
        let [kind, cost, from, to] = choices.map(usize::from);
        let Some(&spelling) = SPELLINGS.get(kind % 8) else {
            let signs = [cost, from, to].map(|sign| *SPELLINGS.get(sign % 8).unwrap_or(&""));
            builder = builder.forbid(signs.concat());
            continue;
        };
        let mut letter = LetterRule::new(spelling, 1 + cost as u64);
        if let Some(&state) = STATES.get(from % 5) {
            start = start.or(Some(state));
            letter = letter.from(state);
        }
        if let Some(&state) = STATES.get(to % 5) {
            letter = letter.to(state);
        }
        builder = builder.letter(letter);
    }
    if let Some(state) = start {
        builder = builder.start(state);
    }
    builder.build()
}

fn use_alphabet(alphabet: Alphabet) {
    assert!(alphabet.capacity() > 0.0 && alphabet.capacity().is_finite());
    let effort = Effort::new(1).unwrap();
    for method in [Method::Prefix, Method::Raw] {
        let options = Options::new().alphabet(alphabet.clone()).effort(effort).method(method);
        carry_file(TEXT, options, DecoderOptions::new().alphabet(alphabet.clone()));
    }

    let options = message::Options::new().alphabet(alphabet.clone()).sample(SAMPLE.clone());
    carry_message(&options).unwrap();
    // Repair has limits of its own, so it may refuse the alphabet.
    if let Err(error) = carry_message(&options.repair(1)) {
        assert_is_printable(&error);
    }

    let weights = Weights::from_sample(TEXT, Symbols::Bytes).unwrap();
    for builder in [Builder::Optimal, Builder::GolinLi] {
        let mut json = Vec::new();
        weights.build(&alphabet, builder, effort).unwrap().write_json(&mut json).unwrap();
        let codebook = Codebook::parse(&json).unwrap();
        let options = Options::new().codebook(codebook.clone()).effort(effort);
        carry_file(
            b"abra, with escapes",
            options,
            DecoderOptions::new().codebook(codebook.clone()),
        );
        carry_message(&message::Options::new().codebook(codebook)).unwrap();
    }
}

fn carry_file(data: &[u8], options: Options, reading: DecoderOptions) {
    for format in [Format::Ulc, Format::Letters] {
        let (sent, _) = ulcz::compress(data, &options.clone().format(format)).unwrap();
        assert_eq!(ulcz::decompress(&sent, &reading).unwrap(), data);
    }
}

/// Whatever can be sent must arrive.
fn carry_message(options: &message::Options) -> Result<(), Error> {
    let sent = Sender::new(options)?.send(TEXT)?;
    assert_eq!(Receiver::new(options).unwrap().receive(sent.letters).unwrap().line, TEXT);
    Ok(())
}

fn assert_is_printable(error: &Error) {
    assert!(!error.to_string().contains(char::is_control));
}
