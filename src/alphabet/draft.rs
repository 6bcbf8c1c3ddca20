//! Checks the letters that were given, and makes an alphabet of them.

use std::{
    collections::HashSet,
    sync::{Arc, OnceLock},
};

use super::{
    builder::AlphabetBuilder,
    capacity::{capacity_of, cost_classes},
    definition::{Alphabet, Definition},
    memory::{MAX_STATES, Memory, Rules},
    returns::count_if_few,
    sign::{Grammar, Letter, MAX_SIGNS, Sign, Ticks},
    spelling::Notation,
};
use crate::{
    decimal::Scaled,
    error::{at_most, quoted},
};

/// Keeps any word's cost within 64 bits and any total within 128.
const MAX_COST_DIGITS: u32 = 12;
const MAX_COST_RATIO: u128 = 1_000_000_000;
/// With memory a letter can take a sign in every state, and that must not cost more digits either.
const MAX_COST_DIGITS_WITH_MEMORY: u32 = MAX_COST_DIGITS - (MAX_STATES.ilog10() + 1);
const MAX_COST_RATIO_WITH_MEMORY: u128 = 1_000_000;

/// An alphabet before it is checked.
pub(super) struct Draft {
    pub signs: Vec<Letter>,
    /// The signs after which a letter goes on, as positions in `signs`.
    pub continuing: HashSet<usize>,
    pub balanced: bool,
    /// `None` to write spellings as they are, spaced if they must be.
    pub notation: Option<Notation>,
    pub rules: Option<Rules>,
}

impl Draft {
    pub fn finite(signs: Vec<Letter>) -> Self {
        Self { signs, continuing: HashSet::new(), balanced: false, notation: None, rules: None }
    }

    fn scaled_costs(&self) -> Result<Scaled, String> {
        match self.signs.len() {
            0 => return Err("the alphabet has no letters, and needs at least two".into()),
            1 => return Err("the alphabet has one letter, and needs at least two".into()),
            count => at_most("letters", count as u64, MAX_SIGNS).map_err(|e| e.to_string())?,
        };
        for Letter { name, cost, .. } in &self.signs {
            if cost.is_zero() {
                return Err(format!("letter {} costs zero, but costs are positive", quoted(name)));
            }
            if !(1e-18..=1e18).contains(&cost.to_f64()) {
                return Err(format!("the cost of {} lies outside 1e-18 to 1e18", quoted(name)));
            }
        }
        let costs: Vec<_> = self.signs.iter().map(|sign| sign.cost).collect();
        let (digits, ratio) = match self.rules {
            None => (MAX_COST_DIGITS, MAX_COST_RATIO),
            Some(_) => (MAX_COST_DIGITS_WITH_MEMORY, MAX_COST_RATIO_WITH_MEMORY),
        };
        let scaled = Scaled::new(&costs, digits);
        let cheapest = scaled.values.iter().min().unwrap_or(&0);
        if scaled.values.iter().any(|&cost| cost > cheapest * ratio) {
            return Err(format!("one letter costs over {ratio} times another"));
        }
        Ok(scaled)
    }

    pub fn finish(self, name: String, given: Option<AlphabetBuilder>) -> Result<Alphabet, String> {
        let Scaled { values, exponent, exact } = self.scaled_costs()?;
        let notation = match self.notation {
            Some(notation) => notation,
            None => Notation::for_letters(&self.signs, self.rules.is_some())?,
        };
        let grammar = match (self.balanced, self.continuing.is_empty()) {
            _ if self.rules.is_some() => Grammar::Returns,
            (true, _) => Grammar::Balanced,
            (false, true) => Grammar::Finite,
            (false, false) => Grammar::Ending,
        };
        let mut signs: Vec<_> = (self.signs.into_iter().zip(values).enumerate())
            .map(|(index, (given, ticks))| Sign {
                given,
                index: index as u32,
                ticks: ticks as Ticks,
                terminal: !self.continuing.contains(&index),
            })
            .collect();
        signs.sort_by_key(|sign| sign.ticks);
        let with_memory = |rules| Memory::new(&signs, rules, notation == Notation::Spaced);
        let (memory, graph) = self.rules.map(with_memory).transpose()?.unzip();
        let capacity_per_tick = match &memory {
            Some(memory) => memory.capacity,
            // Almost every string of signs is a string of letters, so the two have one capacity.
            None => capacity_of(&cost_classes(signs.iter().map(|sign| sign.ticks))),
        };
        let letter_count = match &graph {
            Some(graph) => count_if_few(graph),
            None => (grammar == Grammar::Finite).then_some(signs.len()),
        };
        Ok(Alphabet(Arc::new(Definition {
            name,
            signs,
            grammar,
            notation,
            exponent,
            exact,
            given,
            memory,
            letter_count,
            capacity_per_tick,
            labels: OnceLock::new(),
            graph: graph.map_or_else(OnceLock::new, OnceLock::from),
        })))
    }
}
