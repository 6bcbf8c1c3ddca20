//! Channels with memory, against a checker of their rules.

use fastrand::Rng;
use ulcz::{
    Alphabet, Builder, Code, Codebook, DecoderOptions, Effort, Error, Format, LetterRule, Method,
    Options, Symbols, Tables, Weights,
    message::{self, Receiver, Sender},
    repair::Repair,
};

use crate::{
    data::{GREETING, LOG, alphabet, noise, receive, round_trip, send},
    garble::Noise,
    rules::Rules,
};

const BITS: [(char, u64); 2] = [('0', 1), ('1', 1)];

fn from_file(rules: Rules) -> (Alphabet, Rules) {
    (
        Alphabet::from_toml(rules.toml().as_bytes()).unwrap_or_else(|it| panic!("{it}: {rules:?}")),
        rules,
    )
}

fn built_in() -> Vec<(Alphabet, Rules)> {
    let telegraph = [('.', 2), ('-', 4), ('/', 3), ('|', 6)];
    vec![
        (alphabet("shannon"), Rules::forbidding(&telegraph, &["//", "/|", "|/", "||"])),
        (alphabet("forbid:101"), Rules::forbidding(&BITS, &["101"])),
        (alphabet("forbid:0000,111"), Rules::forbidding(&BITS, &["0000", "111"])),
        // A text that has sent 11 can never send a 0 again, so that state is left out.
        (alphabet("forbid:110"), Rules::forbidding(&BITS, &["110"])),
        (alphabet("dc:1"), Rules::balancing(1, &[])),
        (alphabet("dc:3,5"), Rules::balancing(3, &["000000", "111111"])),
        (alphabet("dc:10"), Rules::balancing(10, &[])),
    ]
}

fn channels() -> Vec<(Alphabet, Rules)> {
    let mut rng = Rng::with_seed(16);
    let random = [1, 2, 3, 7, 40].map(|states| from_file(Rules::random(&mut rng, states)));
    built_in().into_iter().chain(random).collect()
}

fn letters_of(data: &[u8], alphabet: &Alphabet, options: Options) -> (String, ulcz::Report) {
    let (text, report) = round_trip(data, alphabet, options.format(Format::Letters));
    (String::from_utf8(text).unwrap().trim_end().into(), report)
}

/// Shannon (1948) for his telegraph, and Chien (1970) for a bounded sum.
#[test]
fn capacities_are_the_published_ones() {
    assert!((alphabet("shannon").capacity() - 0.539).abs() < 1e-4);
    assert!((alphabet("forbid:11").capacity() - alphabet("telegraph").capacity()).abs() < 1e-12);
    for (limit, tolerance) in [(1, 1e-12), (2, 1e-12), (10, 1e-12), (50, 1e-12), (2000, 1e-5)] {
        let exact = (2.0 * (std::f64::consts::PI / f64::from(2 * limit + 2)).cos()).log2();
        let excess = alphabet(&format!("dc:{limit}")).capacity() - exact;
        assert!((0.0..tolerance).contains(&excess), "dc:{limit}: {excess}");
    }
}

#[test]
fn every_method_writes_legal_text_at_the_cost_reported() {
    for (alphabet, rules) in channels() {
        for method in [Method::Prefix, Method::Ans, Method::Lzma, Method::Ppmd, Method::Raw] {
            for data in [LOG, b"", b"aaaa"] {
                let (text, report) = send(data, &alphabet, method);
                assert_eq!(rules.cost(&text), report.total_cost.to_u128(), "{alphabet} {method}");
                let (file, packed) = round_trip(data, &alphabet, Options::new().method(method));
                assert_eq!(packed, report);
                assert_eq!(ulcz::inspect(&file[..], &DecoderOptions::new()).unwrap(), report);
                assert!(!report.optimal);
            }
        }
    }
    let (alphabet, rules) = &built_in()[5];
    for method in [Method::Mix, Method::Best] {
        let (text, report) = send(GREETING, alphabet, method);
        assert_eq!(rules.cost(&text), report.total_cost.to_u128());
    }
}

#[test]
fn rules_hold_across_blocks_tables_and_threads() {
    let data = [LOG.repeat(270), noise(1, 5000)].concat();
    for (alphabet, rules) in [built_in().remove(0), built_in().remove(5)] {
        for options in [Options::new().method(Method::Raw), Options::new().tables(Tables::Fitted)] {
            let (text, report) = letters_of(&data, &alphabet, options.threads(2));
            assert_eq!(rules.cost(&text), report.total_cost.to_u128(), "{alphabet}");
            assert!(report.method == Method::Raw || report.tables.unwrap().len() > 1);
        }
    }
}

#[test]
fn raw_reaches_the_capacity_and_prefix_the_entropy_bound() {
    for (alphabet, _) in channels() {
        let total = send(&noise(2, 10_000), &alphabet, Method::Raw).1.total_cost.to_f64();
        let ratio = total * alphabet.capacity() / 80_000.0;
        assert!((1.0..1.002).contains(&ratio), "{alphabet}: {ratio}");
        let report = send(&LOG.repeat(20), &alphabet, Method::Prefix).1;
        assert!(report.codes_bits && report.total_cost.to_f64() < 1.02 * report.entropy_bound);
    }
}

/// Half of the cycle has two letters and half has four, so the weights of its states span 2^1000.
#[test]
fn thousands_of_states_are_no_obstacle() {
    let choices = |from: i64| if from < 2048 { "ab" } else { "abcd" }.chars();
    let step = |from| choices(from).map(move |it| (it, 1, Some(from), Some((from + 1) % 4096)));
    let cycle = from_file(Rules { letters: (0..4096).flat_map(step).collect(), forbid: vec![] });
    assert!((cycle.0.capacity() - 1.5).abs() < 1e-9);
    let tangle = from_file(Rules { forbid: vec![], ..Rules::random(&mut Rng::with_seed(3), 4096) });
    for (alphabet, rules) in [cycle, tangle] {
        assert_eq!(alphabet.states().len(), 4096);
        let (text, report) = send(&noise(3, 3000), &alphabet, Method::Raw);
        assert_eq!(rules.cost(&text), report.total_cost.to_u128());
        let code = Code::build(&alphabet, &[5, 3, 2, 1], Builder::Optimal).unwrap();
        assert!(rules.cost(&code.codewords().map(|it| it.word).collect::<String>()).is_some());
    }
}

#[test]
fn messages_are_legal_alone_and_joined_and_survive_an_edit() {
    let lines = ["We sail at dawn.", "", "ok"];
    let sample = ulcz::Sample::parse(b"1,2\n3,4\n").unwrap();
    for ((alphabet, rules), edits) in channels().into_iter().zip([0, 2].into_iter().cycle()) {
        let options = message::Options::new().alphabet(alphabet.clone()).sample(sample.clone());
        let options = if edits > 0 { options.repair(edits) } else { options };
        let (mut sender, mut receiver) =
            (Sender::new(&options).unwrap(), Receiver::new(&options).unwrap());
        let mut joined = String::new();
        for line in lines {
            let message::Sent { mut letters, cost, .. } = sender.send(line).unwrap();
            assert_eq!(rules.cost(&letters), cost.to_u128(), "{alphabet}");
            joined += &letters;
            if edits > 0 {
                letters.remove(letters.len() / 2);
            }
            assert_eq!(receiver.receive(&letters).unwrap().line, line.as_bytes(), "{alphabet}");
        }
        assert_eq!(rules.cost(&joined), sender.totals().cost.to_u128(), "{alphabet}");
    }
}

#[test]
fn repairable_text_is_legal_and_survives_noise() {
    let (mut rng, data, repair) = (Rng::with_seed(4), noise(4, 400), Repair::new(1.0).unwrap());
    for (alphabet, rules) in channels() {
        let options = Options::new().alphabet(alphabet.clone()).method(Method::Raw);
        let (text, report) = ulcz::compress(&data, &options.repair(repair.clone())).unwrap();
        let text = str::from_utf8(&text).unwrap().trim_end();
        assert_eq!(rules.cost(text), report.total_cost.to_u128(), "{alphabet}");
        let letters: Vec<_> =
            text.chars().collect::<std::collections::BTreeSet<_>>().into_iter().collect();
        let noisy = Noise::even(1.0).garble(&mut rng, text, &letters);
        let options = DecoderOptions::new().alphabet(alphabet.clone()).repair(repair.clone());
        assert!(ulcz::decompress(noisy.as_bytes(), &options).unwrap() == data, "{alphabet}");
    }
}

#[test]
fn codewords_can_be_joined_in_any_order() {
    let (mut rng, weights) = (Rng::with_seed(5), [40, 20, 15, 9, 5, 2, 1, 1, 0]);
    for (alphabet, rules) in channels() {
        for builder in [Builder::Optimal, Builder::GolinLi] {
            let words: Vec<_> =
                Code::build(&alphabet, &weights, builder).unwrap().codewords().collect();
            let chosen: Vec<_> = (0..300).map(|_| rng.choice(&words).unwrap()).collect();
            let text: String = chosen.iter().map(|it| it.word.as_str()).collect();
            let cost = chosen.iter().map(|it| it.cost.to_u128()).sum();
            assert_eq!(rules.cost(&text), cost, "{alphabet}");
        }
    }
}

/// Every way from the first state back to it that costs at most `most`, cheapest first.
fn returns(alphabet: &Alphabet, most: u128) -> Vec<(u128, String)> {
    let (states, mut found) = (alphabet.states(), Vec::new());
    let mut paths = vec![(0, String::new(), 0)];
    while let Some((cost, text, state)) = paths.pop() {
        for step in &states[state].transitions {
            let (cost, text) =
                (cost + step.letter.cost.to_u128().unwrap(), text.clone() + &step.letter.spelling);
            match step.to {
                _ if cost > most => {}
                0 => found.push((cost, text)),
                next => paths.push((cost, text, next)),
            }
        }
    }
    found.sort();
    found
}

#[test]
fn letters_are_all_the_returns_and_the_optimum_over_them_is_proved() {
    let mut rng = Rng::with_seed(6);
    for case in 0..60 {
        let (alphabet, _) = from_file(Rules::random(&mut rng, 1 + case % 4));
        let listed = alphabet.letters(30);
        let mut listed: Vec<_> =
            listed.into_iter().map(|it| (it.cost.to_u128().unwrap(), it.spelling)).collect();
        assert!(listed.is_sorted_by_key(|it| it.0));
        let most = listed[listed.len() - 1].0;
        let expected = returns(&alphabet, most);
        assert!(listed.iter().all(|letter| expected.contains(letter)));
        listed.sort();
        let cheaper = listed.partition_point(|it| it.0 < most);
        assert_eq!(listed[..cheaper], expected[..expected.partition_point(|it| it.0 < most)]);

        let weights: Vec<_> = (0..rng.usize(2..8)).map(|_| rng.u64(1..50)).collect();
        let costs: Vec<_> = expected.iter().take(weights.len()).map(|it| it.0).collect();
        let code = Code::build(&alphabet, &weights, Builder::Optimal).unwrap();
        assert_eq!(code.cost().to_u128(), Some(least_cost(&weights, &costs)));
        assert!(code.is_optimal());
    }
    assert_eq!(alphabet("shannon").letter_count(), Some(6));
    assert_eq!(alphabet("dc:2").letter_count(), None);
}

/// The cheapest code, by trying every way to share the weights among the letters.
fn least_cost(weights: &[u64], costs: &[u128]) -> u128 {
    let set_weight = |set: usize| {
        (0..weights.len()).map(|at| u128::from(weights[at]) * (set >> at & 1) as u128).sum::<u128>()
    };
    // `hung[letter][set]`: the set under that letter and later ones.
    let sets = 1 << weights.len();
    let (mut trees, mut hung) = (vec![0; sets], vec![vec![u128::MAX / 4; sets]; costs.len() + 1]);
    for set in 1..sets {
        let split = |letter: usize, trees: &[u128], hung: &[Vec<u128>]| {
            let parts = (1..set).filter(|part| part & set == *part);
            parts
                .map(|part| {
                    costs[letter] * set_weight(part) + trees[part] + hung[letter + 1][set ^ part]
                })
                .min()
        };
        trees[set] = split(0, &trees, &hung).unwrap_or(0);
        for letter in 0..costs.len() {
            let whole = costs[letter] * set_weight(set) + trees[set];
            hung[letter][set] =
                split(letter, &trees, &hung).map_or(whole, |split| split.min(whole));
        }
    }
    trees[sets - 1]
}

#[test]
fn a_codebook_keeps_its_rules() {
    for (alphabet, rules) in [built_in().remove(5), channels().remove(9)] {
        let sample = Weights::from_sample(LOG, Symbols::Bytes).unwrap();
        let mut json = Vec::new();
        sample
            .build(&alphabet, Builder::GolinLi, Effort::default())
            .unwrap()
            .write_json(&mut json)
            .unwrap();
        let codebook = Codebook::parse(&json).unwrap();
        assert_eq!(codebook.alphabet(), &alphabet);
        let options = Options::new().codebook(codebook.clone()).format(Format::Letters);
        let (text, report) = ulcz::compress(GREETING, &options).unwrap();
        assert_eq!(
            rules.cost(str::from_utf8(&text).unwrap().trim_end()),
            report.total_cost.to_u128()
        );
        assert_eq!(
            ulcz::decompress(&text, &DecoderOptions::new().codebook(codebook)).unwrap(),
            GREETING
        );
    }
}

#[test]
fn a_broken_rule_is_named_and_placed() {
    let shifts = Alphabet::builder("shifts")
        .start("low")
        .letter(LetterRule::new("xx", 1))
        .letter(LetterRule::new("xu", 2).from("low").to("high"))
        .letter(LetterRule::new("d", 1).from("high").to("low"));
    let spaced = Alphabet::builder("spaced")
        .letter(LetterRule::new("a", 1))
        .letter(LetterRule::new("ab", 2));
    for (alphabet, text, place, rule) in [
        (alphabet("forbid:101"), "0011\n0010\n1", (3, 1), "\"101\" ends here"),
        (alphabet("dc:3,5"), "000111111", (1, 9), "\"111111\" ends here"),
        (alphabet("dc:3,5"), &("01".repeat(50) + "1111"), (1, 104), "differ by more than dc:3,5"),
        (alphabet("shannon"), "..-/\n|.", (2, 1), "\"/|\" ends here"),
        (shifts.build().unwrap(), "xxxuxu", (1, 6), "in the state \"high\""),
        (spaced.forbid("ab ab").build().unwrap(), "a ab ab a", (1, 8), "\"ab ab\" ends here"),
    ] {
        match receive(text, &alphabet) {
            Err(Error::Text { line, column, cause, .. }) => {
                assert!(
                    (line, column) == place && cause.contains(rule),
                    "{line}, {column}: {cause}"
                );
            }
            other => panic!("{alphabet}: {other:?}"),
        }
    }
}

#[test]
fn rules_that_cannot_work_are_refused_by_cause() {
    for (description, cause) in [
        ("forbid:0,1", "nothing to choose"),
        ("forbid:01,10", "nothing to choose"),
        ("dc:5,1", "nothing to choose"),
        ("forbid:102", "'2', which is in no letter"),
        ("forbid:11,", "is empty"),
        ("dc:0", "from 1 to 4095"),
        ("dc:4000,1000", "more states than the limit of 8192"),
    ] {
        let message = description.parse::<Alphabet>().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let (a, b) = (('a', 1, None, None), ('b', 1, Some(0), Some(1)));
    let back = ('c', 1, Some(1), Some(0));
    let anywhere = (0x100..0x200).map(|code| (char::from_u32(code).unwrap(), 1, None, None));
    let cycle = |count| (0..count).map(move |from| ('b', 1, Some(from), Some((from + 1) % count)));
    for (letters, forbid, cause) in [
        (vec![a, b], "", "\"s1\" has no way back"),
        (vec![a, b, back, ('a', 2, Some(1), None)], "", "spelled \"a\" in the state \"s1\""),
        (vec![a, ('b', 1, Some(1), Some(1))], "", "no letter names the start state"),
        (
            vec![b, back, ('d', 1, Some(1), None), ('e', 1, Some(1), None)],
            "c",
            "no way back to the start",
        ),
        (cycle(8193).chain([a]).collect(), "", "more states than"),
        (cycle(2000).chain(anywhere).collect(), "", "more edges"),
    ] {
        let forbid = forbid.split_terminator(',').map(String::from).collect();
        let error = Alphabet::from_toml(Rules { letters, forbid }.toml().as_bytes()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_file_that_names_too_many_states_is_refused_at_once() {
    let name = b"dc:4000,1000";
    let mut header =
        [b"\x89ULC\x01", &[name.len() as u8 + 3, 0, 0, name.len() as u8][..], name].concat();
    header.extend(crc32fast::hash(&header).to_le_bytes());
    let message = ulcz::decompress(&header, &DecoderOptions::new()).unwrap_err().to_string();
    assert!(message.contains("more states than the limit of 8192"), "{message}");
}
