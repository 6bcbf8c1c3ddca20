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

pub(crate) const CODEBOOK_VERSION: u64 = 1;
pub(super) const MAX_FILE_BYTES: usize = 256 << 20;

/// What a codebook file says, whatever its symbols are.
pub(crate) struct Book {
    pub kind: Option<Symbols>,
    /// Those of the tree's symbols, in order.
    pub names: Vec<String>,
    pub letters: Letters,
    pub tree: Tree,
}

/// What an alphabet file holds, which its name alone does not give.
#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "a list of letters, each with a name, a spelling and a cost as text")]
pub(crate) enum StoredAlphabet {
    Letters(Vec<StoredLetter>),
    /// This is no list, so that a reader that knows no rules refuses it rather than ignore them.
    WithRules {
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        forbid: Vec<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        start: Option<String>,
        letters: Vec<StoredLetter>,
    },
}

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredLetter {
    name: String,
    spelling: String,
    /// Text, so that no tool on the way rounds it.
    cost: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<String>,
}

impl StoredAlphabet {
    pub fn of(alphabet: &Alphabet) -> Option<Self> {
        let AlphabetBuilder { letters, forbid, start, .. } = alphabet.given()?.clone();
        let store = |LetterRule { letter: Letter { name, spelling, cost }, from, to }| {
            StoredLetter { name, spelling, cost: cost.to_string(), from, to }
        };
        let letters = letters.into_iter().map(store).collect();
        Some(match alphabet.has_memory() {
            true => Self::WithRules { forbid, start, letters },
            false => Self::Letters(letters),
        })
    }

    fn into_alphabet(self, name: String) -> Result<Alphabet> {
        let (forbid, start, letters) = match self {
            Self::Letters(letters) => (Vec::new(), None, letters),
            Self::WithRules { forbid, start, letters } => (forbid, start, letters),
        };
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
    alphabet_letters: Option<StoredAlphabet>,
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
        if let Some(version) = file.version.filter(|&version| version != CODEBOOK_VERSION) {
            return Err(Error::codebook(format!(
                "unknown version {version}; this release reads version 1"
            )));
        }
        let not_valid = |fault: Error| Error::codebook(fault.to_string());
        let alphabet = match file.alphabet_letters {
            Some(letters) => letters.into_alphabet(file.alphabet),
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
                "has a word that is empty, or one word is a prefix of another",
            ));
        }
    }
    Ok(trie.into_tree())
}

pub(super) fn fault(symbol: &str, what: &str) -> Error {
    Error::codebook(format!("the symbol {} {what}", quoted(symbol)))
}
