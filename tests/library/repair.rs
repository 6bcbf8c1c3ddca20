//! Repairable text and lines, through noise.

use std::{
    io::{self, Read},
    sync::{Arc, Mutex},
};

use fastrand::Rng;
use ulcz::{
    Alphabet, Codebook, Decoder, DecoderOptions, Error, Format, Method, Options, Sample, Stage,
    message::{self, Receiver, Sender},
    repair::{Mended, Repair},
};

use crate::{
    data::{GREETING, LOG, all_alphabets, alphabet, noise, receive},
    garble::{Noise, letters_of, mistype, with_gaps},
};

/// What both ends agree on.
pub struct Link(pub Alphabet, pub Repair);

impl Link {
    fn new(name: &str, percent: f64, loss: f64) -> Self {
        Self(alphabet(name), Repair::new(percent).unwrap().loss(loss).unwrap())
    }

    pub fn writing(&self) -> Options {
        let options = Options::new().alphabet(self.0.clone()).repair(self.1.clone());
        options.method(Method::Raw).format(Format::Letters)
    }

    pub fn reading(&self) -> DecoderOptions {
        DecoderOptions::new().alphabet(self.0.clone()).repair(self.1.clone())
    }

    pub fn send(&self, data: &[u8]) -> String {
        text_of(data, &self.writing())
    }

    /// Asserts that the data comes back.
    #[track_caller]
    pub fn mends(&self, heard: impl AsRef<[u8]>, data: &[u8]) -> Mended {
        mended(heard.as_ref(), &self.reading(), data)
    }

    /// Asserts that nothing does, and returns how much was found and needed, and why.
    #[track_caller]
    pub fn refuses(&self, heard: impl AsRef<[u8]>) -> (u64, u64, String) {
        match ulcz::decompress(heard.as_ref(), &self.reading()) {
            Err(Error::Unrecoverable { found, needed, cause, .. }) => (found, needed, cause),
            other => panic!("{:?}", other.map(|data| data.len())),
        }
    }
}

fn text_of(data: &[u8], options: &Options) -> String {
    let text = String::from_utf8(ulcz::compress(data, options).unwrap().0).unwrap();
    text.strip_suffix('\n').unwrap().into()
}

#[track_caller]
pub fn mended(heard: &[u8], options: &DecoderOptions, data: &[u8]) -> Mended {
    let (mut decoder, mut back) = (Decoder::new(heard, options).unwrap(), vec![]);
    decoder.read_to_end(&mut back).unwrap();
    assert!(back == data);
    decoder.mended().unwrap()
}

fn errors(mended: &Mended) -> u64 {
    mended.letters_wrong + mended.letters_lost + mended.letters_extra
}

#[test]
fn every_alphabet_and_method_survives_its_noise() {
    let mut rng = Rng::with_seed(1);
    let methods = Method::ALL.iter().cycle().zip([0.1, 1.0, 2.5, 5.0].into_iter().cycle());
    for (alphabet, (&method, percent)) in all_alphabets().zip(methods) {
        let (link, data) = (Link(alphabet, Repair::new(percent).unwrap()), &LOG[..300]);
        let text = text_of(data, &link.writing().method(method));
        assert_eq!(errors(&link.mends(&text, data)), 0, "{}", link.0);
        link.mends(Noise::even(percent).garble(&mut rng, &text, &letters_of(&text)), data);
    }
}

#[test]
fn the_text_is_whole_letters_and_costs_what_is_reported() {
    let spaced = alphabet("costs:a=1,ab=2,b=3");
    for alphabet in all_alphabets().chain([spaced]) {
        let link = Link(alphabet.clone(), Repair::default());
        let (text, report) = ulcz::compress(&LOG[..400], &link.writing()).unwrap();
        let text = str::from_utf8(&text).unwrap().strip_suffix('\n').unwrap();
        let count = |letter: &str| text.matches(letter).count();
        let runs = || text.split_terminator('1').map(str::len);
        let (is_legal, cost) = match alphabet.to_string().as_str() {
            "telegraph" => (letters_of(text) == ['-', '.'], text.len() + count("-")),
            "rll:2,7" => {
                (text.ends_with('1') && runs().all(|it| (2..=7).contains(&it)), text.len())
            }
            "rll:2,inf" => (text.ends_with('1') && runs().all(|it| it >= 2), text.len()),
            "one-ended" => (text.ends_with('1'), text.len()),
            "balanced" => (count("0") == count("1"), text.len()),
            "ending:1,1,2/a" => (text.ends_with('a'), text.len() + count("c")),
            "linear:11" => (!text.ends_with(" 0"), count(" ") + 1),
            "dna:3" => (["AAAA", "CCCC", "GGGG", "TTTT"].map(count) == [0; 4], text.len()),
            "json" => (serde_json::from_str::<String>(&format!("\"{text}\"")).is_ok(), text.len()),
            "costs:a=1,ab=2,b=3" => {
                let costs =
                    text.split(' ').map(|it| ["a", "ab", "b"].iter().position(|&l| l == it));
                (true, costs.map(|rank| rank.unwrap() + 1).sum())
            }
            _ => continue,
        };
        assert!(is_legal, "{alphabet}");
        assert_eq!(report.total_cost.to_f64(), cost as f64, "{alphabet}");
    }
}

#[test]
fn tiny_files_and_a_codebook_come_back() {
    let (link, mut rng) = (Link::new("morse", 2.0, 0.0), Rng::with_seed(2));
    let mut garbled = |text: String| Noise::even(2.0).garble(&mut rng, &text, &letters_of(&text));
    for bytes in [0, 1, 67, 68, 69] {
        link.mends(garbled(link.send(&LOG[..bytes])), &LOG[..bytes]);
    }
    let codebook = Codebook::parse(include_bytes!("../../fixtures/golden/codebook.json")).unwrap();
    let text = text_of(GREETING, &link.writing().method(Method::Prefix).codebook(codebook.clone()));
    mended(garbled(text).as_bytes(), &link.reading().codebook(codebook), GREETING);
}

#[test]
fn the_report_counts_each_kind_of_error() {
    let (link, mut rng) = (Link::new("morse", 3.0, 0.0), Rng::with_seed(3));
    let text = link.send(LOG);
    for mix in [[1, 0, 0], [0, 1, 0], [0, 0, 1]] {
        let heard = Noise { mix, ..Noise::even(2.0) }.garble(&mut rng, &text, &letters_of(&text));
        let mended = link.mends(heard, LOG);
        let counts = [mended.letters_wrong, mended.letters_lost, mended.letters_extra];
        for (count, share) in counts.into_iter().zip(mix) {
            let percent = 100.0 * count as f64 / mended.letters as f64;
            assert!((percent - 2.0 * f64::from(share)).abs() < 0.5, "{mix:?}: {mended}");
        }
    }
}

#[test]
fn errors_in_bursts_are_learnt() {
    let (link, mut rng) = (Link::new("rll:2,7", 1.0, 0.0), Rng::with_seed(4));
    let noise = Noise { burst: 3, ..Noise::even(0.7) };
    link.mends(noise.garble(&mut rng, &link.send(LOG), &['0', '1']), LOG);
}

#[test]
fn gaps_foreign_characters_and_other_text_are_survived() {
    let (link, mut rng) = (Link::new("morse", 2.0, 25.0), Rng::with_seed(5));
    let text = link.send(LOG);
    let left = with_gaps(&mut rng, &text[text.len() / 10..], 15.0, 2);
    let heard = Noise::even(1.5).garble(&mut rng, &left, &['E', 'Q', '#', 'é', '\0', '語']);
    let chatter = str::from_utf8(&LOG[..900]).unwrap();
    let heard = format!("CQ DE N0CALL\r\n{chatter}{}\n{chatter} K", heard.to_lowercase());
    let mended = link.mends([&[0xFF, 0xC0], heard.as_bytes()].concat(), LOG);
    assert!(5 * mended.packets_rebuilt > mended.packets, "{mended}");
}

#[test]
fn the_margin_is_exact_and_copies_add_up() {
    let link = Link::new("telegraph", 0.5, 20.0);
    let text = link.send(LOG);
    let whole = link.mends(&text, LOG);
    let (packets, needed) = (whole.packets, whole.packets - whole.packets_spare);
    let first =
        |count: u64| &text[..text.len() * (2 * count + 1) as usize / (2 * packets) as usize];
    let barely = link.mends(first(needed), LOG);
    assert_eq!((barely.packets_spare, barely.packets_rebuilt), (0, whole.packets_spare));
    let (found, stated, _) = link.refuses(first(needed - 1));
    assert_eq!((found, stated), (needed - 1, needed));
    link.mends([&text[text.len() / 2..], first(needed - 1)].concat(), LOG);
}

#[test]
fn a_short_text_is_found_in_a_long_one() {
    let (link, mut rng) = (Link::new("json", 1.0, 0.0), Rng::with_seed(10));
    let text = link.send(&LOG[..300]);
    let junk: String = (0..400_000).map(|_| rng.alphanumeric()).collect();
    let noisy = Noise::even(1.0).garble(&mut rng, &text, &letters_of(&text));
    for (before, text) in [(170_000, &text), (263_000, &noisy)] {
        link.mends([&junk[..before], text, &junk[before..]].concat(), &LOG[..300]);
    }
}

#[test]
fn a_zero_byte_is_one_error_and_utf16_is_none() {
    let link = Link::new("morse", 2.0, 0.0);
    let text = link.send(GREETING);
    for at in [0, 1, 98, 99, text.len() - 1] {
        let heard = format!("{}\0{}\n", &text[..at], &text[at + 1..]);
        assert_eq!(errors(&link.mends(heard, GREETING)), 1, "{at}");
    }
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let saved: Vec<_> = text.encode_utf16().flat_map(order).collect();
        assert_eq!(errors(&link.mends(saved, GREETING)), 0);
    }
}

#[test]
fn a_text_that_lost_the_spaces_at_its_ends_comes_back() {
    let spacious = br#"letters = [{ spelling = " ", cost = 1 }, { spelling = "a", cost = 1 }]"#;
    let link = Link(Alphabet::from_toml(spacious).unwrap(), Repair::default());
    let mut texts = (1..40).map(|len| (&LOG[..len], link.send(&LOG[..len])));
    let (data, text) =
        texts.find(|(_, text)| text.starts_with(' ') || text.ends_with("  ")).unwrap();
    link.mends(text.trim(), data);
}

#[test]
fn a_missing_share_is_worked_out() {
    let mut rng = Rng::with_seed(12);
    for (name, percent, before) in [("morse", 2.0, 5000), ("telegraph", 0.5, 0), ("json", 1.37, 9)]
    {
        let link = Link::new(name, percent, 0.0);
        let text = link.send(&LOG[..500]);
        let noisy = Noise::even(percent / 2.0).garble(&mut rng, &text, &letters_of(&text));
        let junk: String = (0..before).map(|_| rng.alphabetic()).collect();
        let options = DecoderOptions::new().alphabet(link.0).detect_repair(true);
        mended((junk + &noisy).as_bytes(), &options, &LOG[..500]);
    }
}

#[test]
fn copies_of_several_groups_add_up() {
    // So much loss makes groups that hold little: these are five, so two have the same label.
    let (link, data) = (Link::new("json", 0.1, 75.0), noise(11, 4_200_000));
    let text = link.send(&data);
    assert!((4 << 16..5 << 16).contains(&link.mends(&text, &data).packets));
    let part = |from: usize, to: usize| &text[text.len() / 100 * from..text.len() / 100 * to];
    // Each copy has too little of the first group, and the second has nothing else.
    let first = [part(0, 3), part(24, 32), part(47, 55), part(70, 78), part(90, 100)].concat();
    let (found, needed, _) = link.refuses(&first);
    assert!(found < needed && 2 * found > needed, "{found} of {needed}");
    link.mends([&first, part(2, 5)].concat(), &data);
}

#[test]
fn too_much_noise_and_other_settings_give_no_file() {
    let (link, mut rng) = (Link::new("telegraph", 1.0, 0.0), Rng::with_seed(6));
    let text = link.send(GREETING);
    assert_eq!(link.refuses(Noise::even(15.0).garble(&mut rng, &text, &['.', '-'])).0, 0);
    for other in [Link::new("telegraph", 1.01, 0.0), Link::new("binary", 1.0, 0.0)] {
        assert!(other.refuses(&text).2.contains("an option is not as it was"));
    }
    link.refuses("");
    assert!(receive(text, &link.0).is_err());
}

#[test]
fn two_texts_give_one_of_them_or_none() {
    let link = Link::new("morse", 0.1, 30.0);
    let [long, as_long, short] = [noise(1, 3000), noise(2, 3000), noise(3, 1)];
    assert!(link.mends(link.send(&short) + &link.send(&long), &long).packets_foreign >= 3);
    assert!(link.refuses(link.send(&long) + &link.send(&as_long)).2.contains("several files"));
}

#[test]
fn groups_are_given_out_as_they_come() {
    /// Fails when it is read.
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::ConnectionReset.into())
        }
    }
    // So much loss makes groups that hold little.
    let (link, data) = (Link::new("json", 0.1, 75.0), noise(7, 1_500_000));
    let text = link.send(&data);
    assert!(link.mends(&text[text.len() / 3..], &data).packets > 1 << 16);
    let cut = text.as_bytes()[..text.len() * 3 / 5].chain(Broken);
    let mut start = vec![0; 100_000];
    Decoder::new(cut, &link.reading()).unwrap().read_exact(&mut start).unwrap();
    assert!(data.starts_with(&start));
}

#[test]
fn threads_change_nothing_and_progress_is_told() {
    let (link, data) = (Link::new("dna:3", 1.0, 0.0), noise(8, 15_000));
    let stages = Arc::new(Mutex::new(vec![]));
    let observer = || {
        let stages = stages.clone();
        move |status: ulcz::Status| stages.lock().unwrap().push((status.stage, status.done))
    };
    let text = link.send(&data);
    assert!(text == text_of(&data, &link.writing().threads(3).progress(observer())));
    let heard = Noise::even(0.5).garble(&mut Rng::with_seed(8), &text, &letters_of(&text));
    let alone = link.mends(&heard, &data);
    let options = link.reading().threads(3).progress(observer());
    assert_eq!(mended(heard.as_bytes(), &options, &data), alone);
    let stages = stages.lock().unwrap();
    assert!(stages.contains(&(Stage::Protecting, alone.packets)));
    assert!(stages.contains(&(Stage::Mending, alone.packets - alone.packets_rebuilt)));
}

#[test]
fn what_cannot_be_done_is_refused() {
    for percent in [0.09, 5.01, f64::NAN] {
        assert!(Repair::new(percent).is_err());
    }
    assert!(Repair::default().loss(75.1).is_err());
    let refusal = |options| ulcz::compress(LOG, &options).unwrap_err().to_string();
    assert!(refusal(Link::new("rll:20,40", 5.0, 0.0).writing()).contains("up to 3.01% only"));
    assert!(refusal(Link::new("rll:200,400", 0.1, 0.0).writing()).contains("over 16 characters"));
    assert!(refusal(Link::new("morse", 1.0, 0.0).writing().format(Format::Ulc)).contains(".ulc"));
}

#[test]
fn a_long_line_is_mended_and_junk_is_not() {
    let options = message::Options::new().sample(Sample::parse(GREETING).unwrap()).repair(1);
    let line: Vec<_> = noise(9, 20_000).iter().map(|byte| byte | 0x10).collect();
    let letters = Sender::new(&options).unwrap().send(&line).unwrap().letters;
    let (mut receiver, mut rng) = (Receiver::new(&options).unwrap(), Rng::with_seed(9));
    let received = receiver.receive(mistype(&mut rng, &letters, &['.', '-'], 1)).unwrap();
    assert!(received.line == line && received.mended == 1);
    let junk = Noise::even(50.0).garble(&mut rng, &letters, &['.', '-']);
    for heard in [junk.clone(), [&letters[..letters.len() / 2], &junk].concat()] {
        assert!(matches!(receiver.receive(heard), Err(Error::Message { .. })));
    }
}
