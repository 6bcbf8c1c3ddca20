use ulcz::{Alphabet, Error, Method};

use crate::data::{LOG, alphabet, send};

fn spellings(description: &str, count: usize) -> Vec<String> {
    alphabet(description).letters(count).into_iter().map(|letter| letter.spelling).collect()
}

/// From Golin and Li's examples, and for run lengths from the usual tables of (d,k) capacities.
#[test]
fn capacities_are_the_published_ones() {
    for (description, capacity) in [
        ("telegraph", 0.694242),
        ("costs:2,1", 0.694242),
        ("costs:0.5,1", 1.388484),
        ("rll:1,3", 0.551463),
        ("rll:1,7", 0.679286),
        ("rll:2,7", 0.517370),
        ("rll:2,10", 0.541797),
        ("rll:1,inf", 0.694242),
        ("linear:2", 1.584963),
        ("ending:1,1,2/a", 1.271553),
        ("morse", 0.508860),
        ("dna:1", 1.584963),
        ("dna:3", 1.982354),
        ("dna-cycles", 0.946777),
        ("json", 6.540325),
        ("qr", 5.459432),
        ("sms", 6.955040),
        ("hex", 8.0),
        ("base64url", 6.0),
        ("chars:a, b", 2.0),
    ] {
        assert!((alphabet(description).capacity() - capacity).abs() < 1e-6, "{description}");
    }
    for description in ["binary", "one-ended", "balanced"] {
        assert_eq!(alphabet(description).capacity(), 1.0);
    }
}

#[test]
fn letters_come_in_the_order_given_or_cheapest_first() {
    assert_eq!(spellings("costs:5,1,x=2", 9), ["a", "b", "x"]);
    assert_eq!(spellings("rll:2,inf", 3), ["001", "0001", "00001"]);
    assert_eq!(spellings("linear:2", 5), ["1", "2", "01", "02", "001"]);
    assert_eq!(spellings("ending:1,1,2/a", 4), ["a", "ba", "ca", "bba"]);
    assert_eq!(spellings("balanced", 6), ["01", "10", "0011", "1100", "000111", "001011"]);
}

#[test]
fn infinite_alphabets_have_fibonacci_and_catalan_many_letters_of_each_cost() {
    let counts = |description| {
        let letters = alphabet(description).letters(1000);
        letters.chunk_by(|a, b| a.cost == b.cost).map(<[_]>::len).take(7).collect::<Vec<_>>()
    };
    assert_eq!(counts("ending:1,1,2/a"), [1, 1, 2, 3, 5, 8, 13]);
    assert_eq!(counts("balanced"), [2, 2, 4, 10, 28, 84, 264]);
}

#[test]
fn a_bad_alphabet_gets_one_line_with_the_cause_and_a_valid_form() {
    for (description, cause, example) in [
        ("costs:1", "one letter", "costs:"),
        ("costs:", "no letters", "costs:"),
        ("costs:1,0", "costs zero", "costs:"),
        ("costs:1,-2", "is negative", "costs:"),
        ("costs:1,inf", "not finite", "costs:"),
        ("costs:1,NaN", "not finite", "costs:"),
        ("costs:1,,2", "not a number", "costs:"),
        ("costs:1,1e10", "times another", "costs:"),
        ("costs:x=1,x=2", "two letters are named", "costs:"),
        ("costs:\u{1b}=1,2", "control character", "costs:"),
        ("rll:7,2", "D must be less than K", "rll:"),
        ("rll:3,3", "D must be less than K", "rll:"),
        ("rll:2,99999", "from 0 to 1024", "rll:"),
        ("rll", "needs arguments", "rll:"),
        ("dna:0", "from 1 to", "dna:"),
        ("ending:1,2/z", "names none", "ending:"),
        ("telegrpah", "no alphabet \"telegrpah\"", "telegraph"),
        ("1,2", "no alphabet", "costs:"),
        ("one_ended", "no alphabet", "one-ended"),
        ("base64", "the nearest are base64url,", "base64url"),
        ("chars:aba", "'a' is listed twice", "chars:"),
        ("morse:2", "no arguments", "morse"),
    ] {
        let error = description.parse::<Alphabet>().unwrap_err();
        let message = error.to_string();
        assert!(message.contains(cause) && !message.contains(char::is_control), "{message}");
        let Error::Alphabet { example: shown, .. } = error else { panic!("{message}") };
        assert!(shown.starts_with(example) && shown.parse::<Alphabet>().is_ok(), "{message}");
    }
}

#[test]
fn a_file_can_have_thousands_of_letters() {
    let letter = |number: usize| {
        format!("[[letter]]\nspelling = 'é{number}'\ncost = {}.5\n", 1 + number % 7)
    };
    let many = Alphabet::from_toml((0..5000).map(letter).collect::<String>().as_bytes()).unwrap();
    assert_eq!(many.letter_count(), Some(5000));
    for method in [Method::Prefix, Method::Raw] {
        let (text, report) = send(&LOG.repeat(2), &many, method);
        let cost = |letter: &str| {
            1.5 + (letter.trim_start_matches('é').parse::<u32>().unwrap() % 7) as f64
        };
        assert_eq!(text.split(' ').map(cost).sum::<f64>(), report.total_cost.to_f64());
    }
}

#[test]
fn a_file_may_be_utf16_with_windows_line_ends() {
    let text = include_str!("../../fixtures/infrared.toml");
    let saved = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let bytes: Vec<_> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let letters = |bytes| Alphabet::from_toml(bytes).unwrap().letters(9);
    assert_eq!(letters(&bytes), letters(text.as_bytes()));
}

#[test]
fn a_bad_file_is_refused_by_cause() {
    for (text, cause) in [
        ("[[letters]]\ncost = 1\n[[letters]]\ncots = 2", "line 4: unknown field `cots`"),
        ("[[letters]]\ncost = 1\n[[letters]]\ncost = -2", "line 4: the cost \"-2\" is negative"),
        ("letters = [{cost = 1}, {cost = nan}]", "not finite"),
        (
            "letters = [{name = 'a', spelling = 'x', cost = 1}, {name = 'b', spelling = 'x', cost = 1}]",
            "spelled \"x\"",
        ),
        ("letters = [{spelling = 'a', cost = 1}, {spelling = 'a b', cost = 1}]", "holds a space"),
        ("letters = [{spelling = \"\\n\", cost = 1}, {cost = 1}]", "control character"),
    ] {
        let message = Alphabet::from_toml(text.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn alphabets_are_equal_if_their_letters_are() {
    let parsed = |text: &str| text.parse::<Alphabet>().unwrap();
    assert_eq!(Alphabet::from_costs([1, 2]).unwrap(), parsed("costs:1.0, 2"));
    assert_eq!(parsed("one-ended"), parsed("rll:0,inf"));
    for other in ["costs:2,1", "costs:10,20", "costs:x=1,y=2", "ending:1,2/a", "telegraph"] {
        assert_ne!(parsed("costs:1,2"), parsed(other));
    }
    assert!(Alphabet::from_costs([1, 0]).is_err() && Alphabet::from_costs([1]).is_err());
}
