//! Fresh `mix` blocks, and the samples that they rest on.

use std::collections::BTreeSet;

use fastrand::Rng;
use ulcz::{Format, Method, Sample};

use super::data::{
    assert_decodes_to, compress, decode, decode_with, fixture, options, random_text,
};
use crate::{Feature, Given, sample};

type Maker = fn(&mut Rng) -> Vec<u8>;

/// Has the library mix the data, decodes that, and returns how it was coded.
#[track_caller]
fn round_trip(
    data: &[u8],
    sample_file: Option<&[u8]>,
    alphabet: &str,
    format: Format,
) -> BTreeSet<Feature> {
    let mut options = options(alphabet).method(Method::Mix).format(format);
    if let Some(file) = sample_file {
        options = options.sample(Sample::parse(file).unwrap());
    }
    let sample = sample_file.map(|file| sample::from_file(file).unwrap());
    let given = Given { codebook: None, sample: sample.as_deref() };
    let decoded = decode_with(given, &compress(data, options), alphabet, format);
    assert_decodes_to(decoded, data, &format!("{alphabet} {format:?}")).features
}

fn greek(rng: &mut Rng) -> Vec<u8> {
    let words = ["άνεμος ", "θάλασσα, ", "πλοίο ", "«λιμάνι» ", "βορράς.\n", "κύμα ", "νησί "];
    (0..300).flat_map(|_| rng.choice(words).unwrap().bytes()).collect()
}

/// Pieces of several lengths, with no stride to them.
fn pieces(rng: &mut Rng) -> Vec<u8> {
    let pieces: [&[u8]; 6] =
        [b"\0\0\0", b"\x01\x80", b"name\0", b"\xFF", b"\x07\0\x90\x03", b"\x02"];
    (0..1000).flat_map(|_| rng.choice(pieces).unwrap()).copied().collect()
}

/// x86 code that calls a few places from all over.
fn machine_code(rng: &mut Rng) -> Vec<u8> {
    let mut code = Vec::new();
    while code.len() < 4000 {
        code.extend(&b"\x48\x89\xC7\x31\xC0\x0F\x1F\x00"[rng.usize(..8)..]);
        let target = rng.choice([16, 700, 1900, 5000, -40, 1 << 27]).unwrap();
        code.push(rng.u8(0xE8..=0xE9));
        code.extend((target - code.len() as i32 - 4).to_le_bytes());
    }
    code
}

/// Rows of 12 bytes, with some noise.
fn records(rng: &mut Rng) -> Vec<u8> {
    let table = fixture("golden/mix/table.bin").into_iter();
    table.map(|byte| if rng.usize(..50) == 0 { rng.u8(..) } else { byte }).collect()
}

/// Rings on white paper above, and on black paper below.
fn picture(rng: &mut Rng) -> Vec<u8> {
    let rings: Vec<_> =
        (0..14).map(|_| (rng.i32(0..256), rng.i32(0..160), rng.i32(8..40))).collect();
    let pixel = |x: i32, y: i32| {
        let on_ring = |&(a, b, r): &(i32, i32, i32)| {
            (r - 3..=r).contains(&((x - a).pow(2) + (y - b).pow(2)).isqrt())
        };
        u8::from(rings.iter().any(on_ring) != (y >= 100))
    };
    let byte = |at: i32| (0..8).fold(0, |byte, x| byte << 1 | pixel(at % 32 * 8 + x, at / 32));
    (0..32 * 160).map(byte).collect()
}

#[test]
fn decodes_every_kind_with_and_without_a_sample_in_both_formats() {
    let mut rng = Rng::with_seed(9);
    let kinds: [(Feature, Maker, &str); 6] = [
        (Feature::TextTree, |_| fixture("log.txt"), "morse"),
        (Feature::PlainText, greek, "one-ended"),
        (Feature::Binary, pieces, "dna:4"),
        (Feature::Calls, machine_code, "json"),
        (Feature::Records, records, "balanced"),
        (Feature::Bitmap, picture, "rll:2,7"),
    ];
    let mut formats = [Format::Ulc, Format::Letters];
    for (kind, make, alphabet) in kinds {
        let (data, sample) = (make(&mut rng), make(&mut rng));
        let alone = round_trip(&data, None, alphabet, formats[0]);
        assert_eq!(alone, [kind, Feature::NoLesson].into());
        // The library changes no calls after a sample.
        let kind = if kind == Feature::Calls { Feature::Binary } else { kind };
        let taught = round_trip(&data, Some(&sample), alphabet, formats[1]);
        assert_eq!(taught, [kind, Feature::Sample].into());
        formats.reverse();
    }
}

#[test]
fn decodes_english_after_a_part_of_the_primer() {
    let talk = &fixture("talk.txt")[..200];
    let file = compress(talk, options("morse").method(Method::Best).format(Format::Letters));
    let decoded = assert_decodes_to(decode(&file, "morse", Format::Letters), talk, "talk");
    assert_eq!(decoded.features, [Feature::TextTree, Feature::Primer].into());
}

#[test]
fn decodes_odd_text_of_any_length() {
    let mut rng = Rng::with_seed(10);
    for length in [1, 2, 5, 30, 200] {
        round_trip(&random_text(&mut rng, length), None, "binary", Format::Ulc);
    }
    let every_byte = [fixture("remote.c"), Vec::from_iter(0..=255)].concat();
    let features = round_trip(&every_byte, Some(&fixture("log.txt")), "binary", Format::Ulc);
    assert!(features.contains(&Feature::Sample));
}

#[test]
fn makes_the_same_sample_from_any_file() {
    let mut rng = Rng::with_seed(11);
    let marks: [&[u8]; 5] = [b"", b"", b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
    let pieces: [&[u8]; 14] = [
        b"a",
        b"bc",
        b"\n",
        b"\r",
        b"\0",
        b"a\0",
        b"\0a",
        b"\n\0",
        b"\0\r",
        b"\x01\0",
        b"\xD8\xD8",
        b"\xDC\xDC",
        b"\xFF\xFE",
        b"\xEF\xBB\xBF",
    ];
    for _ in 0..300 {
        let mut file = rng.choice(marks).unwrap().to_vec();
        for _ in 0..rng.usize(..7) {
            file.extend(rng.choice(pieces).unwrap());
        }
        if sample::from_file(&file).is_ok() {
            // The block's checksum covers the sample identifier.
            assert!(
                round_trip(b"a", Some(&file), "binary", Format::Ulc).contains(&Feature::Sample)
            );
        } else {
            assert!(Sample::parse(&file).is_err(), "{file:02x?}");
        }
    }
}
