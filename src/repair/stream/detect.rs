//! Works out the share of errors that a text was written for.
//!
//! The text does not state it, but each share selects a code of its own, and there are under 500.
//! A packet of one code is junk to every other, so a single packet settles the question.

use std::sync::Arc;

use super::sweep::{Lengths, Sweep, all_clean, clean};
use crate::{
    Alphabet,
    encoding::LossyDecoder,
    repair::{
        layout::PacketLayout,
        packet::{Edits, Machine, ONE, Symbol, UNKNOWN},
        settings::Repair,
        sieve::Sieve,
    },
};

/// How much of a text is looked at.
const MAX_BYTES: usize = 1 << 19;

/// The shares that people choose, in hundredths of a percent. They get a far longer search.
const USUAL: [u32; 15] = [100, 200, 500, 50, 300, 10, 400, 150, 250, 20, 25, 30, 75, 350, 450];
/// The usual shares are looked for in this many packets at the start, and at so many later places.
const FIRST_PACKETS: usize = 3;
const LATER_PLACES: usize = 8;

/// Whether a text has a packet of some layout.
type Test = fn(&PacketLayout, &[Symbol]) -> bool;

/// The repair that a text was written with, from its first bytes. They may have errors, and other
/// text before them.
pub fn detect_repair(alphabet: &Alphabet, start: &[u8]) -> Option<Repair> {
    let machine = Arc::new(Machine::of(alphabet).ok()?);
    let start = LossyDecoder::default().decode(&start[..start.len().min(MAX_BYTES)]);
    let text = &Sieve::all(&machine, &start)[..];
    let known = text.iter().filter(|&&symbol| symbol != UNKNOWN).count();
    let bits = known as u64 * u64::from(machine.density) / u64::from(ONE);

    let candidate = |hundredths: u32| {
        let repair = Repair::new(f64::from(hundredths) / 100.0).ok()?;
        let layout = PacketLayout::on(machine.clone(), &repair).ok()?;
        (bits >= 8 * layout.packet_bytes as u64).then_some((repair, layout))
    };
    let usual: Vec<_> = USUAL.into_iter().filter_map(candidate).collect();
    let others: Vec<_> =
        (10..=500).filter(|it| !USUAL.contains(it)).filter_map(candidate).collect();

    // The cheapest and likeliest come first.
    let passes: [(&[_], Test); 5] = [
        (&usual, starts_clean),
        (&others, starts_clean),
        (&usual, has_packet_near_start),
        (&others, has_easy_packet_near_start),
        (&usual, has_packet_further_on),
    ];
    passes.into_iter().find_map(|(candidates, test)| {
        candidates.iter().find(|(_, layout)| test(layout, text)).map(|(repair, _)| repair.clone())
    })
}

fn starts_clean(layout: &PacketLayout, text: &[Symbol]) -> bool {
    clean(layout, text, 0).is_some()
}

fn has_packet_near_start(layout: &PacketLayout, text: &[Symbol]) -> bool {
    let lengths = Lengths::of(layout);
    let mut sweep = Sweep::new(layout, lengths, text, Edits::default());
    (0..FIRST_PACKETS).any(|packets| sweep.scan(packets * lengths.mean).is_some())
}

fn has_easy_packet_near_start(layout: &PacketLayout, text: &[Symbol]) -> bool {
    let lengths = Lengths::of(layout);
    let mut sweep = Sweep::new(layout, lengths, text, Edits::default());
    (0..FIRST_PACKETS).any(|packets| sweep.glance(packets * lengths.mean).is_some())
}

fn has_packet_further_on(layout: &PacketLayout, text: &[Symbol]) -> bool {
    let lengths = Lengths::of(layout);
    let mut sweep = Sweep::new(layout, lengths, text, Edits::default());
    let step = lengths.mean.max(text.len() / LATER_PLACES);
    let mut places = (FIRST_PACKETS * lengths.mean..text.len()).step_by(step);
    places.any(|from| sweep.scan(from).is_some())
        || all_clean(layout, text, 0..text.len()).next().is_some()
}
