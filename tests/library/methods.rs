//! Round trips, reports, and what each method promises.

use std::io::{Read, Write};

use fastrand::Rng;
use ulcz::{
    Builder, Code, Decoder, DecoderOptions, Encoder, Error, Format, Method, Options, Symbols,
};

use crate::data::{
    GREETING, LOG, MESSAGE, all_alphabets, alphabet, fibonacci, noise, round_trip, send, skewed,
};

#[test]
fn every_method_round_trips_in_both_formats_with_one_report() {
    let invalid = [GREETING, b"\xff\xc3(\xed\xa0\x80\0\xf0\x9f"].concat();
    let inputs = [&[][..], b"a", &[0; 300], LOG, &invalid, &noise(1, 3000)];
    for alphabet in all_alphabets() {
        // A model's bytes are the same over every alphabet, and the mixing model is slow.
        let is_tried = |method: &&Method| {
            !matches!(method, Method::Mix | Method::Best)
                || ["telegraph", "dna:3", "balanced"].contains(&alphabet.name())
        };
        let methods = Method::ALL.iter().filter(is_tried);
        for (data, &method) in
            inputs.iter().flat_map(|data| methods.clone().map(move |m| (data, m)))
        {
            let symbols = if data.len() % 2 == 0 || *data == invalid {
                Symbols::Utf8
            } else {
                Symbols::Bytes
            };
            let options = Options::new().method(method).symbols(symbols).list_table(true);
            let (file, report) = round_trip(data, &alphabet, options.clone());
            assert_eq!(round_trip(data, &alphabet, options.format(Format::Letters)).1, report);
            assert_eq!(
                ulcz::inspect(&file[..], &DecoderOptions::new().list_table(true)).unwrap(),
                report
            );
        }
    }
}

#[test]
fn the_stored_code_costs_what_its_builder_found() {
    let mut rng = Rng::with_seed(2);
    for alphabet in all_alphabets() {
        let builders =
            if alphabet.letter_count().is_some() { Builder::ALL } else { &Builder::ALL[..2] };
        for &builder in builders {
            let counts: Vec<_> =
                (0..rng.usize(2..=256)).map(|_| (rng.f64() * 7.0).exp() as u64).collect();
            let mut data: Vec<u8> =
                (0..=255).zip(&counts).flat_map(|(byte, &n)| vec![byte; n as usize]).collect();
            rng.shuffle(&mut data);
            let (_, report) =
                round_trip(&data, &alphabet, Options::new().builder(builder).list_table(true));
            let code = Code::build(&alphabet, &counts, builder).unwrap();
            assert_eq!(
                (report.cost, report.lower_bound),
                (code.cost(), code.lower_bound()),
                "{alphabet} {builder}"
            );
            let shares: f64 = report.table.unwrap().iter().map(|row| row.share.unwrap()).sum();
            assert!((shares - 1.0).abs() < 1e-9);
        }
    }
}

#[test]
fn one_symbol_costs_nothing() {
    let (file, report) = round_trip(&[7; 100_000], &alphabet("telegraph"), Options::new());
    assert!(report.cost == 0.into() && report.optimal && file.len() < 50);
}

#[test]
fn words_may_be_far_longer_than_a_machine_word() {
    let every_byte: Vec<u8> = (0..=255).cycle().take(256 * 300).collect();
    for format in [Format::Ulc, Format::Letters] {
        let options = Options::new().builder(Builder::GolinLi).format(format).list_table(true);
        let (_, report) = round_trip(&every_byte, &alphabet("costs:1,5000"), options);
        assert!(
            report
                .table
                .unwrap()
                .iter()
                .any(|row| row.codeword.as_ref().unwrap().letters.len() > 200)
        );
    }
}

#[test]
fn equal_counts_and_fibonacci_counts_round_trip() {
    let steep: Vec<u8> =
        (0..).zip(fibonacci(30)).flat_map(|(byte, count)| vec![byte; count as usize]).collect();
    let flat: Vec<u8> = (0..=255).cycle().take(256 * 100).collect();
    for description in ["binary", "telegraph", "rll:2,7", "one-ended"] {
        assert!(round_trip(&steep, &alphabet(description), Options::new()).1.optimal);
        assert!(round_trip(&flat, &alphabet(description), Options::new()).1.optimal);
    }
}

#[test]
fn a_hundred_thousand_different_characters_round_trip() {
    let text: String =
        ('\u{4E00}'..).take(100_000).chain(('a'..='z').cycle().take(50_000)).collect();
    for (description, method) in
        [("one-ended", Method::Prefix), ("costs:1,3.14159", Method::Prefix), ("json", Method::Ans)]
    {
        let options = Options::new().symbols(Symbols::Utf8).method(method);
        assert_eq!(
            round_trip(text.as_bytes(), &alphabet(description), options).1.distinct_symbols,
            100_026
        );
    }
}

#[test]
fn the_table_for_english_takes_about_sixty_bytes() {
    let (_, report) = round_trip(LOG, &alphabet("telegraph"), Options::new());
    assert!(report.overhead_cost.to_f64() * report.capacity / 8.0 < 66.0);
}

#[test]
fn raw_is_at_capacity_on_any_data() {
    for alphabet in all_alphabets().filter(|alphabet| alphabet.name() != "balanced") {
        for data in [noise(3, 50_000), vec![0; 50_000]] {
            let ratio = send(&data, &alphabet, Method::Raw).1.total_cost.to_f64()
                * alphabet.capacity()
                / 400_000.0;
            assert!((1.0..1.001).contains(&ratio), "{alphabet}: {ratio}");
        }
    }
}

#[test]
fn raw_adds_at_most_eight_bytes_to_a_short_message() {
    for alphabet in all_alphabets().filter(|alphabet| alphabet.name() != "balanced") {
        for len in 0..128 {
            let (_, report) = send(&noise(len as u64, len), &alphabet, Method::Raw);
            assert!(
                report.total_cost.to_f64() * alphabet.capacity() <= 8.0 * (len + 8) as f64,
                "{alphabet}, {len}"
            );
        }
    }
}

#[test]
fn ans_reaches_the_entropy_where_a_prefix_code_cannot() {
    let (data, telegraph) = (skewed(4, 1_000_000), alphabet("telegraph"));
    let excess = |method| {
        let report = send(&data, &telegraph, method).1;
        report.total_cost.to_f64() / report.entropy_bound
    };
    assert!(excess(Method::Ans) < 1.002 && excess(Method::Prefix) > 1.2);
}

#[test]
fn best_is_never_dearer_than_any_method() {
    for (data, winner) in [
        (LOG.to_vec(), Method::Mix),
        (noise(5, 999), Method::Raw),
        (noise(6, 3000).repeat(9), Method::Mix),
        (skewed(7, 30_000), Method::Ans),
        (MESSAGE[..3].to_vec(), Method::Raw),
    ] {
        let report = |method| send(&data, &alphabet("morse"), method).1;
        let best = report(Method::Best);
        assert_eq!(best.method, winner);
        assert_eq!(best.note.is_some(), winner == Method::Mix);
        assert!(
            Method::ALL
                .iter()
                .all(|&method| best.total_cost.to_f64() <= report(method).total_cost.to_f64())
        );
    }
}

/// Passes a few bytes at a time, and is interrupted now and then.
struct Trickle<T>(T, Rng);

impl<R: Read> Read for Trickle<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        match self.1.usize(..5).min(buffer.len()) {
            0 => Err(std::io::ErrorKind::Interrupted.into()),
            len => self.0.read(&mut buffer[..len]),
        }
    }
}

#[test]
fn input_may_arrive_in_any_pieces() {
    for format in [Format::Ulc, Format::Letters] {
        let options = Options::new().format(format).symbols(Symbols::Utf8);
        let mut encoder = Encoder::new(Vec::new(), &options).unwrap();
        GREETING
            .chunks(3)
            .for_each(|piece| encoder.write_all(piece).and_then(|()| encoder.flush()).unwrap());
        let (sent, _) = encoder.finish().unwrap();
        assert_eq!(sent, ulcz::compress(GREETING, &options).unwrap().0);

        let (reading, mut back) =
            (DecoderOptions::new().alphabet(alphabet("telegraph")), Vec::new());
        Decoder::new(Trickle(&sent[..], Rng::with_seed(8)), &reading)
            .unwrap()
            .read_to_end(&mut back)
            .unwrap();
        assert_eq!(back, GREETING);
    }
}

#[test]
fn a_failing_writer_is_reported() {
    let mut room = [0; 100];
    let error = Encoder::new(&mut room[..], &Options::new()).unwrap().finish_with(LOG).unwrap_err();
    assert!(matches!(error, Error::Io(error) if error.kind() == std::io::ErrorKind::WriteZero));
}

#[test]
fn contradictory_options_are_refused() {
    let infinite = Options::new().alphabet(alphabet("one-ended"));
    for options in [Options::new().format(Format::Fasta), infinite.builder(Builder::Mehlhorn)] {
        assert!(matches!(Encoder::new(Vec::new(), &options), Err(Error::Options { .. })));
    }
}

#[test]
fn encoders_and_decoders_can_move_between_threads() {
    let encoder = Encoder::new(Vec::new(), &Options::new().threads(2)).unwrap();
    let (file, _) = std::thread::spawn(move || encoder.finish_with(LOG)).join().unwrap().unwrap();
    let decoder =
        Decoder::new(std::io::Cursor::new(file), &DecoderOptions::new().threads(2)).unwrap();
    let text =
        std::thread::spawn(move || std::io::read_to_string(decoder)).join().unwrap().unwrap();
    assert_eq!(text.as_bytes(), LOG);
}
