//! What the name of an output promises.

use std::path::Path;

use ulcz::Format;

use crate::print;

/// Suffixes, what they promise, and the `--format` of `compress` or `code` that keeps the promise.
const PROMISES: [(&str, &str, Option<&str>); 10] = [
    ("ulc", "a .ulc file", Some("ulc")),
    ("fasta fa fna fas", "FASTA", Some("fasta")),
    ("txt text", "text", Some("letters")),
    ("json", "JSON", Some("json")),
    ("csv", "CSV", Some("csv")),
    ("h c hpp", "C", Some("c")),
    ("dot gv", "Graphviz", Some("dot")),
    ("svg", "SVG", Some("svg")),
    ("fastq fq", "FASTQ", None),
    ("gz zst xz bz2 lz4 zip tsv png pdf", "another program's format", None),
];

/// What a command writes.
#[derive(Clone, Copy)]
pub enum OutputKind<'a> {
    Compressed(Format),
    /// Under repair, which a `.ulc` file cannot have.
    Repairable(Format),
    /// By its name for `code --format`.
    Export(&'a str),
}

/// Warns if a name promises another format than is written.
pub fn check_name(path: &Path, written: OutputKind<'_>) {
    let suffix = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let known = PROMISES.iter().find(|promise| promise.0.split(' ').any(|it| it == suffix));
    let Some(&(_, promised, keeper)) = known else { return };
    let (format, is_compressed) = match written {
        OutputKind::Compressed(format) | OutputKind::Repairable(format) => (format.name(), true),
        OutputKind::Export(format) => (format, false),
    };
    if keeper == Some(format) || promised == "text" && format != "ulc" {
        return;
    }
    let is_possible = |keeper: &&str| match keeper.parse() {
        Ok(Format::Ulc) => matches!(written, OutputKind::Compressed(_)),
        other => other.is_ok() == is_compressed,
    };
    let advice =
        keeper.filter(is_possible).map(|keeper| format!("; for that, give --format {keeper}"));
    print::note(&format!(
        "ulcz: {}: warning: written in the format {format}, but the name suggests {promised}{}",
        path.display(),
        advice.unwrap_or_default()
    ));
}
