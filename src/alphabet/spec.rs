//! The built-in alphabets and their descriptions.

use std::{collections::HashSet, str::FromStr};

use super::{
    definition::Alphabet,
    draft::Draft,
    morse,
    sign::{Letter, MAX_SIGNS},
    spelling::Notation,
};
use crate::{Decimal, Error, Result, error::quoted};

const MAX_RUN: u64 = 1024;
const MAX_LINEAR: u64 = 10_000;

/// A kind of alphabet. It takes arguments if its example has a colon.
struct Family {
    example: &'static str,
    draft: fn(&str) -> Result<Draft, String>,
}

impl Family {
    fn name(&self) -> &'static str {
        self.example.split(':').next().unwrap_or_default()
    }
}

const FAMILIES: [Family; 12] = [
    Family { example: "telegraph", draft: |_| Ok(telegraph()) },
    Family { example: "binary", draft: |_| Ok(binary()) },
    Family { example: "costs:1,2.5", draft: |list| costs(list).map(Draft::finite) },
    Family { example: "rll:2,7", draft: rll },
    Family { example: "one-ended", draft: |_| Ok(open_runs(0)) },
    Family { example: "linear:2", draft: linear },
    Family { example: "ending:1,1,2/a", draft: ending },
    Family { example: "balanced", draft: |_| Ok(Draft { balanced: true, ..binary() }) },
    Family { example: "morse", draft: |_| Ok(morse()) },
    Family { example: "dna:3", draft: dna },
    Family { example: "dna-cycles", draft: |_| Ok(dna_cycles()) },
    Family { example: "json", draft: |_| Ok(json()) },
];

impl Alphabet {
    /// Letters `a`, `b` and so on, of these costs: the same as parsing `costs:` and the list.
    ///
    /// ```
    /// use ulcz::Alphabet;
    ///
    /// assert_eq!(Alphabet::from_costs([560, 1690])?, "costs:560,1690".parse()?);
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn from_costs(costs: impl IntoIterator<Item: Into<Decimal>>) -> Result<Self> {
        let costs = costs.into_iter().take(MAX_SIGNS + 1).map(|cost| cost.into().to_string());
        format!("costs:{}", costs.collect::<Vec<_>>().join(",")).parse()
    }
}

/// `telegraph`.
impl Default for Alphabet {
    fn default() -> Self {
        parse("telegraph").expect("a built-in alphabet is valid")
    }
}

impl FromStr for Alphabet {
    type Err = Error;

    fn from_str(description: &str) -> Result<Self> {
        parse(description)
    }
}

fn parse(description: &str) -> Result<Alphabet> {
    let description = description.trim();
    let (name, arguments) = match description.split_once(':') {
        Some((name, arguments)) => (name.trim_end(), Some(arguments)),
        None => (description, None),
    };
    let lowered = name.to_lowercase();
    let meant = if name.contains(',') && arguments.is_none() && !lowered.starts_with("rll") {
        "costs"
    } else {
        &lowered
    };
    let family = FAMILIES.iter().min_by_key(|family| edit_distance(family.name(), meant));
    let family = family.unwrap_or(&FAMILIES[0]);
    let draft = match (arguments, family.example.contains(':')) {
        _ if family.name() != lowered => Err(format!("there is no alphabet {}", quoted(name))),
        _ if description.contains(char::is_control) => Err("it holds a control character".into()),
        (None, true) => Err(format!("{name} needs arguments after a colon")),
        (Some(_), false) => Err(format!("{name} takes no arguments")),
        _ => (family.draft)(arguments.unwrap_or_default()),
    };
    let tidy_name = arguments.map_or(lowered.clone(), |arguments| {
        let items: Vec<_> = arguments.split(',').map(str::trim).collect();
        format!("{lowered}:{}", items.join(","))
    });
    draft
        .and_then(|draft| draft.finish(tidy_name, false))
        .map_err(|cause| Error::Alphabet { cause, example: family.example.into() })
}

/// Levenshtein's distance, to suggest the name that was meant.
fn edit_distance(known: &str, typed: &str) -> usize {
    let mut row: Vec<_> = (0..=known.len()).collect();
    for typed in typed.bytes().take(64) {
        let mut diagonal = row[0];
        row[0] += 1;
        for (at, known) in known.bytes().enumerate() {
            let best = (diagonal + usize::from(known != typed)).min(row[at].min(row[at + 1]) + 1);
            diagonal = std::mem::replace(&mut row[at + 1], best);
        }
    }
    row[known.len()]
}

/// A letter that is named as it is spelled.
fn letter(spelling: impl ToString, cost: u64) -> Letter {
    Letter::new(spelling.to_string(), spelling.to_string(), cost.into())
}

fn whole(what: &str, text: &str, least: u64, most: u64) -> Result<u64, String> {
    let number = text.trim().parse().ok().filter(|number| (least..=most).contains(number));
    number.ok_or_else(|| {
        format!("{what} must be a whole number from {least} to {most}, not {}", quoted(text))
    })
}

fn telegraph() -> Draft {
    Draft::finite(vec![Letter::new("dot", ".", 1.into()), Letter::new("dash", "-", 2.into())])
}

fn binary() -> Draft {
    Draft::finite(vec![letter(0, 1), letter(1, 1)])
}

/// `a` to `z`, then `aa`, `ab` and so on.
pub(super) fn default_name(position: usize) -> String {
    let mut name = if position < 26 { String::new() } else { default_name(position / 26 - 1) };
    name.push(char::from(b'a' + (position % 26) as u8));
    name
}

pub(super) fn parse_cost(text: &str) -> Result<Decimal, String> {
    Decimal::parse(text.trim()).map_err(|fault| format!("the cost {} {fault}", quoted(text)))
}

fn costs(list: &str) -> Result<Vec<Letter>, String> {
    let parse_letter = |(position, item): (usize, &str)| {
        let (name, cost) = match item.rsplit_once('=') {
            Some((name, cost)) => (name.trim().to_owned(), cost),
            None => (default_name(position), item),
        };
        Ok(Letter::new(&name, &name, parse_cost(cost)?))
    };
    list.split_terminator(',').enumerate().map(parse_letter).collect()
}

fn run(zeros: u64) -> Letter {
    letter("0".repeat(zeros as usize) + "1", zeros + 1)
}

fn rll(arguments: &str) -> Result<Draft, String> {
    let (d, k) = arguments.split_once(',').ok_or("rll needs two numbers, D and K")?;
    let d = whole("D", d, 0, MAX_RUN)?;
    if k.trim().eq_ignore_ascii_case("inf") {
        return Ok(open_runs(d));
    }
    let k = whole("K, unless it is inf,", k, 0, MAX_RUN)?;
    if d >= k {
        return Err(format!("D must be less than K, but D is {d} and K is {k}"));
    }
    Ok(Draft { notation: Some(Notation::Joined), ..Draft::finite((d..=k).map(run).collect()) })
}

fn open_runs(d: u64) -> Draft {
    Draft {
        continuing: HashSet::from([0]),
        notation: Some(Notation::OpenRuns(d as u32)),
        ..Draft::finite(vec![letter(0, 1), run(d)])
    }
}

fn linear(arguments: &str) -> Result<Draft, String> {
    let signs = (0..=whole("D", arguments, 1, MAX_LINEAR)?).map(|digit| letter(digit, 1));
    Ok(Draft { continuing: HashSet::from([0]), ..Draft::finite(signs.collect()) })
}

fn ending(arguments: &str) -> Result<Draft, String> {
    let (list, last) = arguments.rsplit_once('/').ok_or("ending needs last letters after a /")?;
    let signs = costs(list)?;
    let last: HashSet<_> = last.split(',').map(str::trim).collect();
    let names: HashSet<_> = signs.iter().map(|sign| sign.name.as_str()).collect();
    if let Some(unknown) = last.difference(&names).min() {
        return Err(format!("{} after the / names none of the letters", quoted(unknown)));
    }
    let continuing = (0..signs.len()).filter(|&at| !last.contains(signs[at].name.as_str()));
    Ok(Draft { continuing: continuing.collect(), ..Draft::finite(signs) })
}

fn morse() -> Draft {
    Draft::finite(
        morse::letters().map(|(name, marks)| letter(name, morse::duration(marks))).collect(),
    )
}

/// A letter is a run of one of the three other bases.
fn dna(arguments: &str) -> Result<Draft, String> {
    let run = |step: u64, length: u64| {
        let steps = step.to_string() + &"0".repeat(length as usize - 1);
        Letter::new(format!("step {step}, run {length}"), steps, length.into())
    };
    let lengths = 1..=whole("R", arguments, 1, MAX_RUN)?;
    let runs = lengths.flat_map(|length| (1..=3).map(move |step| run(step, length)));
    Ok(Draft { notation: Some(Notation::Dna), ..Draft::finite(runs.collect()) })
}

fn dna_cycles() -> Draft {
    let step = |step: u64| Letter::new(format!("step {step}"), (step % 4).to_string(), step.into());
    Draft { notation: Some(Notation::Dna), ..Draft::finite((1..=4).map(step).collect()) }
}

fn json() -> Draft {
    let plain = (' '..='~').filter(|c| !matches!(c, '"' | '\\')).map(|c| letter(c, 1));
    let escapes = "\"\\bfnrt".chars().map(|c| letter(format!("\\{c}"), 2));
    Draft::finite(plain.chain(escapes).collect())
}
