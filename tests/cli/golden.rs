//! What earlier releases wrote still opens.

use std::fs;

use crate::sandbox::{Sandbox, project};

#[test]
fn every_golden_file_gives_its_source() {
    let (sandbox, golden) = (Sandbox::new(), project().join("fixtures/golden"));
    let cases = fs::read_to_string(golden.join("cases.tsv")).unwrap();
    let mut listed = vec!["README.md", "cases.tsv", "codebook.json", "one-symbol.txt"];
    for case in cases.lines().skip(1) {
        let [file, source, copies, options] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        let options: Vec<_> = options.split_whitespace().collect();
        let is_needed = |option: &&[&str]| {
            ["--codebook", "--sample"].contains(&option[0])
                || option[0] == "-a" && !file.ends_with(".ulc")
        };
        let needed = options.chunks(2).filter(is_needed).collect::<Vec<_>>().concat().join(" ");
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
