//! How long the builders take, and how close they come.
//!
//! `cargo bench --bench builders -- FILE...` also searches for codes for the files' bytes.

mod common;

use std::{error::Error, fs, hint::black_box, time::Instant};

use common::race;
use ulcz::{Alphabet, Builder, Code, Decimal, Effort};

const ALPHABETS: [&str; 9] = [
    "telegraph",
    "rll:2,7",
    "costs:3,5,7",
    "costs:1,1.41421356",
    "costs:1,3.14159",
    "costs:560,1690",
    "costs:1120,2250",
    "costs:0.37,1.13,2.71",
    "costs:1,1000",
];

fn main() -> Result<(), Box<dyn Error>> {
    let paths = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let files: Result<Vec<_>, _> = paths.map(|path| fs::read(path).map(histogram)).collect();
    many_symbols()?;
    match &files?[..] {
        [] => Ok(()),
        histograms => Ok(searches(histograms)?),
    }
}

fn histogram(data: Vec<u8>) -> Vec<u64> {
    let mut counts = vec![0; 256];
    data.into_iter().for_each(|byte| counts[usize::from(byte)] += 1);
    counts.retain(|&count| count > 0);
    counts
}

/// In percent.
fn excess(cost: Decimal, over: Decimal) -> f64 {
    100.0 * (cost.to_f64() / over.to_f64() - 1.0)
}

fn median_and_most(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    (values[values.len() / 2], values[values.len() - 1])
}

fn searches(histograms: &[Vec<u64>]) -> ulcz::Result<()> {
    println!(
        "\n| Alphabet | Proved | Largest gap | Median, ms | Slowest | Effort 0, ms | Dearer by |"
    );
    for description in ALPHABETS {
        let alphabet: Alphabet = description.parse()?;
        let build_all = |effort| -> ulcz::Result<Vec<_>> {
            let timed = |weights: &Vec<u64>| {
                let start = Instant::now();
                let code = Code::build_with_effort(&alphabet, weights, Builder::Optimal, effort)?;
                Ok((code, 1e3 * start.elapsed().as_secs_f64()))
            };
            histograms.iter().map(timed).collect()
        };
        let (usual, quick) = (build_all(Effort::default())?, build_all(Effort::new(0)?)?);

        let proved = usual.iter().filter(|(code, _)| code.is_optimal()).count();
        let gaps = usual.iter().map(|(code, _)| excess(code.cost(), code.lower_bound()));
        let losses = quick.iter().zip(&usual).map(|(a, b)| excess(a.0.cost(), b.0.cost()));
        let (gap, loss) = (median_and_most(gaps).1, median_and_most(losses).0);
        let [(median, slowest), (quick, _)] =
            [&usual, &quick].map(|runs| median_and_most(runs.iter().map(|run| run.1)));
        println!(
            "| `{alphabet}` | {proved} | {gap:.4}% | {median:.1} | {slowest:.0} | {quick:.1} | {loss:.3}% |"
        );
    }
    Ok(())
}

/// Shuffled, so that sorting is paid for.
fn zipf(count: u64) -> Vec<u64> {
    let mut weights: Vec<_> = (1..=count).map(|rank| 1_000_000_000 / rank).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut weights);
    weights
}

fn many_symbols() -> ulcz::Result<()> {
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
    let gap = excess(code.cost(), code.lower_bound());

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
