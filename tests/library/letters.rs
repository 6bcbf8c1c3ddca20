//! Letter text: what is written, and what is accepted back.

use ulcz::{Builder, DecoderOptions, Error, Format, Method, Options};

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

#[test]
fn json_may_be_any_spelling_of_the_same_string() {
    let (json, data) = (alphabet("json"), noise(3, 90_000));
    let (inside, _) = send(&data, &json, Method::Raw);
    let string: String = serde_json::from_str(&format!("\"{inside}\"")).unwrap();
    let all_escaped: String = string.bytes().map(|byte| format!("\\u{byte:04X}")).collect();
    assert!(inside.contains('/') && inside.contains("\\\""));
    for variant in [
        format!("\"{inside}\""),
        format!(" \t\"{}\" \r\n", inside.replace('/', "\\/")),
        inside.replace('<', "\\u003c"),
        wrapped(&all_escaped, 7, "\n"),
        format!("\"{}\"", all_escaped.to_lowercase()),
    ] {
        assert_eq!(receive(&variant, &json).unwrap(), data, "{}", &variant[..20]);
    }
    let message = |text: &str| receive(text, &json).unwrap_err().to_string();
    assert!(message("ab\\u00e9").contains("column 8: the escape \\u00e9 is not a letter"));
    assert!(message(&format!("\"{inside}\"x")).contains("follows the closing quote"));
}

#[test]
fn morse_may_be_dots_and_dashes() {
    let morse = alphabet("morse");
    let marks = ".- -... -.-. -.. . ..-. --. .... .. .--- -.- .-.. -- -. --- .--. --.- .-. ... - ..- ...- .-- -..- \
        -.-- --.. ----- .---- ..--- ...-- ....- ..... -.... --... ---.. ----.";
    let marks: std::collections::HashMap<_, _> =
        ('A'..='Z').chain('0'..='9').zip(marks.split(' ')).collect();
    let keyed: Vec<_> = send(LOG, &morse, Method::Prefix).0.chars().map(|it| marks[&it]).collect();
    for variant in [
        keyed.join(" "),
        keyed.join(" / ").replace('.', "·").replace('-', "−"),
        keyed.join("|").replace('-', "_"),
        keyed.join("\r\n"),
        wrapped(&keyed.join(" "), 72, "\n"),
    ] {
        assert!(receive(&variant, &morse).unwrap() == LOG, "{}", &variant[..20]);
    }
    let error = receive(".- ..--.. .", &morse).unwrap_err().to_string();
    assert_eq!(error, "line 1, column 10: ..--.. is not a letter of morse");
}

#[test]
fn dna_may_be_rna_or_the_other_strand() {
    let other_strand = |bases: &str| -> String {
        bases.chars().rev().map(|base| char::from(b"TGCA"["ACGT".find(base).unwrap()])).collect()
    };
    for (description, data, method) in [
        ("dna:3", MESSAGE.to_vec(), Method::Raw),
        ("dna:1", LOG.to_vec(), Method::Prefix),
        ("dna-cycles", noise(4, 600_000), Method::Prefix),
    ] {
        let dna = alphabet(description);
        let (bases, _) = send(&data, &dna, method);
        let other = other_strand(&bases);
        let titled = format!(">read 1 (reversed)\n{}", wrapped(&other.replace('T', "u"), 60, "\n"));
        for variant in [&bases.replace('T', "U"), &other, &titled] {
            assert!(receive(variant, &dna).unwrap() == data, "{description}");
        }
        assert!(receive(&other[1..], &dna).is_err() && receive(other + "C", &dna).is_err());
    }
}

#[test]
fn a_fasta_title_names_the_alphabet_unless_one_is_given() {
    let (fasta, _) = round_trip(LOG, &alphabet("dna:2"), Options::new().format(Format::Fasta));
    let fasta = String::from_utf8(fasta).unwrap();
    let unaided = |text: &str| ulcz::decompress(text.as_bytes(), &DecoderOptions::new());
    assert_eq!(unaided(&fasta).unwrap(), LOG);
    assert_eq!(unaided(&fasta.replace(">ulcz dna:2", "\u{FEFF}\n>x|ulcz_DNA:2|rev")).unwrap(), LOG);
    assert!(matches!(unaided(&fasta.replace("dna:2", "binary")), Err(Error::AlphabetNeeded)));
    assert_eq!(receive(fasta.replace("dna:2", "dna:3"), &alphabet("dna:2")).unwrap(), LOG);
}

#[test]
fn empty_text_is_called_empty() {
    for text in ["", " \r\n"] {
        let error = receive(text, &alphabet("morse")).unwrap_err().to_string();
        assert!(error.starts_with("letter text") && error.contains("empty"), "{error}");
    }
}

#[test]
fn letter_text_is_inspected_as_a_file_is() {
    for method in [Method::Prefix, Method::Ppmd] {
        let morse = alphabet("morse");
        let (text, report) = send(LOG, &morse, method);
        let options = DecoderOptions::new().alphabet(morse);
        assert_eq!(ulcz::inspect(text.as_bytes(), &options).unwrap(), report);
    }
    let rll = alphabet("rll:2,7");
    let options = Options::new().builder(Builder::Mehlhorn).format(Format::Letters);
    let (text, sent) = round_trip(LOG, &rll, options);
    let seen = ulcz::inspect(&text[..], &DecoderOptions::new().alphabet(rll)).unwrap();
    assert_eq!((seen.total_cost, seen.builder, seen.optimal), (sent.total_cost, None, false));
}

#[test]
fn hex_may_be_in_capitals_and_have_spaces_or_colons() {
    let hex = alphabet("hex");
    let text = send(LOG, &hex, Method::Prefix).0.to_uppercase();
    let bytes: Vec<_> = text.as_bytes().chunks(2).map(|it| str::from_utf8(it).unwrap()).collect();
    for separator in ["", " ", ":"] {
        assert!(receive(bytes.join(separator), &hex).unwrap() == LOG);
    }
}

#[test]
fn spaces_that_were_trimmed_from_the_ends_are_put_back() {
    let (mut leading, mut trailing) = (0, 0);
    for description in ["chars: a", "chars:a ", "chars:ab c", "json"] {
        let alphabet = alphabet(description);
        for (len, method) in (0..40).zip([Method::Raw, Method::Prefix].into_iter().cycle()) {
            let data = [&LOG[..len], &LOG[len..=len].repeat(5 * len)].concat();
            let (text, _) = send(&data, &alphabet, method);
            leading += usize::from(text.starts_with(' '));
            trailing += usize::from(text.ends_with(' '));
            assert!(receive(text.trim(), &alphabet).unwrap() == data, "{description}: {text:?}");
            assert!(receive(&text.trim()[..text.trim().len() - 1], &alphabet).is_err());
        }
    }
    assert!(leading > 20 && trailing > 20, "{leading} and {trailing} texts had spaces to trim");
}
