//! An alphabet, once it is checked.

use std::{
    fmt,
    sync::{Arc, OnceLock},
};

use super::{
    builder::AlphabetBuilder,
    graph::{Graph, Vertex},
    labels::Labels,
    memory::Memory,
    sign::{Grammar, Sign, Ticks},
    spelling::{BASES, FIRST_BASE, Notation},
};
use crate::Decimal;

/// The letters that a channel can send, each with its cost and spelling.
///
/// Parse one from a description such as `telegraph`, `costs:1,2.5` or `dc:3,5`, read one with
/// [`Alphabet::from_toml`], or describe one with [`Alphabet::builder`]. Two are equal if they have the
/// same letters in the same order and the same states, whatever they themselves are called. Cloning
/// is cheap.
///
/// If it [has memory](Alphabet::has_memory), the letters that codes are built from are the ways to
/// leave its home state and first come back. [`Alphabet::states`] has the channel's own letters.
///
/// ```
/// let alphabet: ulcz::Alphabet = "one-ended".parse()?;
/// assert_eq!(alphabet.capacity(), 1.0);
/// assert_eq!(alphabet.letter_count(), None);
/// let spelled: Vec<_> = alphabet.letters(3).into_iter().map(|letter| letter.spelling).collect();
/// assert_eq!(spelled, ["1", "01", "001"]);
/// # Ok::<(), ulcz::Error>(())
/// ```
#[derive(Clone)]
pub struct Alphabet(pub(super) Arc<Definition>);

pub(super) struct Definition {
    pub name: String,
    /// Cheapest first; a sign's position here is its *rank*.
    pub signs: Vec<Sign>,
    pub grammar: Grammar,
    pub notation: Notation,
    /// A tick is ten to this power.
    pub exponent: i32,
    pub exact: bool,
    /// How to build it again, if `name` alone is not enough.
    pub given: Option<AlphabetBuilder>,
    pub memory: Option<Memory>,
    pub letter_count: Option<usize>,
    pub capacity_per_tick: f64,
    pub labels: OnceLock<Labels>,
    pub graph: OnceLock<Graph>,
}

impl Alphabet {
    /// Its description, or the `name` in its TOML file.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The most information that a unit of cost can carry, in bits.
    pub fn capacity(&self) -> f64 {
        self.0.capacity_per_tick / self.cost(1).to_f64()
    }

    /// How many letters it has, or `None` if there is no end to them. With memory it is
    /// `None` too if they are over 65,536.
    pub fn letter_count(&self) -> Option<usize> {
        self.0.letter_count
    }

    pub(crate) fn signs(&self) -> &[Sign] {
        &self.0.signs
    }

    /// The part of its description before any colon, unless it is from a file.
    pub(crate) fn family(&self) -> Option<&str> {
        self.name().split(':').next().filter(|_| self.0.given.is_none())
    }

    pub(crate) fn grammar(&self) -> Grammar {
        self.0.grammar
    }

    pub(crate) fn notation(&self) -> Notation {
        self.0.notation
    }

    pub(crate) fn capacity_per_tick(&self) -> f64 {
        self.0.capacity_per_tick
    }

    /// Whether ticks hold every digit of the costs given.
    pub(crate) fn is_exact(&self) -> bool {
        self.0.exact
    }

    pub(crate) fn labels(&self) -> &Labels {
        self.0.labels.get_or_init(|| Labels::new(self.signs(), self.memory().map(|it| it.root)))
    }

    pub(crate) fn memory(&self) -> Option<&Memory> {
        self.0.memory.as_ref()
    }

    /// The most that one letter can cost above the next cheaper one, or above nothing.
    pub(crate) fn largest_cost_step(&self) -> Ticks {
        let states = self.memory().map_or(1, |memory| memory.origins.len());
        self.signs().last().map_or(1, |sign| sign.ticks) * states as Ticks
    }

    pub(crate) fn graph(&self) -> &Graph {
        self.0.graph.get_or_init(|| Graph::without_memory(self.signs(), &self.labels().shares))
    }

    pub(crate) fn cost(&self, ticks: u128) -> Decimal {
        self.weighted_cost(ticks, 0)
    }

    /// The cost of ticks that were multiplied by weights in units of ten to `weight_exponent`.
    pub(crate) fn weighted_cost(&self, ticks: u128, weight_exponent: i32) -> Decimal {
        Decimal::new(ticks, self.0.exponent + weight_exponent)
    }

    /// What the user gave, if the name alone does not describe this alphabet.
    pub(crate) fn given(&self) -> Option<&AlphabetBuilder> {
        self.0.given.as_ref()
    }

    /// Writes signs, given by rank, as the start of a text.
    pub(crate) fn spell(&self, signs: impl Iterator<Item = u32>) -> String {
        let spellings = signs.map(|rank| self.signs()[rank as usize].given.spelling.as_str());
        match self.notation() {
            Notation::Joined | Notation::OpenRuns(_) => spellings.collect(),
            Notation::Spaced => spellings.collect::<Vec<_>>().join(" "),
            Notation::Dna => {
                let (mut text, mut base) = (spellings.collect::<String>().into_bytes(), FIRST_BASE);
                Self::steps_to_bases(&mut text, &mut base);
                text.into_iter().map(char::from).collect()
            }
        }
    }

    /// Turns step digits into bases in place, going on from `base`.
    pub(crate) fn steps_to_bases(text: &mut [u8], base: &mut u8) {
        let mut sum = *base;
        for step in text {
            // The digit `0` is a multiple of four, so it drops out of the sum.
            sum = sum.wrapping_add(*step);
            *step = BASES[usize::from(sum % 4)];
        }
        *base = sum % 4;
    }

    /// A CRC-32 of all that decoding depends on. Names and spellings are left out.
    pub(crate) fn id(&self) -> u32 {
        let mut crc = crc32fast::Hasher::new();
        crc.update(&[self.grammar() as u8]);
        for sign in self.signs() {
            crc.update(&sign.ticks.to_le_bytes());
            crc.update(&[sign.terminal.into()]);
        }
        for state in self.states_with_memory() {
            crc.update(&(state.edges.len() as u32).to_le_bytes());
            for edge in &state.edges {
                crc.update(&edge.sign.to_le_bytes());
                crc.update(&u32::from(edge.to).to_le_bytes());
            }
        }
        crc.finalize()
    }

    fn states_with_memory(&self) -> &[Vertex] {
        self.memory().map_or(&[], |_| self.graph().states())
    }
}

impl PartialEq for Alphabet {
    fn eq(&self, other: &Self) -> bool {
        (self.grammar(), self.notation(), self.signs(), self.states_with_memory())
            == (other.grammar(), other.notation(), other.signs(), other.states_with_memory())
    }
}

impl Eq for Alphabet {}

impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Alphabet").field(&self.name()).finish()
    }
}
