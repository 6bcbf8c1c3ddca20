//! IN and OUT, or several inputs.

use std::{
    fs::{self, Metadata},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, anyhow, bail};
use clap::Args;

use crate::{
    io::{Exists, Input, Output, is_closed_pipe, is_same_file, is_unchanged, named},
    print,
    usage::Usage,
};

/// Where a command reads and writes.
#[derive(Args)]
pub struct Files {
    /// The file to read; - or none is standard input
    #[arg(value_name = "IN")]
    input: Option<PathBuf>,
    /// The file to write; - is standard output [default: IN with .ulc added or taken off]
    #[arg(value_name = "OUT")]
    second: Option<PathBuf>,
    #[arg(value_name = "FILE", hide = true)]
    more: Vec<PathBuf>,
    /// The same as OUT
    #[arg(short, long, value_name = "OUT", conflicts_with = "stdout")]
    output: Option<PathBuf>,
    /// Write to standard output
    #[arg(short = 'c', long)]
    stdout: bool,
    /// Overwrite OUT, or write binary data to a terminal
    #[arg(short, long)]
    pub force: bool,
    /// Take every argument as an input, and go on after one fails
    #[arg(short, long)]
    multiple: bool,
    /// Keep the input, as is the default
    #[arg(short, long, overrides_with = "rm")]
    keep: bool,
    /// Remove the input, once the output is a whole regular file on the disk
    #[arg(long, overrides_with = "keep")]
    pub rm: bool,
}

impl Files {
    pub fn positional(&self) -> impl Iterator<Item = &Path> {
        self.input.iter().chain(&self.second).chain(&self.more).map(PathBuf::as_path)
    }

    /// IN, unless that is standard input.
    pub fn first(&self) -> Option<&Path> {
        named(self.input.as_deref())
    }

    /// The output that the user named, if there is one.
    pub fn given_output(&self) -> Option<&Path> {
        self.second.as_deref().filter(|_| !self.multiple).or(self.output.as_deref())
    }

    /// Whether the outputs of several inputs go to one place.
    pub fn joins_outputs(&self) -> bool {
        self.stdout && self.second.is_some()
    }

    /// The second argument, if it is an OUT that exists. It may have been meant as an input.
    pub fn second_input(&self) -> Option<&Path> {
        let is_output = !self.multiple && !self.has_destination();
        named(self.second.as_deref()).filter(|second| is_output && second.is_file())
    }

    fn has_destination(&self) -> bool {
        self.stdout || self.output.is_some()
    }

    /// Whether there are several arguments and `-c` or `-o`, as for the files of one pool's reads.
    pub fn has_several_for_one_output(&self) -> bool {
        !self.multiple && self.has_destination() && self.second.is_some()
    }

    fn check(&self) -> Result<(), Usage> {
        let cause = match (self.multiple, self.positional().count()) {
            (false, 3..) => "there is one IN and one OUT; for several inputs, give -m",
            (false, 2) if self.has_destination() => {
                "OUT cannot be used with -c or -o; for several inputs, give -m"
            }
            (true, 2..) if self.output.is_some() => {
                "-o names one output; with -m, leave it out or give -c"
            }
            _ => return Ok(()),
        };
        Err(Usage(cause.into()))
    }

    /// Has `convert` fill each input's output. `derive` names an output after its input.
    ///
    /// What `convert` returns is printed once the output is safe.
    pub fn convert_each(
        &self,
        quiet: bool,
        derive: impl Fn(&Path) -> Result<PathBuf>,
        convert: impl Fn(Input, &mut Output) -> Result<Vec<String>>,
    ) -> Result<()> {
        self.check()?;
        let one = |path: Option<&Path>| {
            let input = Input::open(path)?;
            let target = match self.given_output() {
                _ if self.stdout => None,
                None => named(path).map(&derive).transpose()?,
                given => named(given).map(Path::to_owned),
            };
            self.convert_one(input, path, target.as_deref(), quiet, &convert)
        };
        if self.multiple && self.input.is_some() {
            for_each_file(&self.positional().collect::<Vec<_>>(), |path| one(Some(path)))
        } else {
            one(self.input.as_deref())
        }
    }

    /// The same with all arguments as one input: the files of a pool's reads.
    pub fn convert_reads(
        &self,
        quiet: bool,
        convert: impl Fn(Input, &mut Output) -> Result<Vec<String>>,
    ) -> Result<()> {
        let (first, target) = (self.input.as_deref(), named(self.output.as_deref()));
        let mut input = Input::open(first)?;
        if ulcz::is_ulc(input.start()?) {
            self.check()?;
        }
        let more: Vec<_> = self.positional().skip(1).collect();
        input.join_reads(&more)?;
        if let Some((target, existing)) = target.and_then(|it| Some((it, fs::metadata(it).ok()?)))
            && more.iter().flat_map(fs::metadata).any(|it| is_same_file(&it, &existing))
        {
            bail!("{}: input and output are the same file", target.display());
        }
        self.convert_one(input, first, target, quiet, convert)
    }

    fn convert_one(
        &self,
        input: Input,
        path: Option<&Path>,
        target: Option<&Path>,
        quiet: bool,
        convert: impl Fn(Input, &mut Output) -> Result<Vec<String>>,
    ) -> Result<()> {
        let (name, metadata) = (input.name.clone(), input.metadata.clone());
        let mut output = Output::create(target, Some(&metadata), self.force)
            .map_err(|error| self.without_urging_force(error))?;
        let mut remarks = convert(input, &mut output)?;
        let may_hold_more = output.may_lack_input;
        let is_safe = output.commit_as(&metadata, self.rm)?;
        match named(path).filter(|_| self.rm) {
            Some(_) if may_hold_more => print::note(&format!(
                "ulcz: {name}: warning: kept despite --rm, since input with repair may hold other files"
            )),
            Some(path) => remarks.extend(remove(path, &metadata, is_safe).context(name.clone())?),
            None => {}
        }
        for remark in remarks.iter().filter(|_| !quiet) {
            print::note(&format!("{name}: {remark}"));
        }
        Ok(())
    }

    /// The second of two files may have been meant as an input, which -f would destroy.
    fn without_urging_force(&self, error: anyhow::Error) -> anyhow::Error {
        match self.second_input().filter(|_| self.first().is_some() && error.is::<Exists>()) {
            Some(second) => anyhow!(
                "{}: already exists. To take both files as inputs, give -m; to replace it, give it as -fo OUT",
                second.display()
            ),
            None => error,
        }
    }
}

/// Removes an input, or says why it stays.
fn remove(path: &Path, metadata: &Metadata, is_output_safe: bool) -> Result<Option<String>> {
    if !is_output_safe || !metadata.is_file() {
        return Ok(Some(
            "kept, since --rm needs both the input and the output to be regular files".into(),
        ));
    }
    if !is_unchanged(metadata, &fs::metadata(path)?) {
        bail!("kept, since it changed while it was being read");
    }
    fs::remove_file(path).map(|()| None).context("cannot be removed")
}

/// Goes on after a file fails, and fails in the end.
pub fn for_each_file(paths: &[&Path], work: impl Fn(&Path) -> Result<()>) -> Result<()> {
    if let [only] = paths {
        return work(only);
    }
    let mut failed = 0;
    for path in paths {
        match work(path) {
            Err(error) if is_closed_pipe(&error) => return Err(error),
            Err(error) => {
                print::error(&error);
                failed += 1;
            }
            Ok(()) => {}
        }
    }
    if failed > 0 {
        bail!("{failed} of {} files failed", paths.len());
    }
    Ok(())
}
