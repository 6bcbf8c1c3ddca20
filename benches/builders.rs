//! How long the builders take on very many symbols, and how close they come.

mod common;

use std::hint::black_box;

use common::race;
use ulcz::{Alphabet, Builder, Code};

/// Shuffled, so that sorting is paid for.
fn zipf(count: u64) -> Vec<u64> {
    let mut weights: Vec<_> = (1..=count).map(|rank| 1_000_000_000 / rank).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut weights);
    weights
}

fn main() -> ulcz::Result<()> {
    let alphabet: Alphabet = "costs:1,2,3,4".parse()?;
    let (some, many) = (zipf(100_000), zipf(1_000_000));
    let time = |weights: &[u64], builder| drop(black_box(Code::build(&alphabet, weights, builder)));
    let [paper, optimal, paper_on_many] = race(
        15,
        [&mut || time(&some, Builder::GolinLi), &mut || time(&some, Builder::Optimal), &mut || {
            time(&many, Builder::GolinLi)
        }],
    );
    let code = Code::build(&alphabet, &some, Builder::Optimal)?;
    let gap = 100.0 * (code.cost().to_f64() / code.lower_bound().to_f64() - 1.0);

    println!("Zipf weights over {alphabet}");
    for (what, seconds) in [
        ("golin-li,   100,000", paper),
        ("golin-li, 1,000,000", paper_on_many),
        ("optimal,    100,000", optimal),
    ] {
        println!("{what}  {:>6.1} ms  {:>5.1} times the first", 1e3 * seconds, seconds / paper);
    }
    println!("optimal lies {gap:.6}% above its lower bound");
    Ok(())
}
