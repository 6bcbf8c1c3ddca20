//! The figures that `docs/format-mix.md` gives to check a decoder by.

use super::data::ENGLISH;
use crate::message::Source;
use crate::mix::arithmetic::{hash, squash, stretch};
use crate::mix::block::{Kind, Lesson, Settings};
use crate::mix::model::Model;
use crate::mix::tally::{TALLIES, Tally};
use crate::mix::{PRIMER, lines};

/// The decisions of a text, as digits, and the probability that the model gave for each.
fn trace(model: &mut dyn Model, text: &[u8]) -> (String, Vec<i32>) {
    let (mut digits, mut probabilities) = (String::new(), Vec::new());
    for &byte in text {
        let mut decisions = model.decisions(byte).into_iter();
        let coded = model.code(&mut |probability| {
            let y = decisions.next().unwrap();
            digits.push(if y { '1' } else { '0' });
            probabilities.push(probability);
            y
        });
        assert_eq!(coded, byte);
    }
    (digits, probabilities)
}

#[test]
fn arithmetic_and_tallies() {
    assert_eq!(hash(&[1, 2]), 0xB189_2E87_38D8_2CF0);
    assert_eq!([stretch(1000), squash(-1000), squash(4095)], [-1540, 4098, 65_535]);
    assert_eq!(TALLIES.len(), 249);
    for (number, counts, last) in [(5, [1, 1], false), (100, [8, 1], true), (248, [0, 48], false)] {
        assert_eq!(TALLIES[number].tally, Tally { counts, last });
    }
}

#[test]
fn the_primer_and_the_english_lesson() {
    assert_eq!((PRIMER.len(), crc32fast::hash(PRIMER)), (185_876, 0x374A_9688));
    let lesson = lines::english_lesson();
    assert_eq!((lesson.len(), crc32fast::hash(&lesson)), (185_078, 0x41DC_A735));
}

#[test]
fn a_body_that_must_end_as_it_does() {
    let kind = Kind::Text { text_tree: true };
    let decode = |body| Settings { kind, lesson: Lesson::None, roomy: false }.decode(body, 11);
    assert_eq!(decode(b"\xe8\x31\xbb\x64\x74\x98").unwrap(), b"abracadabra");
    assert!(decode(b"\xe8\x31\xbb\x64\x74\x98\x00").is_err());
}

#[test]
fn a_new_model_of_each_kind() {
    for (kind, decisions, last_three, sum) in [
        (Kind::Text { text_tree: true }, 63, [11_824, 54_228, 5950], 1_986_294),
        (Kind::Text { text_tree: false }, 88, [9292, 13_051, 57_877], 2_638_947),
        (Kind::Binary { calls: false }, 88, [10_284, 10_473, 59_929], 2_593_951),
        (Kind::Records { width: 7 }, 88, [8562, 13_921, 59_256], 2_606_821),
        (Kind::Bitmap { width: 2 }, 89, [17_429, 23_369, 45_728], 2_855_554),
    ] {
        let (_, p) = trace(&mut *kind.model(1024), b"abracadabra");
        assert_eq!((p.len(), p.last_chunk(), p.iter().sum()), (decisions, Some(&last_three), sum));
    }
}

#[test]
fn a_message_in_english() {
    let Source::English(model) = &*ENGLISH else { unreachable!() };
    let (decisions, p) = trace(&mut model.clone(), b"Hi\n");
    assert_eq!(decisions, "110001001100011000");
    assert_eq!(p[..6], [37_090, 32_148, 35_070, 5231, 12_467, 52_987]);
    assert_eq!(p.iter().sum::<i32>(), 464_557);
}

#[test]
fn a_message_by_a_sample() {
    let (decisions, p) = trace(&mut lines::primed_with_sample(b"wind 5\nwind 7\n"), b"wi\n");
    assert_eq!(decisions, "111010001100011000");
    assert_eq!(p[..6], [63_729, 64_435, 64_492, 1003, 64_592, 6642]);
    assert_eq!(p.iter().sum::<i32>(), 630_352);
}
