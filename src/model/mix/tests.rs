//! What cannot be seen from outside: that every processor makes the predictions of the format.

use super::{
    bitmap::BitmapModel,
    bytes::{ByteModel, ByteTree, Profile},
    lesson::{BuiltInText, lesson_from},
    line::LineModel,
    predict::Coder,
    vector::{Vector, dot, nudge},
};
use crate::{Sample, kernel::Cpu};

fn on_both<T: PartialEq>(work: impl Fn(Cpu) -> T) -> bool {
    work(Cpu::PORTABLE) == work(Cpu::detect())
}

fn decisions(model: &mut LineModel, line: &[u8]) -> Vec<(bool, u16)> {
    let mut decisions = Vec::new();
    model.encode(line, &mut |bit, chance| decisions.push((bit, chance)));
    decisions
}

fn chances(data: &[u8], mut code: impl FnMut(u8, Coder<'_>) -> u8) -> Vec<u16> {
    let mut chances = Vec::new();
    for &byte in data {
        let coded = code(byte, &mut |bit, chance| {
            chances.push(chance);
            bit
        });
        assert_eq!(coded, byte);
    }
    chances
}

fn sum(chances: impl IntoIterator<Item = u16>) -> u32 {
    chances.into_iter().map(u32::from).sum()
}

#[test]
fn the_built_in_english_never_changes() {
    let summary = |text: &[u8]| (text.len(), crc32fast::hash(text));
    assert_eq!(summary(BuiltInText::English.text()), (185_876, 0x374A_9688));
    assert_eq!(summary(&BuiltInText::English.lesson()), (185_078, 0x41DC_A735));
}

#[test]
fn the_figures_of_the_format_page_hold() {
    let (cpu, data) = (Cpu::detect(), b"abracadabra");
    for (profile, tree, expected) in [
        (Profile::Text, ByteTree::text(), 1_986_294),
        (Profile::Text, ByteTree::plain(), 2_638_947),
        (Profile::Binary, ByteTree::plain(), 2_593_951),
        (Profile::Records(7), ByteTree::plain(), 2_606_821),
    ] {
        let mut model = ByteModel::new(cpu, profile, tree, 1024, 0);
        assert_eq!(sum(chances(data, |byte, coder| model.code(byte, coder))), expected);
    }
    let mut model = BitmapModel::new(cpu, 2, 1024, 0);
    assert_eq!(sum(chances(data, |byte, coder| model.code(byte, coder))), 2_855_554);

    let primed = LineModel::primed(&Sample::parse(b"wind 5\nwind 7\n").unwrap());
    for (mut model, line, expected) in
        [(LineModel::english(), b"Hi", 464_557), (primed, b"wi", 630_352)]
    {
        assert_eq!(sum(decisions(&mut model, line).iter().map(|it| it.1)), expected);
    }
}

#[test]
fn vector_loops_agree_with_plain_ones_even_at_the_extremes() {
    let mut dice = fastrand::Rng::with_seed(1);
    let mut number = || [i16::MIN, i16::MAX, -1, 0, dice.i16(..), dice.i16(..)][dice.usize(..6)];
    for _ in 0..2000 {
        let [weights, inputs]: [[Vector; 3]; 2] =
            [(); 2].map(|()| [(); 3].map(|()| [(); 16].map(|()| number())));
        let step = number();
        assert!(on_both(|cpu| {
            let mut nudged = weights;
            nudge(cpu, &mut nudged, &inputs, step);
            (dot(cpu, &weights, &inputs), nudged)
        }));
    }
}

#[test]
fn every_profile_predicts_alike_on_both_paths() {
    let mut dice = fastrand::Rng::with_seed(2);
    let mut data = BuiltInText::English.text()[..3000].to_vec();
    data.extend((0..3000).map(|_| [0, 0, 0, 255, dice.u8(..)][dice.usize(..5)]));
    use Profile::*;
    for profile in [Sentences, Lines, Text, Binary, Records(7)] {
        for tree in [ByteTree::text(), ByteTree::plain()] {
            let run = |cpu| {
                let mut model = ByteModel::new(cpu, profile, tree, 1024, 0);
                chances(&data, |byte, coder| model.code(byte, coder))
            };
            assert!(on_both(run), "{profile:?}");
        }
    }
    assert!(on_both(|cpu| {
        let mut model = BitmapModel::new(cpu, 7, 1024, 0);
        chances(&data, |byte, coder| model.code(byte, coder))
    }));
}

#[test]
fn a_line_finds_the_model_as_it_was_primed() {
    let (mut model, line) = (LineModel::english(), b"Meet me at the north gate at 7.");
    let first = decisions(&mut model, line);
    assert_eq!(
        first,
        decisions(&mut LineModel::built_in(Cpu::PORTABLE, BuiltInText::English), line)
    );

    let mut dice = fastrand::Rng::with_seed(3);
    decisions(&mut model, &Vec::from_iter((0..20_000).map(|_| dice.u8(11..))));
    let replay = |model: &mut LineModel, max_bytes, decisions: &[(bool, u16)]| {
        let mut decisions = decisions.iter();
        model.decode(max_bytes, &mut |chance| {
            decisions.next().inspect(|it| assert_eq!(it.1, chance)).map(|it| it.0)
        })
    };
    assert_eq!(replay(&mut model, line.len() - 1, &first), None);
    assert_eq!(replay(&mut model, line.len(), &first[..first.len() - 1]), None);
    assert_eq!(replay(&mut model, line.len(), &first).unwrap(), line);
}

#[test]
fn a_lesson_is_drawn_from_the_whole_of_a_large_sample() {
    let sample = [b"first half\n".repeat(300_000), b"other half\n".repeat(300_000)].concat();
    let lesson = lesson_from(&sample);
    assert_eq!((lesson.len(), lesson.last()), (2 << 20, Some(&b'\n')));
    let firsts = lesson.chunks(11).filter(|line| line == b"first half\n").count();
    assert!((0.49..0.51).contains(&(11.0 * firsts as f64 / lesson.len() as f64)));
}
