//! Fresh containers and letter streams.

use std::collections::BTreeSet;

use fastrand::Rng;
use ulcz::{Builder, Format, Method, Symbols};

use super::data::{ALPHABETS, assert_decodes_to, compress, decode, options, random_text};
use crate::alphabet::Grammar;
use crate::{Feature, names};

#[test]
fn decodes_fresh_codes_from_every_alphabet_and_builder() {
    let mut rng = Rng::with_seed(1);
    let mut features = BTreeSet::new();
    for &alphabet in ALPHABETS {
        let finite = names::built_in(alphabet).unwrap().grammar == Grammar::Finite;
        for &builder in Builder::ALL {
            if !finite && matches!(builder, Builder::Mehlhorn | Builder::Alphabetic) {
                continue;
            }
            for format in [Format::Ulc, Format::Letters] {
                for symbols in [Symbols::Bytes, Symbols::Utf8] {
                    let length = 1 << rng.usize(..12);
                    let data = random_text(&mut rng, length);
                    let options = options(alphabet).builder(builder).symbols(symbols);
                    let file = compress(&data, options.format(format));
                    let case = format!("{alphabet} {builder:?} {format:?} {symbols:?}");
                    let decoded = decode(&file, alphabet, format);
                    features.extend(assert_decodes_to(decoded, &data, &case).features);
                }
            }
        }
    }
    assert!(features.is_superset(&[Feature::Levels, Feature::List, Feature::Unicode].into()));
}

#[test]
fn decodes_fresh_raw_and_empty_streams_from_every_alphabet() {
    let mut rng = Rng::with_seed(2);
    for &alphabet in ALPHABETS {
        let fasta = alphabet.starts_with("dna").then_some(Format::Fasta);
        for format in [Format::Ulc, Format::Letters].into_iter().chain(fasta) {
            let empty = Method::ALL.iter().map(|&method| (method, 0));
            for (method, length) in empty.chain([(Method::Raw, 300)]) {
                let data: Vec<u8> = (0..length).map(|_| rng.u8(..)).collect();
                let file = compress(&data, options(alphabet).method(method).format(format));
                let case = format!("{alphabet} {method:?} {format:?} {length}");
                assert_decodes_to(decode(&file, alphabet, format), &data, &case);
            }
        }
    }
}

#[test]
fn decodes_fresh_ans_from_every_alphabet() {
    let mut rng = Rng::with_seed(7);
    let mut features = BTreeSet::new();
    for &alphabet in ALPHABETS {
        for format in [Format::Ulc, Format::Letters] {
            for symbols in [Symbols::Bytes, Symbols::Utf8] {
                let length = 1 << rng.usize(..if format == Format::Ulc { 17 } else { 11 });
                let data = random_text(&mut rng, length);
                let options = options(alphabet).method(Method::Ans).symbols(symbols);
                let file = compress(&data, options.format(format));
                let case = format!("{alphabet} {format:?} {symbols:?} {length}");
                let decoded = decode(&file, alphabet, format);
                features.extend(assert_decodes_to(decoded, &data, &case).features);
            }
        }
    }
    assert_eq!(features, [Feature::Ans, Feature::UnicodeAns].into());
}

#[test]
fn reads_the_headers_and_checksums_of_lzma_and_ppmd() {
    let data = random_text(&mut Rng::with_seed(8), 1000);
    for (method, feature) in [(Method::Lzma, Feature::Lzma), (Method::Ppmd, Feature::Ppmd)] {
        for alphabet in ["telegraph", "one-ended", "dna:4"] {
            for format in [Format::Ulc, Format::Letters] {
                let file = compress(&data, options(alphabet).method(method).format(format));
                let decoded = decode(&file, alphabet, format).unwrap();
                assert_eq!((decoded.passed_over, decoded.features), (data.len(), [feature].into()));
            }
        }
    }
}

#[test]
fn decodes_several_blocks_and_runs() {
    let data = random_text(&mut Rng::with_seed(3), 650_000);
    for (alphabet, format) in [("rll:2,7", Format::Ulc), ("dna:3", Format::Fasta)] {
        let file = compress(&data, options(alphabet).format(format));
        let decoded = assert_decodes_to(decode(&file, alphabet, format), &data, alphabet);
        assert!(decoded.blocks > 1);
    }
}

#[test]
fn decodes_joined_containers() {
    let mut rng = Rng::with_seed(4);
    let (mut joined, mut expected) = (Vec::new(), Vec::new());
    for (alphabet, length) in [("morse", 500), ("binary", 0), ("one-ended", 500)] {
        let data = random_text(&mut rng, length);
        joined.extend(compress(&data, options(alphabet)));
        expected.extend(data);
    }
    assert_decodes_to(decode(&joined, "", Format::Ulc), &expected, "joined");
}
