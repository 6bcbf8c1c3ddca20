//! Finds the packets that were decoded but are wrong, by Berlekamp and Massey's algorithm.

use reed_solomon_simd::engine::tables::{self, get_exp_log};

use super::erasures::{Known, locator, size_for};

/// The work is this times the packets, so it has to end somewhere.
const MAX_IMPOSTORS: usize = 2048;

/// Which of the packets do not lie on the polynomial through the others, by their positions.
///
/// Finding `e` of them takes `2e + 1` packets more than the data needs.
pub(super) fn impostors(known: &[Known<'_>]) -> Option<Vec<usize>> {
    let logs = locator(known, size_for(known));
    let weighted =
        |&(point, packet): &Known<'_>| times_power(fold(packet), logs[usize::from(point)]);
    let mut terms: Vec<_> = known.iter().map(weighted).collect();
    let mut syndromes = vec![];
    let (mut current, mut previous) = (vec![1], vec![1]);
    let (mut previous_miss, mut shift) = (1, 1);

    for step in 0..known.len().min(2 * MAX_IMPOSTORS + 1) {
        syndromes.push(terms.iter().fold(0, |sum, term| sum ^ term));
        terms.iter_mut().zip(known).for_each(|(term, &(point, _))| *term = times(*term, point));
        let miss =
            current.iter().zip(syndromes.iter().rev()).fold(0, |sum, (&a, &b)| sum ^ times(a, b));
        let errors = current.len() - 1;
        if miss == 0 {
            let is_root =
                |&at: &usize| current.iter().fold(0, |sum, &c| times(sum, known[at].0) ^ c) == 0;
            if step >= 2 * errors {
                let roots: Vec<_> = (0..known.len()).filter(is_root).collect();
                if roots.len() == errors {
                    return Some(roots);
                }
                // A recurrence that holds twice over by chance is too rare to wait for.
                if step > 2 * errors {
                    return None;
                }
            }
            shift += 1;
            continue;
        }
        let (mut next, factor) = (current.clone(), divide(miss, previous_miss));
        next.resize(next.len().max(previous.len() + shift), 0);
        next[shift..].iter_mut().zip(&previous).for_each(|(c, &p)| *c ^= times(p, factor));
        if 2 * errors <= step {
            (previous, previous_miss, shift) = (current, miss, 0);
        }
        (current, shift) = (next, shift + 1);
    }
    None
}

/// A whole packet as one element. It is linear, so the results form a codeword too.
fn fold(packet: &[u8]) -> u16 {
    let elements = packet.as_chunks().0.iter();
    elements.fold(0, |sum, &element| times_power(sum, 0x9E37) ^ u16::from_le_bytes(element))
}

fn times_power(element: u16, log: u16) -> u16 {
    let field = get_exp_log();
    tables::mul(element, log, &field.exp, &field.log)
}

fn times(a: u16, b: u16) -> u16 {
    if b == 0 { 0 } else { times_power(a, get_exp_log().log[usize::from(b)]) }
}

fn divide(a: u16, b: u16) -> u16 {
    times_power(a, u16::MAX - get_exp_log().log[usize::from(b)])
}
