//! A pool's options, worked out from its reads.

use fastrand::Rng;
use ulcz::{DecoderOptions, Error, repair::Repair};

use super::{ADAPTER, FORWARD, REVERSE, fastq, gzip, pool, random_bases, reads_of, strands};
use crate::{
    data::{alphabet, noise},
    garble::Noise,
    repair::{Link, mended},
};

fn detecting() -> DecoderOptions {
    DecoderOptions::new().detect_repair(true)
}

#[test]
fn every_option_is_worked_out() {
    let mut rng = Rng::with_seed(1);
    for (name, length, percent, bytes, has_primers) in [
        ("dna:3", 150, 1.0, 2000, true),
        ("dna:1", 60, 0.1, 300, true),
        ("dna:2", 300, 0.1, 1, false),
        ("dna:5", 211, 5.0, 1, true),
        ("dna:40", 97, 2.5, 500, false),
        ("dna-cycles", 128, 0.37, 500, true),
    ] {
        let (data, mut rules) = (noise(length as u64, bytes), strands(length));
        if has_primers {
            rules = rules.primers(FORWARD, REVERSE).unwrap();
        }
        let link = Link(alphabet(name), Repair::new(percent).unwrap().strands(rules));
        let text = link.send(&data);
        let reads = reads_of(&mut rng, &text, 8, Noise::even(1.0));
        let found = mended(&gzip(fastq(&reads)), &detecting(), &data).detected.unwrap();
        // Other options may give the same strands, but for the number of spare ones.
        let again = Link(found.alphabet.clone(), found.repair.clone());
        again.mends(&text, &data);
        let primers = format!("--primers {FORWARD},{REVERSE}");
        assert!(found.to_string().contains(&format!("--strand {length} ")), "{found}");
        assert_eq!(found.to_string().ends_with(&primers), has_primers, "{found}");
    }
}

#[test]
fn they_are_found_in_long_reads_among_foreign_ones() {
    let (mut rng, data) = (Rng::with_seed(2), noise(2, 1000));
    let text = pool(strands(110)).send(&data);
    let mut reads = reads_of(&mut rng, &text, 4, Noise::even(1.0));
    for read in &mut reads {
        let [before, after] = [90, 200].map(|count| random_bases(&mut rng, count));
        *read = format!("{before}{ADAPTER}{read}{after}\n{}", random_bases(&mut rng, 150));
    }
    let found = mended(reads.join("\n").as_bytes(), &detecting(), &data).detected.unwrap();
    assert_eq!(found.to_string(), "-a dna:3 --strand 110 --repair 1%");
}

#[test]
fn they_are_found_in_more_input_than_can_be_read_twice() {
    let (options, data) = (detecting().alphabet(alphabet("dna:3")), noise(4, 300));
    let text = Link(alphabet("dna:3"), Repair::new(2.0).unwrap());
    for (link, found) in
        [(pool(strands(300)), "-a dna:3 --strand 300 --repair 1%"), (text, "--repair 2%")]
    {
        let once = link.send(&data) + &"\n".repeat(20_000);
        let input = once.repeat(4) + &"\n".repeat(5 << 20);
        assert_eq!(mended(input.as_bytes(), &options, &data).detected.unwrap().to_string(), found);
    }
}

#[test]
fn nothing_is_found_in_other_reads_or_unless_it_is_asked_for() {
    let mut rng = Rng::with_seed(3);
    let junk: Vec<_> = (0..200).map(|_| random_bases(&mut rng, 150)).collect();
    let error = ulcz::decompress(fastq(&junk).as_bytes(), &detecting()).unwrap_err();
    assert!(error.to_string().contains("could not be worked out"), "{error}");
    let text = pool(strands(150)).send(b"data");
    let unasked = ulcz::decompress(text.as_bytes(), &DecoderOptions::new());
    assert!(matches!(unasked, Err(Error::AlphabetNeeded)));
}
