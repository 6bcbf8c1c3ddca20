//! The built-in alphabets.

use std::collections::HashSet;

use super::{
    builder::{AlphabetBuilder, LetterRule},
    definition::Alphabet,
    draft::Draft,
    memory::MAX_STATES,
    morse,
    sign::Letter,
    spelling::Notation,
};
use crate::{Decimal, error::quoted};

const MAX_RUN: u64 = 1024;
const MAX_LINEAR: u64 = 10_000;

/// A kind of alphabet. It takes arguments if its example has a colon.
pub(super) struct Kind {
    pub example: &'static str,
    pub draft: fn(&str) -> Result<Draft, String>,
}

impl Kind {
    pub fn name(&self) -> &'static str {
        self.example.split(':').next().unwrap_or_default()
    }
}

pub(super) const KINDS: [Kind; 20] = [
    Kind { example: "telegraph", draft: |_| Ok(telegraph()) },
    Kind { example: "binary", draft: |_| Ok(binary()) },
    Kind { example: "costs:1,2.5", draft: |list| costs(list).map(Draft::finite) },
    Kind { example: "rll:2,7", draft: rll },
    Kind { example: "one-ended", draft: |_| Ok(open_runs(0)) },
    Kind { example: "linear:2", draft: linear },
    Kind { example: "ending:1,1,2/a", draft: ending },
    Kind { example: "balanced", draft: |_| Ok(Draft { balanced: true, ..binary() }) },
    Kind { example: "morse", draft: |_| Ok(morse()) },
    Kind { example: "dna:3", draft: dna },
    Kind { example: "dna-cycles", draft: |_| Ok(dna_cycles()) },
    Kind { example: "json", draft: |_| Ok(json()) },
    Kind { example: "hex", draft: |_| Ok(hex()) },
    Kind { example: "base64url", draft: |_| Ok(base64url()) },
    Kind { example: "chars:ABC123", draft: chars },
    Kind { example: "qr", draft: |_| Ok(qr()) },
    Kind { example: "sms", draft: |_| Ok(sms()) },
    Kind { example: "shannon", draft: |_| shannon() },
    Kind { example: "forbid:101,0000", draft: forbid },
    Kind { example: "dc:3,5", draft: dc },
];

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

fn hex() -> Draft {
    Draft::finite((0..=u8::MAX).map(|byte| letter(format!("{byte:02x}"), 1)).collect())
}

/// Each character is a letter of cost 1.
fn characters(set: impl Iterator<Item = char>) -> Draft {
    Draft::finite(set.map(|character| letter(character, 1)).collect())
}

fn chars(set: &str) -> Result<Draft, String> {
    let mut seen = HashSet::new();
    match set.chars().find(|&character| !seen.insert(character)) {
        Some(twice) => Err(format!("the character {twice:?} is listed twice")),
        None => Ok(characters(set.chars())),
    }
}

fn base64url() -> Draft {
    characters(('A'..='Z').chain('a'..='z').chain('0'..='9').chain(['-', '_']))
}

/// The alphanumeric mode of ISO/IEC 18004, without the space, which programs trim.
fn qr() -> Draft {
    characters(('0'..='9').chain('A'..='Z').chain("$%*+-./:".chars()))
}

/// GSM 03.38, in the order of its table and without white space. The extension takes an escape.
fn sms() -> Draft {
    const BASIC: &str = "@£$¥èéùìòÇØøÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ!\"#¤%&'()*+,-./0123456789:;<=>?\
        ¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà";
    let basic = BASIC.chars().map(|character| letter(character, 1));
    Draft::finite(basic.chain("^{}\\[~]|€".chars().map(|character| letter(character, 2))).collect())
}

/// The telegraph of Shannon's paper of 1948.
fn shannon() -> Result<Draft, String> {
    let letters =
        [("dot", ".", 2), ("dash", "-", 4), ("letter space", "/", 3), ("word space", "|", 6)];
    let letters = letters.map(|(name, spelling, cost)| LetterRule::new(spelling, cost).name(name));
    let rules = letters.into_iter().fold(Alphabet::builder(""), AlphabetBuilder::letter);
    ["//", "/|", "|/", "||"].into_iter().fold(rules, AlphabetBuilder::forbid).draft()
}

fn forbid(list: &str) -> Result<Draft, String> {
    let bits =
        Alphabet::builder("").letter(LetterRule::new("0", 1)).letter(LetterRule::new("1", 1));
    list.split(',').map(str::trim).fold(bits, AlphabetBuilder::forbid).draft()
}

/// A state is the count of ones less the count of zeros.
fn dc(arguments: &str) -> Result<Draft, String> {
    let (limit, run) = arguments.split_once(',').map_or((arguments, None), |(d, r)| (d, Some(r)));
    let limit = whole("D", limit, 1, (MAX_STATES as u64 - 1) / 2)? as i64;
    let state = |sum: i64| format!("sum {sum}");
    let mut rules = Alphabet::builder("").start(state(0));
    for lower in -limit..limit {
        rules = rules
            .letter(LetterRule::new("0", 1).from(state(lower + 1)).to(state(lower)))
            .letter(LetterRule::new("1", 1).from(state(lower)).to(state(lower + 1)));
    }
    if let Some(run) = run {
        let too_long = whole("R", run, 1, MAX_RUN)? as usize + 1;
        rules = rules.forbid("0".repeat(too_long)).forbid("1".repeat(too_long));
    }
    rules.draft()
}
