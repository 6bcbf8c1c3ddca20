//! What `Read` and `Write` adapters usually offer, and progress.

use std::{
    io::{Cursor, Read, Write},
    sync::{Arc, Mutex},
};

use ulcz::{Decoder, DecoderOptions, Encoder, Format, Method, Options};

use crate::data::{LOG, alphabet, noise};

#[test]
fn the_writer_and_the_reader_can_be_reached_and_taken_back() {
    for format in [Format::Ulc, Format::Letters] {
        let mut encoder = Encoder::new(Vec::new(), &Options::new().format(format)).unwrap();
        encoder.get_mut().extend(b"lead");
        encoder.write_all(LOG).unwrap();
        let (file, _) = encoder.finish().unwrap();

        let mut source = Cursor::new(&file);
        source.set_position(4);
        let options = DecoderOptions::new().alphabet(alphabet("telegraph"));
        let (mut decoder, mut back) = (Decoder::new(source, &options).unwrap(), Vec::new());
        decoder.read_to_end(&mut back).unwrap();
        assert_eq!((&back[..], decoder.get_ref().position()), (LOG, file.len() as u64));
        decoder.get_mut().set_position(1);
        assert_eq!(decoder.into_inner().position(), 1);
    }
    assert_eq!(Encoder::new(vec![7], &Options::new()).unwrap().into_inner(), [7]);
}

#[test]
fn progress_is_whole_only_when_the_work_is_done() {
    let (data, seen) = (noise(1, 150_000), Arc::new(Mutex::new(Vec::new())));
    let log = seen.clone();
    let options = Options::new()
        .method(Method::Best)
        .progress(move |status| log.lock().unwrap().push(status.done));
    ulcz::compress(&data, &options).unwrap();
    let seen = seen.lock().unwrap();
    let (last, earlier) = seen.split_last().unwrap();
    assert!(seen.is_sorted() && earlier.len() > 8, "{seen:?}");
    assert!(*last == 150_000 && earlier.iter().all(|done| done < last), "{seen:?}");
}
