//! Rules, their signs, and the legal states that they make.

use std::collections::{BTreeMap, BTreeSet};

use super::Outline;
use super::parts::{Part, reached};
use crate::alphabet::{Alphabet, Grammar, Listed, Writing, decimal};
use crate::{Result, require};

#[derive(Default)]
pub struct Entry {
    pub spelling: String,
    pub cost: String,
    pub from: Option<String>,
    pub to: Option<String>,
}

impl Entry {
    pub fn new(spelling: &str, cost: &str) -> Self {
        Self { spelling: spelling.into(), cost: cost.into(), ..Self::default() }
    }

    fn is_same_sign(&self, other: &Self) -> bool {
        self.spelling == other.spelling && decimal(&self.cost) == decimal(&other.cost)
    }
}

/// Any alphabet from a file, or a built-in one with memory.
#[derive(Default)]
pub struct Rules {
    pub entries: Vec<Entry>,
    pub forbidden: Vec<String>,
    pub start: Option<String>,
}

impl Rules {
    pub fn have_memory(&self) -> bool {
        !self.forbidden.is_empty() || self.start.is_some()
    }

    /// The first entry of each sign, in the given order.
    fn first_entries(&self) -> Vec<&Entry> {
        let mut firsts = Vec::<&Entry>::new();
        for entry in &self.entries {
            if !firsts.iter().any(|first| first.is_same_sign(entry)) {
                firsts.push(entry);
            }
        }
        firsts
    }

    /// The alphabet as it would be without memory, but for its grammar and ticks.
    pub fn signs(&self) -> Result<Alphabet> {
        let listed = |entry: &Entry| Listed {
            spelling: entry.spelling.clone(),
            cost: entry.cost.clone(),
            terminal: true,
        };
        let grammar = if self.have_memory() { Grammar::Returns } else { Grammar::Finite };
        let signs = self.first_entries().into_iter().map(listed).collect();
        let alphabet = Alphabet::new(grammar, Writing::Plain, signs)?;
        self.named_states(&alphabet)?;
        Ok(alphabet)
    }

    /// The named states with their edges in order of rank, and the start.
    fn named_states(&self, alphabet: &Alphabet) -> Result<(Outline, usize)> {
        let names = self.entries.iter().flat_map(|entry| [&entry.from, &entry.to]).flatten();
        let names = Vec::from_iter(BTreeSet::from_iter(names));
        let number = |name: &Option<String>| names.binary_search(&name.as_ref()?).ok();
        let is_nameless = names.is_empty() && self.start.is_none();
        let start = if is_nameless { 0 } else { number(&self.start).ok_or("no such start")? };

        let mut outline = vec![Vec::new(); names.len().max(1)];
        let firsts = self.first_entries();
        for (rank, sign) in alphabet.signs.iter().enumerate() {
            let first = firsts[sign.given_position];
            for entry in self.entries.iter().filter(|entry| entry.is_same_sign(first)) {
                for state in number(&entry.from).map_or(0..outline.len(), |from| from..from + 1) {
                    outline[state].push((rank, number(&entry.to).unwrap_or(state)));
                }
            }
        }

        for (state, edges) in outline.iter().enumerate() {
            let spellings = edges.iter().map(|&(sign, _)| &alphabet.signs[sign].spelling);
            require(BTreeSet::from_iter(spellings).len() == edges.len(), "a spelling is twice")?;
            require(reached(&outline, state)[start], "a state has no way to the start")?;
        }
        Ok((outline, start))
    }

    pub fn legal_states(&self, alphabet: &Alphabet) -> Result<Part> {
        let (named, start) = self.named_states(alphabet)?;
        let texts = alphabet.texts();
        let is_written = |character| texts.iter().any(|text| text.contains(character));
        let can_occur = |string: &String| !string.is_empty() && string.chars().all(is_written);
        require(self.forbidden.iter().all(can_occur), "a forbidden string cannot occur")?;

        let mut states = vec![(start, String::new())];
        let mut numbers = BTreeMap::from([(states[0].clone(), 0)]);
        let mut outline = Outline::new();
        while let Some((state, context)) = states.get(outline.len()).cloned() {
            let mut edges = Vec::new();
            for &(sign, next) in &named[state] {
                let text = format!("{context}{}", texts[sign]);
                if !self.forbidden.iter().any(|string| text.contains(string)) {
                    let legal = (next, self.context(&text).to_owned());
                    let number = numbers.entry(legal.clone()).or_insert_with(|| {
                        states.push(legal);
                        states.len() - 1
                    });
                    edges.push((sign, *number));
                }
            }
            outline.push(edges);
        }
        Ok(Part { outline, is_of_start: states.iter().map(|state| state.0 == start).collect() })
    }

    fn context<'a>(&self, text: &'a str) -> &'a str {
        let mut ends = text.char_indices().map(|(at, _)| &text[at..]);
        ends.find(|end| self.forbidden.iter().any(|string| string.starts_with(end))).unwrap_or("")
    }
}
