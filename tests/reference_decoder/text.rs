//! Letter text and FASTA, exactly as they are written.

use crate::Result;
use crate::alphabet::{Alphabet, Sign, Writing};
use crate::graph::HOME;
use crate::letters::Signs;

pub fn read_signs(text: &[u8], alphabet: &Alphabet) -> Result<Signs> {
    let text = str::from_utf8(text).map_err(|_| "the text is not UTF-8")?;
    read_line(text.strip_suffix('\n').ok_or("no newline ends the text")?, alphabet)
}

/// Reads text without its last newline.
pub fn read_line(text: &str, alphabet: &Alphabet) -> Result<Signs> {
    let signs = &alphabet.signs;
    let ranks = if alphabet.writing == Writing::Dna {
        read_bases(text, signs)?
    } else if alphabet.is_spaced() && !text.is_empty() {
        let rank = |spelling| signs.iter().position(|sign| sign.spelling == spelling);
        text.split(' ').map(rank).collect::<Option<_>>().ok_or("no such sign")?
    } else {
        read_unspaced(text, signs)?
    };
    if alphabet.has_memory() { by_state(ranks, alphabet) } else { Ok(ranks) }
}

/// Replaces each sign by the one of the same spelling that its state has.
fn by_state(mut ranks: Signs, alphabet: &Alphabet) -> Result<Signs> {
    let spelling = |rank: usize| &alphabet.signs[rank].spelling;
    let mut state = HOME;
    for rank in &mut ranks {
        let mut edges = alphabet.graph[state].edges.iter();
        let edge = edges.find(|edge| spelling(edge.sign) == spelling(*rank));
        (*rank, state) =
            edge.map(|edge| (edge.sign, edge.next)).ok_or("a sign breaks the rules")?;
    }
    Ok(ranks)
}

/// Takes the longest spelling that fits. That leaves the terminal sign of `rll:D,inf` its zeros.
fn read_unspaced(mut text: &str, signs: &[Sign]) -> Result<Signs> {
    let mut ranks = Signs::new();
    while !text.is_empty() {
        let fitting = (0..signs.len()).filter(|&rank| text.starts_with(&signs[rank].spelling));
        let rank = fitting.max_by_key(|&rank| signs[rank].spelling.len()).ok_or("no such sign")?;
        text = &text[signs[rank].spelling.len()..];
        ranks.push(rank);
    }
    Ok(ranks)
}

fn read_bases(text: &str, signs: &[Sign]) -> Result<Signs> {
    let bases: String = text.lines().skip(usize::from(text.starts_with('>'))).collect();
    let bases = bases.chars().map(|base| "ACGT".find(base).ok_or("no such base"));
    let bases = bases.collect::<Result<Vec<_>>>()?;
    // Only `dna-cycles` can step back to the same base. Elsewhere a repeat lengthens the sign.
    let repeats_are_signs = signs.iter().any(|sign| sign.spelling == "T");
    let mut ranks = Signs::new();
    let mut previous = 3;
    for run in bases.chunk_by(|a, b| a == b && !repeats_are_signs) {
        let as_if_after_t = (run[0] + 3 - previous) % 4;
        let spelling = "ACGT"[as_if_after_t..=as_if_after_t].repeat(run.len());
        ranks.push(signs.iter().position(|sign| sign.spelling == spelling).ok_or("no such sign")?);
        previous = run[0];
    }
    Ok(ranks)
}
