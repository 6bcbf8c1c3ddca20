//! The kinds of files that reads come in, alone and joined.

use fastrand::Rng;
use ulcz::repair::holds_reads;

use super::{fastq, gzip, pool, random_bases, reads_of, strands};
use crate::{
    data::{LOG, noise},
    garble::{Noise, other_strand},
};

fn wrapped(text: &str) -> String {
    text.as_bytes().chunks(60).map(|line| String::from_utf8_lossy(line) + "\n").collect()
}

/// Each line of its qualities starts as a title does.
fn wrapped_fastq(reads: &[String]) -> Vec<u8> {
    let record = |read: &String| {
        let qualities: String = "@I>".chars().cycle().take(read.len()).collect();
        format!("@r\n{}+r\n{}", wrapped(read), wrapped(&qualities))
    };
    reads.iter().map(record).collect::<String>().into()
}

/// Each read is aligned to the other strand, and has a secondary alignment too.
fn sam(reads: &[String]) -> Vec<u8> {
    let line =
        |flags: u16, read: &str| format!("r\t{flags}\tref\t1\t0\t*\t*\t0\t0\t{read}\t*\tNM:i:0\n");
    let lines = reads.iter().map(|read| line(16, &other_strand(read)) + &line(256, read));
    format!("@HD\tVN:1.6\n@SQ\tSN:ref\tLN:9\n{}", lines.collect::<String>()).into()
}

/// In gzip members that end in the middle of records.
fn bam(reads: &[String]) -> Vec<u8> {
    let mut whole = b"BAM\x01\x04\0\0\0@HD\n\x01\0\0\0\x04\0\0\0ref\0\x09\0\0\0".to_vec();
    for read in reads {
        let fixed = [0, 0, 2, 4 << 16, read.len() as i32, -1, -1, 0].map(i32::to_le_bytes);
        let mut record = [fixed.as_flattened(), b"r\0"].concat();
        let code = |base: Option<&u8>| {
            b"ACGT".iter().position(|it| Some(it) == base).map_or(0, |at| 1 << at)
        };
        record
            .extend(read.as_bytes().chunks(2).map(|two| code(two.first()) << 4 | code(two.get(1))));
        record.extend((0..read.len()).map(|at| 10 + at as u8 % 30));
        record.extend(b"XXZtag\0");
        whole.extend([&(record.len() as u32).to_le_bytes()[..], &record].concat());
    }
    whole.chunks(1000).flat_map(gzip).collect()
}

type FileOf = fn(&[String]) -> Vec<u8>;

const KINDS: [FileOf; 9] = [
    |reads| fastq(reads).into(),
    |reads| gzip(fastq(reads)),
    wrapped_fastq,
    |reads| reads.iter().map(|read| format!(">r\n{}", wrapped(read))).collect::<String>().into(),
    |reads| reads.iter().map(|read| format!(">r\r{read}\r")).collect::<String>().into(),
    |reads| (reads.join("\n") + "\n").into(),
    |reads| format!("\u{FEFF}{}", fastq(reads)).encode_utf16().flat_map(u16::to_be_bytes).collect(),
    sam,
    bam,
];

#[test]
fn files_of_any_two_kinds_may_be_joined() {
    let (link, data) = (pool(strands(150)), &LOG[..600]);
    let reads = reads_of(&mut Rng::with_seed(1), &link.send(data), 1, Noise::even(0.0));
    let (first, second) = reads.split_at(reads.len() / 2);
    for (a, before) in KINDS.iter().enumerate() {
        assert!(holds_reads(&before(first)), "{a}");
        for (b, after) in KINDS.iter().enumerate() {
            let mended = link.mends([before(first), after(second)].concat(), data);
            let (used, lost) = (mended.reads.unwrap().used, mended.packets_rebuilt);
            assert_eq!((used, lost, mended.flaw), (reads.len() as u64, 0, None), "{a}, then {b}");
        }
    }
    assert!(![LOG, &gzip(LOG), &noise(1, 100_000), b""].into_iter().any(holds_reads));
}

#[test]
fn what_is_skipped_is_named_and_what_follows_it_is_read() {
    let (link, data) = (pool(strands(150)), &LOG[..600]);
    let reads: Vec<_> = link.send(data).lines().map(String::from).collect();
    let (whole, mut damaged) = (gzip(fastq(&reads)), gzip(fastq(&reads[..3])));
    *damaged.last_mut().unwrap() ^= 1;
    let half = |file: Vec<u8>| file[..file.len() / 2].to_vec();
    for (before, warning) in [
        (half(whole.clone()), "a gzip file is cut short"),
        (damaged, "a gzip file is damaged"),
        (half(bam(&reads)), "cut short"),
        (b"\nwell,name\n".into(), "skipped line 2, which holds no read"),
        (b"BZh91AY&SY\x01\n".into(), "unpack it first, with `bzip2 -dc`"),
    ] {
        let mended = link.mends([before, whole.clone()].concat(), data);
        assert!(mended.packets_rebuilt <= 2, "{warning}: {mended}");
        assert!(mended.flaw.as_ref().is_some_and(|flaw| flaw.contains(warning)), "{mended}");
    }
    assert!(link.refuses(b"\xFD7zXZ\0").2.contains("`xz -dc`"));
}

#[test]
fn a_record_of_any_length_is_read_and_so_is_what_follows() {
    let (link, data) = (pool(strands(150)), &LOG[..600]);
    let (text, filler) = (link.send(data), "N".repeat(17 << 20));
    let (first, second) = text.split_at(text.len() / 151 / 2 * 151);
    let second: String = second.lines().map(|strand| format!(">r\n{strand}\n")).collect();
    let long = filler + &first.replace('\n', "");
    for file in [format!(">long\n{long}\n{second}"), format!(">long\n{}{second}", wrapped(&long))] {
        assert_eq!(link.mends(file, data).packets_rebuilt, 0);
    }
}

#[test]
fn qualities_count_unless_they_are_all_alike() {
    let (link, mut rng, data) = (pool(strands(150)), Rng::with_seed(2), noise(2, 200));
    let text = link.send(&data);
    let reads = reads_of(&mut rng, &text, 1, Noise::even(1.0));
    assert_eq!(
        link.mends(fastq(&reads).replace('5', "!"), &data),
        link.mends(reads.join("\n"), &data)
    );

    // One base in 10 is made up, which is far too much unless the qualities say which.
    let mut record = |strand: &str| {
        let (mut bases, mut qualities) = (strand.to_owned(), "I".repeat(150));
        for at in (5..150).step_by(10) {
            bases.replace_range(at..=at, &random_bases(&mut rng, 1));
            qualities.replace_range(at..=at, "\"");
        }
        format!("@r\n{bases}\n+\n{qualities}\n")
    };
    let file: String = text.lines().map(&mut record).collect();
    link.mends(&file, &data);
    link.refuses(file.replace('"', "I"));
}
