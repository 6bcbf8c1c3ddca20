//! Any bytes as lines to send, and as lines of letters that were received.
#![no_main]

use std::sync::{LazyLock, Mutex};

use ulcz::{
    Codebook, Error, Sample,
    message::{Lines, MAX_LINE_BYTES, Options, Receiver, Sender},
};

const ALPHABETS: &str = "telegraph one-ended balanced linear:12 morse dna:3 json costs:1,40";

static ENDS: LazyLock<Mutex<Vec<(Sender, Receiver)>>> = LazyLock::new(|| {
    let sample = Sample::parse(include_bytes!("../../fixtures/talk.txt")).unwrap();
    let codebook = Codebook::parse(include_bytes!("../../fixtures/golden/codebook.json")).unwrap();
    // With no check, random letters reach all that lies behind it.
    let over =
        |name: &str| Options::new().alphabet(name.parse().unwrap()).sample(sample.clone()).check(0);
    let by_codebook = Options::new().codebook(codebook);
    let others = [over("morse").repair(1), by_codebook.clone().check(0), by_codebook.bare(true)];
    let ends = |options| (Sender::new(&options).unwrap(), Receiver::new(&options).unwrap());
    Mutex::new(ALPHABETS.split(' ').map(over).chain(others).map(ends).collect())
});

libfuzzer_sys::fuzz_target!(|input: (u8, &[u8])| {
    let mut all = ENDS.lock().unwrap();
    let count = all.len();
    let (sender, receiver) = &mut all[usize::from(input.0) % count];
    // Other text is slow to search.
    let start = &input.1[..input.1.len().min(100)];
    assert!(receiver.find(start).unwrap().iter().all(|found| found.line.len() <= MAX_LINE_BYTES));
    for line in Lines::new(input.1, MAX_LINE_BYTES).unwrap().flatten() {
        match receiver.receive(&line) {
            Ok(received) => assert!(received.line.len() <= MAX_LINE_BYTES),
            Err(error) => assert!(!error.to_string().contains(char::is_control)),
        }
        match sender.send(&line) {
            Ok(sent) => assert_eq!(receiver.receive(sent.letters).unwrap().line, line),
            Err(error) => assert!(matches!(error, Error::Message { .. }), "{error}"),
        }
    }
});
