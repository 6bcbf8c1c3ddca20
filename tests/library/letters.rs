//! Letter text: what is written, and what is accepted back.

use ulcz::{Error, Format, Method, Options};

use crate::data::{LOG, MESSAGE, all_alphabets, alphabet, noise, receive, round_trip, send};

fn wrapped(text: &str, width: usize, ending: &str) -> String {
    let characters: Vec<_> = text.chars().collect();
    characters.chunks(width).map(|line| String::from_iter(line) + ending).collect()
}

/// The cost of a text worked out from the text alone, if the channel can send it.
fn price(description: &str, text: &str) -> Option<usize> {
    let runs_of_zeros = || text.strip_suffix('1').map(|text| text.split('1').map(str::len));
    let steps = || {
        let bases: Vec<_> =
            format!("T{text}").chars().map(|base| "ACGT".find(base)).collect::<Option<_>>()?;
        Some(bases.windows(2).map(|pair| (pair[1] + 3 - pair[0]) % 4 + 1).sum())
    };
    let is_legal = match description {
        "telegraph" => return Some(text.matches('.').count() + 2 * text.matches('-').count()),
        "dna-cycles" => return steps(),
        "rll:2,7" => runs_of_zeros()?.all(|run| (2..=7).contains(&run)),
        "rll:2,inf" => runs_of_zeros()?.all(|run| run >= 2),
        "one-ended" => text.ends_with('1'),
        "balanced" => text.matches('0').count() == text.matches('1').count(),
        "dna:3" => {
            steps().is_some() && text.as_bytes().chunk_by(|a, b| a == b).all(|run| run.len() <= 3)
        }
        "json" => serde_json::from_str::<String>(&format!("\"{text}\"")).is_ok(),
        _ => false,
    };
    is_legal.then_some(text.len())
}

#[test]
fn the_text_obeys_the_channel_across_blocks_and_costs_total_cost() {
    let long = noise(1, 600_000);
    for description in [
        "telegraph",
        "dna-cycles",
        "rll:2,7",
        "rll:2,inf",
        "one-ended",
        "balanced",
        "dna:3",
        "json",
    ] {
        let cases = Method::ALL.iter().map(|&method| (LOG, method));
        for (data, method) in
            cases.chain([(&long[..], Method::Prefix), (&long, Method::Raw), (&[], Method::Prefix)])
        {
            let (text, report) = send(data, &alphabet(description), method);
            let cost = price(description, &text).map(|cost| cost as u128);
            assert_eq!(cost, report.total_cost.to_u128(), "{description} {method}");
        }
    }
}

#[test]
fn text_decodes_the_same_however_it_was_saved() {
    for alphabet in all_alphabets() {
        let (text, _) = send(LOG, &alphabet, Method::Prefix);
        let windows = format!("\u{FEFF}{}", wrapped(&text, 61, "\r\n"));
        let mut variants: Vec<Vec<u8>> = vec![
            text.clone().into(),
            wrapped(&text, 70, "\n").into(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            windows.into(),
        ];
        if alphabet.name() != "json" {
            let spaced =
                if text.contains(' ') { text.replace(' ', "\n") } else { wrapped(&text, 5, " \t") };
            variants.extend([
                text.to_lowercase().into(),
                text.to_uppercase().into(),
                format!("\n {spaced}\n\n").into(),
            ]);
        }
        for (number, variant) in variants.iter().enumerate() {
            assert!(
                receive(variant, &alphabet).is_ok_and(|back| back == LOG),
                "{alphabet}, variant {number}"
            );
        }
    }
}

#[test]
fn an_editors_dots_and_dashes_are_understood_unless_ambiguous() {
    let telegraph = alphabet("telegraph");
    let (text, _) = send(MESSAGE, &telegraph, Method::Raw);
    let typeset = text.replace("...", "…").replace('.', "·").replace('-', "–");
    assert_eq!(receive(typeset, &telegraph).unwrap(), MESSAGE);
    let message = |text: String| receive(text, &telegraph).unwrap_err().to_string();
    assert!(message(text.replace("--", "—")).contains("an em dash may stand for"));
    assert!(message(text.replace("--", "–")).contains("an editor may have put it for two"));
}

#[test]
fn a_foreign_character_or_a_broken_constraint_is_placed() {
    for (description, text, place, expected) in [
        ("telegraph", "..--\r\n.-x.".as_bytes(), (2, 3), "'x' is not in the alphabet"),
        ("telegraph", "…\n…-\u{1b}".as_bytes(), (2, 3), "'\\u{1b}' is not in the alphabet"),
        ("telegraph", b"................\x85", (1, 17), "the byte 0x85 is not text"),
        ("rll:2,7", b"0010\n1", (2, 1), "fewer zeros"),
        ("rll:2,7", b"00100000000", (1, 11), "more zeros"),
        ("rll:2,inf", b"00101", (1, 5), "fewer zeros"),
        ("rll:2,7", b"00100\n", (1, 5), "ends in the middle of a letter"),
        ("dna:3", b">name\nACGG\nGGA", (3, 2), "more of G in a row"),
        ("dna-cycles", b"ACGN", (1, 4), "'N' is not in the alphabet"),
        ("json", b"ab\\q", (1, 4), "no letter of json has 'q' here"),
    ] {
        let error = receive(text, &alphabet(description)).unwrap_err();
        let Error::Text { line, column, cause, .. } = &error else {
            panic!("{description}: {error}")
        };
        assert!((*line, *column) == place && cause.contains(expected), "{description}: {error}");
    }
}

#[test]
fn every_wrong_lost_or_extra_letter_is_an_error() {
    for (description, characters) in [
        ("telegraph", ".-"),
        ("one-ended", "01"),
        ("rll:1,3", "01"),
        ("balanced", "01"),
        ("morse", "ET0"),
        ("dna:3", "ACGT"),
        ("json", "a n"),
    ] {
        for &method in &Method::ALL[..5] {
            let alphabet = alphabet(description);
            let (text, _) = send(b"attack at dawn", &alphabet, method);
            for at in 0..=text.len() {
                let (before, after) = text.split_at(at);
                let later = after.get(1..).unwrap_or_default();
                let changed = characters
                    .chars()
                    .flat_map(|c| [format!("{before}{c}{after}"), format!("{before}{c}{later}")]);
                for damaged in changed
                    .chain([before.into(), format!("{before}{later}")])
                    .filter(|it| *it != text)
                {
                    assert!(
                        receive(&damaged, &alphabet).is_err(),
                        "{description} {method}: {damaged}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_wrong_alphabet_is_an_error() {
    for family in [
        &["binary", "one-ended", "balanced", "rll:0,9", "linear:2"][..],
        &["dna:3", "dna:9", "dna-cycles"],
        &["costs:1,2", "costs:2,1", "costs:1,2.000001"],
    ] {
        for (sender, receiver) in family.iter().flat_map(|a| family.iter().map(move |b| (a, b))) {
            for method in [Method::Prefix, Method::Raw] {
                let (text, _) = send(MESSAGE, &alphabet(sender), method);
                assert_eq!(
                    receive(text, &alphabet(receiver)).is_ok(),
                    sender == receiver,
                    "{sender} as {receiver}"
                );
            }
        }
    }
}

#[test]
fn fasta_is_the_letters_under_a_title() {
    let dna = alphabet("dna-cycles");
    let (fasta, _) = round_trip(LOG, &dna, Options::new().format(Format::Fasta));
    let fasta = String::from_utf8(fasta).unwrap();
    assert_eq!(
        fasta,
        format!(">ulcz dna-cycles\n{}", wrapped(&send(LOG, &dna, Method::Prefix).0, 70, "\n"))
    );
    assert_eq!(receive(fasta.to_lowercase().replace("ulcz", "a cat, é"), &dna).unwrap(), LOG);
}
