//! The title of a FASTA record.

use crate::{Alphabet, alphabet::Notation};

pub(super) fn title(alphabet: &Alphabet) -> String {
    format!(">ulcz {alphabet}")
}

/// The DNA alphabet that the title at the start of a text names, whatever was added around it.
pub(crate) fn named_alphabet(text: &str) -> Option<Alphabet> {
    let title = text.trim_start().strip_prefix('>')?.split(['\n', '\r']).next()?;
    let words = title.split(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, ':' | '-' | '+'));
    let named = words.filter(|word| word.to_lowercase().starts_with("dna"));
    named.filter_map(|word| word.parse::<Alphabet>().ok()).find(|it| it.notation() == Notation::Dna)
}
