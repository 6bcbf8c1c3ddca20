//! Signs, with their ticks, ranks, shares and labels.

use crate::graph::{Edge, HOME, State};
use crate::{Result, require};

#[derive(Clone, Copy, PartialEq)]
pub enum Grammar {
    Finite = 0,
    Ending = 1,
    Balanced = 2,
    Returns = 3,
}

/// How spellings are joined into text.
#[derive(Clone, Copy, PartialEq)]
pub enum Writing {
    /// With spaces if one spelling begins another.
    Plain,
    Unspaced,
    Dna,
}

/// A sign as its alphabet gives it, with a decimal cost.
pub struct Listed {
    pub spelling: String,
    pub cost: String,
    pub terminal: bool,
}

pub struct Sign {
    pub given_position: usize,
    pub spelling: String,
    pub cost: u64,
    pub terminal: bool,
    pub share: u64,
    pub label: Vec<bool>,
}

pub struct Alphabet {
    pub grammar: Grammar,
    pub writing: Writing,
    /// In order of rank. Elsewhere, a sign is its index here.
    pub signs: Vec<Sign>,
    pub graph: Vec<State>,
}

impl Alphabet {
    /// The graph has one state, until rules replace it.
    pub fn new(grammar: Grammar, writing: Writing, listed: Vec<Listed>) -> Result<Self> {
        require((2..=65_536).contains(&listed.len()), "too few or too many signs")?;
        require(listed.iter().any(|sign| sign.terminal), "no sign is terminal")?;
        let costs = ticks(&listed, if grammar == Grammar::Returns { 8 } else { 12 })?;
        let root = root(&costs);
        let mut signs = Vec::new();
        for (given_position, Listed { spelling, terminal, .. }) in listed.into_iter().enumerate() {
            let cost = costs[given_position];
            let share = (power(root, cost) >> 32) as u64;
            signs.push(Sign { given_position, spelling, cost, terminal, share, label: Vec::new() });
        }
        signs.sort_by_key(|sign| sign.cost);
        assign_labels(&mut signs);
        let edge = |sign: usize| Edge { sign, next: HOME, share: signs[sign].share };
        let graph = vec![State::new((0..signs.len()).map(edge).collect(), 1)];
        Ok(Self { grammar, writing, signs, graph })
    }

    pub fn has_memory(&self) -> bool {
        self.grammar == Grammar::Returns
    }

    /// Where signs that keep the rules lead from the home state.
    pub fn state_after(&self, signs: &[usize]) -> usize {
        signs.iter().fold(HOME, |state, &sign| self.graph[state].follow(sign).unwrap().1)
    }

    pub fn is_spaced(&self) -> bool {
        let spellings = || self.signs.iter().map(|sign| &sign.spelling);
        let begins_another = |a| spellings().any(|b| b != a && b.starts_with(a));
        self.writing == Writing::Plain && spellings().any(begins_another)
    }

    /// Each sign's spelling, and a space if spaces separate signs.
    pub fn texts(&self) -> Vec<String> {
        let space = if self.is_spaced() { " " } else { "" };
        self.signs.iter().map(|sign| sign.spelling.clone() + space).collect()
    }

    pub fn identifier(&self) -> u32 {
        let mut bytes = vec![self.grammar as u8];
        for sign in &self.signs {
            bytes.extend(sign.cost.to_le_bytes());
            bytes.push(sign.terminal.into());
        }
        if self.has_memory() {
            for State { edges, .. } in &self.graph {
                let ends = edges.iter().flat_map(|edge| [edge.sign, edge.next]);
                let numbers = [edges.len()].into_iter().chain(ends);
                bytes.extend(numbers.flat_map(|number| (number as u32).to_le_bytes()));
            }
        }
        crc32fast::hash(&bytes)
    }
}

/// The significant digits of a cost, and the power of ten that the last one stands for.
pub fn decimal(cost: &str) -> Result<(String, i64)> {
    let cost = cost.strip_prefix('+').unwrap_or(cost);
    let (mantissa, exponent) = cost.split_once(['e', 'E']).unwrap_or((cost, "0"));
    let exponent: i32 = exponent.parse().map_err(|_| "a cost has a bad exponent")?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{whole}{fraction}");
    require(digits.bytes().all(|digit| digit.is_ascii_digit()), "a cost is not a number")?;
    let trailing_zeros = digits.len() - digits.trim_end_matches('0').len();
    let exponent = i64::from(exponent) + trailing_zeros as i64 - fraction.len() as i64;
    Ok((digits.trim_matches('0').to_owned(), exponent))
}

fn ticks(listed: &[Listed], most_digits: i64) -> Result<Vec<u64>> {
    let costs = listed.iter().map(|sign| decimal(&sign.cost)).collect::<Result<Vec<_>>>()?;
    let magnitude = |(digits, exponent): &(String, i64)| digits.len() as i64 + exponent;
    let exact_tick = costs.iter().map(|&(_, exponent)| exponent).min().unwrap();
    let tick = exact_tick.max(costs.iter().map(magnitude).max().unwrap() - most_digits);
    let in_ticks = |cost: &(String, i64)| {
        let digits = cost.0.bytes().map(|digit| u64::from(digit - b'0'));
        let kept = digits.chain([0; 12]).take((magnitude(cost) - tick).max(0) as usize);
        let ticks = kept.fold(0, |ticks, digit| 10 * ticks + digit);
        require(ticks > 0, "a sign costs nothing").map(|()| ticks)
    };
    costs.iter().map(in_ticks).collect()
}

pub fn power(z: u128, exponent: u64) -> u128 {
    let mut p = z;
    for bit in (0..exponent.ilog2()).rev() {
        p = (p * p) >> 64;
        if exponent >> bit & 1 == 1 {
            p = (p * z) >> 64;
        }
    }
    p
}

fn root(costs: &[u64]) -> u128 {
    let fits = |z| costs.iter().map(|&cost| power(z, cost)).sum::<u128>() <= 1 << 64;
    (0..64).rev().fold(0, |z, bit| if fits(z | 1 << bit) { z | 1 << bit } else { z })
}

fn assign_labels(group: &mut [Sign]) {
    let weight = |part: &[Sign]| part.iter().map(|sign| sign.share.max(1 << 20)).sum::<u64>();
    let imbalance = |&cut: &usize| weight(&group[..cut]).abs_diff(weight(&group[cut..]));
    let Some(cut) = (1..group.len()).min_by_key(imbalance) else { return };
    for (position, sign) in group.iter_mut().enumerate() {
        sign.label.push(position >= cut);
    }
    assign_labels(&mut group[..cut]);
    assign_labels(&mut group[cut..]);
}
