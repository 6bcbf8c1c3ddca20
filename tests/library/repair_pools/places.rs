//! Strands wherever they lie in a read, with primers as a hint.

use fastrand::Rng;
use ulcz::repair::Repair;

use super::{
    ADAPTER, FORWARD, REVERSE, pool, reads_of,
    sequencer::{decay, photolithography, random_bases, raw_read},
    strands,
};
use crate::{
    data::{alphabet, noise},
    garble::{BASES, Noise, other_strand},
    repair::Link,
};

fn named(length: usize) -> Link {
    pool(strands(length).primers(FORWARD, REVERSE).unwrap())
}

fn junk(rng: &mut Rng, most: usize) -> String {
    let count = rng.usize(..=most);
    random_bases(rng, count)
}

#[test]
fn a_strand_is_found_anywhere_whether_or_not_its_primers_are_named() {
    let (mut rng, data) = (Rng::with_seed(1), noise(1, 500));
    let (text, vector) = (named(120).send(&data), random_bases(&mut rng, 1500));
    // From the whole strand, and the same without its primers.
    type Shape<'a> = &'a dyn Fn(&mut Rng, &str, &str) -> String;
    let shapes: [(&str, Shape<'_>); 12] = [
        ("junk in place of the primers", &|rng, _, bare| {
            format!("{}{bare}{}", random_bases(rng, 20), random_bases(rng, 21))
        }),
        ("adapter and junk after", &|rng, whole, _| format!("{whole}{ADAPTER}{}", junk(rng, 200))),
        ("junk and adapter before", &|rng, _, bare| format!("{}{ADAPTER}{bare}", junk(rng, 200))),
        ("no primers, and an adapter", &|_, _, bare| format!("{bare}{ADAPTER}")),
        ("a tail", &|rng, _, bare| format!("{bare}{}", "A".repeat(rng.usize(10..60)))),
        ("a tail and an adapter", &|rng, _, bare| {
            format!("{bare}{}{ADAPTER}", "A".repeat(rng.usize(10..30)))
        }),
        ("the first primer off", &|_, whole, _| whole[FORWARD.len()..].into()),
        ("the last primer off", &|_, _, bare| format!("{FORWARD}{bare}")),
        ("most primers off", &|rng, whole, bare| {
            if rng.u8(..10) == 0 { whole } else { bare }.into()
        }),
        ("in a plasmid", &|_, whole, _| format!("{}{whole}{}", &vector[..700], &vector[700..])),
        ("bare in a plasmid", &|_, _, bare| format!("{}{bare}{}", &vector[..700], &vector[700..])),
        ("bare in junk", &|rng, _, bare| format!("{}{bare}{}", junk(rng, 500), junk(rng, 500))),
    ];
    for (name, shape) in shapes {
        let molecule = |whole: &str| shape(&mut rng, whole, &whole[FORWARD.len()..][..120]) + "\n";
        let molecules: String =
            text.lines().cycle().take(6 * text.lines().count()).map(molecule).collect();
        let reads = reads_of(&mut rng, &molecules, 1, Noise::even(4.0)).join("\n");
        for link in [named(120), pool(strands(120))] {
            let back = ulcz::decompress(reads.as_bytes(), &link.reading());
            assert!(back.as_ref().is_ok_and(|back| *back == data), "{name}: {:?}", back.err());
        }
    }
}

#[test]
fn a_read_may_hold_many_strands() {
    let (mut rng, data) = (Rng::with_seed(2), noise(2, 600));
    for link in [named(100), pool(strands(100))] {
        let text = link.send(&data);
        for (copies, percent, in_a_read) in
            [(1, 0.0, 1000), (1, 0.5, 7), (8, 5.0, 12), (40, 3.0, 500)]
        {
            let reads = reads_of(&mut rng, &text, copies, Noise::even(percent));
            let joined: Vec<_> = reads.chunks(in_a_read).map(<[_]>::concat).collect();
            link.mends(joined.join("\n"), &data);
            pool(strands(100)).mends(joined.join("\n"), &data);
        }
    }
}

#[test]
fn a_strand_that_was_read_very_often_is_no_adapter() {
    let mut rng = Rng::with_seed(3);
    for (seed, percent) in (0..8).zip([0.0, 3.0].into_iter().cycle()) {
        let data = noise(seed, 5);
        let text = if seed < 4 { named(150) } else { pool(strands(150)) }.send(&data);
        let read =
            |whole| Noise::even(percent).garble(&mut rng, whole, &BASES) + &junk(&mut rng, 40);
        let reads: Vec<_> = text.lines().cycle().take(400).map(read).collect();
        assert_eq!(pool(strands(150)).mends(reads.join("\n"), &data).packets_rebuilt, 0, "{seed}");
    }
}

#[test]
fn cutting_takes_no_base_of_a_strand() {
    let (link, mut rng, data) = (pool(strands(100)), Rng::with_seed(4), noise(4, 3000));
    // Each read is the only one of its strand, and only a flawless read is reported with no error.
    let read = |strand| format!("{}{ADAPTER}{strand}{}\n", junk(&mut rng, 9), &ADAPTER[..13]);
    let mended = link.mends(link.send(&data).lines().map(read).collect::<String>(), &data);
    let errors = mended.letters_wrong + mended.letters_lost + mended.letters_extra;
    assert_eq!((errors, mended.packets_rebuilt), (0, 0));
}

#[test]
fn a_tail_is_cut_off_whole_strands_and_fragments_alike() {
    let (link, mut rng, data) = (pool(strands(100)), Rng::with_seed(8), noise(8, 3000));
    let mut reads = vec![];
    for strand in link.send(&data).lines() {
        for molecule in [strand, &strand[..70], &other_strand(strand)[..70]] {
            let tail: String = (0..6).map(|_| if rng.bool() { 'C' } else { 'T' }).collect();
            reads.push(raw_read(&mut rng, &format!("{molecule}{tail}")));
        }
    }
    // Two bases of a fragment's tail are left on, and are wrong three times in four.
    let mended = link.mends(reads.join("\n"), &data);
    let errors = mended.letters_wrong + mended.letters_lost + mended.letters_extra;
    assert!(errors <= reads.len() as u64, "{mended}");
}

#[test]
fn primers_of_any_length_do_no_harm() {
    let (mut rng, data) = (Rng::with_seed(5), noise(5, 600));
    for length in [1, 4, 8, 12, 40, 64] {
        let [forward, reverse] = [(); 2].map(|()| random_bases(&mut rng, length));
        let link = pool(strands(100).primers(&forward, &reverse).unwrap());
        link.mends(reads_of(&mut rng, &link.send(&data), 3, Noise::even(2.0)).join("\n"), &data);
    }
}

#[test]
fn too_little_of_the_named_pool_never_gives_the_other() {
    let mut rng = Rng::with_seed(6);
    let primers = [(); 2].map(|()| random_bases(&mut rng, 20));
    let other = pool(strands(100).primers(&primers[0], &primers[1]).unwrap());
    let (ours, theirs) = (noise(1, 400), noise(2, 3000));
    let (text, rest) = (named(100).send(&ours), other.send(&theirs));
    let mut tube = |ours: Vec<&str>| {
        let reads =
            reads_of(&mut rng, &format!("{}\n{rest}", ours.join("\n")), 4, Noise::even(2.0));
        let flanked = |read: &String| {
            format!("{}{ADAPTER}{read}{}\n", junk(&mut rng, 30), junk(&mut rng, 50))
        };
        reads.iter().map(flanked).collect::<String>()
    };
    let (whole, partial) = (tube(text.lines().collect()), tube(text.lines().step_by(4).collect()));
    named(100).mends(&whole, &ours);
    other.mends(&whole, &theirs);
    let warning = named(100).mends(tube(vec![]), &theirs).flaw.unwrap();
    assert!(warning.contains("other sequences than the named primers"), "{warning}");
    assert_eq!(named(100).refuses(partial).0, text.lines().step_by(4).count() as u64);
}

#[test]
fn both_challenges_come_back_from_raw_reads() {
    let (mut rng, data) = (Rng::with_seed(7), noise(7, 2000));
    let link = |length, loss| {
        Link(
            alphabet("dna:3"),
            Repair::new(0.1).unwrap().loss(loss).unwrap().strands(strands(length)),
        )
    };
    let molecules = photolithography(&mut rng, &link(80, 6.0).send(&data));
    let ends = molecules.iter().flat_map(|it| [it.clone(), other_strand(it)]);
    let reads: Vec<_> = ends.map(|end| raw_read(&mut rng, &end)).collect();
    let counts = link(80, 6.0).mends(reads.join("\n"), &data).reads.unwrap();
    assert!(counts.used > 20 * counts.foreign, "{counts:?}");

    let fragments = decay(&mut rng, &link(100, 20.0).send(&data));
    let reads: Vec<_> = fragments.iter().map(|it| raw_read(&mut rng, it)).collect();
    link(100, 20.0).mends(reads.join("\n"), &data);
}
