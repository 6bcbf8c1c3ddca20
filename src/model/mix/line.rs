//! The model for lines that each stand alone.

use super::{bytes::ByteModel, hash::hash, profile::Profile};
use crate::{kernel::Cpu, model::sample::Sample};

/// So much of a sample is learnt.
const LEARNT_BYTES: usize = 2 << 20;

/// Predicts the decisions that make up a line. Every line finds it as it was primed.
pub(crate) struct LineModel(ByteModel);

impl LineModel {
    /// Primed with the built-in English.
    pub fn english() -> Self {
        let text = include_bytes!("english.txt");
        let mut model = ByteModel::new(Cpu::detect(), Profile::Sentences, true, 23, text.len());
        let lines = shuffled(text);
        let total = lines.len();
        for (number, line) in lines.into_iter().enumerate() {
            let mut line = line.to_vec();
            match number % 8 {
                0 | 1 => line.make_ascii_uppercase(),
                2 => line.make_ascii_lowercase(),
                _ => {}
            }
            if matches!(number % 16, 0 | 2 | 8 | 1) && line.ends_with(b".\n") {
                line.remove(line.len() - 2);
            }
            if total - number > 1000 {
                model.count(&line)
            } else {
                model.learn(&line)
            };
        }
        model.mark();
        Self(model)
    }

    /// Primed with a sample.
    pub fn primed(sample: &Sample) -> Self {
        let text = sample.bytes();
        let mut model =
            ByteModel::new(Cpu::detect(), Profile::Lines, true, 24, text.len().min(LEARNT_BYTES));
        shuffled(text).into_iter().for_each(|line| model.learn(line));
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

/// The lines to learn, each with its line feed. In their own order they would teach the model to
/// lean on the line before, which a message does not have.
fn shuffled(text: &[u8]) -> Vec<&[u8]> {
    let thinning = text.len().div_ceil(LEARNT_BYTES) as u64;
    let lines = text.split_inclusive(|&byte| byte == b'\n').enumerate();
    let mut lines: Vec<_> = lines
        .map(|(number, line)| (hash!(number), line))
        .filter(|line| line.0 % thinning == 0)
        .collect();
    lines.sort_by_key(|line| line.0);
    let mut room = LEARNT_BYTES;
    lines
        .into_iter()
        .map(|line| line.1)
        .filter(|line| room.checked_sub(line.len()).map(|left| room = left).is_some())
        .collect()
}
