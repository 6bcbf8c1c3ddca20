//! `ulcz [OPTIONS]` and `ulcz -d`, as other compressors are called.

use std::{ffi::OsString, path::Path};

/// The short options without a value, among which a `d` may stand.
const SWITCHES: &str = "cdfkmq";

/// Puts in the command that a command line without one stands for.
///
/// `commands` are the names that there are. With no arguments, input from a terminal means that
/// someone wants help.
pub fn with_command(
    mut arguments: Vec<OsString>,
    commands: &[&str],
    is_input_a_terminal: bool,
) -> Vec<OsString> {
    let options = arguments.iter().skip(1).take_while(|&argument| argument != "--");
    let options: Vec<String> = options.map(|argument| argument.to_string_lossy().into()).collect();
    // A file may be named as a command is, but a command after its options is likelier.
    let has_command =
        |word: &String| commands.contains(&word.as_str()) && !Path::new(word).exists();
    let is_filter = match first_own_argument(&options) {
        None => !is_input_a_terminal,
        Some("-h" | "--help" | "-V" | "--version") => false,
        Some(first) => first.starts_with('-') && !options.iter().any(has_command),
    };
    if !is_filter || arguments.is_empty() {
        return arguments;
    }
    let found = (1..).zip(&options).find_map(|(at, option)| Some((at, without_d(option)?)));
    let command = if found.is_some() { "decompress" } else { "compress" };
    if let Some((at, rest)) = found {
        arguments.splice(at..=at, (rest != "-").then(|| rest.into()));
    }
    arguments.insert(1, command.into());
    arguments
}

/// The first that is not a general option, which may stand before a command.
fn first_own_argument(arguments: &[String]) -> Option<&str> {
    let mut rest = arguments.iter().map(String::as_str);
    loop {
        let argument = rest.next()?;
        let short = argument.strip_prefix('-').map(|letters| letters.trim_start_matches('q'));
        match (argument, short) {
            ("--threads", _) | (_, Some("T")) => drop(rest.next()),
            ("--quiet" | "--no-mmap", _) => {}
            (_, Some("")) if argument != "-" => {}
            (_, Some(short)) if short.starts_with('T') || short.starts_with("-threads=") => {}
            _ => return Some(argument),
        }
    }
}

/// What is left of an argument that asks for decompression.
fn without_d(argument: &str) -> Option<String> {
    if matches!(argument, "--decompress" | "--uncompress") {
        return Some("-".into());
    }
    let letters = argument.strip_prefix('-')?;
    let switches = &letters[..letters.find(|c| !SWITCHES.contains(c)).unwrap_or(letters.len())];
    switches.contains('d').then(|| argument.replacen('d', "", 1))
}
