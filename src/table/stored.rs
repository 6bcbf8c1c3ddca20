//! How a table is stored in a header.
//!
//! The short form gives each symbol's cost level and how each level's nodes are used, and both
//! ends grow the canonical tree from that. The long form lists the words, for codes whose words
//! matter (alphabetic ones) and for those that would take too long to grow.

use super::{coding::Table, symbols::Symbols};
use crate::{
    Alphabet, Result,
    alphabet::{Letters, cost_classes},
    code::{Tree, Trie, Uses, grow},
    error::{at_most, invalid},
    fields::{FieldReader, Fields},
};

const MAX_GROWTH_STEPS: usize = 1 << 22;
const MAX_LISTED_LETTERS: usize = 1 << 27;

impl Table {
    /// A table with the same word costs as `tree`, and its stored form.
    pub fn store(
        kind: Symbols,
        symbols: &[u32],
        letters: Letters,
        tree: Tree,
        keep_words: bool,
    ) -> Result<(Self, Fields)> {
        let mut fields = Fields::default();
        kind.write_kind(&mut fields);
        Symbols::write_set(symbols, &mut fields);
        let tree = write_code(tree, &letters, keep_words, &mut fields);
        Ok((Self::new(kind, symbols.to_vec(), letters, tree)?, fields))
    }

    pub fn read(alphabet: &Alphabet, fields: &mut FieldReader) -> Result<Self> {
        let kind = Symbols::read_kind(fields)?;
        let symbols = kind.read_set(fields)?;
        let letters = Letters::new(alphabet, symbols.len());
        let tree = read_code(symbols.len(), &letters, fields)?;
        Self::new(kind, symbols, letters, tree)
    }
}

/// Returns the tree that a reader will get.
pub(super) fn write_code(
    tree: Tree,
    letters: &Letters,
    keep_words: bool,
    fields: &mut Fields,
) -> Tree {
    if tree.symbols() == 1 {
        return tree;
    }
    let short = if keep_words { None } else { write_levels(&tree, letters).ok() };
    fields.flag(short.is_none());
    match short {
        Some((canonical, levels)) => {
            fields.append(&levels);
            canonical
        }
        None => {
            write_words(&tree, fields);
            tree
        }
    }
}

pub(super) fn read_code(
    symbols: usize,
    letters: &Letters,
    fields: &mut FieldReader,
) -> Result<Tree> {
    if symbols == 1 {
        Ok(Tree::new(1))
    } else if fields.flag()? {
        read_words(symbols, letters, fields)
    } else {
        read_levels(symbols, letters, fields)
    }
}

/// The symbols of each level, in order.
struct Groups {
    symbols: Vec<u32>,
    /// Where each level's start, and last where they all end.
    starts: Vec<u32>,
}

impl Groups {
    /// `levels` has each symbol's, which is less than `count`.
    fn new(levels: &[u32], count: usize) -> Self {
        let (mut symbols, mut starts) = (vec![0; levels.len()], vec![0; count + 1]);
        levels.iter().for_each(|&level| starts[level as usize] += 1);
        (1..=count).for_each(|level| starts[level] += starts[level - 1]);
        for (symbol, &level) in levels.iter().enumerate().rev() {
            starts[level as usize] -= 1;
            symbols[starts[level as usize] as usize] = symbol as u32;
        }
        Self { symbols, starts }
    }

    fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.starts.array_windows().map(|&[start, end]| &self.symbols[start as usize..end as usize])
    }
}

fn write_levels(tree: &Tree, letters: &Letters) -> Result<(Tree, Fields)> {
    let (costs, inner_costs) =
        (tree.word_costs(letters.costs()), tree.inner_costs(letters.costs()));
    let mut distinct = costs.clone();
    distinct.sort_unstable();
    distinct.dedup();
    let mut fields = Fields::default();
    fields.number(distinct.len() as u64 - 1, 3);
    let level = |cost| distinct.partition_point(|other| other < cost) as u32;
    let levels: Vec<_> = costs.iter().map(level).collect();
    fields.choices(&levels, distinct.len() as u32);
    let by_level = Groups::new(&levels, distinct.len());
    drop((distinct, levels));

    let mut groups = by_level.iter().peekable();
    let mut inner_groups = inner_costs.chunk_by(|a, b| a == b).peekable();
    let canonical = grow(&cost_classes(letters.costs().iter().copied()), costs.len(), |level| {
        at_most("steps to grow a table", level.steps, MAX_GROWTH_STEPS)?;
        let leaves =
            groups.next_if(|group| costs[group[0] as usize] == level.cost).unwrap_or_default();
        let inner = inner_groups.next_if(|group| group[0] == level.cost).map_or(0, <[_]>::len);
        fields.flag(!leaves.is_empty());
        let spare = level.size - leaves.len() as u64;
        if spare > 0 && groups.peek().is_some() {
            fields.number(spare - inner as u64, 0);
        }
        Ok(Uses { leaves, inner })
    })?;
    Ok((canonical, fields))
}

fn read_levels(symbols: usize, letters: &Letters, fields: &mut FieldReader) -> Result<Tree> {
    let count = at_most("costs in a table", fields.number(3)? + 1, symbols)?;
    let by_level = Groups::new(&fields.choices(symbols, count as u32)?, count);
    let mut groups = by_level.iter().peekable();
    if by_level.iter().any(<[_]>::is_empty) {
        return Err(invalid("the table has a cost that no symbol has"));
    }
    let mut inner_total = 1;
    grow(&cost_classes(letters.costs().iter().copied()), symbols, |level| {
        at_most("steps to grow a table", level.steps, MAX_GROWTH_STEPS)?;
        let leaves = if fields.flag()? { groups.next().unwrap_or_default() } else { &[] };
        let mut inner = 0;
        let spare = level.size.saturating_sub(leaves.len() as u64);
        if spare > 0 && groups.peek().is_some() {
            inner = spare
                - at_most("unused nodes in a level", fields.number(0)?, spare as usize)? as u64;
            inner_total += inner;
        }
        at_most("inner nodes in a table", inner_total, symbols - 1)?;
        Ok(Uses { leaves, inner: inner as usize })
    })
}

/// Each word is the one before, less some letters at its end, plus one or more.
fn write_words(tree: &Tree, fields: &mut Fields) {
    let mut previous = Vec::new();
    for word in (0..tree.symbols()).map(|symbol| tree.word(symbol)) {
        let shared = word.iter().zip(&previous).take_while(|(a, b)| a == b).count();
        fields.number((previous.len() - shared) as u64, 1);
        fields.number((word.len() - shared - 1) as u64, 0);
        word[shared..].iter().for_each(|&rank| fields.number(rank.into(), 0));
        previous = word;
    }
}

fn read_words(symbols: usize, letters: &Letters, fields: &mut FieldReader) -> Result<Tree> {
    let (mut trie, mut word, mut total) = (Trie::new(), Vec::new(), 0);
    for _ in 0..symbols {
        let dropped = at_most("letters dropped from a word", fields.number(1)?, word.len())?;
        word.truncate(word.len() - dropped);
        let added = fields.number(0)? + 1;
        at_most("letters in a word", word.len() as u64 + added, symbols - 1)?;
        for _ in 0..added {
            word.push(
                at_most("a letter's rank", fields.number(0)?, letters.costs().len() - 1)? as u32
            );
        }
        total += word.len() as u64;
        at_most("letters in a table", total, MAX_LISTED_LETTERS)?;
        if !trie.insert(&word) {
            return Err(invalid("the table's words are not prefix-free"));
        }
        at_most("nodes in a table", trie.node_count() as u64, 2 * symbols)?;
    }
    Ok(trie.into_tree())
}
