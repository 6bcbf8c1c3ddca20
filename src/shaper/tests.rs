use fastrand::Rng;

use super::*;
use crate::{
    Alphabet, Result,
    fields::BitSource,
    kernel::{BitBuf, BitView},
};

const ALPHABETS: [&str; 12] = [
    "telegraph",
    "binary",
    "rll:2,10",
    "morse",
    "json",
    "ending:1,1,2/c",
    "balanced",
    "costs:1,40",
    "costs:1,1,1000000",
    "shannon",
    "dc:1",
    "dc:3,5",
];

impl SignSource for (BitBuf, usize) {
    fn ahead(&mut self, _: usize) -> Result<(BitView<'_>, usize)> {
        Ok((self.0.view(), self.1))
    }

    fn move_to(&mut self, position: usize) {
        self.1 = position;
    }
}

/// Reads the first `lead` bytes one by one, as a header is read.
fn assert_round_trip(shaper: &Shaper, message: &[u8], lead: usize) {
    let mut labels = BitBuf::default();
    shaper.shape(&[BitView::of_bytes(message)], |label| labels.push(label.bits, label.len));
    let len = labels.len();
    let mut source = (labels, 0);
    let mut unshaper = Unshaper::new(shaper, &mut source);
    let mut back: Vec<_> = (0..lead).map(|_| unshaper.take(8).unwrap() as u8).collect();
    back.extend(unshaper.finish(message.len() - lead).unwrap());
    assert!(back == message, "{} bytes over {}", message.len(), shaper.tree.alphabet);
    assert_eq!(source.1, len, "signs left over");
}

#[test]
fn bits_come_back_whether_read_by_sign_or_by_phrase() {
    let mut rng = Rng::with_seed(5);
    for alphabet in ALPHABETS {
        let shaper = Shaper::new(&alphabet.parse().unwrap());
        for len in (1..200).chain([2047, 2048, 5000]) {
            let message: Vec<_> = (0..len).map(|_| rng.u8(..)).collect();
            for lead in [0, len / 2, len] {
                assert_round_trip(&shaper, &message, lead);
            }
        }
    }
}

/// Messages that scramble to a half, or just under, keep the interval astride it to the end.
#[test]
fn long_carries_are_followed() {
    let keys = (0..500).flat_map(|index| fraction::key(index).reverse_bits().to_le_bytes());
    for alphabet in ALPHABETS {
        let shaper = Shaper::new(&alphabet.parse().unwrap());
        for (fill, first) in [(0, 0), (0, 1), (0xFF, 0), (0xFF, 1)] {
            let mut message: Vec<_> = keys.clone().map(|key| key ^ fill).collect();
            message[0] ^= first;
            for lead in [0, 3, message.len()] {
                assert_round_trip(&shaper, &message, lead);
            }
        }
    }
}

#[test]
fn cost_is_the_bits_over_the_capacity_and_at_most_a_letter_more() {
    let mut rng = Rng::with_seed(6);
    for name in ["telegraph", "rll:2,7", "morse", "json", "costs:1,1000"] {
        let alphabet: Alphabet = name.parse().unwrap();
        let (shaper, dearest) = (Shaper::new(&alphabet), alphabet.signs().last().unwrap().ticks);
        for len in 1..300 {
            let message: Vec<_> = (0..len).map(|_| rng.u8(..)).collect();
            let cost = shaper.shape(&[BitView::of_bytes(&message)], |_| ()) as f64;
            let ideal = 8.0 * f64::from(len) / alphabet.capacity();
            let slack = 1.1 / alphabet.capacity() + dearest as f64;
            assert!((ideal - 0.1..ideal + slack).contains(&cost), "{name}: {cost} for {ideal}");
        }
    }
}
