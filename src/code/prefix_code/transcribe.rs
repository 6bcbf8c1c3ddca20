//! Symbols to letters or text, and back.

use super::Code;
use crate::{
    Error, Result, WordFault,
    code::lexicon::{Joining, Lexicon},
};

impl Code {
    /// The letters that send these symbols. A symbol is its weight's position, and a letter its
    /// index into [`Alphabet::letters`](crate::Alphabet::letters).
    ///
    /// ```
    /// use ulcz::{Builder, Code, Error, WordFault};
    ///
    /// let code = Code::build(&"telegraph".parse()?, &[9, 3, 1], Builder::Optimal)?;
    /// assert_eq!(code.encode(&[0, 2, 0])?, [0, 1, 1, 0]);
    /// assert!(matches!(
    ///     code.encode(&[0, 3]),
    ///     Err(Error::Word { position: 1, fault: WordFault::UnknownSymbol(3), .. })
    /// ));
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn encode(&self, symbols: &[usize]) -> Result<Vec<u32>> {
        let mut written = Vec::new();
        for (position, &symbol) in symbols.iter().enumerate() {
            if symbol >= self.weights.len() {
                return Err(Error::Word { position, fault: WordFault::UnknownSymbol(symbol) });
            }
            let ranks = self.tree().word(symbol);
            written.extend(ranks.into_iter().map(|rank| self.letters.index(rank)));
        }
        Ok(written)
    }

    /// The symbols that these letters send: the inverse of [`Code::encode`].
    ///
    /// An [`Error::Word`] gives the position of the letter at fault, or of the first letter of an
    /// unfinished word.
    ///
    /// ```
    /// use ulcz::{Builder, Code, Error, WordFault};
    ///
    /// let code = Code::build(&"telegraph".parse()?, &[9, 3, 1], Builder::Optimal)?;
    /// assert_eq!(code.decode(&[0, 1, 1, 0])?, [0, 2, 0]);
    /// assert!(matches!(
    ///     code.decode(&[0, 1]),
    ///     Err(Error::Word { position: 1, fault: WordFault::Unfinished, .. })
    /// ));
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn decode(&self, letters: &[u32]) -> Result<Vec<usize>> {
        self.top_down().decode(letters)
    }

    /// The text that sends these symbols: their words, with any spaces or rotation of bases that
    /// [joining](Joining) them takes. The first call spells every word, and keeps them all.
    ///
    /// ```
    /// use ulcz::{Builder, Code};
    ///
    /// let code = Code::build(&"telegraph".parse()?, &[9, 3, 1], Builder::Optimal)?;
    /// assert_eq!(code.encode_text(&[0, 2, 0])?, ".--.");
    /// assert_eq!(code.decode_text(".--.\n")?, [0, 2, 0]);
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn encode_text(&self, symbols: &[usize]) -> Result<String> {
        self.lexicon()?.encode(symbols)
    }

    /// The inverse of [`Code::encode_text`]. White space is skipped where it is no part of a word.
    /// An [`Error::Text`] gives the line and column at fault.
    pub fn decode_text(&self, text: &str) -> Result<Vec<usize>> {
        self.lexicon()?.decode(text)
    }

    fn lexicon(&self) -> Result<&Lexicon> {
        if let Some(lexicon) = self.lexicon.get() {
            return Ok(lexicon);
        }
        let words = self.codewords().map(|codeword| codeword.word);
        let lexicon = Lexicon::new(Joining::of(self.alphabet()), words)?;
        Ok(self.lexicon.get_or_init(|| lexicon))
    }
}
