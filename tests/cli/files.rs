//! No lost file, no half-written file, no damaged archive.

use std::{
    fs::{self, File},
    io::{Read, Write},
    os::unix::{
        fs::{FileExt, PermissionsExt},
        process::ExitStatusExt,
    },
    process::{Child, Stdio},
    time::Duration,
};

use crate::sandbox::Sandbox;

fn mode(sandbox: &Sandbox, name: &str) -> u32 {
    fs::metadata(sandbox.path(name)).unwrap().permissions().mode() & 0o7777
}

/// Starts a command that reads a pipe which is held open, and waits for its temporary file.
fn start_and_stall(sandbox: &Sandbox, script: &str) -> (Child, String) {
    let mut child =
        sandbox.command(script).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"\x89ULC").unwrap();
    loop {
        if let Some(temporary) =
            sandbox.new_files().into_iter().find(|name| name.starts_with(".ulcz-"))
        {
            return (child, temporary);
        }
        assert!(child.try_wait().unwrap().is_none(), "{script} ended early");
        std::thread::sleep(Duration::from_millis(5));
    }
}

#[test]
fn nothing_is_overwritten_without_force() {
    let sandbox = Sandbox::new();
    sandbox.ok("echo precious > out; ulcz compress in; ln -s nowhere dangling");
    for script in [
        "ulcz compress in out",
        "ulcz decompress in.ulc out",
        "ulcz code --sample in -o out",
        "ulcz compress in dangling",
    ] {
        sandbox.fails(script, 1, "already exists");
    }
    assert_eq!(sandbox.read("out"), b"precious\n");
    sandbox.ok("ln -s out link; ulcz decompress -f in.ulc link; test -L link; cmp in out");
    sandbox.ok("ulcz compress -f in dangling; test -L dangling; cmp nowhere in.ulc");
}

#[test]
fn a_file_that_appears_meanwhile_is_not_overwritten() {
    let sandbox = Sandbox::new();
    let (child, _) = start_and_stall(&sandbox, "ulcz compress - out");
    sandbox.write("out", "precious");
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(1));
    assert_eq!(
        (sandbox.new_files(), sandbox.read("out")),
        (vec!["out".into()], b"precious".into())
    );
}

#[test]
fn input_and_output_may_not_be_one_file() {
    let sandbox = Sandbox::new();
    sandbox.ok("ln in hard; ln -s in soft");
    for arguments in ["in in", "in ./hard", "in soft", "soft in", "- in < in", "-c in >> in"] {
        sandbox.fails(&format!("ulcz compress -f {arguments}"), 1, "the same file");
    }
    sandbox.ok("cmp in fixtures/log.txt");
}

#[test]
fn a_failure_leaves_no_partial_file_and_the_old_one_untouched() {
    let sandbox = Sandbox::new();
    sandbox.write("big", sandbox.read("in").repeat(1000));
    sandbox.ok("ulcz compress big; head -c -9 big.ulc > cut.ulc; cat big.ulc in > junk.ulc; echo precious > out");
    let before = sandbox.new_files();
    let mut failures = vec![
        ("ulcz decompress -f cut.ulc out", "ends too early"),
        ("ulcz decompress -f junk.ulc out", "follows the end"),
        ("ulcz decompress cut.ulc new", "ends too early"),
        ("ulcz compress -f missing out", "missing: No such file"),
        ("ulcz compress -f fixtures out", "is a directory"),
        ("ulcz compress in missing/out", "missing/out: No such file"),
        ("ulimit -f 100; ulcz compress -f big out", "cannot write to out"),
        ("ulimit -f 1; ulcz compress -f in out", "cannot write to out"),
        ("ulimit -f 1; ulcz decompress -f big.ulc out", "cannot write to out"),
    ];
    if cfg!(target_os = "linux") {
        failures.extend([
            ("ulcz compress -f /proc/self/mem out", "Input/output error"),
            ("ulcz compress -c in > /dev/full", "No space left"),
            ("ulcz stats in > /dev/full", "No space left"),
        ]);
    }
    for (script, message) in failures {
        sandbox.fails(script, 1, message);
        assert_eq!(
            (sandbox.new_files(), sandbox.read("out")),
            (before.clone(), b"precious\n".into()),
            "{script}"
        );
    }
}

#[test]
fn a_signal_leaves_no_partial_file_and_the_old_one_untouched() {
    for (command, signal) in
        [("compress", 1), ("compress", 2), ("compress", 15), ("decompress", 2), ("decompress", 15)]
    {
        let sandbox = Sandbox::new();
        sandbox.write("out", "precious");
        let (mut child, _) = start_and_stall(&sandbox, &format!("exec ulcz {command} -f - out"));
        let _held_open = child.stdin.take();
        sandbox.ok(&format!("kill -{signal} {}", child.id()));
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(
            (sandbox.new_files(), sandbox.read("out")),
            (vec!["out".into()], b"precious".into())
        );
    }
}

#[test]
fn a_signal_that_was_ignored_stays_so() {
    let sandbox = Sandbox::new();
    let (child, _) = start_and_stall(&sandbox, "trap '' HUP INT TERM; exec ulcz compress - out");
    sandbox.ok(&format!("for signal in HUP INT TERM; do kill -$signal {}; done", child.id()));
    assert!(child.wait_with_output().unwrap().status.success());
    sandbox.ok("ulcz test out");
}

#[test]
#[cfg(target_os = "linux")]
fn lack_of_memory_leaves_no_partial_file_and_lack_of_threads_does_no_harm() {
    let sandbox = Sandbox::new();
    sandbox.write("big", sandbox.read("in").repeat(2000));
    sandbox.fails("ulimit -v 50000; ulcz compress -T1 --method lzma big", 1, "out of memory");
    assert_eq!(sandbox.new_files(), ["big"]);
    // No thread can have a stack of this size.
    sandbox.ok("export RUST_MIN_STACK=1000000000000000; cat big | ulcz compress -T4 - out
        ulcz decompress -T4 out back; cmp big back");
}

#[test]
fn a_group_that_cannot_be_kept_gets_no_permissions() {
    let sandbox = Sandbox::new();
    let without_chown = "setpriv --bounding-set -chown --inh-caps -chown";
    if sandbox.run(&format!("chgrp 4321 in; {without_chown} true")).status != Some(0) {
        return eprintln!("skipped: only root can give a file a foreign group");
    }
    sandbox
        .ok(&format!("chmod 660 in; ulcz compress in kept; {without_chown} ulcz compress in lost"));
    assert_eq!(["kept", "lost"].map(|name| mode(&sandbox, name)), [0o660, 0o600]);
}

#[test]
fn output_has_the_inputs_permissions_or_the_umasks() {
    let sandbox = Sandbox::new();
    sandbox.ok("umask 022; chmod 600 in; ulcz compress in private; ulcz decompress private back
        umask 077; chmod 4664 in; ulcz compress in shared
        umask 027; cat in | ulcz compress - piped");
    assert_eq!(
        ["private", "back", "shared", "piped"].map(|name| mode(&sandbox, name)),
        [0o600, 0o600, 0o664, 0o640]
    );
}

#[test]
fn the_temporary_file_is_private_too() {
    let sandbox = Sandbox::new();
    sandbox.write("secret", sandbox.read("in").repeat(4000));
    let (mut child, temporary) = start_and_stall(
        &sandbox,
        "umask 0; chmod 600 secret; exec ulcz compress --method best secret",
    );
    assert_eq!(mode(&sandbox, &temporary), 0o600);
    child.kill().and_then(|()| child.wait()).unwrap();
}

#[test]
fn a_fifo_or_device_is_written_to_and_left_as_it_is() {
    let sandbox = Sandbox::new();
    sandbox.ok("chmod 600 in; mkfifo -m 666 fifo
        ulcz decompress fifo back & ulcz compress in fifo; wait $!
        cmp in back; test -p fifo
        ulcz compress in /dev/stdout > redirected; ulcz test redirected");
    assert_eq!(mode(&sandbox, "fifo"), 0o666);
    // A device of its own, so that a fault cannot replace the real one. Only root may make one.
    if cfg!(target_os = "linux")
        && sandbox.run("mknod -m 666 null c 1 3; : > null").status == Some(0)
    {
        sandbox.ok("ulcz compress in null; ulcz compress -f in null; test -c null");
        assert_eq!(mode(&sandbox, "null"), 0o666);
    }
}

#[test]
fn odd_inputs_and_names_work() {
    let sandbox = Sandbox::new();
    sandbox.ok("ulcz compress <(cat in) - | ulcz decompress | cmp - in");
    if cfg!(target_os = "linux") {
        sandbox.ok("ulcz compress -c /proc/version | ulcz decompress | cmp - /proc/version
            name=$(printf 'caf\\351'); cp in $name; ulcz compress $name; rm $name
            ulcz decompress $name.ulc; cmp $name in");
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write("big", sandbox.read("in").repeat(2000));
    sandbox.ok("ulcz compress big; seq 20000 | sed 's/$/,1/' > weights");
    for command in [
        "compress -c big",
        "decompress -c big.ulc",
        "code weights --format csv",
        "code weights --format json",
    ] {
        let outcome = sandbox.run(&format!("ulcz {command} | head -c 1 > /dev/null"));
        assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(141), ""), "{command}");
    }
}

#[test]
fn a_file_that_changes_while_it_is_read_gives_a_valid_archive_or_an_error() {
    let shrink: fn(&File) = |file| file.set_len(100).unwrap();
    let grow: fn(&File) = |file| file.set_len(50 << 20).unwrap();
    let change: fn(&File) = |file| file.write_all_at(&[0xFF; 1 << 16], 15 << 20).unwrap();
    for (meddle, option) in
        [shrink, grow, change].into_iter().flat_map(|meddle| [(meddle, ""), (meddle, "--no-mmap")])
    {
        let sandbox = Sandbox::new();
        sandbox.write("big", sandbox.read("in").repeat(20_000));
        let mut command = sandbox.command(&format!("exec ulcz compress -qc big {option}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // Once output starts, the first section is counted; the full pipe then holds the rest back.
        let mut first = [0];
        child.stdout.as_mut().unwrap().read_exact(&mut first).unwrap();
        meddle(&File::options().write(true).open(sandbox.path("big")).unwrap());

        let output = child.wait_with_output().unwrap();
        if option.is_empty() {
            assert_eq!(output.status.code(), Some(1));
            assert!(
                String::from_utf8_lossy(&output.stderr).contains("changed while it was being read")
            );
        } else {
            assert!(output.status.success());
            sandbox.write("archive", [&first[..], &output.stdout].concat());
            sandbox.ok("ulcz test archive");
        }
    }
}

#[test]
fn sizes_over_four_gibibytes_are_counted_and_come_back() {
    const SIZE: u64 = (4 << 30) + 12_345;
    let sandbox = Sandbox::new();
    File::create(sandbox.path("huge")).unwrap().write_all_at(b"the end", SIZE - 7).unwrap();
    let report = sandbox.json(
        "ulcz compress huge; ulcz decompress -c huge.ulc | cmp - huge; ulcz stats huge.ulc --json",
    );
    assert_eq!((&report["input_bytes"], &report["symbols"]), (&SIZE.into(), &SIZE.into()));
    assert_eq!(sandbox.json("ulcz stats huge --json"), report);
}
