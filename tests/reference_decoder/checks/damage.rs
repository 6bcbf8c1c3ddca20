//! Damaged containers and letter streams.

use fastrand::Rng;
use ulcz::{Format, Method};

use super::data::{compress, decode, options, random_text};
use crate::{Given, names, stream};

const METHODS: [Method; 6] =
    [Method::Prefix, Method::Ans, Method::Lzma, Method::Ppmd, Method::Raw, Method::Mix];

#[test]
fn refuses_a_damaged_container() {
    let data = random_text(&mut Rng::with_seed(5), 200);
    for method in METHODS {
        let file = compress(&data, options("telegraph").method(method));
        let refused = |file: &[u8]| decode(file, "telegraph", Format::Ulc).is_err();
        assert!(!refused(&file));
        for bit in 0..8 * file.len() {
            let mut damaged = file.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            assert!(refused(&damaged), "{method:?}: bit {bit} flipped");
        }
        for length in 0..file.len() {
            assert!(refused(&file[..length]), "{method:?}: cut to {length} bytes");
        }
        assert!(refused(&[&file[..], &[0]].concat()));
    }
}

#[test]
fn refuses_a_damaged_letter_stream() {
    let data = random_text(&mut Rng::with_seed(6), 20);
    for alphabet in ["binary", "one-ended", "balanced", "dc:3,5"] {
        let ours = names::built_in(alphabet).unwrap();
        for method in METHODS {
            let file = compress(&data, options(alphabet).method(method).format(Format::Letters));
            let signs = file.trim_ascii_end();
            let refused = |signs: &[u8]| {
                stream::decode(&[signs, b"\n"].concat(), &ours, Given::default()).is_err()
            };
            assert!(!refused(signs));
            for position in 0..signs.len() {
                let mut damaged = signs.to_vec();
                damaged[position] ^= b'0' ^ b'1';
                assert!(refused(&damaged), "{alphabet} {method:?}: sign {position} changed");
                assert!(refused(&signs[..position]), "{alphabet} {method:?}: cut at {position}");
            }
            assert!(refused(&[signs, b"01"].concat()));
        }
    }
}
