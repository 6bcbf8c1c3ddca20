//! The two challenges of Gimpel and others (2024), simulated from their mean rates. `benches/repair`
//! uses them too.

use fastrand::Rng;

use crate::garble::{BASES, Noise, other_strand};

const ADAPTER: &str = "AGATCGGAAGAGC";
const READ_BASES: usize = 150;

pub fn random_bases(rng: &mut Rng, count: usize) -> String {
    (0..count).map(|_| BASES[rng.usize(..4)]).collect()
}

/// A read of a short molecule, which runs on through the adapter into junk.
pub fn raw_read(rng: &mut Rng, molecule: &str) -> String {
    let junk = random_bases(rng, READ_BASES.saturating_sub(molecule.len()));
    format!("{molecule}{ADAPTER}{junk}")[..READ_BASES].into()
}

/// The molecules that are read of a pool made by photolithography: about 25 of each strand, with
/// 11.2% errors and ragged ends.
pub fn photolithography(rng: &mut Rng, pool: &str) -> Vec<String> {
    let (noise, mut all) = (Noise { mix: [25, 75, 12], ..Noise::even(11.2) }, vec![]);
    for strand in pool.lines() {
        for _ in 0..copies(rng, 25.0, 0.44) {
            let [start, end] = [(); 2].map(|()| (-(1.0 - rng.f64()).ln() / 1.5) as usize);
            all.push(noise.garble(rng, &strand[start..strand.len() - end], &BASES));
        }
    }
    rng.shuffle(&mut all);
    all
}

/// The molecules that are read of a pool that has decayed, 30 for each strand. Ten copies of a
/// strand break at A and G, the short fragments are lost, and the others get a tail of C and T.
pub fn decay(rng: &mut Rng, pool: &str) -> Vec<String> {
    const BREAKS: f64 = 0.046;
    const SHORTEST: usize = 45;
    let (noise, mut fragments) = (Noise { mix: [49, 7, 0], ..Noise::even(0.56) }, vec![]);
    for strand in pool.lines() {
        for _ in 0..copies(rng, 10.0, 0.3) {
            let copy = noise.garble(rng, strand, &BASES);
            let copy = if rng.bool() { other_strand(&copy) } else { copy };
            let parts = copy.split(|base| matches!(base, 'A' | 'G') && rng.f64() < BREAKS);
            fragments.extend(parts.filter(|part| part.len() >= SHORTEST).map(String::from));
        }
    }
    let with_tail = |_| {
        let tail: String =
            (0..rng.usize(5..=9)).map(|_| if rng.bool() { 'C' } else { 'T' }).collect();
        fragments[rng.usize(..fragments.len())].clone() + &tail
    };
    (0..30 * pool.lines().count()).map(with_tail).collect()
}

/// A log-normal number with this mean, whose logarithm has the standard deviation `spread`.
fn copies(rng: &mut Rng, mean: f64, spread: f64) -> usize {
    let normal = (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos();
    (mean * (spread * normal - spread * spread / 2.0).exp()).round() as usize
}
