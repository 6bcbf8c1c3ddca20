//! How many spare packets keep the promise of 999 in 1,000.
//!
//! A reader does not need this number, so it is no part of the format. The chances here are bounds
//! on measured ones, which `benches/repair` checks.

use super::erasures::MAX_PACKETS;
use crate::repair::{
    layout::PacketLayout,
    packet::ONE,
    settings::{Repair, WHOLE},
};

/// Each gap in a text spoils a packet more than its length. Allowed for are a few gaps, more in a
/// text that has the length for them, and one more for each so many packets lost.
const FEW_GAPS: f64 = 3.0;
const MORE_GAPS: f64 = 5.0;
const PACKETS_IN_A_GAP: f64 = 8.0;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Spares {
    errors: f64,
    loss: f64,
    medium: Hazards,
}

#[derive(Debug, Clone, Copy)]
enum Hazards {
    Text {
        errors_per_bit: f64,
    },
    Pool {
        bases: f64,
        /// The bits that a strand is worth beyond its bytes.
        room: f64,
        labels: usize,
    },
}

impl Spares {
    pub fn new(layout: &PacketLayout, repair: &Repair) -> Self {
        let share = |hundredths| f64::from(hundredths) / f64::from(WHOLE);
        let bits = |density| f64::from(density) / f64::from(ONE);
        let (errors, machine) = (share(repair.errors), layout.machine());
        let medium = match &repair.strands {
            None => Hazards::Text { errors_per_bit: errors / bits(machine.telling_density) },
            Some(strands) => {
                let bases = strands.length as f64;
                let room = bases * bits(machine.density) - 8.0 * layout.packet_bytes as f64;
                Hazards::Pool { bases, room, labels: layout.groups() * MAX_PACKETS }
            }
        };
        Self { errors, loss: share(repair.allowed_loss()), medium }
    }

    /// How many packets to send so that `needed` arrive. A group that is not alone has to be safer,
    /// and may get more than its share of the strands lost.
    pub fn to_send(self, needed: usize, is_alone: bool) -> usize {
        let deviations = if is_alone { 3.3 } else { 5.0 };
        let failure = self.failure(is_alone.then_some(needed as f64 / (1.0 - self.loss)));
        let arrive = |sent: f64| {
            let (mut lost, mut uneven) = ((sent * self.loss).floor(), 0.0);
            match self.medium {
                Hazards::Text { .. } if self.loss > 0.0 => {
                    lost += FEW_GAPS + lost.min(MORE_GAPS) + lost / PACKETS_IN_A_GAP;
                }
                Hazards::Pool { .. } if !is_alone => uneven = lost * (1.0 - self.loss),
                _ => {}
            }
            let failed = (sent - lost).max(0.0) * failure;
            // The constant stands for the skew of small counts.
            sent - lost - (failed + deviations * (failed + uneven).sqrt() + 2.0).floor()
        };
        let mut sent = needed;
        loop {
            let short = needed as f64 - arrive(sent as f64);
            if short <= 0.0 {
                return sent;
            }
            sent += short.ceil() as usize;
        }
    }

    /// The inverse: the most that are needed if so many are sent.
    pub fn needed(self, sent: usize, is_alone: bool) -> usize {
        let fits = |needed| self.to_send(needed, is_alone) <= sent;
        let steps = (0..usize::BITS - sent.leading_zeros()).rev().map(|bit| 1 << bit);
        steps.fold(0, |low, step| if fits(low + step) { low + step } else { low })
    }

    pub fn is_pool(self) -> bool {
        matches!(self.medium, Hazards::Pool { .. })
    }

    /// The chance that a packet is beyond correction at the promised noise, among about so many.
    fn failure(self, packets: Option<f64>) -> f64 {
        let errors = self.errors;
        match self.medium {
            Hazards::Text { errors_per_bit } => 0.025 + (errors_per_bit - 0.07).max(0.0),
            Hazards::Pool { bases, room, labels } => {
                let too_much_work = (0.001 + 2.9 * errors).min(0.025 + 0.6 * errors);
                // The labels that a pool does not have are a check too.
                let used = packets.map_or(labels as f64, |packets| 1.25 * packets + 256.0);
                too_much_work * bases.max(100.0) / 150.0 + doubt(bases, errors, room - used.log2())
            }
        }
    }
}

/// The chance that a strand has so many errors that `check` bits cannot tell which they are.
fn doubt(bases: f64, errors: f64, check: f64) -> f64 {
    const BITS_FOR_A_KIND: f64 = 2.8;
    const BITS_FOR_CERTAINTY: f64 = 10.0;
    let (mut places, mut sum) = (1.0, 0.0);
    for count in (1..=bases as u32 / 4).map(f64::from) {
        places *= (bases + 1.0 - count) / count;
        let chance = places * errors.powf(count) * (1.0 - errors).powf(bases - count);
        let needed = places.log2() + count * BITS_FOR_A_KIND + BITS_FOR_CERTAINTY;
        sum += chance / (1.0 + (check - needed).exp2());
    }
    sum
}
