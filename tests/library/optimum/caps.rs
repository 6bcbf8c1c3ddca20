//! Codes with a limit on the cost of a word.

use std::collections::HashMap;

use fastrand::Rng;
use ulcz::{Alphabet, Bounds, Builder, Code, Decimal, Effort, Error};

use super::{IMPOSSIBLE, histograms, random_alphabet, scale, whole_costs};
use crate::{
    codes::{assert_prefix_free, random_weights},
    data::{alphabet, fibonacci},
};

/// Tries every way to share every subset of the symbols among the letters.
struct Exhaustive<'a> {
    weights: &'a [u64],
    costs: Vec<u128>,
    known: HashMap<(usize, usize, u128, bool), u128>,
}

impl Exhaustive<'_> {
    fn least_cost(alphabet: &Alphabet, weights: &[u64], cap: u64) -> Option<u128> {
        let costs = whole_costs(alphabet, 8);
        let mut search = Exhaustive { weights, costs, known: HashMap::new() };
        Some(search.hang((1 << weights.len()) - 1, 0, cap.into(), true))
            .filter(|&cost| cost < IMPOSSIBLE)
    }

    /// The least cost of a set under the letters from `letter` on, in words that cost at most `cap`.
    fn hang(&mut self, set: usize, letter: usize, cap: u128, must_split: bool) -> u128 {
        let Some(&cost) = self.costs.get(letter).filter(|_| set != 0) else {
            return if set == 0 { 0 } else { IMPOSSIBLE };
        };
        if let Some(&known) = self.known.get(&(set, letter, cap, must_split)) {
            return known;
        }
        let mut least = self.hang(set, letter + 1, cap, must_split);
        let parts = (1..=set).filter(|&part| part & set == part && !(must_split && part == set));
        for part in parts.filter(|_| cost <= cap) {
            let members = (0..self.weights.len()).filter(|at| part >> at & 1 == 1);
            let weight: u128 = members.map(|at| u128::from(self.weights[at])).sum();
            let below =
                if part.is_power_of_two() { 0 } else { self.hang(part, 0, cap - cost, true) };
            least =
                least.min(cost * weight + below + self.hang(set ^ part, letter + 1, cap, false));
        }
        self.known.insert((set, letter, cap, must_split), least);
        least
    }
}

fn whole(number: Decimal) -> u64 {
    number.to_u128().unwrap() as u64
}

fn longest(code: &Code) -> u64 {
    code.codewords().map(|word| whole(word.cost)).max().unwrap()
}

fn least_cap(code: &Code) -> u64 {
    match code.capped(0.into(), Effort::default()) {
        Err(Error::MaxCost { least, .. }) => whole(least),
        other => panic!("{other:?}"),
    }
}

/// Also asserts that it is a code, and within the cap.
fn capped(code: &Code, weights: &[u64], cap: u64, effort: u8) -> Code {
    let capped = code.capped(cap.into(), Effort::new(effort).unwrap()).unwrap();
    assert_prefix_free(&capped, weights);
    assert!(longest(&capped) <= cap, "{code:?} {weights:?} under {cap}");
    capped
}

fn optimal(alphabet: &Alphabet, weights: &[u64]) -> Code {
    Code::build(alphabet, weights, Builder::Optimal).unwrap()
}

#[test]
fn small_cases_match_exhaustive_search_and_are_proved() {
    let (mut rng, mut binding) = (Rng::with_seed(1), 0);
    let infinite =
        ["one-ended", "rll:2,inf", "linear:2", "ending:1,1,2/a", "balanced", "shannon", "dc:3,5"]
            .map(alphabet);
    for case in 0..1500 * scale() {
        let largest = [4, 9, 1000][case % 3];
        let alphabet = if case % 4 == 0 {
            infinite[case % 7].clone()
        } else {
            random_alphabet(&mut rng, largest)
        };
        let count = rng.usize(2..=7);
        let weights = random_weights(&mut rng, count);
        let code = optimal(&alphabet, &weights);
        let least = least_cap(&code);
        assert_eq!(Exhaustive::least_cost(&alphabet, &weights, least - 1), None);

        let cap = rng.u64(least..longest(&code).max(least + 1));
        let capped = capped(&code, &weights, cap, 5);
        let case = format!("{alphabet} {weights:?} under {cap}");
        assert_eq!(
            capped.cost().to_u128(),
            Exhaustive::least_cost(&alphabet, &weights, cap),
            "{case}"
        );
        assert!(capped.is_optimal(), "{case}");
        binding += usize::from(capped.cost() > code.cost());
    }
    assert!(binding > 400 * scale(), "{binding}");
}

/// The cost of the best binary code of limited length, as the sum of the items that are chosen.
fn package_merge(weights: &[u64], max_length: u64) -> u128 {
    let mut items: Vec<u128> = Vec::new();
    for _ in 0..max_length {
        let packages = items.chunks_exact(2).map(|pair| pair[0] + pair[1]);
        items = packages.chain(weights.iter().map(|&weight| weight.into())).collect();
        items.sort_unstable();
    }
    items[..2 * weights.len() - 2].iter().sum()
}

#[test]
fn equal_letters_cost_what_package_merge_finds() {
    let mut rng = Rng::with_seed(2);
    let mut cases = vec![fibonacci(60), (1..=30_000).map(|rank| 1_000_000 / rank).collect()];
    cases.extend(histograms());
    cases.extend((3..60).map(|count| random_weights(&mut rng, count)));
    for weights in cases {
        let code = optimal(&alphabet("binary"), &weights);
        assert_eq!(least_cap(&code), u64::from(weights.len().next_power_of_two().ilog2()));
        for cap in least_cap(&code)..=longest(&code) {
            let capped = capped(&code, &weights, cap, 0);
            assert_eq!(capped.cost().to_u128(), Some(package_merge(&weights, cap)), "{weights:?}");
            assert!(capped.is_optimal());
        }
    }
}

/// Two letters that differ a little take the general search, and the same lengths are best.
#[test]
fn nearly_equal_letters_get_the_lengths_of_package_merge() {
    let mut rng = Rng::with_seed(3);
    for count in 3..40 {
        let weights: Vec<_> = (0..count).map(|_| 1 << rng.u32(..8)).collect();
        let code = optimal(&alphabet("costs:1000000,1000001"), &weights);
        let length = least_cap(&code) / 1_000_000 + rng.u64(..2);
        let capped = capped(&code, &weights, length * 1_000_001, 5);
        let best = package_merge(&weights, length);
        assert!(capped.lower_bound().to_u128().unwrap() <= best * 1_000_001, "{weights:?}");
        if capped.is_optimal() || count < 16 {
            assert_eq!(capped.cost().to_u128().unwrap() / 1_000_000, best, "{weights:?}");
        }
    }
}

#[test]
fn every_cap_is_proved_on_tables_like_real_ones() {
    for description in ["telegraph", "rll:2,7", "costs:3,5,7", "one-ended", "costs:1,1,1"] {
        for weights in histograms() {
            let (code, mut looser) =
                (optimal(&alphabet(description), &weights), Decimal::default());
            for cap in (least_cap(&code)..=longest(&code)).rev() {
                let capped = capped(&code, &weights, cap, 5);
                assert!(capped.is_optimal(), "{description}, {} under {cap}", weights.len());
                assert!(std::mem::replace(&mut looser, capped.cost()) <= capped.cost());
            }
        }
    }
}

#[test]
fn measured_costs_come_close_to_their_bound() {
    for costs in ["560,1690", "37,113,271", "1,1000", "101,173,239,317,409"] {
        for weights in histograms() {
            let code = optimal(&alphabet(&format!("costs:{costs}")), &weights);
            let capped = capped(&code, &weights, least_cap(&code).midpoint(longest(&code)), 5);
            let gap = capped.cost().to_f64() / capped.lower_bound().to_f64() - 1.0;
            assert!((0.0..0.005).contains(&gap), "{costs}, {} weights: {gap}", weights.len());
        }
    }
}

#[test]
fn a_cap_that_raises_the_cost_voids_the_guarantees() {
    let weights = fibonacci(12);
    let code = optimal(&alphabet("costs:0.5,1"), &weights);
    let under = |cap: &str| code.capped(cap.parse().unwrap(), Effort::default()).unwrap();
    let (loose, tight) = (under("1e30"), under("3.25"));
    assert!(loose.codewords().eq(code.codewords()));
    assert_eq!((loose.bounds(), loose.uncapped_cost()), (code.bounds(), code.cost()));
    assert_eq!((tight.bounds(), tight.uncapped_cost()), (Bounds::default(), code.cost()));
    assert_eq!(tight.cost(), under("3").cost());
    assert_eq!((code.max_cost(), tight.max_cost()), (None, "3.25".parse().ok()));
    assert!(matches!(tight.capped(9.into(), Effort::default()), Err(Error::Options { .. })));
}

#[test]
fn another_builder_must_be_within_the_cap_already() {
    let code = Code::build(&alphabet("telegraph"), &fibonacci(12), Builder::GolinLi).unwrap();
    let under = |cap: u64| code.capped(cap.into(), Effort::default());
    assert!(under(longest(&code)).unwrap().codewords().eq(code.codewords()));
    assert!(matches!(under(longest(&code) - 1), Err(Error::Options { .. })));
}

#[test]
fn a_lone_symbol_needs_the_cheapest_letter() {
    let code = optimal(&alphabet("costs:5,3"), &[7]);
    assert_eq!(least_cap(&code), 3);
    assert_eq!(capped(&code, &[7], 3, 5).cost(), 21.into());
}
