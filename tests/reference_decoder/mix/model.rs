//! What the byte model and the bitmap model have in common.

use super::predictor::Decide;

pub trait Model {
    /// Turns decisions into the next byte, and learns from them.
    fn code(&mut self, decide: Decide) -> u8;

    /// The decisions that would give this byte next.
    fn decisions(&self, byte: u8) -> Vec<bool>;

    /// Takes a lesson, of which the last `learnt` bytes are learnt.
    fn prime(&mut self, lesson: &[u8], learnt: usize) {
        let (earlier, last) = split_last(lesson, learnt);
        self.count(earlier);
        for &byte in last {
            let mut decisions = self.decisions(byte).into_iter();
            self.code(&mut |_| decisions.next().unwrap());
        }
    }

    fn count(&mut self, bytes: &[u8]);

    fn skim(&mut self, bytes: &[u8]);
}

/// Cuts off the last `n` bytes, or all if there are fewer.
pub fn split_last(bytes: &[u8], n: usize) -> (&[u8], &[u8]) {
    bytes.split_at(bytes.len().saturating_sub(n))
}
