//! Rules to test with, and the same rules as an alphabet file.

use fastrand::Rng;

use crate::memory::rules::{Entry, Rules};

const SPELLINGS: [&[&str]; 5] = [
    &["0", "1"],
    &["a", "b", "c", "d"],
    &["xx", "xy", "é", "yx"],
    &["a", "ab", "b", "bé"],
    &["p", "q", " "],
];
const COSTS: [&[&str]; 5] = [
    &["1"],
    &["1", "2", "3"],
    &["100", "200", "2e2", "1100"],
    &["0.5", "1", "1.0", "2.75", "14"],
    // Some of these become the same number of ticks.
    &["1", "1.000000001", "1.000000002", "3.14159265358"],
];

/// Many of them are to be refused.
pub fn random_rules(rng: &mut Rng) -> Rules {
    let (spellings, costs) = (rng.choice(SPELLINGS).unwrap(), rng.choice(COSTS).unwrap());
    let states = &["low", "high", "mid", "0", "far"][..rng.usize(..=5)];
    let any_state = |rng: &mut Rng| rng.choice(states).map(|state| state.to_string());

    let mut entries = Vec::new();
    for spelling in spellings {
        let is_everywhere = states.is_empty() || rng.usize(..4) == 0;
        let places = states.iter().filter(|_| rng.usize(..4) > 0).map(|state| state.to_string());
        let places = if is_everywhere { vec![None] } else { places.map(Some).collect() };
        for from in places {
            let to = any_state(rng).filter(|_| rng.usize(..4) > 0);
            entries.push(Entry { from, to, ..Entry::new(spelling, rng.choice(costs).unwrap()) });
        }
    }
    rng.shuffle(&mut entries);

    let space = if spellings.contains(&"ab") { " " } else { "" };
    let mut forbidden = Vec::new();
    for _ in 0..rng.usize(usize::from(states.is_empty())..4) {
        let signs = (0..rng.usize(2..5)).map(|_| *rng.choice(spellings).unwrap());
        let text = signs.collect::<Vec<_>>().join(space);
        // It may begin inside a sign.
        forbidden.push(text.chars().skip(usize::from(rng.usize(..4) == 0)).collect());
    }
    // With no way from the last two signs to the first two, there may be several parts.
    if let [a, b, c, d] = spellings
        && rng.bool()
    {
        forbidden.extend([[*c, *a], [*c, *b], [*d, *a], [*d, *b]].map(|pair| pair.join(space)));
    }
    Rules { entries, forbidden, start: any_state(rng) }
}

/// What chance would not find.
pub fn extreme_rules() -> [Rules; 4] {
    let step = |spelling, cost, from: usize, to: usize| Entry {
        from: Some(from.to_string()),
        to: Some(to.to_string()),
        ..Entry::new(spelling, cost)
    };
    let from_0 = |entries| Rules { entries, forbidden: Vec::new(), start: Some("0".into()) };
    // It has 2^length returns.
    let ring = |length| {
        let steps = |n| ["a", "b"].map(|spelling| step(spelling, "1", n, (n + 1) % length));
        from_0((0..length).flat_map(steps).collect())
    };
    // Neither shaping nor repair would choose the only way home.
    let rare_return = from_0(vec![
        step("a", "1", 0, 1),
        step("a", "1", 1, 1),
        step("b", "1", 1, 1),
        step("c", "500", 1, 0),
    ]);
    // Over 4,096 edges make phrases short, and repair takes only the first 256 of a state.
    let many_signs = Rules {
        entries: (100..400).map(|n| Entry::new(&n.to_string(), ["2", "3"][n % 2])).collect(),
        forbidden: (10..34).map(|n| format!("{n}{n}")).collect(),
        start: None,
    };
    [ring(16), ring(17), rare_return, many_signs]
}

pub fn to_toml(rules: &Rules) -> String {
    let mut toml = format!("forbid = {:?}\n", rules.forbidden);
    toml.extend(rules.start.iter().map(|start| format!("start = {start:?}\n")));
    for Entry { spelling, cost, from, to } in &rules.entries {
        toml += &format!("[[letters]]\nspelling = {spelling:?}\ncost = {cost}\n");
        toml.extend(from.iter().map(|from| format!("from = {from:?}\n")));
        toml.extend(to.iter().map(|to| format!("to = {to:?}\n")));
    }
    toml
}
