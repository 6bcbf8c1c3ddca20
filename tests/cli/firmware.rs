//! The C header, on this machine and on small ones.

use serde_json::Value;

use crate::{
    code::{HOSTILE, column, hostile_table},
    compilers::STRICT,
    sandbox::Sandbox,
};

const EVERY_BYTE: &str = "--sample bytes -a costs:s=560,L=1690";

/// A sandbox with `exercise.c`, the table `weights`, and the sample `bytes`.
fn workshop() -> Sandbox {
    let sandbox = hostile_table();
    sandbox.write("exercise.c", include_str!("c/exercise.c"));
    sandbox.write("bytes", [sandbox.read("in"), (0..=255).collect()].concat());
    sandbox
}

/// Asserts that `script`, which builds and runs `exercise.c`, prints the code for `arguments`.
#[track_caller]
fn exercise(sandbox: &Sandbox, arguments: &str, script: &str) {
    let code = sandbox.json(&format!("ulcz code -q {arguments} --format json"));
    let hex = |text: &Value| -> String {
        text.as_str().unwrap().bytes().map(|byte| format!("{byte:02x}")).collect()
    };
    let line = |it: &Value| {
        format!("{} {} {:08x}", hex(&it["symbol"]), hex(&it["word"]), it["cost"].as_u64().unwrap())
    };
    let expected: Vec<_> = code["codewords"].as_array().unwrap().iter().map(line).collect();
    let printed = sandbox.ok(&format!("ulcz code -q {arguments} --format c -fo code.h; {script}"));
    let lines = printed.split('>').filter_map(|rest| Some(rest.split_once('<')?.0));
    assert_eq!(lines.collect::<Vec<_>>(), expected, "{arguments}");
}

#[test]
fn the_header_is_c89_and_holds_the_code() {
    let sandbox = workshop();
    // C89 has no room for this symbol, or the longest of these words, in a string literal.
    sandbox.write("long", format!("{},1\nb,2\n", "'é".repeat(200)));
    sandbox.ok("seq 600 | sed 's/.*/s&,1/' > equal; printf x > lone");
    let script = format!("cc -std=c89 {STRICT} -DTEXT_ROOM=2000 exercise.c && ./a.out");
    for arguments in [
        "weights -a 'costs:*/=3,\"=1,??/=2'",
        "weights -a one-ended",
        "weights -a dc:3,5",
        "weights -a shannon",
        "weights -a fixtures/shifts.toml",
        "weights -a costs:a=1,ab=2,count=2",
        "weights -a ending:a=1,ab=2/ab",
        "--sample fixtures/greeting.txt --symbols utf8 -a dna:3",
        "--sample lone -a morse",
        "long",
        "equal -a costs:1,100000 --builder golin-li",
        "equal -a linear:400",
    ] {
        exercise(&sandbox, arguments, &script);
    }
}

#[test]
fn the_header_is_also_later_c_and_cpp() {
    let sandbox = workshop();
    let types = "-DULCZ_NO_STDINT -include stdint.h -DULCZ_IN_FLASH";
    exercise(
        &sandbox,
        EVERY_BYTE,
        &format!("cc -std=c17 -O2 {STRICT} {types} exercise.c; ./a.out"),
    );
    if sandbox.has_tools(&["c++"]) {
        exercise(&sandbox, EVERY_BYTE, &format!("c++ -xc++ {STRICT} exercise.c; ./a.out"));
    }
}

#[test]
fn the_header_runs_on_a_6502() {
    let sandbox = workshop();
    if !sandbox.has_tools(&["cl65", "sim65"]) {
        return;
    }
    let script = "cl65 -t sim6502 -O -W error exercise.c -o image; sim65 -x 1000000000 image";
    for arguments in [EVERY_BYTE, "weights -a dna-cycles", "weights -a costs:a=1,ab=2"] {
        exercise(&sandbox, arguments, script);
    }
    sandbox.write("idle.c", "#include \"code.h\"\nint main(void) { return 0; }\n");
    sandbox.write("alike", format!("{0}a,1\n{0}b,1\n", "x".repeat(99)));
    let build = |length| {
        let prefix = "p".repeat(length);
        format!("ulcz code alike --format c --c-prefix {prefix} -fo code.h; cl65 -t c64 idle.c")
    };
    assert_eq!(sandbox.ok(&format!("exec 2>&1; {}", build(40))), "");
    sandbox.fails(&build(70), 1, "a prefix of at most 40 characters");
}

#[test]
fn every_byte_is_coded_on_an_atmega328p_with_its_tables_in_flash() {
    let sandbox = workshop();
    if !sandbox.has_tools(&["avr-gcc", "avr-size", "simavr"]) {
        return;
    }
    // Arduino sketches are C++.
    for (arguments, language) in [(EVERY_BYTE, "-std=c89"), ("--sample bytes -a dna:3", "-xc++")] {
        let script = format!(
            "avr-gcc -mmcu=atmega328p -Os {language} {STRICT} -DULCZ_IN_FLASH exercise.c -o image
            timeout 60 simavr -m atmega328p -f 16000000 image 2>&1"
        );
        exercise(&sandbox, arguments, &script);
        let static_ram = sandbox.ok("avr-size image | awk 'NR == 2 { print $2 + $3 }'");
        assert_eq!(static_ram, "0\n");
    }
}

#[test]
fn a_device_sends_the_words_of_the_codebook() {
    let sandbox = Sandbox::new();
    let arguments = "--sample fixtures/greeting.txt --symbols utf8 -a morse";
    sandbox.compile_device(arguments);
    let code = sandbox.json(&format!("ulcz code {arguments} --format json"));
    let (symbols, words) = (column(&code, "symbol"), column(&code, "word"));
    let word = |c: char| match symbols.iter().position(|it| *it == c.to_string()) {
        Some(at) if c != '\n' => words[at].as_str().unwrap(),
        _ => "\n",
    };
    let text = String::from_utf8(sandbox.read("fixtures/greeting.txt")).unwrap();
    let sent = sandbox.ok("./device send < fixtures/greeting.txt | tee sent");
    assert_eq!(sent, text.chars().map(word).collect::<String>());
    assert_eq!(sandbox.ok("./device receive < sent"), text);
    sandbox.fails("printf '\\1\\n' | ./device send", 1, "");
}

#[test]
fn a_device_keeps_dna_legal_from_word_to_word() {
    let sandbox = Sandbox::new();
    sandbox.compile_device("--sample in -a dna:1");
    let sent = sandbox.ok("./device send < in | tee sent; ./device receive < sent | cmp - in");
    assert!(sent.len() > 2000 && ["AA", "CC", "GG", "TT"].iter().all(|run| !sent.contains(run)));
}

#[test]
fn each_symbol_has_a_constant_of_its_own() {
    let named = [
        ("volume up", "VOLUME_UP"),
        ("vol+", "VOL_x2B"),
        ("vol-", "VOL_x2D"),
        ("a", "a"),
        ("A", "A"),
        ("7", "7"),
        (" ", "x20"),
        ("", "EMPTY"),
        ("café", "CAF_u00E9"),
        ("\\xE9", "xE9"),
        ("count", "COUNT"),
        ("Stop", "STOP_n11"),
        ("stop", "STOP_n12"),
        ("stop_n12", "STOP_N12"),
        ("a name that is far too long to be kept whole", "A_NAME_THAT_IS_FAR_TOO_LONG"),
    ];
    let sandbox = Sandbox::new();
    sandbox.write("weights", serde_json::to_vec(&named.map(|(symbol, _)| (symbol, 1))).unwrap());
    let header = sandbox.ok("ulcz code weights -a costs:dah=3,dit=1,count=5 --format c");
    let constants =
        |stem| -> Vec<_> { header.lines().filter_map(|it| it.strip_prefix(stem)).collect() };
    let expected: Vec<_> = (0..).zip(named).map(|(at, (_, name))| format!("{name} {at}")).collect();
    assert_eq!(constants("#define ULCZ_SYM_"), expected);
    assert_eq!(constants("#define ULCZ_LETTER_"), ["COUNT 3", "DAH 0", "DIT 1", "COUNT_n2 2"]);
}

#[test]
fn costs_are_whole_multiples_of_a_power_of_ten() {
    let sandbox = Sandbox::new();
    for (costs, exponent, whole) in [
        ("1690,560", 0, "1690, 560,"),
        ("1125,2250.5", -1, "11250, 22505,"),
        ("1e-18,3e-18", -18, "1, 3,"),
        ("1,3.14159265358", -9, "1000000000, 3141592654,"),
        ("1e9,1e18", 9, "1, 1000000000,"),
    ] {
        let header = sandbox.ok(&format!("echo a,1 | ulcz code - -a costs:{costs} --format c"));
        assert!(header.contains(&format!("ULCZ_COST_EXPONENT ({exponent})\n")), "{costs}");
        assert!(header.contains(&format!("costs[] ULCZ_TABLE = {{\n    {whole}\n")), "{costs}");
    }
}

#[test]
fn headers_with_any_prefixes_stand_side_by_side() {
    let sandbox = Sandbox::new();
    let prefixes = ["ulcz", "MY_ULCZ", "my_ulcz_x", "ULCZ_ulcz_", "X", "int", "pgm"];
    let (mut includes, mut calls) = (String::new(), String::new());
    for prefix in prefixes {
        let upper = prefix.to_uppercase();
        sandbox.ok(&format!(
            "ulcz code fixtures/remote.csv --format c --c-prefix {prefix} -o {prefix}.h"
        ));
        includes += &format!("#include \"{prefix}.h\"\n");
        calls += &format!("{prefix}_letter_at({upper}_SYM_SETUP, at) < 0 || ");
    }
    let main = "int main(void) { volatile size_t at = 1; return";
    sandbox.compile("all", &format!("{includes}{main} {calls}0; }}\n"));
    sandbox.ok("./all");
    if sandbox.has_tools(&["avr-gcc", "avr-size"]) {
        let script = "avr-gcc -mmcu=atmega328p -Os -Werror -DULCZ_IN_FLASH all.c -o image
            avr-size image | awk 'NR == 2 { print $2 + $3 }'";
        assert_eq!(sandbox.ok(script), "0\n");
    }
    for prefix in ["''", "9a", "_a", "a-b", "é"] {
        sandbox.fails(
            &format!("ulcz code in --format c --c-prefix {prefix}"),
            2,
            "expected a letter",
        );
    }
}

/// Written for the header of release 1.0.0.
const RELEASED_PROGRAM: &str = r#"
#include "code.h"
#include "code.h"
#include <stdio.h>

int main(void)
{
    my_letter letters[MY_SYMBOL_COUNT * MY_MAX_WORD_LENGTH + 1];
    uint32_t symbols[MY_SYMBOL_COUNT];
    size_t count = 0, length = 0, size;
    for (size_t symbol = MY_SYMBOL_COUNT; symbol-- > 0;) {
        const my_letter *word = my_word(symbol, &length);
        for (size_t at = 0; at < length; at++)
            letters[count++] = word[at];
    }
    if (my_decode(letters, count, symbols, MY_SYMBOL_COUNT - 1) != MY_FULL)
        return 1;
    if (my_decode(letters, count - 1, symbols, MY_SYMBOL_COUNT) != MY_MORE)
        return 2;
    letters[count] = 200;
    if (my_decode(letters, count + 1, symbols, MY_SYMBOL_COUNT) != MY_INVALID)
        return 3;
    ptrdiff_t decoded = my_decode(letters, count, symbols, MY_SYMBOL_COUNT);
    while (decoded-- > 0) {
        const char *text = my_symbol(symbols[decoded], &size);
        fwrite(text, 1, size, stdout);
        printf("|%s|", my_spelling(symbols[decoded]));
    }
    return 0;
}
"#;

#[test]
fn released_names_keep_working() {
    let sandbox = hostile_table();
    sandbox.write("main.c", RELEASED_PROGRAM);
    for alphabet in ["telegraph", "one-ended", "'costs:*/=3,\"=1,??/=2'"] {
        let words = column(
            &sandbox.json(&format!("ulcz code weights -a {alphabet} --format json")),
            "word",
        );
        let printed = sandbox.ok(&format!(
            "ulcz code weights -a {alphabet} --format c --c-prefix my -fo code.h
            cc -std=c99 -pedantic -Wall -Wextra -Wconversion -Werror main.c && ./a.out"
        ));
        let expected = HOSTILE
            .iter()
            .zip(words)
            .map(|(symbol, word)| format!("{symbol}|{}|", word.as_str().unwrap()));
        assert_eq!(printed, expected.collect::<String>());
    }
}
