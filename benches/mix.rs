//! `--method mix` against `zpaq -m5`, each as a whole process on one thread.
//!
//! `cargo bench --bench mix -- FILE...`, with `zpaq` on the path. With no file, the built-in English is
//! the input, which `mix` itself does not learn first.
#![allow(unsafe_code)]

use std::{
    error::Error,
    fs,
    mem::MaybeUninit,
    path::{Path, PathBuf},
    process::Command,
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ROUNDS: usize = 3;

/// A program, and how it takes the file `in` to `packed` and that to `out`.
struct Rival {
    program: &'static str,
    packed: &'static str,
    compress: &'static str,
    decompress: &'static str,
}

const RIVALS: [Rival; 2] = [
    Rival {
        program: env!("CARGO_BIN_EXE_ulcz"),
        packed: "packed.ulc",
        compress: "compress in packed.ulc --method mix --threads 1",
        decompress: "decompress packed.ulc out --threads 1",
    },
    Rival {
        program: "zpaq",
        packed: "packed.zpaq",
        compress: "add packed.zpaq in -m5 -t1",
        decompress: "extract packed.zpaq in -to out -t1",
    },
];

#[derive(Clone, Copy)]
struct Outcome {
    bytes: u64,
    /// To compress, and to decompress.
    seconds: [f64; 2],
}

/// The processor time of all children that have ended. Other work on the machine moves it little.
fn children_seconds() -> f64 {
    let mut usage = MaybeUninit::<libc::rusage>::zeroed();
    // SAFETY: the pointer is to a whole `rusage`, in which any bits are valid.
    let usage = unsafe {
        libc::getrusage(libc::RUSAGE_CHILDREN, usage.as_mut_ptr());
        usage.assume_init()
    };
    [usage.ru_utime, usage.ru_stime]
        .iter()
        .map(|it| it.tv_sec as f64 + it.tv_usec as f64 / 1e6)
        .sum()
}

impl Rival {
    fn run(&self, arguments: &str, directory: &Path) -> Result<f64> {
        let start = children_seconds();
        let output =
            Command::new(self.program).args(arguments.split(' ')).current_dir(directory).output();
        let output = output.map_err(|error| format!("cannot run {}: {error}", self.program))?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        Ok(children_seconds() - start)
    }

    fn round_trip(&self, data: &[u8]) -> Result<Outcome> {
        let directory = tempfile::tempdir()?;
        let directory = directory.path();
        fs::write(directory.join("in"), data)?;
        let seconds = [self.run(self.compress, directory)?, self.run(self.decompress, directory)?];
        if fs::read(directory.join("out"))? != data {
            return Err(format!("{} gave other data back", self.program).into());
        }
        Ok(Outcome { bytes: fs::metadata(directory.join(self.packed))?.len(), seconds })
    }
}

/// Each rival's median times. They take turns, so that noise falls on both alike.
fn race(data: &[u8]) -> Result<[Outcome; 2]> {
    let mut outcomes = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        for (rival, outcomes) in RIVALS.iter().zip(&mut outcomes) {
            outcomes.push(rival.round_trip(data)?);
        }
    }
    Ok(outcomes.map(|mut outcomes| {
        let seconds = [0, 1].map(|way| {
            outcomes.sort_by(|a, b| a.seconds[way].total_cmp(&b.seconds[way]));
            outcomes[ROUNDS / 2].seconds[way]
        });
        Outcome { seconds, ..outcomes[0] }
    }))
}

fn main() -> Result<()> {
    let named = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let mut paths: Vec<_> = named.map(PathBuf::from).collect();
    if paths.is_empty() {
        paths.push("src/model/mix/english.txt".into());
    }
    println!(
        "| File | Bytes | Of zpaq's size | Compress, kB/s | Of zpaq | Decompress, kB/s | Of zpaq |"
    );
    for path in paths {
        let data = fs::read(&path)?;
        let [ours, theirs] = race(&data)?;
        let [compress, decompress] = [0, 1].map(|way| {
            let seconds = ours.seconds[way];
            format!(
                "{:.0} | {:.2}",
                data.len() as f64 / seconds / 1e3,
                theirs.seconds[way] / seconds
            )
        });
        println!(
            "| {} | {} | {:.2} | {compress} | {decompress} |",
            path.file_name().unwrap_or_default().display(),
            data.len(),
            ours.bytes as f64 / theirs.bytes as f64
        );
    }
    Ok(())
}
