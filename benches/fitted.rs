//! Fitted tables against zlib's Huffman coder alone, in cost over `telegraph` and in time.
//!
//! `cargo bench --bench fitted -- FILE...`. With no file, the benchmark's own program is the input.
#![allow(unsafe_code)]

mod common;

use std::{error::Error, fs, hint::black_box, mem::MaybeUninit, path::PathBuf};

use common::race;
use libz_sys as zlib;
use ulcz::{Options, Tables};

/// Raw deflate with no matches, which starts a new table every block.
fn huffman_only(data: &[u8]) -> Vec<u8> {
    let mut out = vec![0; data.len() + data.len() / 8 + 64];
    let mut stream = MaybeUninit::<zlib::z_stream>::zeroed();
    let (stream, size) = (stream.as_mut_ptr(), size_of::<zlib::z_stream>() as i32);
    // SAFETY: zlib takes a zeroed stream and fills in its allocator. The stream is only reached
    // through the pointer, both buffers outlive it, and zlib does not write to the input.
    let len = unsafe {
        let (method, strategy) = (zlib::Z_DEFLATED, zlib::Z_HUFFMAN_ONLY);
        let status =
            zlib::deflateInit2_(stream, 9, method, -15, 8, strategy, zlib::zlibVersion(), size);
        assert_eq!(status, zlib::Z_OK);
        ((*stream).next_in, (*stream).avail_in) = (data.as_ptr().cast_mut(), data.len() as u32);
        ((*stream).next_out, (*stream).avail_out) = (out.as_mut_ptr(), out.len() as u32);
        assert_eq!(zlib::deflate(stream, zlib::Z_FINISH), zlib::Z_STREAM_END);
        let len = (*stream).total_out as usize;
        zlib::deflateEnd(stream);
        len
    };
    out.truncate(len);
    out
}

fn main() -> Result<(), Box<dyn Error>> {
    let named = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let mut paths: Vec<_> = named.map(PathBuf::from).collect();
    if paths.is_empty() {
        paths.push(std::env::current_exe()?);
    }
    let (one, fitted) = (Options::new(), Options::new().tables(Tables::Fitted));
    println!("| File | Bytes | One table | Fitted | Tables | MB/s | Of zlib's speed |");
    for path in paths {
        let data = fs::read(&path)?;
        let dots_and_dashes: u64 =
            huffman_only(&data).iter().map(|byte| 8 + u64::from(byte.count_ones())).sum();
        let ((_, by_one), (_, by_fitted)) =
            (ulcz::compress(&data, &one)?, ulcz::compress(&data, &fitted)?);
        let [theirs, ours] = race(
            9,
            [&mut || drop(black_box(huffman_only(&data))), &mut || {
                drop(black_box(ulcz::compress(&data, &fitted)))
            }],
        );
        println!(
            "| {} | {} | {:.3} | {:.3} | {} | {:.0} | {:.2} |",
            path.file_name().unwrap_or_default().display(),
            data.len(),
            by_one.total_cost.to_f64() / dots_and_dashes as f64,
            by_fitted.total_cost.to_f64() / dots_and_dashes as f64,
            by_fitted.tables.map_or(1, |tables| tables.len()),
            data.len() as f64 / ours / 1e6,
            theirs / ours
        );
    }
    Ok(())
}
