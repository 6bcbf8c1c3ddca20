//! What earlier releases wrote still opens.

use std::fs;

use crate::sandbox::{Sandbox, project};

/// Those of the options that wrote a file which its reader must be given too.
fn needed_to_read(file: &str, options: &str) -> String {
    let options: Vec<_> = options.split_whitespace().collect();
    let is_needed = |option: &&[&str]| {
        ["--codebook", "--sample", "--repair"].contains(&option[0])
            || option[0] == "-a" && !file.ends_with(".ulc")
    };
    options.chunks(2).filter(is_needed).collect::<Vec<_>>().concat().join(" ")
}

#[test]
fn every_golden_file_gives_its_source() {
    let (sandbox, golden) = (Sandbox::new(), project().join("fixtures/golden"));
    let cases = fs::read_to_string(golden.join("cases.tsv")).unwrap();
    let mut listed = vec!["README.md", "cases.tsv", "codebook.json", "one-symbol.txt"];
    for case in cases.lines().skip(1) {
        let [file, source, copies, options] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        let needed = needed_to_read(file, options);
        sandbox.ok(&format!("(cd fixtures; ulcz decompress -c golden/{file} {needed}) > out"));
        let expected = sandbox.read(&format!("fixtures/{source}")).repeat(copies.parse().unwrap());
        assert!(sandbox.read("out") == expected, "{file}");
        listed.push(file);
    }
    // The folders have tests of their own.
    let files =
        fs::read_dir(golden).unwrap().filter(|entry| entry.as_ref().unwrap().path().is_file());
    assert_eq!(listed.len(), files.count(), "a golden file is not in cases.tsv");
}

/// The format leaves a sender no choice, so it must write these very letters too.
#[test]
fn golden_messages_are_read_and_written() {
    let (sandbox, golden) = (Sandbox::new(), project().join("fixtures/golden/messages"));
    let cases = fs::read_to_string(golden.join("cases.tsv")).unwrap();
    for case in cases.lines().skip(1) {
        let [file, source, options] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        let file = format!("golden/messages/{file}");
        sandbox.ok(&format!("cd fixtures; ulcz receive {file} {options} | cmp - {source}"));
        sandbox.ok(&format!("cd fixtures; ulcz send {source} {options} | cmp - {file}"));
    }
    let listed = cases.lines().skip(1).count() + ["cases.tsv", "lines.txt"].len();
    assert_eq!(listed, fs::read_dir(golden).unwrap().count(), "a golden file is not in cases.tsv");
}

#[test]
fn golden_files_with_memory_give_their_sources() {
    let (sandbox, golden) = (Sandbox::new(), project().join("fixtures/golden/memory"));
    let cases = fs::read_to_string(golden.join("cases.tsv")).unwrap();
    for case in cases.lines().skip(1) {
        let [file, command, source, copies, options] = case.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{case}")
        };
        let file = format!("golden/memory/{file}");
        let read = if command == "send" {
            sandbox.ok(&format!("cd fixtures; ulcz send {source} {options} | cmp - {file}"));
            format!("receive {file} {options}")
        } else {
            format!("decompress -c {file} {}", needed_to_read(&file, options))
        };
        sandbox.ok(&format!("(cd fixtures; ulcz {read}) > out"));
        let expected = sandbox.read(&format!("fixtures/{source}")).repeat(copies.parse().unwrap());
        assert!(sandbox.read("out") == expected, "{file}");
    }
    for entry in fs::read_dir(golden).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let is_case = cases.lines().any(|case| case.starts_with(&format!("{name}\t")));
        let is_used = cases.contains(&format!(" golden/memory/{name}"));
        assert!(is_case || is_used || ["README.md", "cases.tsv"].contains(&&*name), "{name}");
    }
}
