//! What holds for every builder.

use fastrand::Rng;
use ulcz::{Builder, Code, Comparison, Effort, Error, WordFault};

use crate::data::{all_alphabets, alphabet};

pub fn random_weights(rng: &mut Rng, count: usize) -> Vec<u64> {
    let kind = rng.usize(..5);
    let weight = |_| match kind {
        0 => rng.u64(1..4),
        1 => rng.u64(0..5),
        2 => 1 << rng.u32(..12),
        3 => rng.u64(1..1000),
        _ => (rng.f64() * 14.0).exp() as u64,
    };
    (0..count).map(weight).collect()
}

/// Also asserts that words and costs agree with each other.
pub fn assert_prefix_free(code: &Code, weights: &[u64]) {
    let letters = code.alphabet().letters(weights.len().max(200));
    let (mut words, mut total) = (Vec::new(), 0.0);
    for (codeword, &weight) in code.codewords().zip(weights) {
        let cost: f64 = codeword.letters.iter().map(|&at| letters[at as usize].cost.to_f64()).sum();
        assert!((cost / codeword.cost.to_f64() - 1.0).abs() < 1e-12);
        total += cost * weight as f64;
        words.push(codeword.letters);
    }
    assert!((total - code.cost().to_f64()).abs() <= 1e-9 * total);
    assert_eq!(words.len(), weights.len());
    words.sort();
    assert!(words.windows(2).all(|pair| !pair[1].starts_with(&pair[0])), "{code:?}");
}

#[test]
fn codes_are_prefix_free_and_lie_between_the_entropy_and_every_bound() {
    let (mut rng, mut bounds_checked) = (Rng::with_seed(1), 0);
    for alphabet in all_alphabets() {
        let builders = if alphabet.letter_count().is_some() {
            Builder::ALL
        } else {
            &[Builder::Optimal, Builder::GolinLi]
        };
        for _ in 0..60 {
            let count = rng.usize(2..70);
            let mut weights = random_weights(&mut rng, count);
            weights[0] += 1;
            let total = weights.iter().sum::<u64>() as f64;
            let codes =
                builders.iter().map(|&builder| Code::build(&alphabet, &weights, builder).unwrap());
            let codes: Vec<_> = codes.collect();
            let best = codes[0].cost().to_f64();
            for code in &codes {
                let (cost, case) =
                    (code.cost().to_f64(), format!("{code:?} {} {weights:?}", code.builder()));
                assert_prefix_free(code, &weights);
                assert!(
                    code.entropy_bound() <= code.lower_bound().to_f64() * (1.0 + 1e-11),
                    "{case}"
                );
                let must_match = codes[0].is_optimal() || code.builder() == Builder::GolinLi;
                assert!(
                    code.lower_bound().to_f64() <= best && (best <= cost || !must_match),
                    "{case}"
                );
                assert!(codes[0].lower_bound().to_f64() <= cost, "{case}");
                let redundancy = (cost - code.entropy_bound()) * alphabet.capacity() / total;
                for bound in code.bounds().iter().filter_map(|bound| bound.1) {
                    assert!(redundancy <= bound + 1e-9, "{case}");
                    bounds_checked += 1;
                }
            }
        }
    }
    assert!(bounds_checked > 6000);
}

#[test]
fn the_bounds_that_apply_are_those_of_the_paper() {
    let named = |description, builder| {
        let bounds = Code::build(&alphabet(description), &[2, 2, 1, 1], builder).unwrap().bounds();
        bounds.iter().filter_map(|(name, bound)| bound.map(|_| name)).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(named("telegraph", Builder::GolinLi), "largest_letter beta letter_count density");
    assert_eq!(named("telegraph", Builder::Mehlhorn), "mehlhorn");
    assert_eq!(named("telegraph", Builder::Alphabetic), "");
    assert_eq!(named("one-ended", Builder::Optimal), "beta density epsilon");
    assert_eq!(named("ending:1,1,2/a", Builder::GolinLi), "epsilon");
    assert_eq!(named("balanced", Builder::GolinLi), "");

    // With D letters of each cost, beta is D + 1; and 2(1 - p1) is 1 here.
    let bounds = Code::build(&alphabet("linear:3"), &[2, 1, 1], Builder::GolinLi).unwrap().bounds();
    assert!(
        (bounds.beta.unwrap() - 4.0).abs() < 1e-9 && (bounds.density.unwrap() - 4.0).abs() < 1e-9
    );
}

#[test]
fn the_papers_example_comes_out_as_printed() {
    let cost = |description, builder| {
        Code::build(&alphabet(description), &[2, 2, 1, 1], builder).unwrap().cost()
    };
    assert_eq!(cost("binary", Builder::Optimal), 12.into());
    assert_eq!(cost("costs:1,3", Builder::Optimal), 21.into());
    assert_eq!(cost("costs:1,3", Builder::GolinLi), 22.into());
}

/// The paper's CODE over `one-ended`, whose bins end at 1/2, 3/4 and so on, in exact arithmetic.
fn code_over_one_ended(weights: &[u64], prefix: &[u32]) -> Vec<Vec<u32>> {
    if weights.len() == 1 {
        return vec![prefix.to_vec()];
    }
    let total: u64 = weights.iter().sum();
    let is_before_end_of = |bin: usize, at: usize| {
        let doubled_distance_to_end = 2 * weights[at..].iter().sum::<u64>() - weights[at];
        u128::from(doubled_distance_to_end) << bin > u128::from(total)
    };
    let (mut bins, mut start) = (Vec::new(), 0);
    while start < weights.len() {
        let end = (start + 1..weights.len())
            .find(|&at| !is_before_end_of(bins.len(), at))
            .unwrap_or(weights.len());
        bins.push(&weights[start..end]);
        start = end;
    }
    let words = |(letter, bin)| code_over_one_ended(bin, &[prefix, &[letter]].concat());
    (0..).zip(bins).flat_map(words).collect()
}

#[test]
fn golin_li_gives_the_papers_words_even_with_midpoints_on_edges() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..2000 {
        let mut weights: Vec<_> = (0..rng.usize(2..30)).map(|_| rng.u64(1..6)).collect();
        weights.sort_by(|a, b| b.cmp(a));
        let code = Code::build(&alphabet("one-ended"), &weights, Builder::GolinLi).unwrap();
        let words: Vec<_> = code.codewords().map(|codeword| codeword.letters).collect();
        assert_eq!(words, code_over_one_ended(&weights, &[]), "{weights:?}");
    }
}

#[test]
fn mehlhorn_always_uses_the_last_letter() {
    let code = Code::build(&alphabet("costs:1,2,9"), &[5, 4], Builder::Mehlhorn).unwrap();
    assert_eq!(code.codewords().map(|codeword| codeword.word).collect::<Vec<_>>(), ["a", "c"]);
}

#[test]
fn a_tree_may_be_deeper_than_the_stack() {
    let code =
        Code::build(&alphabet("costs:1,1000000000"), &vec![1; 200_000], Builder::GolinLi).unwrap();
    assert_eq!(code.codewords().next().unwrap().letters.len(), 199_999);
}

#[test]
fn zero_weights_get_short_words_and_a_lone_weight_the_cheapest_letter() {
    let weights = [vec![5, 3], vec![0; 4096]].concat();
    for builder in [Builder::Optimal, Builder::GolinLi, Builder::Mehlhorn] {
        let code = Code::build(&alphabet("telegraph"), &weights, builder).unwrap();
        assert_prefix_free(&code, &weights);
        assert!(code.codewords().all(|codeword| codeword.letters.len() < 25));
        assert_prefix_free(
            &Code::build(&alphabet("one-ended"), &[0; 5], Builder::Optimal).unwrap(),
            &[0; 5],
        );
    }
    let lone = Code::build(&alphabet("costs:4,3"), &[2], Builder::Optimal).unwrap();
    assert_eq!((lone.codewords().next().unwrap().word.as_str(), lone.cost()), ("b", 6.into()));
    assert!(lone.is_optimal());
}

#[test]
fn what_a_builder_cannot_do_is_refused() {
    let build = |description, weights: &[u64], builder| {
        Code::build(&alphabet(description), weights, builder).unwrap_err()
    };
    assert!(matches!(build("one-ended", &[1, 2], Builder::Mehlhorn), Error::Options { .. }));
    assert!(matches!(build("balanced", &[1, 2], Builder::Alphabetic), Error::Options { .. }));
    assert!(matches!(
        build("telegraph", &[1; 2049], Builder::Alphabetic),
        Error::Limit { limit: 2048, .. }
    ));
    assert!(matches!(build("telegraph", &[], Builder::Optimal), Error::Weights { .. }));
    assert!(matches!(
        build("costs:999999999998,999999999999", &vec![u64::MAX; 10_000], Builder::GolinLi),
        Error::Weights { .. }
    ));
    assert!(Effort::new(10).is_err());
}

#[test]
fn symbols_are_encoded_as_their_words_and_come_back() {
    let mut rng = Rng::with_seed(3);
    for alphabet in all_alphabets().chain([alphabet("costs:5,1,3")]) {
        for count in [1, 2, 40] {
            let weights = random_weights(&mut rng, count);
            let code = Code::build(&alphabet, &weights, Builder::GolinLi).unwrap();
            let words: Vec<_> = code.codewords().map(|codeword| codeword.letters).collect();
            let symbols: Vec<_> = (0..rng.usize(..50)).map(|_| rng.usize(..count)).collect();
            let letters: Vec<_> = symbols.iter().flat_map(|&at| words[at].clone()).collect();
            assert_eq!(code.encode(&symbols).unwrap(), letters);
            assert_eq!(code.decode(&letters).unwrap(), symbols);
        }
    }
}

#[test]
fn what_does_not_fit_a_code_is_named_with_its_position() {
    fn fault<T: std::fmt::Debug>(result: ulcz::Result<T>) -> (usize, WordFault) {
        match result {
            Err(Error::Word { position, fault, .. }) => (position, fault),
            other => panic!("{other:?}"),
        }
    }
    // The words are b, cb and cc.
    let code = Code::build(&alphabet("costs:9,1,2"), &[9, 3, 1], Builder::Optimal).unwrap();
    assert_eq!(fault(code.encode(&[2, 1, 3])), (2, WordFault::UnknownSymbol(3)));
    assert_eq!(fault(code.decode(&[1, 2, 3])), (2, WordFault::UnknownLetter(3)));
    assert_eq!(fault(code.decode(&[2, 0])), (1, WordFault::DeadEnd(0)));
    assert_eq!(fault(code.decode(&[2, 2, 1, 2])), (3, WordFault::Unfinished));
    let endless = Code::build(&alphabet("one-ended"), &[1, 1], Builder::Optimal).unwrap();
    assert_eq!(fault(endless.decode(&[u32::MAX])), (0, WordFault::DeadEnd(u32::MAX)));
}

#[test]
fn a_comparison_has_the_figures_of_each_builders_code() {
    let (alphabet, weights) = (alphabet("rll:2,7"), random_weights(&mut Rng::with_seed(4), 50));
    let comparison = Comparison::new(&alphabet, &weights, Effort::default()).unwrap();
    let names: Vec<_> = comparison.rows.iter().map(|row| row.name).collect();
    assert_eq!(names, ["optimal", "golin-li", "mehlhorn", "alphabetic", "huffman"]);
    assert!(comparison.optimal);
    for (row, &builder) in comparison.rows.iter().zip(Builder::ALL) {
        let code = Code::build(&alphabet, &weights, builder).unwrap();
        let is_above = |percent: Option<f64>, bound: f64| {
            (bound * (1.0 + percent.unwrap() / 100.0) - code.cost().to_f64()).abs() < 1e-9 * bound
        };
        assert_eq!(row.cost, Some(code.cost()));
        assert!(is_above(row.percent_above_entropy, code.entropy_bound()));
        assert!(is_above(row.percent_above_optimum, comparison.lower_bound.to_f64()));
        let least = code.bounds().iter().filter_map(|bound| bound.1).reduce(f64::min);
        assert_eq!(row.guarantee.map(|guarantee| guarantee.bits), least);
        assert!(least.is_none() || row.normalized_redundancy <= least);
    }
}

#[test]
fn the_huffman_row_is_the_canonical_code_whatever_the_letters_cost() {
    let cost = |description, weights: &[u64]| {
        let comparison = Comparison::new(&alphabet(description), weights, Effort::default());
        comparison.unwrap().rows[4].cost.unwrap().to_u128().unwrap()
    };
    // The words are 110, 0, 111 and 10.
    assert_eq!(cost("costs:1,10", &[1, 8, 2, 4]), 21 + 8 + 2 * 30 + 4 * 11);
    assert_eq!(cost("costs:10,1", &[1, 8, 2, 4]), 12 + 8 * 10 + 2 * 3 + 4 * 11);
    assert_eq!(cost("one-ended", &[1, 8, 2, 4]), 5 + 8 + 2 * 6 + 4 * 3);
    // The words are 20, 0, 21 and 1.
    assert_eq!(cost("costs:100,10,1", &[1, 8, 2, 4]), 101 + 8 * 100 + 2 * 11 + 4 * 10);
    assert_eq!(cost("costs:4,3", &[2]), 8);
}

#[test]
fn a_comparison_says_why_a_builder_is_missing() {
    let compare = |description, weights: &[u64]| {
        Comparison::new(&alphabet(description), weights, Effort::default())
    };
    let refusals = |comparison: Comparison| -> Vec<_> {
        assert!(comparison.rows.iter().all(|row| row.cost.is_some() != row.refusal.is_some()));
        comparison.rows.into_iter().filter_map(|row| row.refusal).collect()
    };
    let infinite = refusals(compare("one-ended", &[3, 2, 1]).unwrap());
    assert!(infinite.len() == 2 && infinite.iter().all(|why| why.contains("finite alphabet")));
    let large = refusals(compare("telegraph", &[1; 2049]).unwrap());
    assert!(large.len() == 1 && large[0].contains("2048"));
    assert!(matches!(compare("telegraph", &[]), Err(Error::Weights { .. })));
    let lone = &compare("telegraph", &[5]).unwrap().rows[0];
    assert_eq!((lone.percent_above_entropy, lone.percent_above_optimum), (None, Some(0.0)));
}

#[test]
fn text_is_the_words_joined_and_reads_back() {
    let mut rng = Rng::with_seed(9);
    for alphabet in all_alphabets().chain(["shannon", "dc:3,5", "hex", "sms"].map(alphabet)) {
        let code =
            Code::build(&alphabet, &random_weights(&mut rng, 300), Builder::GolinLi).unwrap();
        for (symbol, codeword) in code.codewords().enumerate() {
            assert_eq!(code.encode_text(&[symbol]).unwrap(), codeword.word);
        }
        let symbols: Vec<_> = (0..2000).map(|_| rng.usize(..300)).collect();
        let text = code.encode_text(&symbols).unwrap() + "\r\n";
        assert_eq!(code.decode_text(&text).unwrap(), symbols, "{alphabet}");
        let damaged = code.decode_text(&format!("{text}\u{1F600}"));
        assert!(matches!(damaged, Err(Error::Text { line: 2, column: 1, .. })), "{alphabet}");
        assert!(matches!(code.encode_text(&[0, 300]), Err(Error::Word { position: 1, .. })));
    }
}
