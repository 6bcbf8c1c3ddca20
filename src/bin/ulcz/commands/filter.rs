//! `ulcz FILE`, `ulcz -d` and `ulcz -t`: command lines without a command, as zstd and gzip take
//! them. Each is rewritten into the command that it stands for.

use std::{
    ffi::OsString,
    fs::{self, File},
    io::Read,
    path::Path,
};

use clap::{ArgMatches, Command, parser::ValueSource};

/// The short options that take no value, and so may share one dash, as in `-dc`.
const SWITCHES: &str = "cdfkmqtz";
/// The options that choose a command. If several are given, the first of this list wins.
const MODES: [(&str, char, &[&str]); 3] = [
    ("test", 't', &["--test"]),
    ("decompress", 'd', &["--decompress", "--uncompress"]),
    ("compress", 'z', &["--compress"]),
];
/// Options about files that zstd ignores with `-t`, and that `test` does not have.
const IGNORED_BY_TEST: [(char, &str); 4] =
    [('c', "--stdout"), ('f', "--force"), ('k', "--keep"), ('m', "--multiple")];

/// Adds the command to a command line that has none. With no arguments at all, input from a
/// terminal means that the user wants help.
pub fn with_command(
    mut arguments: Vec<OsString>,
    cli: &Command,
    is_input_a_terminal: bool,
) -> Vec<OsString> {
    let words: Vec<String> = arguments.iter().map(|it| it.to_string_lossy().into()).collect();
    let Some(words) = words.get(1..) else { return arguments };
    let is_command = |word: &str| word == "help" || cli.find_subcommand(word).is_some();
    let first = first_own_argument(words);
    let lacks_command = match first {
        None => !is_input_a_terminal,
        Some("-h" | "--help" | "-V" | "--version") => false,
        // A file may be named like a command, but a misplaced command is more likely.
        Some(option) if option.starts_with('-') => {
            let mut words = words.iter().take_while(|&word| word != "--");
            !words.any(|word| is_command(word) && !Path::new(word).exists())
        }
        // Any other word is left to clap, which suggests the command that was meant.
        Some(word) => {
            let is_path = word.contains(['.', '/', char::REPLACEMENT_CHARACTER]);
            !is_command(word) && (is_path || Path::new(word).exists())
        }
    };
    if !lacks_command {
        return arguments;
    }

    let mut command = None;
    for (name, short, longs) in MODES {
        if remove_switch(&mut arguments, short, longs) {
            command.get_or_insert(name);
        }
    }
    let command = command.unwrap_or("compress");
    if command == "test" {
        for (short, long) in IGNORED_BY_TEST {
            remove_switch(&mut arguments, short, &[long]);
        }
    }
    arguments.insert(1, command.into());

    // Errors are reported when the finished command line is parsed.
    let matches = cli.clone().ignore_errors(true).try_get_matches_from(&arguments);
    let Some((_, matches)) = matches.as_ref().ok().and_then(ArgMatches::subcommand) else {
        return arguments;
    };
    let places = cli.find_subcommand(command).into_iter().flat_map(Command::get_positionals);
    let files = places.filter_map(|place| matches.get_raw(place.get_id().as_str())).flatten();
    let files: Vec<_> = files.map(Path::new).collect();
    let starts_with_file = first.is_some_and(|it| !it.starts_with('-'));
    if command == "test" {
        arguments.extend((files.is_empty() && !is_input_a_terminal).then(|| "-".into()));
    } else if are_all_inputs(command, &files, matches, starts_with_file) {
        remove_switch(&mut arguments, 'm', &["--multiple"]);
        arguments.insert(2, "--multiple".into());
    }
    arguments
}

/// The first argument that is not a general option. Those may stand before a command.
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

/// Removes an option that takes no value, and tells whether it was there.
fn remove_switch(arguments: &mut Vec<OsString>, short: char, longs: &[&str]) -> bool {
    let (mut was_there, mut is_past_options) = (false, false);
    arguments.retain_mut(|argument| {
        is_past_options |= argument == "--";
        let Some(word) = argument.to_str().filter(|_| !is_past_options) else { return true };
        let letters = word.strip_prefix('-').unwrap_or_default().chars();
        let rest = if letters.take_while(|&c| SWITCHES.contains(c)).any(|c| c == short) {
            word.replacen(short, "", 1)
        } else if longs.contains(&word) {
            "-".into()
        } else {
            return true;
        };
        (was_there, *argument) = (true, rest.into());
        argument != "-"
    });
    was_there
}

/// Whether several files are all inputs, as they are for zstd.
///
/// `ulcz OPTIONS IN OUT` is valid too. So the second of two files after an option is an input only
/// if it looks like one: a `.ulc` file to decompress, or other data to compress.
fn are_all_inputs(
    command: &str,
    files: &[&Path],
    matches: &ArgMatches,
    starts_with_file: bool,
) -> bool {
    let is_given = |id| {
        matches.ids().any(|it| it == id)
            && matches.value_source(id) == Some(ValueSource::CommandLine)
    };
    match (command, files) {
        (_, [] | [_]) => false,
        ("decompress", [_, second]) if !is_given("stdout") => is_compressed(second),
        // Other files may be the reads of one pool, which `decompress` takes together.
        ("decompress", _) => files.iter().any(|file| is_compressed(file)),
        (_, [_, second]) if !starts_with_file && !is_given("stdout") => {
            let has_data = fs::metadata(second).is_ok_and(|it| it.is_file() && it.len() > 0);
            // Text from an earlier run cannot be told from other data.
            let writes_text = ["format", "repair", "strand"].into_iter().any(is_given);
            has_data && !is_compressed(second) && !writes_text
        }
        _ => true,
    }
}

/// Whether a file has the name or the contents of a `.ulc` file.
fn is_compressed(path: &Path) -> bool {
    let has_magic = |file: File| {
        let mut start = Vec::new();
        file.take(16).read_to_end(&mut start).is_ok() && ulcz::is_ulc(&start)
    };
    path.extension().is_some_and(|extension| extension == "ulc")
        || path.is_file() && File::open(path).is_ok_and(has_magic)
}
