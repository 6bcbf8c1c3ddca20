//! The built-in alphabets, by name.

use crate::alphabet::{Alphabet, Grammar, Listed, Writing};
use crate::memory::rules::{Entry, Rules};
use crate::{Result, memory};

const MORSE_COSTS: [usize; 36] = [
    8, 12, 14, 10, 4, 12, 12, 10, 6, 16, 12, 12, 10, 8, 14, 14, 16, 10, 8, 6, 10, 12, 12, 14, 16,
    14, 22, 20, 18, 16, 14, 12, 14, 16, 18, 20,
];

const SMS_AT_1: &str = "@£$¥èéùìòÇØøÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ!\"#¤%&'()*+,-./0123456789:;<=>?¡\
    ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà";
const SMS_AT_2: &str = "^{}\\[~]|€";

pub fn built_in(name: &str) -> Result<Alphabet> {
    let finite = |signs| Alphabet::new(Grammar::Finite, Writing::Plain, signs);
    let whole = |text: &str| text.parse::<usize>().map_err(|_| "a bad number in a name");
    let run = |zeros: usize| terminal("0".repeat(zeros) + "1", zeros + 1);
    // Which base a step leads to depends on the text, so DNA is spelled as if after a `T`.
    let bases = |step: usize, length| "ACGT"[step - 1..step].repeat(length);
    let zero = Listed { terminal: false, ..terminal("0", 1) };

    match name.split_once(':').unwrap_or((name, "")) {
        ("telegraph", "") => finite(vec![terminal(".", 1), terminal("-", 2)]),
        ("binary", "") => finite(vec![terminal("0", 1), terminal("1", 1)]),
        ("costs", list) => finite(cost_list(list)),
        ("rll", limits) => {
            let (least, most) = limits.split_once(',').ok_or("rll needs two limits")?;
            if most.eq_ignore_ascii_case("inf") {
                Alphabet::new(Grammar::Ending, Writing::Unspaced, vec![zero, run(whole(least)?)])
            } else {
                finite((whole(least)?..=whole(most)?).map(run).collect())
            }
        }
        ("one-ended", "") => built_in("rll:0,inf"),
        ("linear", most) => {
            let numerals = (1..=whole(most)?).map(|numeral| terminal(numeral, 1));
            let signs = [zero].into_iter().chain(numerals).collect();
            Alphabet::new(Grammar::Ending, Writing::Plain, signs)
        }
        ("ending", rest) => {
            let (list, names) = rest.rsplit_once('/').ok_or("no terminal signs are named")?;
            let mut signs = cost_list(list);
            for sign in &mut signs {
                sign.terminal = names.split(',').any(|name| name.trim() == sign.spelling);
            }
            if signs.iter().all(|sign| sign.terminal) {
                return finite(signs);
            }
            Alphabet::new(Grammar::Ending, Writing::Plain, signs)
        }
        ("balanced", "") => {
            let signs = vec![terminal("0", 1), terminal("1", 1)];
            Alphabet::new(Grammar::Balanced, Writing::Plain, signs)
        }
        ("morse", "") => {
            let costed = ('A'..='Z').chain('0'..='9').zip(MORSE_COSTS);
            finite(costed.map(|(spelling, cost)| terminal(spelling, cost)).collect())
        }
        ("dna", longest) => {
            let of_length = |length| (1..=3).map(move |step| terminal(bases(step, length), length));
            let signs = (1..=whole(longest)?).flat_map(of_length).collect();
            Alphabet::new(Grammar::Finite, Writing::Dna, signs)
        }
        ("dna-cycles", "") => {
            let signs = (1..=4).map(|step| terminal(bases(step, 1), step)).collect();
            Alphabet::new(Grammar::Finite, Writing::Dna, signs)
        }
        ("json", "") => {
            let plain = (' '..='~').filter(|&c| c != '"' && c != '\\').map(|c| terminal(c, 1));
            let escaped = "\"\\bfnrt".chars().map(|c| terminal(format!("\\{c}"), 2));
            finite(plain.chain(escaped).collect())
        }
        ("hex", "") => finite((0..256).map(|byte| terminal(format!("{byte:02x}"), 1)).collect()),
        ("base64url", "") => {
            finite(each(('A'..='Z').chain('a'..='z').chain('0'..='9').chain(['-', '_']), 1))
        }
        ("chars", set) => finite(each(set.chars(), 1)),
        ("qr", "") => finite(each(('0'..='9').chain('A'..='Z').chain("$%*+-./:".chars()), 1)),
        ("sms", "") => {
            let signs = [each(SMS_AT_1.chars(), 1), each(SMS_AT_2.chars(), 2)];
            finite(signs.into_iter().flatten().collect())
        }
        ("shannon", "") => {
            let signs = [(".", "2"), ("-", "4"), ("/", "3"), ("|", "6")];
            memory::alphabet(&forbidding(&signs, "//,/|,|/,||"))
        }
        ("forbid", list) => memory::alphabet(&forbidding(&[("0", "1"), ("1", "1")], list)),
        ("dc", limits) => memory::alphabet(&match limits.split_once(',') {
            Some((most, run)) => dc_balanced(whole(most)?, Some(whole(run)?)),
            None => dc_balanced(whole(limits)?, None),
        }),
        _ => Err("an unknown alphabet"),
    }
}

fn each(characters: impl Iterator<Item = char>, cost: usize) -> Vec<Listed> {
    characters.map(|character| terminal(character, cost)).collect()
}

fn forbidding(signs: &[(&str, &str)], list: &str) -> Rules {
    let entries = signs.iter().map(|(spelling, cost)| Entry::new(spelling, cost)).collect();
    Rules {
        entries,
        forbidden: list.split(',').map(|item| item.trim().into()).collect(),
        start: None,
    }
}

fn dc_balanced(most: usize, longest_run: Option<usize>) -> Rules {
    let entry = |spelling, from: i64, to: i64| Entry {
        from: Some(from.to_string()),
        to: Some(to.to_string()),
        ..Entry::new(spelling, "1")
    };
    let steps = |low| [entry("0", low + 1, low), entry("1", low, low + 1)];
    let too_long = longest_run.into_iter().flat_map(|run| ["0", "1"].map(|c| c.repeat(run + 1)));
    Rules {
        entries: (-(most as i64)..most as i64).flat_map(steps).collect(),
        forbidden: too_long.collect(),
        start: Some("0".into()),
    }
}

fn terminal(spelling: impl ToString, cost: impl ToString) -> Listed {
    Listed { spelling: spelling.to_string(), cost: cost.to_string(), terminal: true }
}

fn cost_list(list: &str) -> Vec<Listed> {
    let sign = |(position, item): (usize, &str)| match item.rsplit_once('=') {
        Some((name, cost)) => terminal(name.trim(), cost.trim()),
        None => terminal(name_at(position), item.trim()),
    };
    list.split_terminator(',').enumerate().map(sign).collect()
}

fn name_at(position: usize) -> String {
    let front = if position < 26 { String::new() } else { name_at(position / 26 - 1) };
    format!("{front}{}", char::from(b'a' + (position % 26) as u8))
}
