//! `ulcz send` and `ulcz receive`.

use std::{
    io::{BufRead, BufReader, Write},
    process::Stdio,
};

use crate::sandbox::Sandbox;

#[test]
fn a_line_arrives_while_the_input_is_still_open() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("ulcz send -qa morse | ulcz receive -a morse");
    let mut pipe = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut arrivals = BufReader::new(pipe.stdout.take().unwrap());
    for line in [&b"\n"[..], b"ship in sight\n", b"\xFF\0\t \n"] {
        pipe.stdin.as_ref().unwrap().write_all(line).unwrap();
        let mut arrived = Vec::new();
        arrivals.read_until(b'\n', &mut arrived).unwrap();
        assert_eq!(arrived, line);
    }
    assert!(pipe.wait().unwrap().success());
}

#[test]
fn a_message_amid_other_text_needs_no_line_break() {
    let (sandbox, options) = (Sandbox::new(), "-qa morse --repair 2 --sample in");
    let letters = sandbox.ok(&format!("echo ship in sight | ulcz send {options}"));
    let mut command = sandbox.command(&format!("ulcz receive {options}"));
    let mut pipe = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    write!(pipe.stdin.as_ref().unwrap(), "CQ DE N0CALL <SN>{}", letters.trim()).unwrap();
    let mut arrived = String::new();
    BufReader::new(pipe.stdout.take().unwrap()).read_line(&mut arrived).unwrap();
    assert_eq!(arrived, "ship in sight\n");
    assert!(pipe.wait().unwrap().success());
}

#[test]
fn the_longest_repairable_line_passes_through_a_pipe() {
    Sandbox::new().ok("(head -c 49000 /dev/urandom | base64 -w 0; echo) > line
         ulcz send -q line --repair 1 --sample in | ulcz receive -q --repair 1 --sample in | cmp - line");
}

#[test]
fn both_ends_show_the_sample_and_what_is_doubtful_about_it() {
    let sandbox = Sandbox::new();
    sandbox.write("sample", b"See you soon\nOn my way\n\n");
    for command in ["send", "receive"] {
        let notes = sandbox.ok(&format!("ulcz {command} /dev/null --sample sample 2>&1"));
        let expected = "sample: sample 2c78a2c2\nulcz: sample: warning: the last line is blank";
        assert!(notes.starts_with(expected), "{notes}");
    }
}

#[test]
fn zero_bytes_are_sent_as_they_are() {
    let back = Sandbox::new()
        .ok("printf 'id\\0name' | ulcz send -q --sample in | ulcz receive --sample in");
    assert_eq!(back, "id\0name\n");
}

#[test]
fn a_damaged_line_is_named_and_the_others_are_kept() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.run(
        "ulcz send -q fixtures/talk.txt sent --sample in
         sed -e '3s/.$//' -e '5s/^/x/' -e 7G sent > heard
         ulcz receive -q heard out --sample in",
    );
    let notes: Vec<_> = outcome.stderr.lines().collect();
    assert_eq!((outcome.status, notes.len()), (Some(1), 3), "{notes:?}");
    assert!(notes[0].starts_with("ulcz: heard: line 3: not a message: the line has an error, or"));
    assert!(notes[1].starts_with("ulcz: heard: line 5: column 1: 'x' is not in the alphabet"));
    assert_eq!(notes[2], "ulcz: heard: 2 of 20 lines could not be read");
    sandbox.ok("sed -e 3d -e 5d fixtures/talk.txt | cmp - out");
    sandbox.fails("ulcz receive sent out --sample in", 1, "already exists");
    sandbox.fails("cp out was; ulcz receive sent -fo out --check 32", 1, "20 of 20 lines");
    sandbox.ok("cmp out was");
}

#[test]
fn how_the_files_were_saved_makes_no_difference() {
    Sandbox::new().ok("windows() { sed 's/$/\\r/' $1 | iconv -t UTF-16; }
         windows in > sample; ulcz send -q fixtures/talk.txt sent --sample in
         windows fixtures/talk.txt | ulcz send -q --sample sample | cmp - sent
         windows sent | ulcz receive --sample sample | cmp - fixtures/talk.txt");
}

#[test]
fn control_characters_are_escaped_on_a_terminal_only() {
    let sandbox = Sandbox::new();
    sandbox.write("line", b"a\x1B[2J\xFF\n");
    sandbox.ok("ulcz send -q line sent --sample in; ulcz receive sent --sample in | cmp - line");
    let shown = sandbox.ok("script -qec 'ulcz receive -q sent --sample in' /dev/null");
    assert_eq!(shown.trim_end(), "a\\u{1b}[2J\\xff");
}

#[test]
fn what_is_over_a_limit_or_contradicts_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.fails(
        "ulcz send /dev/zero --sample in",
        1,
        "line 1: bytes so far in a line: 65537 is over",
    );
    sandbox.fails("ulcz send in --sample /dev/zero", 1, "over the limit of 16 MiB");
    sandbox.fails("ulcz send in --check 7", 2, "0, 8, 16 or 32");
    sandbox.fails("ulcz send in --bare", 2, "--codebook");
    sandbox.fails("ulcz send in in -f --sample in", 1, "the same file");
    let bare = "--codebook fixtures/golden/codebook.json --bare";
    let outcome =
        sandbox.run(&format!("printf 'fog\\nfog!\\n\\n' | ulcz send {bare} | ulcz receive {bare}"));
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(1), "fog\n\n"));
    assert!(outcome.stderr.contains("line 2: the codebook has no word for \"!\""));
}

#[test]
fn bare_words_are_what_the_c_header_reads_and_writes() {
    let sandbox = Sandbox::new();
    for alphabet in ["telegraph", "morse", "dna:3", "one-ended", "linear:11", "json"] {
        sandbox.compile_device(&format!("--sample in -a {alphabet}"));
        sandbox.ok(&format!(
            "ulcz code --sample in -a {alphabet} --format json > book
             ulcz send -q in --codebook book --bare > ours; ./device send < in > theirs; cmp ours theirs
             ./device receive < ours | cmp - in; ulcz receive theirs --codebook book --bare | cmp - in"
        ));
    }
}

#[test]
fn plain_keying_is_said_to_lose_what_morse_lacks() {
    let summary = |line| Sandbox::new().ok(&format!("echo {line} | ulcz send -a morse 2>&1 >sent"));
    assert!(summary("eeeeeeeeee%").ends_with("which costs 40 and loses 1 byte that Morse lacks\n"));
    assert!(summary("e да").ends_with("bits a byte; Morse cannot key 4 of those bytes\n"));
    assert!(summary("e e").ends_with("which costs 12\n"));
}

#[test]
fn what_belongs_to_another_command_is_named() {
    let sandbox = Sandbox::new();
    sandbox.fails("ulcz compress -q in; ulcz receive in.ulc --sample in", 1, "ulcz decompress");
    sandbox.fails("ulcz send -q in sent --sample in; ulcz test sent -a telegraph", 1, "or send");
    sandbox.fails("ulcz send in --repair 2%", 2, "a number of letters");
}
