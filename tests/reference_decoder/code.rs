//! Stored codes, as levels or as a list.

use std::collections::{BTreeMap, BTreeSet};

use crate::alphabet::Alphabet;
use crate::fields::Fields;
use crate::letters::Signs;
use crate::{Feature, Result, require};

/// Reads a code of `n` words, and says in which form it was.
pub fn read(
    input: &mut impl Fields,
    alphabet: &Alphabet,
    n: usize,
) -> Result<(Vec<Signs>, Feature)> {
    if n == 1 {
        return Ok((vec![Signs::new()], Feature::OneWord));
    }
    let letters = alphabet.letters(n);
    let (words, form) = if input.flag()? {
        (list(input, n)?, Feature::List)
    } else {
        let costs: Vec<u64> = letters.iter().map(|letter| alphabet.cost(letter)).collect();
        (levels(input, &costs, n)?, Feature::Levels)
    };
    Ok((words.iter().map(|word| spell(word, &letters)).collect::<Result<_>>()?, form))
}

/// Turns a word of letters' ranks into signs.
pub fn spell(word: &[usize], letters: &[Signs]) -> Result<Signs> {
    require(word.iter().all(|&rank| rank < letters.len()), "no such letter")?;
    Ok(word.iter().flat_map(|&rank| letters[rank].clone()).collect())
}

fn levels(input: &mut impl Fields, letter_costs: &[u64], n: usize) -> Result<Vec<Vec<usize>>> {
    let group_count = input.number(3)? + 1;
    require(group_count <= n, "more groups than words")?;
    let mut groups = vec![Vec::new(); group_count];
    for word in 0..n {
        groups[input.choice(group_count)?].push(word);
    }
    require(groups.iter().all(|group| !group.is_empty()), "an empty group")?;
    let mut groups = groups.into_iter();

    let mut words = vec![Vec::new(); n];
    // Children are added as their parents become inner, which is the order that a level needs.
    let mut children_by_cost = BTreeMap::<u64, Vec<Vec<usize>>>::new();
    let (mut cost, mut new_inner, mut inner_count) = (0, vec![Vec::new()], 0);
    while groups.len() > 0 {
        inner_count += new_inner.len();
        require(inner_count < n, "too many inner nodes")?;
        for parent in &new_inner {
            for (rank, letter_cost) in letter_costs.iter().enumerate() {
                let child = [&parent[..], &[rank]].concat();
                children_by_cost.entry(cost + letter_cost).or_default().push(child);
            }
        }

        let (level_cost, level) = children_by_cost.pop_first().ok_or("the tree has no room")?;
        let group = if input.flag()? { groups.next().unwrap() } else { Vec::new() };
        let spare = level.len().checked_sub(group.len()).ok_or("a group overfills its level")?;
        let unused = if groups.len() > 0 && spare > 0 { input.number(0)? } else { spare };
        let inner = spare.checked_sub(unused).ok_or("too many unused nodes")?;
        for (word, leaf) in group.into_iter().zip(&level[inner..]) {
            words[word] = leaf.clone();
        }
        (cost, new_inner) = (level_cost, level[..inner].to_vec());
    }
    Ok(words)
}

fn list(input: &mut impl Fields, n: usize) -> Result<Vec<Vec<usize>>> {
    let mut words = Vec::new();
    let mut word = Vec::new();
    for _ in 0..n {
        let kept = word.len().checked_sub(input.number(1)?).ok_or("too many letters dropped")?;
        word.truncate(kept);
        let added = input.number(0)? + 1;
        require(kept + added < n, "a word is too long")?;
        for _ in 0..added {
            word.push(input.number(0)?);
        }
        words.push(word.clone());
    }

    let mut sorted: Vec<_> = words.iter().collect();
    sorted.sort();
    require(sorted.windows(2).all(|pair| !pair[1].starts_with(pair[0])), "not a prefix code")?;
    let nodes: BTreeSet<_> =
        words.iter().flat_map(|word| (0..=word.len()).map(|length| &word[..length])).collect();
    require(nodes.len() <= 2 * n, "too many nodes")?;
    Ok(words)
}
