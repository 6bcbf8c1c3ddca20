//! The model that every message starts from.

use super::PRIMER;
use super::arithmetic::hash;
use super::bytes::ByteModel;
use super::model::Model;
use super::profile::Profile;
use super::tree::TEXT;

const ENGLISH_LEARNT: usize = 24_576;

pub fn primed_with_english() -> ByteModel {
    let mut model = ByteModel::new(Profile::Sentences, &TEXT, 196_608);
    model.prime(&english_lesson(), ENGLISH_LEARNT);
    model
}

pub fn primed_with_sample(sample: &[u8]) -> ByteModel {
    let mut lesson = shuffle(sample).concat();
    lesson.truncate(1 << 21);
    *lesson.last_mut().expect("a sample has a line") = b'\n';
    let k = lesson.iter().filter(|&&c| c.is_ascii_alphabetic() || c == b' ').count();
    let english = if 6 * k >= 5 * lesson.len() { english_lesson() } else { Vec::new() };

    let rows = (4 * (english.len() + lesson.len())).clamp(1 << 16, 1 << 19);
    let mut model = ByteModel::new(Profile::Lines, &TEXT, rows);
    model.prime(&english, ENGLISH_LEARNT);
    model.prime(&lesson, 1 << 18);
    model
}

pub fn english_lesson() -> Vec<u8> {
    let mut lesson = Vec::new();
    for (n, line) in shuffle(PRIMER).into_iter().enumerate() {
        lesson.extend(match n % 8 {
            0 | 4 => line.to_ascii_uppercase(),
            1 => line.to_ascii_lowercase(),
            _ => line.to_vec(),
        });
        if matches!(n % 8, 0 | 1 | 4) && n % 3 != 0 && line.ends_with(b".\n") {
            lesson.remove(lesson.len() - 2);
        }
    }
    lesson
}

fn shuffle(text: &[u8]) -> Vec<&[u8]> {
    let mut lines: Vec<_> = (0..).zip(text.split_inclusive(|&c| c == b'\n')).collect();
    lines.sort_by_key(|&(number, _)| hash(&[number]));
    lines.into_iter().map(|(_, line)| line).collect()
}
