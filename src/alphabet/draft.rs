//! Checks the letters that were given, and makes an alphabet of them.

use std::{
    collections::HashSet,
    sync::{Arc, OnceLock},
};

use super::{
    capacity::{capacity_of, cost_classes},
    definition::{Alphabet, Definition},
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

/// An alphabet before it is checked.
pub(super) struct Draft {
    pub signs: Vec<Letter>,
    /// The signs after which a letter goes on, as positions in `signs`.
    pub continuing: HashSet<usize>,
    pub balanced: bool,
    /// `None` to write spellings as they are, spaced if they must be.
    pub notation: Option<Notation>,
}

impl Draft {
    pub fn finite(signs: Vec<Letter>) -> Self {
        Self { signs, continuing: HashSet::new(), balanced: false, notation: None }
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
        let scaled = Scaled::new(&costs, MAX_COST_DIGITS);
        let cheapest = scaled.values.iter().min().unwrap_or(&0);
        if scaled.values.iter().any(|&cost| cost > cheapest * MAX_COST_RATIO) {
            return Err(format!("one letter costs over {MAX_COST_RATIO} times another"));
        }
        Ok(scaled)
    }

    pub fn finish(self, name: String, custom: bool) -> Result<Alphabet, String> {
        let Scaled { values, exponent, exact } = self.scaled_costs()?;
        let notation = match self.notation {
            Some(notation) => notation,
            None => Notation::for_letters(&self.signs)?,
        };
        let grammar = match (self.balanced, self.continuing.is_empty()) {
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
        // Almost every string of signs is a string of letters, so the two have one capacity.
        let capacity_per_tick = capacity_of(&cost_classes(signs.iter().map(|sign| sign.ticks)));
        Ok(Alphabet(Arc::new(Definition {
            name,
            signs,
            grammar,
            notation,
            exponent,
            exact,
            custom,
            capacity_per_tick,
            labels: OnceLock::new(),
            graph: OnceLock::new(),
        })))
    }
}
