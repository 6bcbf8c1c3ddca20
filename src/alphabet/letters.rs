//! The cheapest letters of an alphabet, enumerated only as far as they are needed.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    definition::Alphabet,
    returns::Returns,
    sign::{Grammar, Letter, MAX_SIGNS, Ticks},
};

/// A string of signs: a shorter string and one sign more.
#[derive(Clone, Copy)]
struct Link {
    stem: u32,
    sign: u32,
}

/// The empty string, which is entry 0 of the stems.
const EMPTY: Link = Link { stem: 0, sign: 0 };

/// Letters by rank: all of a finite alphabet, or the first few of an infinite one.
#[derive(Clone)]
pub(crate) struct Letters {
    alphabet: Alphabet,
    costs: Vec<Ticks>,
    /// Letters share their beginnings, or `one-ended` would take quadratic space.
    stems: Vec<Link>,
    links: Vec<Link>,
    /// With memory, in place of stems and links.
    returns: Option<Returns>,
}

impl Alphabet {
    /// Its first `limit` letters: in the order given if it is finite and has no memory, else
    /// cheapest first.
    ///
    /// At most 65,536 are returned, which is all of any finite alphabet.
    pub fn letters(&self, limit: usize) -> Vec<Letter> {
        let limit = limit.min(MAX_SIGNS);
        let letters = Letters::new(self, limit);
        let describe = |rank| letters.describe(rank);
        letters.ranks_in_given_order().into_iter().take(limit).map(describe).collect()
    }
}

impl Letters {
    /// Enough letters for any code of `words` words: no node has more children than that.
    pub fn new(alphabet: &Alphabet, words: usize) -> Self {
        let mut letters = Self {
            alphabet: alphabet.clone(),
            costs: vec![],
            stems: vec![EMPTY],
            links: vec![],
            returns: None,
        };
        let wanted = words.max(2);
        match alphabet.grammar() {
            Grammar::Finite => {
                for (sign, definition) in (0..).zip(alphabet.signs()) {
                    letters.push(Link { stem: 0, sign }, definition.ticks);
                }
            }
            Grammar::Ending => letters.list_endings(wanted),
            Grammar::Balanced => letters.list_balanced(wanted),
            Grammar::Returns => {
                let (returns, costs) =
                    Returns::list(alphabet, alphabet.letter_count().unwrap_or(wanted));
                (letters.returns, letters.costs) = (Some(returns), costs);
            }
        }
        letters
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Ascending, by rank.
    pub fn costs(&self) -> &[Ticks] {
        &self.costs
    }

    /// The number by which users know the letter of this rank.
    pub fn index(&self, rank: u32) -> u32 {
        match self.alphabet.grammar() {
            Grammar::Finite => self.alphabet.signs()[rank as usize].index,
            _ => rank,
        }
    }

    /// The inverse of [`Self::index`], as a table.
    pub fn ranks_in_given_order(&self) -> Vec<u32> {
        let mut ranks: Vec<_> = (0..self.costs.len() as u32).collect();
        ranks.sort_by_key(|&rank| self.index(rank));
        ranks
    }

    /// The ranks of the signs that make up a word. Each letter is looked up when it is reached.
    pub fn signs<'a>(&'a self, word: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
        word.iter().flat_map(|&rank| {
            // The last sign is kept apart, so that a letter of one sign allocates nothing.
            let (earlier, last) = match &self.returns {
                Some(returns) => (returns.signs(self.alphabet.graph(), rank), None),
                None => {
                    let Link { stem, sign } = self.links[rank as usize];
                    (self.signs_of_stem(stem), Some(sign))
                }
            };
            earlier.into_iter().chain(last)
        })
    }

    fn signs_of_stem(&self, mut stem: u32) -> Vec<u32> {
        let mut signs = Vec::new();
        while stem != 0 {
            signs.push(self.stems[stem as usize].sign);
            stem = self.stems[stem as usize].stem;
        }
        signs.reverse();
        signs
    }

    /// A letter that is a string of signs is named as it is spelled.
    pub fn describe(&self, rank: u32) -> Letter {
        let spelling = self.spell(&[rank]);
        let name = match self.alphabet.grammar() {
            Grammar::Finite => self.alphabet.signs()[rank as usize].given.name.clone(),
            _ => spelling.clone(),
        };
        Letter { name, spelling, cost: self.alphabet.cost(self.costs[rank as usize].into()) }
    }

    pub fn spell(&self, word: &[u32]) -> String {
        self.alphabet.spell(self.signs(word))
    }

    fn push(&mut self, link: Link, cost: Ticks) {
        self.links.push(link);
        self.costs.push(cost);
    }

    /// Stems are strings of continuing signs; a letter is a stem and a terminal sign.
    fn list_endings(&mut self, wanted: usize) {
        let signs = |terminal| {
            let ranked = (0..).zip(self.alphabet.signs());
            ranked.filter(|(_, s)| s.terminal == terminal).map(|(r, s)| (r, s.ticks)).collect()
        };
        let (mut stems, mut letters) =
            (Extensions::new(signs(false)), Extensions::new(signs(true)));
        let first_terminal = letters.signs[0].0;
        while self.links.len() < wanted {
            let (letter, cost) = letters.pop();
            self.push(letter, cost);
            // A stem cannot give a letter before the stem ahead of it has given one.
            if letter.sign == first_terminal {
                let (stem, cost) = stems.pop();
                let number = self.stems.len() as u32;
                self.stems.push(stem);
                stems.add(number, cost);
                letters.add(number, cost);
            }
        }
    }

    /// By length, and within a length in dictionary order.
    fn list_balanced(&mut self, wanted: usize) {
        for length in (2..).step_by(2) {
            let mut todo = vec![(Link { stem: 0, sign: 1 }, 1, 1i64), (EMPTY, 1, -1)];
            while let Some((link, written, height)) = todo.pop() {
                if written == length {
                    self.push(link, length);
                    if self.links.len() == wanted {
                        return;
                    }
                } else if height != 0 {
                    let stem = self.stems.len() as u32;
                    self.stems.push(link);
                    for (sign, height) in [(1, height + 1), (0, height - 1)] {
                        if height.unsigned_abs() < length - written {
                            todo.push((Link { stem, sign }, written + 1, height));
                        }
                    }
                }
            }
        }
    }
}

/// Every stem followed by every one of some signs, cheapest first.
struct Extensions {
    /// Rank and cost, ascending.
    signs: Vec<(u32, Ticks)>,
    /// For each stem, its cheapest extension not yet given: cost, stem, position in `signs`.
    next: BinaryHeap<Reverse<(Ticks, u32, usize)>>,
}

impl Extensions {
    fn new(signs: Vec<(u32, Ticks)>) -> Self {
        let mut extensions = Self { signs, next: BinaryHeap::new() };
        extensions.add(0, 0);
        extensions
    }

    fn add(&mut self, stem: u32, cost: Ticks) {
        self.next.push(Reverse((cost + self.signs[0].1, stem, 0)));
    }

    fn pop(&mut self) -> (Link, Ticks) {
        let Reverse((cost, stem, at)) = self.next.pop().expect("an unextended stem always waits");
        let (sign, sign_cost) = self.signs[at];
        if let Some((_, next_cost)) = self.signs.get(at + 1) {
            self.next.push(Reverse((cost - sign_cost + next_cost, stem, at + 1)));
        }
        (Link { stem, sign }, cost)
    }
}
