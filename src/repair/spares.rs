//! How many spare packets keep the promise of 999 in 1,000.
//!
//! A reader does not need this number, so it is no part of the format.

use super::settings::{Repair, WHOLE};

/// Allowed for: this many gaps, and one more for each so many packets lost. Each spoils a packet
/// more than its length.
const FEW_GAPS: f64 = 3.0;
const PACKETS_IN_A_GAP: f64 = 32.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Spares {
    /// The most that a packet's chance of being beyond mending can be, at the promised noise.
    failure: f64,
    loss: f64,
    is_pool: bool,
}

impl Spares {
    pub fn new(repair: &Repair) -> Self {
        let errors = f64::from(repair.errors) / f64::from(WHOLE);
        let failure =
            if repair.is_pool() { (0.005 + 5.0 * errors).min(0.04 + 0.6 * errors) } else { 0.025 };
        let loss = f64::from(repair.allowed_loss()) / f64::from(WHOLE);
        Self { failure, loss, is_pool: repair.is_pool() }
    }

    /// How many packets to send so that `needed` arrive. A group that is not alone has to be safer,
    /// and may get more than its share of the strands lost.
    pub fn to_send(self, needed: usize, is_alone: bool) -> usize {
        let deviations = if is_alone { 3.3 } else { 5.0 };
        let arrive = |sent: usize| {
            let mut lost = (sent as f64 * self.loss).floor();
            if !self.is_pool && self.loss > 0.0 {
                lost += FEW_GAPS + lost / PACKETS_IN_A_GAP;
            }
            let failed = (sent as f64 - lost).max(0.0) * self.failure;
            let uneven = if self.is_pool && !is_alone { lost * (1.0 - self.loss) } else { 0.0 };
            // The constant stands for the skew of small counts.
            sent as f64 - lost - (failed + deviations * (failed + uneven).sqrt() + 2.0).floor()
        };
        let mut sent = needed;
        loop {
            let short = needed as f64 - arrive(sent);
            if short <= 0.0 {
                return sent;
            }
            sent += short.ceil() as usize;
        }
    }
}
