//! The model for lines that each stand alone.

use super::{
    bytes::{ByteModel, ByteTree, Profile},
    lesson::{BuiltInText, is_prose, lesson_from},
};
use crate::{kernel::Cpu, model::sample::Sample};

/// The weights are learnt on so much, at the end of a lesson. What comes before is only counted,
/// which takes a third of the time.
const LEARNT_OF_BUILT_IN: usize = 24 << 10;
const LEARNT_OF_SAMPLE: usize = 256 << 10;
const BUILT_IN_ROWS: usize = 3 << 16;

/// Predicts the decisions that make up a line. Every line finds it as it was primed.
pub(crate) struct LineModel(ByteModel);

impl LineModel {
    /// Primed with the built-in English.
    pub fn english() -> Self {
        Self::built_in(Cpu::detect(), BuiltInText::English)
    }

    pub(super) fn built_in(cpu: Cpu, text: BuiltInText) -> Self {
        Self::taught(cpu, Profile::Sentences, BUILT_IN_ROWS, &[(text.lesson(), LEARNT_OF_BUILT_IN)])
    }

    /// Primed with a sample, and before that with English if the sample looks like a language.
    pub fn primed(sample: &Sample) -> Self {
        let mut lessons = vec![(lesson_from(sample.bytes()), LEARNT_OF_SAMPLE)];
        if is_prose(&lessons[0].0) {
            lessons.insert(0, (BuiltInText::English.lesson(), LEARNT_OF_BUILT_IN));
        }
        let bytes: usize = lessons.iter().map(|lesson| lesson.0.len()).sum();
        Self::taught(Cpu::detect(), Profile::Lines, (4 * bytes).clamp(1 << 16, 1 << 19), &lessons)
    }

    /// Whether [`Self::primed`] learns the built-in English before this sample.
    pub fn keeps_english(sample: &Sample) -> bool {
        is_prose(&lesson_from(sample.bytes()))
    }

    fn taught(cpu: Cpu, profile: Profile, rows: usize, lessons: &[(Vec<u8>, usize)]) -> Self {
        let bytes = lessons.iter().map(|lesson| lesson.0.len()).sum();
        let mut model = ByteModel::new(cpu, profile, ByteTree::text(), rows, bytes);
        for (lesson, learnt) in lessons {
            let (counted, learnt) = lesson.split_at(lesson.len().saturating_sub(*learnt));
            model.count(counted);
            model.learn(learnt);
        }
        model.mark();
        Self(model)
    }

    /// Reports each decision of a line, its end included, with the probability in 65,536ths that it
    /// is `true`. The line has no line feed.
    pub fn encode(&mut self, line: &[u8], coder: &mut impl FnMut(bool, u16)) {
        for &byte in line.iter().chain(b"\n") {
            self.0.code(byte, &mut |bit, chance| {
                coder(bit, chance);
                bit
            });
        }
        self.0.rewind();
    }

    /// The line whose decisions `coder` gives, unless it gives up or the line outgrows `max_bytes`.
    pub fn decode(
        &mut self,
        max_bytes: usize,
        coder: &mut impl FnMut(u16) -> Option<bool>,
    ) -> Option<Vec<u8>> {
        let (mut line, mut has_given_up) = (Vec::new(), false);
        let is_whole = loop {
            let byte = self.0.code(0, &mut |_, chance| {
                let bit = if has_given_up { None } else { coder(chance) };
                has_given_up = bit.is_none();
                bit == Some(true)
            });
            if has_given_up || byte == b'\n' || line.len() == max_bytes {
                break !has_given_up && byte == b'\n';
            }
            line.push(byte);
        };
        self.0.rewind();
        is_whole.then_some(line)
    }
}
