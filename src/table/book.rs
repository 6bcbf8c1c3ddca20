//! A codebook's JSON file.

use serde::{Deserialize, Serialize};

use super::symbols::Symbols;
use crate::{
    Alphabet, AlphabetBuilder, Decimal, Error, Letter, LetterRule, Result,
    alphabet::Letters,
    code::{Tree, Trie},
    encoding,
    error::{at_most, one_line, quoted},
};

pub(super) const MAX_FILE_BYTES: usize = 256 << 20;

/// What a codebook file says, whatever its symbols are.
pub(crate) struct Book {
    pub kind: Option<Symbols>,
    /// Those of the tree's symbols, in order.
    pub names: Vec<String>,
    pub letters: Letters,
    pub tree: Tree,
}

/// The members of a codebook that give its version and its alphabet.
#[derive(Serialize)]
pub(crate) struct BookHeading<'a> {
    version: u64,
    alphabet: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    alphabet_letters: Option<Vec<StoredLetter>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    alphabet_rules: Option<StoredRules>,
}

/// An alphabet file with memory.
#[derive(Serialize, Deserialize)]
struct StoredRules {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    forbid: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<String>,
    letters: Vec<StoredLetter>,
}

#[derive(Serialize, Deserialize)]
struct StoredLetter {
    name: String,
    spelling: String,
    /// Text, so that no tool on the way rounds it.
    cost: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<String>,
}

impl<'a> BookHeading<'a> {
    pub fn of(alphabet: &'a Alphabet) -> Self {
        let given = alphabet.given().cloned().map(StoredRules::from);
        let (alphabet_rules, alphabet_letters) = match alphabet.has_memory() {
            true => (given, None),
            false => (None, given.map(|given| given.letters)),
        };
        let version = version_for(alphabet_rules.as_ref());
        Self { version, alphabet: alphabet.name(), alphabet_letters, alphabet_rules }
    }
}

/// Rules take version 2, so that a reader that knows none refuses them rather than ignore them.
fn version_for(rules: Option<&StoredRules>) -> u64 {
    1 + u64::from(rules.is_some())
}

impl From<AlphabetBuilder> for StoredRules {
    fn from(AlphabetBuilder { letters, forbid, start, .. }: AlphabetBuilder) -> Self {
        let store = |LetterRule { letter: Letter { name, spelling, cost }, from, to }| {
            StoredLetter { name, spelling, cost: cost.to_string(), from, to }
        };
        Self { forbid, start, letters: letters.into_iter().map(store).collect() }
    }
}

impl StoredRules {
    fn into_alphabet(self, name: String) -> Result<Alphabet> {
        let Self { forbid, start, letters } = self;
        let load = |StoredLetter { name, spelling, cost, from, to }| match Decimal::parse(&cost) {
            Ok(cost) => Ok(LetterRule { letter: Letter { name, spelling, cost }, from, to }),
            Err(fault) => Err(Error::options(format!("the cost {} {fault}", quoted(&cost)))),
        };
        let letters = letters.into_iter().map(load).collect::<Result<_>>()?;
        AlphabetBuilder { name, letters, forbid, start }.build()
    }
}

#[derive(Deserialize)]
#[serde(expecting = "the JSON object that `ulcz code --sample FILE --format json` prints")]
struct BookFile {
    version: Option<u64>,
    alphabet: String,
    alphabet_letters: Option<Vec<StoredLetter>>,
    alphabet_rules: Option<StoredRules>,
    symbols: Option<String>,
    codewords: Vec<StoredWord>,
}

#[derive(Deserialize)]
struct StoredWord {
    symbol: String,
    letters: Vec<u32>,
}

impl Book {
    pub fn parse(contents: &[u8]) -> Result<Self> {
        at_most("bytes in a codebook", contents.len() as u64, MAX_FILE_BYTES)?;
        let text =
            encoding::decode(contents).map_err(|fault| Error::codebook(fault.to_string()))?;
        if !text.trim_start().starts_with('{') {
            return Err(Error::codebook("it is not JSON; make one with `--format json`".into()));
        }
        let file: BookFile =
            serde_json::from_str(&text).map_err(|fault| Error::codebook(one_line(fault)))?;
        let expected = version_for(file.alphabet_rules.as_ref());
        if let Some(version) = file.version.filter(|&version| version != expected) {
            return Err(Error::codebook(format!(
                "unknown version {version}; this release reads version 1, and 2 for an alphabet with rules"
            )));
        }
        let not_valid = |fault: Error| Error::codebook(fault.to_string());
        let without_rules = |letters| StoredRules { forbid: Vec::new(), start: None, letters };
        let alphabet = match file.alphabet_rules.or(file.alphabet_letters.map(without_rules)) {
            Some(given) => given.into_alphabet(file.alphabet),
            None => file.alphabet.parse(),
        };
        let alphabet = alphabet.map_err(not_valid)?;
        let kind = file.symbols.map(|name| name.parse()).transpose().map_err(not_valid)?;
        let letters = Letters::new(&alphabet, file.codewords.len());
        let tree = read_words(&file.codewords, &letters)?;
        let names = file.codewords.into_iter().map(|entry| entry.symbol).collect();
        Ok(Self { kind, names, letters, tree })
    }
}

fn read_words(entries: &[StoredWord], letters: &Letters) -> Result<Tree> {
    if entries.is_empty() {
        return Err(Error::codebook("it has no codewords".into()));
    }
    let (ranks, mut trie) = (letters.ranks_in_given_order(), Trie::new());
    for StoredWord { symbol, letters } in entries {
        let word: Option<Vec<_>> =
            letters.iter().map(|&at| ranks.get(at as usize).copied()).collect();
        if !trie.insert(&word.ok_or_else(|| fault(symbol, "has a letter that is out of range"))?) {
            return Err(fault(
                symbol,
                "has a word that is empty, or that begins with another word, or with which another begins",
            ));
        }
    }
    Ok(trie.into_tree())
}

pub(super) fn fault(symbol: &str, what: &str) -> Error {
    Error::codebook(format!("the symbol {} {what}", quoted(symbol)))
}
