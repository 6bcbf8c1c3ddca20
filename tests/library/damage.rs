//! Damaged and hostile containers.

use std::io::{Read, Write};

use ulcz::{Damage, Decoder, DecoderOptions, Error, Method, Options, Symbols};

use crate::data::{GREETING, LOG, alphabet, noise};

/// A `telegraph` file's header takes this many bytes.
const FILE_HEADER: usize = 22;

fn pack(data: &[u8], method: Method) -> Vec<u8> {
    ulcz::compress(data, &Options::new().method(method)).unwrap().0
}

fn damage(file: &[u8]) -> Damage {
    match ulcz::decompress(file, &DecoderOptions::new()) {
        Err(Error::Damaged { damage, location, .. }) if location.byte.is_some() => damage,
        other => panic!("{other:?}"),
    }
}

/// A file whose one block has a header of these fields, each a value and a number of bits.
fn with_header(fields: &[(u64, u32)]) -> Vec<u8> {
    let bits: Vec<_> = fields
        .iter()
        .flat_map(|&(value, len)| (0..len).map(move |at| (value >> at) as u8 & 1))
        .collect();
    let header: Vec<u8> =
        bits.chunks(8).map(|byte| byte.iter().rev().fold(0, |sum, bit| sum << 1 | bit)).collect();
    [&pack(b"", Method::Raw)[..FILE_HEADER], &[header.len() as u8], &header, &[0; 64]].concat()
}

#[test]
fn every_flipped_bit_and_every_truncation_is_an_error() {
    for &method in Method::ALL {
        for (description, data) in [
            ("telegraph", GREETING),
            ("one-ended", &LOG[..200]),
            ("rll:2,7", b"zzz"),
            ("json", b""),
        ] {
            let options = Options::new()
                .method(method)
                .alphabet(alphabet(description))
                .symbols(Symbols::Utf8);
            let (file, _) = ulcz::compress(data, &options).unwrap();
            for len in 0..file.len() {
                assert_eq!(damage(&file[..len]), Damage::Truncated, "{method} cut to {len}");
            }
            for bit in 0..8 * file.len() {
                let mut flipped = file.clone();
                flipped[bit / 8] ^= 1 << (bit % 8);
                assert!(
                    ulcz::decompress(&flipped, &DecoderOptions::new()).is_err(),
                    "{method} bit {bit}"
                );
                assert!(
                    ulcz::inspect(&flipped[..], &DecoderOptions::new()).is_err(),
                    "{method} bit {bit}"
                );
            }
        }
    }
}

#[test]
fn joined_files_give_joined_contents_and_junk_is_an_error() {
    let parts =
        [pack(LOG, Method::Prefix), pack(b"", Method::Prefix), pack(GREETING, Method::Lzma)];
    let joined = parts.concat();
    assert_eq!(
        ulcz::decompress(&joined, &DecoderOptions::new()).unwrap(),
        [LOG, GREETING].concat()
    );
    let report = ulcz::inspect(&joined[..], &DecoderOptions::new()).unwrap();
    assert_eq!(report.input_bytes as usize, LOG.len() + GREETING.len());
    assert_eq!(damage(&[&joined[..], b"\0"].concat()), Damage::Trailing);
    assert_eq!(damage(&[&joined[..], b"\x89U"].concat()), Damage::Truncated);
}

#[test]
fn only_blocks_that_pass_are_given_out() {
    let data = noise(1, 3 << 19);
    let mut file = pack(&data, Method::Prefix);
    let middle = file.len() / 2;
    file[middle] ^= 1;
    for threads in [1, 3] {
        let (mut decoder, mut given) =
            (Decoder::new(&file[..], &DecoderOptions::new().threads(threads)).unwrap(), vec![]);
        let error = Error::from(decoder.read_to_end(&mut given).unwrap_err());
        assert!(
            matches!(error, Error::Damaged { damage: Damage::Checksum { .. }, location, .. } if location.block == Some(2))
        );
        assert!(given == data[..1 << 19]);
        assert!(matches!(Error::from(decoder.read(&mut [0]).unwrap_err()), Error::AlreadyFailed));
    }
}

#[test]
fn blocks_that_are_lost_repeated_or_swapped_are_found() {
    let file = pack(&noise(2, 3 << 19), Method::Raw);
    let (header, blocks) = file.split_at(FILE_HEADER);
    let blocks: Vec<_> = blocks.chunks(blocks.len() / 3).collect();
    let arranged = |order: &[usize]| {
        [header.to_vec(), order.iter().flat_map(|&at| blocks[at].to_vec()).collect()].concat()
    };
    assert!(arranged(&[0, 1, 2]) == file);
    for order in [&[0, 2][..], &[1, 0, 2], &[0, 0, 1, 2]] {
        assert!(matches!(damage(&arranged(order)), Damage::Checksum { .. }));
    }
    assert_eq!(damage(&arranged(&[0, 1])), Damage::Truncated);
}

#[test]
fn an_unknown_version_or_method_is_refused_by_name() {
    let mut file = pack(LOG, Method::Prefix);
    file[4] = 2;
    assert_eq!(damage(&file), Damage::UnknownVersion(2));
    assert_eq!(damage(&with_header(&[(6, 3)])), Damage::UnknownMethod(6));
}

#[test]
fn sizes_over_their_limits_are_refused_before_they_are_allocated() {
    let (last, five_symbols, huge) = ((1, 1), (5 << 1 | 1, 8), (1 << 25, 58));
    let [prefix, lzma, ppmd, raw] = [0, 2, 3, 4].map(|method| (method, 3));
    for (fields, expected) in [
        (&[raw, last, huge][..], "symbols in a block"),
        (&[prefix, last, huge], "symbols in a block"),
        (&[lzma, last, five_symbols, (0, 9), (15, 4)], "lzma's window in bytes"),
        (&[lzma, last, five_symbols, (7, 9), (0, 4)], "lzma's lc plus lp"),
        (&[lzma, last, five_symbols, (0, 13), huge], "bytes in a body"),
        (&[ppmd, last, five_symbols, (0, 5), (7, 3)], "ppmd's memory in bytes"),
    ] {
        assert!(
            matches!(damage(&with_header(fields)), Damage::TooLarge { what, .. } if what == expected),
            "{expected}"
        );
    }
    let endless = [&b"\x89ULC\x01"[..], &[0xFF, 0xFF, 0xFF, 0xFF, 0x0F]].concat();
    assert!(matches!(damage(&endless), Damage::TooLarge { what: "bytes in a file header", .. }));
}

#[test]
fn output_stops_at_its_limit() {
    let file = pack(&vec![0; 2_000_000], Method::Prefix);
    let limited = |limit| ulcz::decompress(&file, &DecoderOptions::new().max_output(limit));
    assert_eq!(limited(2_000_000).unwrap().len(), 2_000_000);
    assert!(matches!(limited(1_999_999), Err(Error::OutputLimit { limit: 1_999_999, .. })));
}

#[test]
fn a_body_ends_with_its_data() {
    let options = lzma_rust2::LzmaOptions::with_preset(6);
    let mut writer = lzma_rust2::LzmaWriter::new_no_header(Vec::new(), &options, true).unwrap();
    writer.write_all(b"hello").unwrap();
    let with_end_mark = writer.finish().unwrap()[1..].to_vec();

    for method in [Method::Lzma, Method::Ppmd] {
        // The header ends with the body's size: a one, and seven bits.
        let file = pack(b"hello", method);
        let (header, rest) = file[FILE_HEADER + 1..].split_at(file[FILE_HEADER].into());
        let size_at = if method == Method::Lzma { 26 } else { 21 };
        let with_body = |body: &[u8]| {
            let fields = header.iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
            let fields = fields & !(0x7F << size_at) | (body.len() as u64) << size_at;
            let header = &fields.to_le_bytes()[..header.len()];
            let alphabet = crc32fast::hash(
                &[&[0][..], &[1, 0, 0, 0, 0, 0, 0, 0, 1], &[2, 0, 0, 0, 0, 0, 0, 0, 1]].concat(),
            );
            let checksum = crc32fast::hash(
                &[&alphabet.to_le_bytes()[..], &[0; 8], header, body, &[0]].concat(),
            );
            [&file[..=FILE_HEADER], header, &[0], &checksum.to_le_bytes(), body].concat()
        };
        let body = &rest[5..];
        assert_eq!(with_body(body), file);
        let mut bad = vec![[body, &[0]].concat(), [body, b"junk"].concat()];
        bad.extend((method == Method::Lzma).then(|| with_end_mark.clone()));
        for body in bad {
            let damage = damage(&with_body(&body));
            assert!(
                matches!(damage, Damage::Invalid(rule) if rule.contains("does not end")),
                "{method}: {damage}"
            );
        }
    }
}

#[test]
fn set_up_is_shared_by_joined_files_or_else_limited() {
    let tiny = |runs: usize| {
        let options = Options::new().alphabet(alphabet(&format!("dna:{runs}")));
        ulcz::compress(b"x", &options).unwrap().0
    };
    let alike = [tiny(1024), tiny(1023)].concat().repeat(500);
    assert_eq!(ulcz::decompress(&alike, &DecoderOptions::new()).unwrap(), [b'x'; 1000]);
    let unlike = (1015..=1024).flat_map(tiny).collect::<Vec<_>>().repeat(100);
    assert!(
        matches!(damage(&unlike), Damage::TooLarge { what, .. } if what.starts_with("steps to set up"))
    );
}
