//! Input of several runs, blocks and sections.

use std::io::Write;

use ulcz::{DecoderOptions, Encoder, Format, Method, Options, Symbols};

use crate::data::{GREETING, LOG, alphabet, noise, round_trip, skewed};

const RUN: usize = 1 << 14;
const BLOCK: usize = 1 << 19;
const SECTION: usize = 1 << 24;

fn cycled(bytes: &[u8], len: usize) -> Vec<u8> {
    let mut data = bytes.repeat(len.div_ceil(bytes.len()));
    data.truncate(len);
    data
}

#[test]
fn sizes_on_each_side_of_a_run_or_block_round_trip() {
    for len in [RUN, 5 * RUN, BLOCK, 2 * BLOCK].into_iter().flat_map(|edge| edge - 1..=edge + 1) {
        for format in [Format::Ulc, Format::Letters] {
            let options = Options::new().format(format);
            round_trip(&cycled(LOG, len), &alphabet("one-ended"), options.clone());
            round_trip(
                &cycled(GREETING, len),
                &alphabet("dna:2"),
                options.clone().symbols(Symbols::Utf8),
            );
            round_trip(&cycled(LOG, len), &alphabet("json"), options.method(Method::Raw));
        }
    }
}

#[test]
fn one_table_serves_up_to_a_section() {
    for len in SECTION - 1..=SECTION + 1 {
        let (_, report) =
            round_trip(&cycled(LOG, len), &alphabet("telegraph"), Options::new().list_table(true));
        assert_eq!(report.table.unwrap().last().unwrap().section, u64::from(len > SECTION));
        assert!(report.optimal);
    }
}

#[test]
fn a_character_across_a_section_boundary_stays_one_symbol() {
    for (lead, method) in [(1, Method::Prefix), (2, Method::Raw), (3, Method::Ans)] {
        let text = "x".repeat(lead) + &"🌊é🌊é🌊".repeat(SECTION / 16 + 9);
        let options = Options::new().symbols(Symbols::Utf8).method(method).threads(2);
        let (file, report) = round_trip(text.as_bytes(), &alphabet("binary"), options);
        assert_eq!((report.symbols, report.distinct_symbols), (text.chars().count() as u64, 3));
        assert_eq!(ulcz::inspect(&file[..], &DecoderOptions::new()).unwrap(), report);
    }
}

#[test]
fn a_table_is_kept_while_it_stays_good() {
    let data = [cycled(LOG, 2 * SECTION), skewed(1, SECTION / 4)].concat();
    let (file, report) =
        round_trip(&data, &alphabet("rll:2,7"), Options::new().list_table(true).threads(2));
    assert_eq!(ulcz::inspect(&file[..], &DecoderOptions::new().list_table(true)).unwrap(), report);
    assert!(
        report
            .bounds
            .iter()
            .filter_map(|bound| bound.1)
            .all(|bound| report.normalized_redundancy <= bound)
    );

    // A table costs more than a block's other framing, so the second section shows that it has none.
    let overhead =
        |len| ulcz::compress(&data[..len], &Options::new()).unwrap().1.overhead_cost.to_f64();
    let table = overhead(LOG.len()) - 100.0;
    assert!(overhead(2 * SECTION) < 2.0 * overhead(SECTION) - 0.8 * table);
    let rows = report.table.unwrap();
    assert_eq!(rows.iter().filter(|row| row.section == 2).count(), 5);
}

#[test]
fn output_depends_on_neither_threads_nor_pieces() {
    let data = [cycled(GREETING, SECTION + 1000), noise(2, BLOCK)].concat();
    for options in [
        Options::new(),
        Options::new().symbols(Symbols::Utf8).alphabet(alphabet("dna:3")).format(Format::Fasta),
    ] {
        let expected = ulcz::compress(&data, &options).unwrap();
        for (threads, piece) in [(2, 100_003), (7, SECTION), (0, SECTION + 2)] {
            let mut encoder = Encoder::new(Vec::new(), &options.clone().threads(threads)).unwrap();
            data.chunks(piece).for_each(|piece| encoder.write_all(piece).unwrap());
            assert!(encoder.finish().unwrap() == expected, "{threads} threads");
        }
        let reading = DecoderOptions::new().threads(3).alphabet(alphabet("dna:3"));
        assert!(ulcz::decompress(&expected.0, &reading).unwrap() == data);
    }
}

#[test]
fn the_models_go_on_past_a_section() {
    let data = cycled(b"ab", SECTION + 1);
    for method in [Method::Lzma, Method::Ppmd] {
        let (text, _) = round_trip(
            &data,
            &alphabet("morse"),
            Options::new().method(method).format(Format::Letters),
        );
        assert!(text.len() < 20_000);
    }
}

#[test]
fn letters_too_many_to_hold_are_written_as_they_are_shaped() {
    let options = Options::new().method(Method::Raw).format(Format::Letters);
    let (text, _) = round_trip(&noise(3, 120_000), &alphabet("costs:1,1000"), options);
    assert!(text.len() > 1 << 24);
}
