//! What a model learns before its data: a text that is built in, or a sample.

use super::hash::hash;

/// So much of a text is learnt for lines.
const MAX_LESSON_BYTES: usize = 2 << 20;

/// Short lines of a language, each with a line feed. They are part of the format, and never change.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum BuiltInText {
    /// Model-written.
    English,
}

impl BuiltInText {
    /// In the order of their numbers in a header. A new one goes last.
    pub const ALL: [Self; 1] = [Self::English];

    pub fn text(self) -> &'static [u8] {
        match self {
            Self::English => include_bytes!("english.txt"),
        }
    }

    /// Its lines as messages come: some in capitals or small letters, and then often with no stop.
    pub fn lesson(self) -> Vec<u8> {
        let mut lesson = Vec::with_capacity(self.text().len());
        for (number, line) in shuffled(self.text()).into_iter().enumerate() {
            let recase = match number % 8 {
                0 | 4 => u8::to_ascii_uppercase,
                1 => u8::to_ascii_lowercase,
                _ => {
                    lesson.extend(line);
                    continue;
                }
            };
            lesson.extend(line.iter().map(recase));
            if number % 3 > 0 && lesson.ends_with(b".\n") {
                lesson.remove(lesson.len() - 2);
            }
        }
        lesson
    }
}

/// The lines of a sample as they are learnt, ending with a line feed.
pub(super) fn lesson_from(sample: &[u8]) -> Vec<u8> {
    let mut lesson: Vec<_> =
        shuffled(sample).into_iter().flatten().copied().take(MAX_LESSON_BYTES).collect();
    lesson.pop();
    lesson.push(b'\n');
    lesson
}

/// Enough lines for a lesson, each with its line feed, by the hashes of their numbers. In their own
/// order they would teach the model to lean on the line before, which a message does not have.
fn shuffled(text: &[u8]) -> Vec<&[u8]> {
    let lines = || {
        let lines = text.split_inclusive(|&byte| byte == b'\n');
        lines.zip(0..).map(|(line, number)| (hash([number]), line))
    };
    // Lines that would come too late are never listed, since a sample can have millions.
    let (batch, mut sizes) = (|key: u64| (key >> 56) as usize, [0; 256]);
    lines().for_each(|(key, line)| sizes[batch(key)] += line.len());
    let mut total = 0;
    let last_batch = sizes.iter().position(|size| {
        total += size;
        total >= MAX_LESSON_BYTES
    });
    let mut kept: Vec<_> =
        lines().filter(|line| batch(line.0) <= last_batch.unwrap_or(255)).collect();
    kept.sort_unstable_by_key(|line| line.0);
    kept.into_iter().map(|line| line.1).collect()
}

/// Whether nearly all of a text is letters and spaces, so that built-in English will help.
pub(super) fn is_prose(text: &[u8]) -> bool {
    let plain = text.iter().filter(|&&byte| byte.is_ascii_alphabetic() || byte == b' ').count();
    6 * plain >= 5 * text.len()
}
