//! Lines that are sent one at a time.

mod finding;

use std::io::Read;

use fastrand::Rng;
use ulcz::{
    Alphabet, Codebook, Error, Sample,
    message::{Lines, MAX_LINE_BYTES, Options, Receiver, Sender, plain_keying},
};

use crate::data::{LOG, all_alphabets, alphabet, noise};

const TALK: &str = include_str!("../../fixtures/talk.txt");
const READINGS: &str = include_str!("../../fixtures/readings.txt");
const CODEBOOK: &[u8] = include_bytes!("../../fixtures/golden/codebook.json");

fn ends(options: &Options) -> (Sender, Receiver) {
    (Sender::new(options).unwrap(), Receiver::new(options).unwrap())
}

/// A small sample, which is learnt far sooner than English.
fn over(alphabet: Alphabet) -> Options {
    Options::new().alphabet(alphabet).sample(Sample::parse(LOG).unwrap())
}

fn with_codebook() -> Options {
    Options::new().codebook(Codebook::parse(CODEBOOK).unwrap())
}

fn random_line(seed: u64, len: usize) -> Vec<u8> {
    noise(seed, len).into_iter().map(|byte| if byte == b'\n' { 0 } else { byte }).collect()
}

fn odd_lines() -> Vec<Vec<u8>> {
    let texts =
        ["", " ", "a", "żółw 猫", "tab\tand\rreturn\r", &"e".repeat(3000), "The wind is west."];
    texts.map(Vec::from).into_iter().chain((1..8).map(|n| random_line(n, 1 << n))).collect()
}

fn mistyped(rng: &mut Rng, letters: &str, edits: usize) -> String {
    let mut letters: Vec<_> = letters.chars().collect();
    for _ in 0..edits {
        let at = rng.usize(..letters.len());
        let others = ('A'..='Z').chain('0'..='9').filter(|&other| other != letters[at]);
        let other = rng.choice(others.collect::<Vec<_>>()).unwrap();
        match rng.usize(..3) {
            0 => letters[at] = other,
            1 => drop(letters.remove(at)),
            _ => letters.insert(at, other),
        }
    }
    letters.into_iter().collect()
}

/// What text costs, from its spelling alone.
fn price(letters: &str, alphabet: &Alphabet) -> f64 {
    let costs = alphabet.letters(100);
    let cost =
        |letter: char| costs.iter().find(|it| it.spelling == letter.to_string()).unwrap().cost;
    letters.chars().map(|letter| cost(letter).to_f64()).sum()
}

#[test]
fn any_line_comes_back_over_every_alphabet_in_any_order() {
    let lopsided = ["costs:1,200", "costs:1,1,900000", "ending:1,1,90/c"].map(alphabet);
    for alphabet in all_alphabets().chain(lopsided) {
        let ((mut sender, mut receiver), lines) = (ends(&over(alphabet.clone())), odd_lines());
        let sent: Vec<_> = lines.iter().map(|line| sender.send(line).unwrap()).collect();
        for (line, sent) in lines.iter().zip(&sent).rev() {
            assert!(!receiver.is_blank(&sent.letters));
            assert_eq!(&receiver.receive(&sent.letters).unwrap().line, line, "{alphabet}");
            assert_eq!(&sender.send(line).unwrap(), sent, "{alphabet}");
        }
    }
}

#[test]
fn english_costs_far_less_than_keying_it_in_any_case() {
    let morse = alphabet("morse");
    let mut sender = Sender::new(&Options::new().alphabet(morse.clone())).unwrap();
    for text in [TALK.into(), TALK.to_uppercase(), TALK.to_lowercase()] {
        let (mut cost, mut plain) = (0.0, 0.0);
        for line in text.lines() {
            let sent = sender.send(line).unwrap();
            assert_eq!(sent.cost.to_f64(), price(&sent.letters, &morse));
            assert!(sent.cost < plain_keying(line.as_bytes()).into(), "{line}");
            cost += sent.cost.to_f64();
            plain += plain_keying(line.as_bytes()) as f64;
        }
        assert!(cost < 0.65 * plain, "{cost} against {plain}");
    }
    let totals = sender.totals();
    let lines = TALK.lines();
    assert_eq!(totals.lines, 3 * lines.clone().count() as u64);
    assert_eq!(totals.plain_keying, Some(lines.map(|it| 3 * plain_keying(it.as_bytes())).sum()));
}

#[test]
fn a_sample_makes_lines_of_its_kind_cheap() {
    let lines: Vec<_> = READINGS.lines().collect();
    let (sample, others) = lines.split_at(lines.len() - 10);
    let bits = |options: Options| {
        let mut sender = Sender::new(&options).unwrap();
        others.iter().for_each(|line| drop(sender.send(line).unwrap()));
        sender.totals().bits
    };
    let primed = bits(Options::new().sample(Sample::parse(sample.join("\n").as_bytes()).unwrap()));
    assert!(primed < 0.4 * bits(Options::new()), "{primed}");
}

#[test]
fn doubts_about_a_sample_are_pointed_out() {
    let warnings =
        |text: &str| Options::new().sample(Sample::parse(text.as_bytes()).unwrap()).warnings();
    assert!(warnings("See you soon\r\nOn my way\r\n").is_empty());
    for (text, doubt) in [
        ("See you soon\nOn my way\n10:30\n", "built-in English is off"),
        ("See you soon\nOn my way\n\n", "the last line is blank"),
        ("See you soon\nOn my way \n", "line 2 has trailing white space"),
    ] {
        assert!(matches!(&warnings(text)[..], [only] if only.contains(doubt)), "{text}");
    }
}

#[test]
fn damage_seldom_gives_a_wrong_line_and_less_often_with_a_longer_check() {
    let (mut rng, morse) = (Rng::with_seed(1), over(alphabet("morse")));
    for options in [morse, with_codebook()] {
        let wrong_of_3000 = [0, 8, 16].map(|bits| {
            let (mut sender, mut receiver) = ends(&options.clone().check(bits));
            let is_wrong = |line: &&str| {
                let heard = mistyped(&mut rng, &sender.send(line).unwrap().letters, 1);
                receiver.receive(heard).is_ok_and(|received| received.line != line.as_bytes())
            };
            TALK.lines().cycle().take(3000).filter(is_wrong).count()
        });
        assert!(matches!(wrong_of_3000, [30..=3000, 0..=15, 0]), "{wrong_of_3000:?}");
    }
}

#[test]
fn other_settings_cost_the_line_alone_and_are_named() {
    let options = over(alphabet("morse")).check(16);
    let (mut sender, mut receiver) = ends(&options);
    let (line, nearly) = ("The wind is west.", Sample::parse(&[LOG, b"."].concat()).unwrap());
    for other in [options.clone().sample(nearly), options.clone().check(32), with_codebook()] {
        let letters = Sender::new(&other).unwrap().send(line).unwrap().letters;
        let error = receiver.receive(letters).unwrap_err().to_string();
        let id = Sample::parse(LOG).unwrap().id();
        assert!(error.ends_with(&format!("sample (here {id:08x}), check or repair")), "{error}");
    }
    let error = receiver.receive("AB#").unwrap_err().to_string();
    assert!(error.starts_with("column 3: '#' is not in the alphabet morse"), "{error}");
    let letters = sender.send(line).unwrap().letters.to_lowercase();
    assert_eq!(receiver.receive(format!(" {letters}\r\n")).unwrap().line, line.as_bytes());
}

#[test]
fn random_letters_are_refused_whatever_their_length() {
    let (mut rng, mut receiver) =
        (Rng::with_seed(2), Receiver::new(&over(alphabet("binary")).check(32)).unwrap());
    let random = (1..300).chain([100_000]).map(|len| (0..len).map(|_| rng.digit(2)).collect());
    for letters in random.chain(["0".repeat(300), "1".repeat(300)]) {
        assert!(matches!(receiver.receive(letters), Err(Error::Message { .. })));
    }
}

#[test]
fn a_codebook_sends_any_line_for_little_more_than_its_words() {
    let ((mut sender, mut receiver), (mut bare, mut bare_receiver)) =
        (ends(&with_codebook()), ends(&with_codebook().bare(true)));
    for line in odd_lines() {
        assert_eq!(receiver.receive(sender.send(&line).unwrap().letters).unwrap().line, line);
    }
    for line in str::from_utf8(LOG).unwrap().lines() {
        let (words, whole) = (bare.send(line).unwrap(), sender.send(line).unwrap());
        assert_eq!(bare_receiver.receive(&words.letters).unwrap().line, line.as_bytes());
        assert_eq!(words.cost.to_f64(), price(&words.letters, &alphabet("morse")));
        assert!(whole.cost.to_f64() < words.cost.to_f64() + 48.0, "{line}");
    }
    assert_eq!(bare.send("fog!").unwrap_err().to_string(), "the codebook has no word for \"!\"");
    let mut cut_short = bare.send("9").unwrap().letters;
    cut_short.pop();
    assert!(bare_receiver.receive(cut_short).is_err());
}

#[test]
fn a_repairable_line_survives_its_edits() {
    let mut rng = Rng::with_seed(3);
    for edits in 1..=3 {
        let (mut sender, mut receiver) = ends(&over(alphabet("morse")).repair(edits));
        let is_restored = |line: &&str| {
            let heard = mistyped(&mut rng, &sender.send(line).unwrap().letters, edits.into());
            let received = receiver.receive(heard).ok();
            received
                .inspect(|it| assert_eq!(it.line, line.as_bytes()))
                .is_some_and(|it| it.mended <= edits.into())
        };
        let restored = TALK.lines().cycle().take(100).filter(is_restored).count();
        assert!(restored >= 96, "{restored} with {edits}");
    }
    for alphabet in all_alphabets() {
        let (mut sender, mut receiver) = ends(&over(alphabet.clone()).repair(1));
        for line in odd_lines() {
            let letters = sender.send(&line).unwrap().letters;
            assert_eq!(receiver.receive(letters).unwrap().line, line, "{alphabet}");
        }
    }
}

#[test]
fn over_hex_a_message_is_a_packet_of_bytes() {
    let line = b"The wind is west.";
    let (mut sender, mut receiver) = ends(&over(alphabet("hex")).repair(2));
    let mut packet = sender.send_packet(line).unwrap();
    let pairs: Vec<_> = packet.iter().map(|byte| format!("{byte:02X}")).collect();
    assert_eq!(pairs.concat().to_lowercase(), sender.send(line).unwrap().letters);
    for separator in [":", " "] {
        let received = receiver.receive(pairs.join(separator)).unwrap();
        assert_eq!((&received.line[..], received.mended), (&line[..], 0));
    }
    packet[3] ^= 0xFF;
    assert_eq!(receiver.receive_packet(&packet).unwrap().line, line);

    let (mut sender, mut receiver) = ends(&over(alphabet("morse")));
    assert!(matches!(sender.send_packet(line), Err(Error::Options { .. })));
    assert!(matches!(receiver.receive_packet(packet), Err(Error::Options { .. })));
}

#[test]
fn limits_and_contradictions_are_refused() {
    let (mut sender, mut receiver) = ends(&over(alphabet("dna:3")));
    let longest = random_line(1, MAX_LINE_BYTES);
    assert!(receiver.receive(sender.send(&longest).unwrap().letters).unwrap().line == longest);
    assert!(matches!(sender.send([longest, vec![0]].concat()), Err(Error::Limit { .. })));
    assert!(matches!(sender.send("two\nlines"), Err(Error::Message { .. })));
    assert_eq!(sender.totals().lines, 1);
    for options in [
        Options::new().check(4),
        Options::new().repair(4),
        Options::new().bare(true),
        with_codebook().bare(true).check(8),
        with_codebook().bare(true).repair(1),
        with_codebook().alphabet(alphabet("json")),
        with_codebook().sample(Sample::parse(LOG).unwrap()),
    ] {
        assert!(matches!(Sender::new(&options), Err(Error::Options { .. })), "{options:?}");
    }
}

fn lines_of(reader: impl Read) -> Vec<Option<Vec<u8>>> {
    Lines::new(reader, 12).unwrap().map(Result::ok).collect()
}

#[test]
fn lines_are_the_same_however_they_were_saved() {
    let expected = ["żółw 猫", "", "上 two"].map(|line| Some(line.into()));
    for ending in ["\n", "\r\n", "\r"] {
        for (mark, last) in [("", ""), ("", ending), ("\u{FEFF}", ""), ("\u{FEFF}", ending)] {
            let text = format!("{mark}żółw 猫{ending}{ending}上 two{last}");
            let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
            for saved in
                [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
            {
                assert_eq!(lines_of(&saved[..]), expected, "{saved:?}");
            }
        }
    }
    for bytes in [&b"\xFF\xFEab"[..], b"a\0b\0", b"a\rb"] {
        assert_eq!(lines_of(&[bytes, b"\n"].concat()[..]), [Some(bytes.to_vec())]);
    }
}

#[test]
fn zero_bytes_alone_do_not_make_utf16() {
    let fields = ["id\0name", "a\0b", "ab\0c", "id\0", "7\0north\0ok", "żółw\0", "a\tb\0", "\0"];
    for (line, count) in fields.into_iter().flat_map(|line| [1, 2, 3000].map(|it| (line, it))) {
        for last in ["", "\n"] {
            let text = vec![line; count].join("\n") + last;
            assert!(lines_of(text.as_bytes()) == vec![Some(line.into()); count], "{line:?}");
        }
    }
    for line in ["plain", "Привет", "你好世界", "こんにちは世界", "नमस्ते"]
    {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let saved: Vec<_> = format!("{line}\n").encode_utf16().flat_map(order).collect();
            let mut lines = Lines::new(&saved[..], 100).unwrap();
            assert!(lines.has_guessed_utf16(), "{line}");
            assert_eq!(lines.next().unwrap().unwrap(), line.as_bytes());
        }
    }
}

#[test]
fn a_long_line_is_refused_before_its_end_and_spares_the_next() {
    let text = b"twelve bytes\r\nthirteen byte\nmany more bytes than that\nend";
    assert_eq!(
        lines_of(&text[..]),
        [Some(b"twelve bytes".into()), None, None, Some(b"end".into())]
    );
    let endless = Lines::new(std::io::repeat(b'x'), 12).unwrap().next();
    assert!(matches!(endless, Some(Err(Error::Limit { limit: 12, .. }))));
}
