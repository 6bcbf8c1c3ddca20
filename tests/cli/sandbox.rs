//! A directory to run commands in, with `ulcz` on the path and the fixtures at hand.

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use tempfile::TempDir;

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub struct Sandbox(TempDir);

pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    /// It holds `in`, a copy of an English text, and a link to `fixtures`.
    pub fn new() -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        std::os::unix::fs::symlink(project().join("fixtures"), sandbox.path("fixtures")).unwrap();
        sandbox.write("in", fs::read(project().join("fixtures/log.txt")).unwrap());
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names of the files that the test has added, hidden ones too.
    pub fn new_files(&self) -> Vec<String> {
        let names = fs::read_dir(self.0.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().to_string_lossy().into());
        let mut names: Vec<String> =
            names.filter(|name| name != "in" && name != "fixtures").collect();
        names.sort();
        names
    }

    pub fn command(&self, script: &str) -> Command {
        let directory = Path::new(env!("CARGO_BIN_EXE_ulcz")).parent().unwrap();
        let mut command = Command::new("bash");
        command
            .args(["-e", "-o", "pipefail", "-c", script])
            .env("PATH", format!("{}:{}", directory.display(), std::env::var("PATH").unwrap()))
            .current_dir(self.0.path())
            .stdin(Stdio::null());
        command
    }

    pub fn run(&self, script: &str) -> Outcome {
        let output = self.command(script).output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// Asserts that every command of a script succeeds, and returns what it prints.
    #[track_caller]
    pub fn ok(&self, script: &str) -> String {
        let Outcome { status, stdout, stderr } = self.run(script);
        assert_eq!(status, Some(0), "{script}\n{stderr}");
        stdout
    }

    #[track_caller]
    pub fn json(&self, script: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(script)).unwrap()
    }

    #[track_caller]
    pub fn fails(&self, script: &str, expected_status: i32, message: &str) {
        let Outcome { status, stderr, .. } = self.run(script);
        assert!(
            status == Some(expected_status) && stderr.contains(message),
            "{script}: {status:?}\n{stderr}"
        );
    }
}
