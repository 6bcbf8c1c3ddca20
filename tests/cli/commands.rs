//! Arguments, defaults, reports and exit statuses.

use std::fs::File;

use crate::sandbox::Sandbox;

#[test]
fn names_default_to_adding_and_removing_the_suffix() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.run("ulcz compress in");
    assert_eq!((outcome.stderr.lines().count(), outcome.stdout.as_str()), (1, ""));
    assert!(outcome.stderr.contains("entropy bound") && outcome.stderr.contains("% above"));
    sandbox.ok("mv in original; ulcz decompress in.ulc; cmp in original");
    assert_eq!(sandbox.new_files(), ["in.ulc", "original"]);
    assert_eq!(sandbox.run("ulcz compress -q in other").stderr, "");
    sandbox.fails("ulcz decompress other", 2, "does not end in .ulc");
}

#[test]
fn files_pipes_and_threads_all_give_the_same_bytes() {
    let sandbox = Sandbox::new();
    sandbox.write("big", [sandbox.read("in").repeat(9000), b"\xffend".repeat(99)].concat());
    sandbox.ok("ulcz compress big
        for way in '-c big' 'big - -T1' '-o - big -T5' '-c --no-mmap big' '' '- - -T1'; do
            ulcz compress $way < <(cat big) | cmp - big.ulc
        done
        cat big.ulc big.ulc | ulcz decompress | cmp - <(cat big big)");
}

#[test]
fn stats_says_the_same_before_and_after_compressing() {
    let sandbox = Sandbox::new();
    let before = sandbox.json("ulcz stats in -a rll:2,7 --builder golin-li --table --json");
    assert!(sandbox.new_files().is_empty());
    assert_eq!(
        sandbox.json(
            "ulcz compress in -a rll:2,7 --builder golin-li; ulcz stats in.ulc --table --json"
        ),
        before
    );
    let keys = "alphabet method builder capacity input_bytes symbols distinct_symbols entropy entropy_bound cost \
        overhead_cost total_cost redundancy normalized_redundancy lower_bound optimal bounds table";
    assert!(keys.split(' ').all(|key| !before[key].is_null()));
    assert_eq!(
        sandbox.json("ulcz stats in.ulc -a binary --json")["input_bytes"],
        sandbox.read("in.ulc").len()
    );
    assert!(sandbox.ok("ulcz stats in --method ppmd").contains("so it can cost less"));
}

#[test]
fn wrong_usage_exits_with_2_and_touches_nothing() {
    let sandbox = Sandbox::new();
    for (arguments, message) in [
        ("compress in -a telegrph", "a valid form is telegraph"),
        ("compress in --method zip", "possible values"),
        ("compress in --format fasta", "FASTA is for"),
        ("compress in -a balanced --builder mehlhorn", "needs a finite alphabet"),
        ("compress in --effort 10", "0 to 9"),
        ("compress in out -c", "cannot be used with"),
        ("decompress in out --max-output lots", "expected a size"),
        ("code", "required"),
    ] {
        sandbox.fails(&format!("ulcz {arguments}"), 2, message);
    }
    assert_eq!(sandbox.run("ulcz compress in -a costs:1,0").stderr.lines().count(), 1);
    assert!(sandbox.new_files().is_empty());
}

#[test]
fn letter_text_needs_its_alphabet() {
    let sandbox = Sandbox::new();
    sandbox.ok("ulcz compress in sent -a fixtures/infrared.toml --format letters");
    sandbox.fails("ulcz decompress sent -", 1, "give --alphabet");
    sandbox.ok("ulcz decompress sent - -a fixtures/infrared.toml | cmp - in");
}

#[test]
fn test_checks_every_file_and_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.ok("ulcz compress in good; head -c 500 good > bad; ulcz test good good");
    let outcome = sandbox.run("ulcz test bad good");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(1), ""));
    assert!(
        outcome.stderr.contains("bad: block 1 at byte 22: the data ends too early")
            && outcome.stderr.contains("good: ok")
    );
    assert_eq!(sandbox.new_files(), ["bad", "good"]);
}

#[test]
fn every_flipped_bit_and_truncation_exits_with_1_and_writes_nothing() {
    for method in ["prefix", "ans", "lzma", "ppmd", "raw"] {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!("printf abracadabra | ulcz compress -o file --method {method}"));
        let file = sandbox.read("file");
        let flipped = (0..8 * file.len()).map(|bit| {
            let mut flipped = file.clone();
            flipped[bit / 8] ^= 1 << (bit % 8);
            flipped
        });
        for damaged in flipped.chain((0..file.len()).map(|len| file[..len].to_vec())) {
            sandbox.write("damaged", &damaged);
            let outcome = sandbox.run("ulcz decompress damaged -");
            assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(1), ""), "{damaged:x?}");
            assert!(outcome.stderr.starts_with("ulcz: damaged: "), "{}", outcome.stderr);
        }
    }
}

#[test]
fn max_output_stops_a_file_that_expands_too_far() {
    let sandbox = Sandbox::new();
    sandbox.ok("head -c 3145728 /dev/zero | ulcz compress > zeros.ulc; ulcz test zeros.ulc --max-output 3M");
    sandbox.fails("ulcz decompress zeros.ulc --max-output 2MiB", 1, "--max-output");
    assert_eq!(sandbox.new_files(), ["zeros.ulc"]);
}

#[test]
fn binary_data_goes_to_a_terminal_only_with_force() {
    let sandbox = Sandbox::new();
    sandbox.ok(
        "printf 'hi\\n' | ulcz compress > text.ulc; printf '\\033[2J' | ulcz compress > escape.ulc",
    );
    for (arguments, status) in [
        ("compress -c text.ulc", 1),
        ("compress -cf text.ulc", 0),
        ("compress -c text.ulc --format letters", 0),
        ("decompress -c text.ulc", 0),
        ("decompress -c escape.ulc", 1),
        ("decompress -cf escape.ulc", 0),
    ] {
        let terminal = File::options().read(true).write(true).open("/dev/ptmx").unwrap();
        let output =
            sandbox.command(&format!("ulcz {arguments}")).stdout(terminal).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{arguments}");
    }
}

#[test]
fn a_users_text_cannot_act_on_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("\u{1b}[2J", "\u{1b}[31m\u{9b}\u{202E}\r");
    let outcome = sandbox
        .run("ulcz stats ?\\[2J --symbols utf8 --table; ulcz compress ?\\[2J; ulcz test ?\\[2J");
    let printed = outcome.stdout + &outcome.stderr;
    assert!(
        printed.contains("\\u{1b}[2J") && !printed.contains(['\u{1b}', '\u{9b}', '\u{202E}', '\r']),
        "{printed}"
    );
}

#[test]
fn alphabets_lists_and_explains() {
    let sandbox = Sandbox::new();
    assert!(sandbox.ok("ulcz alphabets").contains("0.517370 for rll:2,7"));
    assert_eq!(sandbox.json("ulcz alphabets --json").as_array().unwrap().len(), 21);
    let morse = sandbox.json("ulcz alphabets morse --json");
    assert_eq!(
        (&morse["letters"][4]["cost"], &morse["letters"][26]["cost"]),
        (&4.into(), &22.into())
    );
    assert!(sandbox.ok("ulcz alphabets rll:3,inf").contains("at least D zeros"));
    let shannon = sandbox.json("ulcz alphabets shannon --json");
    assert_eq!(shannon["states"][1]["transitions"][0]["spelling"], ".");
    assert!(sandbox.ok("ulcz alphabets dc:2").contains("states    5;"));
}

#[test]
fn compress_names_the_options_that_would_clearly_save() {
    let sandbox = Sandbox::new();
    sandbox.write("wide", "猫犬鳥".repeat(300));
    let notes = |arguments| sandbox.ok(&format!("ulcz compress -c {arguments} 2>&1 > out"));
    assert!(notes("wide").contains("hint: --symbols utf8 would save"));
    assert!(notes("in -a hex").contains("hint: --method ans would save"));
    for arguments in ["in", "wide --symbols utf8", "in -a hex --method ans"] {
        assert!(!notes(arguments).contains("hint"), "{arguments}");
    }
}

#[test]
fn a_summary_uses_the_measure_that_suits_the_method() {
    let sandbox = Sandbox::new();
    let summary = |method| sandbox.ok(&format!("ulcz compress -c in --method {method} 2>&1 > out"));
    assert!(
        summary("raw").ends_with(
            "3.7% less than sent plainly; raw, not compressed, at 99.7% of the capacity\n"
        )
    );
    assert!(
        summary("ppmd").contains("bits per symbol by using context")
            && !summary("ppmd").contains("bound")
    );
    assert_eq!(sandbox.json("ulcz stats in --json")["plain_cost"], 12.0 * 2063.0);
    assert_eq!(sandbox.ok("ulcz compress < /dev/null 2>&1 > out").split(',').count(), 2);
}

#[test]
fn help_completions_and_the_man_page_know_the_options() {
    let sandbox = Sandbox::new();
    assert!(sandbox.ok("ulcz --help").contains("Examples:"));
    assert!(sandbox.ok("ulcz compress --help").contains("Choose best"));
    sandbox.ok("source <(ulcz completions bash); complete -p ulcz");
    assert!(
        ["zsh", "fish"]
            .iter()
            .all(|shell| sandbox.ok(&format!("ulcz completions {shell}")).contains("max-output"))
    );
    assert!(sandbox.ok("ulcz man").contains("\\-\\-max\\-output"));
}
