//! Pools of strands, and reads of them.

mod files;
mod places;
mod sequencer;
mod unlabelled;

use std::io::Write;

use fastrand::Rng;
use flate2::{Compression, write::GzEncoder};
use ulcz::repair::{Repair, Strands};

use self::sequencer::random_bases;
use crate::{
    data::{LOG, alphabet, noise},
    garble::{Noise, SYNTHESIS, other_strand, survivors},
    repair::{Link, mended},
};

const FORWARD: &str = "ACACGACGCTCTTCCGATCT";
const REVERSE: &str = "AGACGTGTGCTCTTCCGATCT";
const ADAPTER: &str = "CTGTCTCTTATACACATCTCCGAGCCCACGAGAC";

fn strands(length: usize) -> Strands {
    Strands::new(length).unwrap()
}

fn pool(strands: Strands) -> Link {
    Link(alphabet("dna:3"), Repair::default().strands(strands))
}

fn reads_of(rng: &mut Rng, pool: &str, copies: usize, noise: Noise) -> Vec<String> {
    noise.sequence(rng, &pool.lines().collect::<Vec<_>>(), copies)
}

fn fastq(reads: &[String]) -> String {
    reads.iter().map(|read| format!("@read\n{read}\n+\n{}\n", "5".repeat(read.len()))).collect()
}

fn gzip(contents: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(vec![], Compression::fast());
    encoder.write_all(contents.as_ref()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn any_pool_survives_its_noise_and_loss() {
    let mut rng = Rng::with_seed(1);
    for name in ["dna:1", "dna:2", "dna:3", "dna:9", "dna-cycles"].repeat(2) {
        let (length, percent) = (rng.usize(60..=300), f64::from(rng.u32(1..=40)) / 10.0);
        let (loss, data) = (rng.u32(..=75).into(), noise(rng.u64(..), rng.usize(..500)));
        let repair = Repair::new(percent).unwrap().loss(loss).unwrap();
        let link = Link(alphabet(name), repair.strands(strands(length)));
        let pool = link.send(&data);
        let left = survivors(&mut rng, &pool, loss);
        link.mends(Noise::even(percent).sequence(&mut rng, &left, 1).join("\n"), &data);
    }
}

#[test]
fn strands_keep_every_rule_even_for_zeros() {
    let rules = strands(100).gc(45.0, 52.0).unwrap().primers(FORWARD, REVERSE).unwrap();
    let data = [0; 2000];
    let text = pool(rules.avoid("GGTCTC").unwrap().avoid("ctrag").unwrap()).send(&data);
    for whole in text.lines() {
        let inside = whole.strip_prefix(FORWARD).unwrap().strip_suffix(&other_strand(REVERSE));
        let inside = inside.unwrap();
        assert!(inside.len() == 100 && (45..=52).contains(&inside.matches(['G', 'C']).count()));
        for banned in ["GGTCTC", "CTAAG", "CTGAG", "AAAA", "CCCC"] {
            assert!(!whole.contains(banned) && !other_strand(whole).contains(banned), "{whole}");
        }
    }
    pool(strands(100).primers(FORWARD, REVERSE).unwrap()).mends(text, &data);
}

#[test]
fn a_rule_that_cannot_be_met_is_named() {
    let refusal = |link: Link| ulcz::compress(LOG, &link.writing()).unwrap_err().to_string();
    let mild = || strands(150).avoid("GAATTC").unwrap();
    assert!(refusal(pool(mild().gc(10.0, 20.0).unwrap())).contains("--gc 10-20;"));
    assert!(refusal(pool(mild().avoid("AC").unwrap())).contains("--avoid AC;"));
    assert!(refusal(Link(alphabet("morse"), pool(mild()).1)).contains("not morse"));
    assert!(Strands::new(59).is_err() && Strands::new(301).is_err());
    assert!(mild().gc(60.0, 40.0).is_err() && mild().avoid("AXC").is_err());
    assert!(mild().primers("ACGN", REVERSE).is_err() && mild().primers(FORWARD, "").is_err());
}

#[test]
fn reads_come_in_any_format() {
    let (link, data) = (pool(strands(150)), &LOG[..600]);
    let reads = reads_of(&mut Rng::with_seed(2), &link.send(data), 1, Noise::even(0.3));
    let each = |shape: fn(&String) -> String| reads.iter().map(shape).collect::<String>();
    let (first, second) = reads.split_at(reads.len() / 2);
    let files: [Vec<u8>; 9] = [
        each(|read| format!("{read}\r\n\n")).into(),
        each(|read| format!("\"well, A1\",\"{read}\"\n")).into(),
        each(|read| format!(">a b\n{}\n{}\n", &read[..70], read[70..].to_lowercase())).into(),
        each(|read| format!(">rna\n{}\n", read.replace('T', "U"))).into(),
        [gzip(fastq(first)), gzip(fastq(second))].concat(),
        format!("{}@cut short\nACGT\n{}", fastq(first), fastq(second)).into(),
        format!("{}\n\u{FEFF}{}", fastq(first), fastq(second)).into(),
        format!("{}{}", fastq(first).trim_end(), fastq(second)).into(),
        [gzip(fastq(&reads)), gzip(fastq(&reads))[..50].to_vec()].concat(),
    ];
    for (number, file) in files.iter().enumerate() {
        let mended = link.mends(file, data);
        assert!(mended.packets_rebuilt <= 1, "{number}: {mended}");
        assert_eq!(mended.flaw.is_some(), number == files.len() - 1);
    }
}

#[test]
fn many_bad_reads_are_decoded_together_on_any_threads() {
    let link = Link(alphabet("dna:3"), Repair::new(0.1).unwrap().strands(strands(150)));
    let (mut rng, noise) = (Rng::with_seed(3), Noise { mix: SYNTHESIS, ..Noise::even(15.0) });
    let reads = reads_of(&mut rng, &link.send(&LOG[..1200]), 30, noise).join("\n");
    let alone = link.mends(&reads, &LOG[..1200]);
    assert!(8 * (alone.letters_wrong + alone.letters_lost + alone.letters_extra) > alone.letters);
    assert_eq!(mended(reads.as_bytes(), &link.reading().threads(3), &LOG[..1200]), alone);
}

#[test]
fn reads_may_be_uneven_cut_foreign_and_run_into_adapters() {
    let (link, mut rng) =
        (pool(strands(120).primers(FORWARD, REVERSE).unwrap()), Rng::with_seed(4));
    let (data, mut reads) = (&LOG[..1000], vec![]);
    for strand in link.send(data).lines() {
        let copies = 2 << rng.u32(..5);
        for mut read in Noise::even(2.0).sequence(&mut rng, &[strand], copies) {
            let at = rng.usize(..read.len());
            read.replace_range(at..=at, "N");
            reads.push(match rng.u8(..4) {
                0 => read[..rng.usize(..read.len())].into(),
                1 => read + ADAPTER,
                2 => random_bases(&mut rng, 6) + &read,
                _ => read,
            });
        }
    }
    reads.extend((0..50).map(|_| random_bases(&mut rng, 161)));
    rng.shuffle(&mut reads);
    let counts = link.mends(fastq(&reads), data).reads.unwrap();
    assert_eq!(counts.used + counts.foreign, reads.len() as u64);
    assert!(counts.foreign >= 50 && counts.used > 3 * counts.foreign, "{counts:?}");
}

#[test]
fn primers_that_were_not_named_are_found() {
    let text = pool(strands(100).primers(FORWARD, REVERSE).unwrap()).send(&LOG[..500]);
    let reads = reads_of(&mut Rng::with_seed(5), &text, 4, Noise::even(1.0));
    pool(strands(100)).mends(reads.join("\n"), &LOG[..500]);
}

#[test]
fn primers_choose_among_pools() {
    let with = |forward, reverse| pool(strands(100).primers(forward, reverse).unwrap());
    let (small, mut rng) = (with(FORWARD, REVERSE), Rng::with_seed(7));
    let others = [random_bases(&mut rng, 20), random_bases(&mut rng, 20)];
    for (large, bases) in [
        (with(&others[0], &others[1]), 141),
        (with(FORWARD, &others[1]), 141),
        (with(&others[0], &others[1]), 100),
    ] {
        let (text, other) = (small.send(&LOG[..50]), large.send(LOG));
        let reads = reads_of(&mut rng, &format!("{other}\n{text}"), 8, Noise::even(0.3));
        let reads: Vec<_> = reads.iter().map(|read| &read[..read.len().min(bases)]).collect();
        small.mends(reads.join("\n"), &LOG[..50]);
        large.mends(reads.join("\n"), LOG);
        assert!(small.refuses(other).2.contains("with other primers"));
    }
    let trimmed = pool(strands(100)).send(&LOG[..50]);
    small.mends(trimmed, &LOG[..50]);
}

#[test]
fn short_reads_and_none_are_named() {
    let link = pool(strands(150));
    let text = link.send(&LOG[..20]);
    let halves: Vec<_> = text.lines().map(|strand| &strand[..75]).collect();
    assert!(link.refuses(halves.join("\n")).2.contains("shorter than a strand"));
    assert!(link.refuses("").2.contains("holds no reads"));
}

#[test]
fn pairs_of_short_reads_are_joined() {
    let link = pool(strands(150));
    let ends = |strand: &str| format!("{}\n{}\n", &strand[..100], &other_strand(strand)[..100]);
    link.mends(link.send(&LOG[..500]).lines().map(ends).collect::<String>(), &LOG[..500]);
}

#[test]
fn too_few_strands_are_counted() {
    let link = pool(strands(150));
    let text = link.send(LOG);
    let (all, whole) = (text.lines().collect::<Vec<_>>(), link.mends(&text, LOG));
    let spare = whole.packets_spare as usize;
    assert_eq!(link.mends(all[spare..].join("\n"), LOG).packets_spare, 0);
    let (found, needed, _) = link.refuses(all[..all.len() - spare - 1].join("\n"));
    assert_eq!((found + 1, needed), (needed, whole.packets - whole.packets_spare));
    assert_eq!(pool(strands(140)).refuses(all[0]).0, 0);
}

#[test]
fn strands_of_another_file_are_left_out_or_named() {
    let link = Link(alphabet("dna:3"), Repair::default().loss(30.0).unwrap().strands(strands(150)));
    let (data, other) = (noise(1, 2000), link.send(&noise(2, 2000)));
    let text = link.send(&data);
    // A few stand in for this file's own, so that only the spare strands can tell.
    let swapped: Vec<_> = other.lines().take(8).chain(text.lines().skip(12)).collect();
    assert_eq!(link.mends(swapped.join("\n"), &data).packets_foreign, 8);
    assert!(link.refuses(format!("{text}\n{other}")).2.contains("several files"));
}

#[test]
fn a_pool_of_several_groups_comes_back() {
    // Few strands keep so narrow a rule, so a group's labels give few.
    let (link, data) = (pool(strands(60).gc(35.0, 37.0).unwrap()), noise(3, 15_000));
    let (text, mut rng) = (link.send(&data), Rng::with_seed(6));
    link.mends(survivors(&mut rng, &text, 10.0).join("\n"), &data);
    let half: Vec<_> = text.lines().take(text.lines().count() * 2 / 3).collect();
    assert!(link.refuses(half.join("\n")).2.contains("this is in group"));
}
