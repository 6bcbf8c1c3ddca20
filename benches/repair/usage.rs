//! Processor time and memory, which a busy machine changes less than it does the clock.

use std::{fs, process::Command};

pub const ULCZ: &str = env!("CARGO_BIN_EXE_ulcz");
const TICKS_IN_A_SECOND: f64 = 100.0;

/// A job's result and its seconds.
pub fn timed<T>(job: impl FnOnce() -> T) -> (T, f64) {
    let seconds = || {
        let stat = fs::read_to_string("/proc/self/stat").unwrap();
        let user_and_system = stat.rsplit(") ").next().unwrap().split(' ').skip(11).take(2);
        user_and_system.map(|ticks| ticks.parse::<f64>().unwrap()).sum::<f64>() / TICKS_IN_A_SECOND
    };
    let start = seconds();
    (job(), seconds() - start)
}

/// The seconds and the most megabytes that a program takes to turn an input into an output, by GNU time.
pub fn of_command(program: &str, arguments: &str, input: &str, expected: &[u8]) -> (f64, f64) {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, input).unwrap();
    let mut command = Command::new("/usr/bin/time");
    command.args(["-f", "%U %S %M", program]).args(arguments.split(' '));
    let output = command.stdin(file.reopen().unwrap()).output().unwrap();
    let printed = String::from_utf8(output.stderr).unwrap();
    assert!(output.stdout == expected, "{printed}");
    let figures: Vec<f64> = printed.split_whitespace().map(|it| it.parse().unwrap()).collect();
    (figures[0] + figures[1], figures[2] * 1024.0 / 1e6)
}
