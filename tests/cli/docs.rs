//! The commands in the README and the manual print what they are shown to.

use std::fs;

use crate::sandbox::{Sandbox, project};

/// Runs the `$` lines of a page's `console` blocks in one directory. Returns how many there were.
fn run_page(page: &str) -> usize {
    let (text, sandbox) = (fs::read_to_string(project().join(page)).unwrap(), Sandbox::new());
    let blocks = text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
    let steps: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    for step in &steps {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        let printed = sandbox.ok(&format!("exec 2>&1; {command}"));
        assert_eq!(printed.trim_end(), shown.trim_end(), "{page}: {command}");
    }
    steps.len()
}

#[test]
fn the_readme_is_true() {
    assert!(run_page("README.md") >= 4);
}

#[test]
fn the_manual_is_true() {
    for page in [
        "docs/usage.md",
        "docs/alphabets.md",
        "docs/codes.md",
        "docs/weights.md",
        "docs/messages.md",
        "docs/repair.md",
        "docs/dna.md",
    ] {
        assert!(run_page(page) >= 4, "{page}");
    }
}
