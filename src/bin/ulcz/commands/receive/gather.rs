//! Reads a pipe in large pieces, without making live input wait.
//!
//! Searching half a line as if it were other text is slow, and a pipe hands over a long line in
//! parts. So after a part, the rest is waited for briefly.

use std::{
    io::{self, BufRead, Cursor, Read},
    sync::mpsc::{Receiver, sync_channel},
    thread,
    time::{Duration, Instant},
};

const CHUNK_BYTES: usize = 64 << 10;
/// A read returns after this long without input, and after this long in all.
const MAX_PAUSE: Duration = Duration::from_millis(100);
const MAX_WAIT: Duration = Duration::from_millis(500);

pub struct Gathered {
    /// It is closed at the end of the input.
    chunks: Receiver<io::Result<Vec<u8>>>,
    chunk: Cursor<Vec<u8>>,
    /// Held back until the bytes before it have been read.
    error: Option<io::Error>,
}

impl Gathered {
    pub fn new(mut input: impl Read + Send + 'static) -> io::Result<Self> {
        let (sender, chunks) = sync_channel(1);
        let read = move || {
            let mut buffer = vec![0; CHUNK_BYTES];
            loop {
                let chunk = match input.read(&mut buffer) {
                    Ok(0) => break,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    count => count.map(|count| buffer[..count].to_vec()),
                };
                let has_failed = chunk.is_err();
                if sender.send(chunk).is_err() || has_failed {
                    break;
                }
            }
        };
        // Not joined: after an error it may be waiting on a pipe that never ends.
        thread::Builder::new().spawn(read)?;
        Ok(Self { chunks, chunk: Cursor::default(), error: None })
    }

    /// Makes a chunk ready if none is, waiting for `patience` or else for ever.
    fn refill(&mut self, patience: Option<Duration>) -> &[u8] {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            let next = match patience {
                Some(patience) => self.chunks.recv_timeout(patience).ok(),
                None => self.chunks.recv().ok(),
            };
            match next {
                Some(Ok(chunk)) => self.chunk = Cursor::new(chunk),
                Some(Err(error)) => self.error = Some(error),
                None => {}
            }
        }
        self.chunk.fill_buf().unwrap_or_default()
    }

    /// The first bytes to come, which are still to be read.
    pub fn start(&mut self) -> &[u8] {
        self.refill(None)
    }
}

impl Read for Gathered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.refill(None);
        let (mut filled, since) = (self.chunk.read(buffer)?, Instant::now());
        while filled < buffer.len()
            && !buffer[..filled].ends_with(b"\n")
            && since.elapsed() < MAX_WAIT
            && !self.refill(Some(MAX_PAUSE)).is_empty()
        {
            filled += self.chunk.read(&mut buffer[filled..])?;
        }
        self.error.take_if(|_| filled == 0).map_or(Ok(filled), Err)
    }
}
