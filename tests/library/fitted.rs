//! Tables that are fitted to the parts of a file.

use fastrand::Rng;
use ulcz::{DecoderOptions, Effort, Format, Options, Symbols, Tables};

use crate::data::{GREETING, LOG, alphabet, noise, round_trip, skewed};

fn fitted() -> Options {
    Options::new().tables(Tables::Fitted)
}

#[test]
fn tables_start_where_the_contents_change() {
    let parts = [LOG.repeat(10), noise(1, 30_001), vec![0; 50_003], skewed(2, 40_000)];
    let (file, report) = round_trip(&parts.concat(), &alphabet("telegraph"), fitted());
    let tables = report.tables.as_ref().unwrap();
    assert_eq!(tables.len(), parts.len());
    let mut start = 0;
    for (table, part) in tables.iter().zip(&parts) {
        assert!(table.start.abs_diff(start) < 64, "{} for {start}", table.start);
        start += part.len() as u64;
    }
    let cost: u128 = tables.iter().map(|table| table.cost.to_u128().unwrap()).sum();
    assert_eq!((tables[3].end, Some(cost)), (start, report.cost.to_u128()));
    assert_eq!(report.optimal, tables.iter().all(|table| table.optimal));
    assert_eq!(ulcz::inspect(&file[..], &DecoderOptions::new()).unwrap(), report);
}

#[test]
fn fitted_tables_are_never_dearer_than_one() {
    let mut rng = Rng::with_seed(3);
    let mut wins = 0;
    for case in 0..60 {
        let mut data = Vec::new();
        for _ in 0..rng.usize(1..5) {
            let (len, seed) = (rng.usize(..1 << (4 + case % 12)), rng.u64(..));
            data.extend(match rng.usize(..4) {
                0 => noise(seed, len),
                1 => skewed(seed, len),
                2 => GREETING.repeat(len / GREETING.len()),
                _ => LOG.iter().copied().cycle().take(len).collect(),
            });
        }
        let alphabet = alphabet(["telegraph", "rll:2,7", "one-ended", "json", "morse"][case % 5]);
        let options = Options::new().symbols(Symbols::ALL[case % 2]).format(Format::Letters);
        let options = options.effort(Effort::new(2).unwrap());
        let one = round_trip(&data, &alphabet, options.clone()).1.total_cost;
        let several = round_trip(&data, &alphabet, options.tables(Tables::Fitted)).1.total_cost;
        assert!(several <= one, "case {case}: {several} against {one}");
        wins += usize::from(several < one);
    }
    assert!(wins >= 10, "{wins}");
}

#[test]
fn a_table_that_fitted_ones_displaced_is_sent_again() {
    let text = LOG.repeat((16 << 20) / LOG.len() + 1);
    let mut data = [&text[..16 << 20], &text[..1 << 20]].concat();
    // The same counts in another order, so that the first section's one table suits the second.
    data[..1 << 20].sort_unstable();
    let (_, report) = round_trip(&data, &alphabet("telegraph"), fitted());
    assert_eq!(report.tables.unwrap().last().unwrap().start, 16 << 20);
    assert!(report.total_cost < ulcz::compress(&data, &Options::new()).unwrap().1.total_cost);
}

#[test]
fn the_estimate_of_the_saving_is_near_the_truth() {
    let mixed = [LOG.repeat(400), noise(1, 500_000), skewed(2, 700_000)].concat();
    for data in [mixed, LOG.repeat(400)] {
        let (_, one) = ulcz::compress(&data, &Options::new().estimate_fitting(true)).unwrap();
        let (_, several) = ulcz::compress(&data, &fitted()).unwrap();
        let saved = 1.0 - several.total_cost.to_f64() / one.total_cost.to_f64();
        assert!((one.fitting_saves.unwrap() - saved).abs() <= 0.2 * saved, "{one:?}, {saved}");
    }
}
