//! The `mix` method: its golden files, its choice of a model, samples, and bodies that lie.

use std::{fs, path::Path};

use fastrand::Rng;
use ulcz::{Damage, DecoderOptions, Error, Format, Method, Options, Sample};

use crate::data::{GREETING, LOG, MESSAGE, alphabet, noise, round_trip, skewed};

/// A `telegraph` file's header takes this many bytes.
const FILE_HEADER: usize = 22;
const BLOCK_BYTES: usize = 4 << 20;

/// A value, and its number of bits.
type Field = (u64, u32);

const NO_LESSON: Field = number(0, 0);
const NOT_ROOMY: Field = (0, 1);

/// A golden file of each kind that has no lesson, its source, and the fields that name the kind.
const KINDS: [(&str, &str, [Field; 2]); 6] = [
    ("text.ulc", "../../log.txt", [(0, 2), (1, 1)]),
    ("text-plain.ulc", "greek.txt", [(0, 2), (0, 1)]),
    ("binary.ulc", "bytes.bin", [(1, 2), (0, 1)]),
    ("calls.ulc", "code.bin", [(1, 2), (1, 1)]),
    ("records.ulc", "table.bin", [(2, 2), number(12 - 2, 4)]),
    ("bitmap.ulc", "picture.bin", [(3, 2), number(24 - 2, 4)]),
];

const fn number(value: u64, order: u32) -> Field {
    let high = (value >> order) + 1;
    let len = high.ilog2();
    let rest = (high - (1 << len)) | (value % (1 << order)) << len;
    ((2 * rest + 1) << len, 2 * len + 1 + order)
}

fn golden(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/golden/mix").join(name)).unwrap()
}

fn mix() -> Options {
    Options::new().method(Method::Mix)
}

fn open(file: &[u8]) -> ulcz::Result<Vec<u8>> {
    ulcz::decompress(file, &DecoderOptions::new())
}

/// That of a file with one block and no sample.
fn body_of(file: &[u8]) -> &[u8] {
    &file[FILE_HEADER + 1 + usize::from(file[FILE_HEADER]) + 5..]
}

/// A file of one block, whose checksum is right whatever it holds.
fn forge(count: usize, kind: [Field; 2], lesson: Field, body: &[u8]) -> Vec<u8> {
    let [count, size] = [count, body.len()].map(|size| number(size as u64, 7));
    let fields = [(5, 3), (1, 1), count, kind[0], kind[1], lesson, NOT_ROOMY, size];
    let (bits, len) = fields
        .iter()
        .fold((0, 0), |(bits, at), &(value, len)| (bits | u128::from(value) << at, at + len));
    let header = &u128::to_le_bytes(bits)[..len.div_ceil(8) as usize];
    let telegraph =
        crc32fast::hash(b"\0\x01\0\0\0\0\0\0\0\x01\x02\0\0\0\0\0\0\0\x01").to_le_bytes();
    let checksum = crc32fast::hash(&[&telegraph[..], &[0; 8], header, body, &[0]].concat());
    let start = &golden("text.ulc")[..FILE_HEADER];
    [start, &[header.len() as u8], header, &[0], &checksum.to_le_bytes(), body].concat()
}

fn damage(file: &[u8]) -> Damage {
    match open(file) {
        Err(Error::Damaged { damage, .. }) => damage,
        other => panic!("{other:?}"),
    }
}

#[test]
fn every_golden_file_gives_its_sources() {
    let cases = String::from_utf8(golden("cases.tsv")).unwrap();
    for case in cases.lines().skip(1) {
        let [file, sources, sample, _] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        let mut options = DecoderOptions::new().alphabet(alphabet("telegraph")).threads(2);
        if sample != "none" {
            let seq = |last: u32| (1..=last).flat_map(|n| format!("{n}\n").into_bytes()).collect();
            let counted = sample.strip_prefix("seq ").map(|last| seq(last.parse().unwrap()));
            options =
                options.sample(Sample::parse(&counted.unwrap_or_else(|| golden(sample))).unwrap());
        }
        let expected: Vec<_> = sources.split(' ').flat_map(golden).collect();
        assert!(ulcz::decompress(&golden(file), &options).unwrap() == expected, "{file}");
    }
}

#[test]
fn each_kind_of_data_gets_its_own_model_and_beats_the_other_methods() {
    for (file, source, kind) in KINDS {
        let data = golden(source);
        let (sent, report) = round_trip(&data, &alphabet("telegraph"), mix());
        assert!(sent == forge(data.len(), kind, NO_LESSON, body_of(&golden(file))), "{source}");
        for method in [Method::Lzma, Method::Ppmd] {
            let (_, other) = ulcz::compress(&data, &Options::new().method(method)).unwrap();
            assert!(report.total_cost.to_f64() < other.total_cost.to_f64(), "{source}, {method}");
        }
    }
}

#[test]
fn any_stretch_of_any_kind_comes_back() {
    let mut rng = Rng::with_seed(1);
    let others =
        [noise(1, 2000), skewed(2, 3000), vec![255; 3000], b"\xE8\xE9\xFF\xFF\xFF\0".repeat(99)];
    for data in KINDS.map(|kind| golden(kind.1)).into_iter().chain(others) {
        for len in (1..=6).chain([rng.usize(7..data.len()), data.len() - 1]) {
            let start = rng.usize(..=data.len() - len);
            let format = [Format::Ulc, Format::Letters][len % 2];
            round_trip(&data[start..][..len], &alphabet("rll:2,7"), mix().format(format));
        }
    }
}

#[test]
fn noise_grows_by_little() {
    let (file, _) = ulcz::compress(&noise(3, 30_000), &mix()).unwrap();
    assert!(file.len() < 30_600, "{}", file.len());
}

#[test]
fn a_sample_saves_and_the_same_one_is_needed() {
    let (old, new) = include_bytes!("../../fixtures/readings.txt").split_at(6000);
    let (sample, other) = (Sample::parse(old).unwrap(), Sample::parse(LOG).unwrap());
    let alone = ulcz::compress(new, &mix()).unwrap().1.total_cost.to_f64();
    let reading = DecoderOptions::new().alphabet(alphabet("telegraph"));
    for (method, format) in [(Method::Mix, Format::Letters), (Method::Best, Format::Ulc)] {
        let options = Options::new().method(method).format(format).sample(sample.clone());
        let (sent, report) = ulcz::compress(new, &options).unwrap();
        assert!(report.total_cost.to_f64() < alone / 2.0);

        let read =
            |sample: &Sample| ulcz::decompress(&sent, &reading.clone().sample(sample.clone()));
        assert_eq!(read(&sample).unwrap(), new);
        let missing = ulcz::decompress(&sent, &reading).unwrap_err();
        assert!(missing.to_string().contains("a sample"), "{missing}");
        // Letter text spends no letters on naming its sample.
        assert!(matches!(
            (format, read(&other)),
            (Format::Ulc, Err(Error::WrongSample { .. }))
                | (Format::Letters, Err(Error::Damaged { damage: Damage::Checksum { .. }, .. }))
        ));
    }
}

#[test]
fn joined_files_of_any_kind_share_what_was_learnt_from_a_sample() {
    // Large enough for tables of one size, whatever the files' own.
    let text = LOG.repeat(100_000 / LOG.len() + 1);
    let [writers, readers] = [(); 2].map(|()| Sample::parse(&text).unwrap());
    let [table, picture] = ["table.bin", "picture.bin"].map(golden);
    let parts = [GREETING, &table, MESSAGE, &table[12..], &picture, &picture[24..], &LOG[..39]];
    let compress = |data| ulcz::compress(data, &mix().sample(writers.clone())).unwrap().0;
    let (joined, options) = (parts.map(compress).concat(), DecoderOptions::new().sample(readers));
    assert!(ulcz::decompress(&joined, &options).unwrap() == parts.concat());
}

#[test]
fn best_learns_english_first_and_writes_the_same_on_any_threads() {
    let best = |threads| Options::new().method(Method::Best).threads(threads);
    let (file, report) = round_trip(&LOG[..500], &alphabet("telegraph"), best(1));
    assert_eq!(file, ulcz::compress(&LOG[..500], &best(3)).unwrap().0);
    let (_, unprimed) = ulcz::compress(&LOG[..500], &mix()).unwrap();
    assert_eq!(report.method, Method::Mix);
    assert!(report.total_cost.to_f64() < 0.8 * unprimed.total_cost.to_f64());
}

#[test]
#[ignore = "codes 4 MiB three times, which takes half a minute"]
fn a_long_input_is_the_same_blocks_on_any_threads() {
    let data = [MESSAGE, &vec![b' '; BLOCK_BYTES], GREETING].concat();
    let (file, _) = ulcz::compress(&data, &mix().threads(1)).unwrap();
    assert_eq!(file, ulcz::compress(&data, &mix().threads(4)).unwrap().0);
    assert!(ulcz::decompress(&file, &DecoderOptions::new().threads(4)).unwrap() == data);
}

#[test]
fn no_other_body_gives_the_same_contents() {
    let mut rng = Rng::with_seed(4);
    for (file, source, kind) in KINDS {
        let (file, data) = (golden(file), golden(source));
        let body = body_of(&file);
        let mut bodies = vec![vec![], body[..body.len() - 1].to_vec(), [body, &[0]].concat()];
        for at in [0, rng.usize(..body.len()), body.len() - 1] {
            bodies.push(body.to_vec());
            bodies.last_mut().unwrap()[at] ^= 1 << rng.u8(..8);
        }
        for body in bodies {
            match open(&forge(data.len(), kind, NO_LESSON, &body)) {
                Ok(other) => assert!(other.len() == data.len() && other != data, "{source}"),
                Err(error) => assert!(error.to_string().contains("does not end"), "{error}"),
            }
        }
    }
}

#[test]
fn settings_past_their_limits_are_refused_by_name() {
    let (text, too_wide) = (KINDS[0].2, [(2, 2), number(65_537 - 2, 4)]);
    assert!(matches!(
        damage(&forge(5, too_wide, NO_LESSON, b"body")),
        Damage::TooLarge { what: "bytes in a row", .. }
    ));
    assert!(matches!(
        damage(&forge(BLOCK_BYTES + 1, text, NO_LESSON, b"body")),
        Damage::TooLarge { what: "bytes in a mix block", .. }
    ));
    assert!(matches!(
        damage(&forge(5, text, number(3, 0), b"body")),
        Damage::Invalid(rule) if rule.contains("unknown built-in text")
    ));
}

#[test]
fn a_block_that_would_pass_the_limit_on_output_is_not_decoded() {
    // Decoding would find the body too short, and say so.
    let file = forge(BLOCK_BYTES, KINDS[0].2, NO_LESSON, b"body");
    let limited = |limit| ulcz::decompress(&file, &DecoderOptions::new().max_output(limit));
    assert!(matches!(limited(BLOCK_BYTES as u64 - 1), Err(Error::OutputLimit { .. })));
    assert!(matches!(limited(BLOCK_BYTES as u64), Err(Error::Damaged { .. })));
}
