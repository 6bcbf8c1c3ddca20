//! The container's fields of whole bytes.

use std::io::{self, BufRead};

use crate::{
    Damage, Result,
    error::{at_most, invalid},
};

pub(super) fn put_size(out: &mut Vec<u8>, mut size: usize) {
    while size >= 0x80 {
        out.push(size as u8 | 0x80);
        size >>= 7;
    }
    out.push(size as u8);
}

pub(super) fn put_sized(out: &mut Vec<u8>, bytes: &[u8]) {
    put_size(out, bytes.len());
    out.extend(bytes);
}

/// Takes bytes and sizes from a reader, and counts them.
pub(super) struct ByteFields<R> {
    pub reader: R,
    pub position: u64,
}

impl<R: BufRead> ByteFields<R> {
    pub fn is_at_end(&mut self) -> io::Result<bool> {
        loop {
            match self.reader.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                buffer => return Ok(buffer?.is_empty()),
            }
        }
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        self.fill(&mut bytes).map(|()| bytes)
    }

    pub fn fill(&mut self, bytes: &mut [u8]) -> Result<()> {
        self.position += bytes.len() as u64;
        self.reader.read_exact(bytes).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => Damage::Truncated.into(),
            _ => error.into(),
        })
    }

    pub fn size(&mut self, what: &'static str, limit: usize) -> Result<usize> {
        let mut size = 0;
        for shift in (0..35).step_by(7) {
            let [byte] = self.array()?;
            size |= u64::from(byte & 0x7F) << shift;
            match byte {
                0 if shift > 0 => break,
                0..0x80 => return at_most(what, size, limit),
                _ => {}
            }
        }
        Err(invalid("a size is not in its shortest form"))
    }

    pub fn sized(&mut self, what: &'static str, limit: usize) -> Result<Vec<u8>> {
        let mut bytes = vec![0; self.size(what, limit)?];
        self.fill(&mut bytes).map(|()| bytes)
    }
}

impl ByteFields<&[u8]> {
    pub fn text(&mut self) -> Result<String> {
        let bytes = self.sized("bytes in a name", self.reader.len())?;
        String::from_utf8(bytes).map_err(|_| invalid("a name is not UTF-8"))
    }
}
