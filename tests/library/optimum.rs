//! The optimal and alphabetic builders against slow and obvious answers.
//!
//! `ULCZ_TEST_SCALE=100` compares a hundred times as many optimal codes with exhaustive search.

mod caps;

use std::{cmp::Reverse, collections::BinaryHeap};

use fastrand::Rng;
use ulcz::{Alphabet, Builder, Code, Effort, Weights};

use crate::{
    codes::{assert_prefix_free, random_weights},
    data::{alphabet, fibonacci},
};

const IMPOSSIBLE: u128 = u128::MAX / 4;

fn scale() -> usize {
    std::env::var("ULCZ_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

/// The least cost of any code, by trying every way to share every subset among the letters.
/// `may_take` says which subsets of what remains the next letter may have.
fn exhaustive(weights: &[u64], costs: &[u128], may_take: fn(usize, usize) -> bool) -> u128 {
    let sets = 1 << weights.len();
    let weight = |set: usize| {
        (0..weights.len()).filter(|at| set >> at & 1 == 1).map(|at| u128::from(weights[at])).sum()
    };
    let weights: Vec<u128> = (0..sets).map(weight).collect();
    // `shared[letter][set]`: the set hung under the letters from that one on.
    let (mut trees, mut shared) = (vec![0; sets], vec![vec![IMPOSSIBLE; sets]; costs.len() + 1]);
    for set in 1..sets {
        let parts: Vec<_> =
            (1..set).filter(|&part| part & set == part && may_take(part, set)).collect();
        let split = |letter: usize| {
            let cost = |&part: &usize| {
                costs[letter] * weights[part] + trees[part] + shared[letter + 1][set ^ part]
            };
            parts.iter().map(cost).fold(IMPOSSIBLE, u128::min)
        };
        let splits: Vec<_> = (0..costs.len()).map(split).collect();
        trees[set] = if set.is_power_of_two() { 0 } else { splits.iter().copied().min().unwrap() };
        for letter in (0..costs.len()).rev() {
            let whole = costs[letter] * weights[set] + trees[set];
            shared[letter][set] = splits[letter].min(whole).min(shared[letter + 1][set]);
        }
    }
    trees[sets - 1]
}

fn whole_costs(alphabet: &Alphabet, count: usize) -> Vec<u128> {
    alphabet.letters(count).iter().map(|letter| letter.cost.to_u128().unwrap()).collect()
}

fn random_alphabet(rng: &mut Rng, largest: u64) -> Alphabet {
    let costs: Vec<_> = (0..rng.usize(2..6)).map(|_| rng.u64(1..=largest).to_string()).collect();
    alphabet(&format!("costs:{}", costs.join(",")))
}

fn assert_proved(alphabet: &Alphabet, weights: &[u64], optimum: u128) {
    let code = Code::build(alphabet, weights, Builder::Optimal).unwrap();
    assert_prefix_free(&code, weights);
    assert_eq!(code.cost().to_u128(), Some(optimum), "{alphabet} {weights:?}");
    assert!(code.is_optimal() && code.lower_bound() == code.cost(), "{alphabet} {weights:?}");
}

#[test]
fn small_cases_match_exhaustive_search_and_are_proved() {
    let mut rng = Rng::with_seed(1);
    let infinite =
        ["one-ended", "rll:2,inf", "linear:2", "ending:1,1,2/a", "balanced"].map(alphabet);
    for case in 0..6000 * scale() {
        let alphabet =
            if case % 4 == 0 { infinite[case % 5].clone() } else { random_alphabet(&mut rng, 9) };
        let count = rng.usize(2..=8);
        let weights = random_weights(&mut rng, count);
        assert_proved(
            &alphabet,
            &weights,
            exhaustive(&weights, &whole_costs(&alphabet, 8), |_, _| true),
        );
    }
}

#[test]
fn weights_near_two_to_the_63_are_not_rounded() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..1000 * scale() {
        let alphabet = random_alphabet(&mut rng, 5);
        let weight =
            |_| [(1 << 63) - rng.u64(..4), (1 << 62) + rng.u64(..4), rng.u64(1..4)][rng.usize(..3)];
        let weights: Vec<_> = (0..7).map(weight).collect();
        assert_proved(
            &alphabet,
            &weights,
            exhaustive(&weights, &whole_costs(&alphabet, 7), |_, _| true),
        );
    }
}

#[test]
fn awkward_costs_and_little_effort_never_give_a_false_bound() {
    let (mut rng, mut unproved) = (Rng::with_seed(3), 0);
    for case in 0..1500 * scale() {
        let alphabet = random_alphabet(&mut rng, [30, 1000, 1_000_000][case % 3]);
        let count = rng.usize(2..=8);
        let weights = random_weights(&mut rng, count);
        let optimum = exhaustive(&weights, &whole_costs(&alphabet, 8), |_, _| true);
        let effort = Effort::new((case % 2) as u8).unwrap();
        let code = Code::build_with_effort(&alphabet, &weights, Builder::Optimal, effort).unwrap();
        let paper = Code::build(&alphabet, &weights, Builder::GolinLi).unwrap();
        let [bound, cost, paper] =
            [code.lower_bound(), code.cost(), paper.cost()].map(|it| it.to_u128().unwrap());
        assert_prefix_free(&code, &weights);
        assert!(bound <= optimum && optimum <= cost && cost <= paper, "{alphabet} {weights:?}");
        assert_eq!(code.is_optimal(), bound == cost);
        unproved += usize::from(bound < cost);
    }
    assert!(unproved > 20, "{unproved}");
}

/// The cost and the lower bound at each effort up to `most`. Neither may get worse.
fn assert_effort_helps(alphabet: &Alphabet, weights: &[u64], most: u8) -> Vec<(f64, f64)> {
    let at = |level| {
        let effort = Effort::new(level).unwrap();
        let code = Code::build_with_effort(alphabet, weights, Builder::Optimal, effort).unwrap();
        (code.cost().to_f64(), code.lower_bound().to_f64())
    };
    let results: Vec<_> = (0..=most).map(at).collect();
    let improves = |less: &(f64, f64), more: &(f64, f64)| more.0 <= less.0 && more.1 >= less.1;
    assert!(results.is_sorted_by(improves), "{alphabet} {weights:?}: {results:?}");
    results
}

#[test]
fn more_effort_never_gives_a_worse_code_or_a_weaker_bound() {
    let weights = [600, 9_000_000, 4_000_000, 7, 50, 90];
    let results = assert_effort_helps(&alphabet("costs:0.223,3.3,0.1"), &weights, 9);
    let optimum = exhaustive(&weights, &[100, 223, 3300], |_, _| true) as f64 / 1000.0;
    assert_eq!(results[2..], [(optimum, optimum); 8]);

    let (mut rng, mut improved) = (Rng::with_seed(6), 0);
    for case in 0..240 {
        let alphabet = random_alphabet(&mut rng, [12, 400, 100_000][case % 3]);
        let count = rng.usize(4..100);
        let results = assert_effort_helps(&alphabet, &random_weights(&mut rng, count), 2);
        improved += usize::from(results[2].0 < results[0].0);
    }
    assert!(improved > 40, "{improved}");
}

/// Weights like those of text, of a program, and of a table in which some symbols never occur.
fn histograms() -> [Vec<u64>; 3] {
    let mut rng = Rng::with_seed(7);
    [
        (0..80).map(|rank| (20_000.0 * 0.9f64.powi(rank) * (1.0 + rng.f64())) as u64).collect(),
        (1..=256).map(|rank| 50_000 / rank + rng.u64(..100)).collect(),
        (1..=60).map(|rank| 2000 / (rank * rank)).collect(),
    ]
}

#[test]
fn measured_costs_come_within_a_hair_of_their_bound() {
    for (costs, percent) in [
        ("560,1690", 0.002),
        ("1,3.14159", 0.002),
        ("0.37,1.13,2.71", 0.05),
        ("1,1000", 0.5),
        ("3,5,7", 0.0),
    ] {
        for weights in histograms() {
            let alphabet = alphabet(&format!("costs:{costs}"));
            let code = Code::build(&alphabet, &weights, Builder::Optimal).unwrap();
            let gap = 100.0 * (code.cost().to_f64() / code.lower_bound().to_f64() - 1.0);
            assert_prefix_free(&code, &weights);
            assert!((0.0..=percent).contains(&gap), "{costs}, {} weights: {gap}%", weights.len());
        }
    }
}

/// Three letters give an odd number of leaves, so an even number of symbols wastes one.
#[test]
fn one_very_rare_symbol_does_not_stop_a_proof() {
    let [_, program, _] = histograms();
    for (description, rarest) in [("costs:3,5,7", 1), ("costs:3,5,7", 0), ("telegraph", 1)] {
        let weights: Vec<_> = program[1..].iter().copied().chain([rarest]).collect();
        let (alphabet, effort) = (alphabet(description), Effort::new(2).unwrap());
        let code = Code::build_with_effort(&alphabet, &weights, Builder::Optimal, effort).unwrap();
        assert!(code.is_optimal(), "{description}, {rarest}");
    }
}

#[test]
fn a_very_expensive_letter_is_used_well_on_many_symbols() {
    let zipf = (1..=2000).map(|rank| 10_000_000 / rank).collect();
    for (costs, weights) in [("costs:1,1000", zipf), ("costs:1,1000000", vec![1; 20_000])] {
        let (alphabet, effort) = (alphabet(costs), Effort::new(3).unwrap());
        let code = Code::build_with_effort(&alphabet, &weights, Builder::Optimal, effort).unwrap();
        assert!(code.cost().to_f64() <= 1.005 * code.lower_bound().to_f64(), "{costs}");
    }
}

fn huffman(weights: &[u64]) -> u128 {
    let mut heap: BinaryHeap<_> =
        weights.iter().map(|&weight| Reverse(u128::from(weight))).collect();
    let mut cost = 0;
    while let (Some(Reverse(a)), Some(Reverse(b))) = (heap.pop(), heap.pop()) {
        cost += a + b;
        heap.push(Reverse(a + b));
    }
    cost
}

#[test]
fn equal_letters_cost_what_huffmans_code_does() {
    let mut rng = Rng::with_seed(4);
    let mut cases =
        vec![vec![7; 256], vec![1; 1000], (0..63).map(|power| 1 << power).collect(), fibonacci(90)];
    cases.extend(
        (2..100)
            .map(|count| random_weights(&mut rng, count))
            .filter(|weights| !weights.contains(&0)),
    );
    for weights in cases {
        assert_proved(&alphabet("binary"), &weights, huffman(&weights));
        // A third letter too expensive to use changes nothing, but sends it through the search.
        if weights.iter().all(|&weight| weight < 1 << 30) {
            assert_proved(&alphabet("costs:1,1,500"), &weights, huffman(&weights));
        }
    }
}

/// Varn's result for two letters and equal weights: always split the cheapest word.
#[test]
fn equal_weights_cost_what_varns_code_does() {
    for (a, b) in [(1, 2), (1, 5), (2, 3)] {
        let mut leaves = BinaryHeap::from([Reverse(0)]);
        for count in 2..300 {
            let Reverse(cheapest) = leaves.pop().unwrap();
            leaves.extend([Reverse(cheapest + a), Reverse(cheapest + b)]);
            let optimum = leaves.iter().map(|leaf| leaf.0).sum();
            assert_proved(&alphabet(&format!("costs:{a},{b}")), &vec![1; count], optimum);
        }
    }
}

#[test]
fn steep_weights_are_proved() {
    let powers: Vec<u64> = (0..64).map(|power| 1 << power).collect();
    for description in ["telegraph", "rll:2,10", "one-ended", "dna:3"] {
        for weights in [&fibonacci(92), &powers] {
            let code = Code::build(&alphabet(description), weights, Builder::Optimal).unwrap();
            assert_prefix_free(&code, weights);
            assert!(code.is_optimal(), "{description}");
        }
    }
}

#[test]
fn costs_that_scale_to_small_numbers_are_proved() {
    let weights: Vec<_> = (1..200).map(|rank| 10_000 / rank).collect();
    let build =
        |description| Code::build(&alphabet(description), &weights, Builder::Optimal).unwrap();
    for (scaled, plain, factor) in
        [("costs:1125,2250", "telegraph", 1125.0), ("costs:1,2.5", "costs:2,5", 0.5)]
    {
        assert!(build(scaled).is_optimal());
        assert_eq!(build(scaled).cost().to_f64(), factor * build(plain).cost().to_f64());
    }
}

#[test]
fn rounded_costs_or_weights_are_never_called_optimal() {
    let rounded = alphabet("costs:1,1.00000000000001");
    assert!(!Code::build(&rounded, &[3, 2, 1], Builder::Optimal).unwrap().is_optimal());
    let is_optimal = |table: &str| {
        let listing = Weights::parse(table.as_bytes()).unwrap().build(
            &alphabet("binary"),
            Builder::Optimal,
            Effort::default(),
        );
        listing.unwrap().code().is_optimal()
    };
    assert!(is_optimal("a,0.3333333333333333\nb,0.6666666666666666\nc,1.2345678901234567e-05"));
    assert!(!is_optimal("a,1\nb,1e-60\nc,2e-60"));
}

#[test]
fn very_many_symbols_come_close_to_their_bound() {
    let weights: Vec<_> = (1..=100_000).map(|rank| 100_000 / rank).collect();
    let code = Code::build(&alphabet("costs:1,2,3,4"), &weights, Builder::Optimal).unwrap();
    assert!(code.cost().to_f64() <= 1.001 * code.lower_bound().to_f64());
}

#[test]
fn alphabetic_codes_are_in_order_and_match_exhaustive_search() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..2000 {
        let (alphabet, count) = (random_alphabet(&mut rng, 9), rng.usize(2..=8));
        let weights = random_weights(&mut rng, count);
        let code = Code::build(&alphabet, &weights, Builder::Alphabetic).unwrap();
        let is_first_part = |part: usize, set: usize| part.ilog2() < (set ^ part).trailing_zeros();
        assert_prefix_free(&code, &weights);
        assert!(code.codewords().map(|codeword| codeword.letters).is_sorted());
        assert_eq!(
            code.cost().to_u128(),
            Some(exhaustive(&weights, &whole_costs(&alphabet, 8), is_first_part))
        );
    }
}
