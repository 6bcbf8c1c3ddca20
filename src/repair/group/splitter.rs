//! Cuts a stream of bytes into groups.

use super::{
    seal::{Chain, SealedGroup, room},
    spares::Spares,
};
use crate::Result;

/// It holds two groups back, so that the last ones can be evened out: a small group would not
/// survive a gap that its neighbours do.
pub(crate) struct Splitter {
    chain: Chain,
    spares: Spares,
    /// The packets in a group, at most.
    most: usize,
    /// The bytes in a full group.
    pub group_bytes: usize,
    pending: Vec<u8>,
}

impl Splitter {
    /// `None` if a group of at most `most` packets would hold nothing.
    pub fn new(packet_bytes: usize, spares: Spares, most: usize) -> Option<Self> {
        let needed = spares.needed(most, false);
        let group_bytes =
            usize::try_from(room(needed, packet_bytes)).ok().filter(|&bytes| bytes > 0)?;
        Some(Self { chain: Chain::new(packet_bytes), spares, most, group_bytes, pending: vec![] })
    }

    pub fn write(
        &mut self,
        mut bytes: &[u8],
        mut send: impl FnMut(SealedGroup) -> Result<()>,
    ) -> Result<()> {
        while !bytes.is_empty() {
            if self.pending.len() == 2 * self.group_bytes {
                send(self.seal(self.group_bytes))?;
            }
            let taken;
            (taken, bytes) =
                bytes.split_at(bytes.len().min(2 * self.group_bytes - self.pending.len()));
            self.pending.extend(taken);
        }
        Ok(())
    }

    pub fn finish(&mut self, mut send: impl FnMut(SealedGroup) -> Result<()>) -> Result<()> {
        if self.pending.len() > self.group_bytes {
            send(self.seal(self.pending.len() / 2))?;
        }
        send(self.seal(self.pending.len()))
    }

    fn seal(&mut self, bytes: usize) -> SealedGroup {
        let is_last = bytes == self.pending.len();
        let is_alone = is_last && self.chain.groups == 0;
        let to_send = |needed| self.spares.to_send(needed, is_alone).min(self.most);
        let sealed = self.chain.seal(&self.pending[..bytes], is_last, to_send);
        self.pending.drain(..bytes);
        sealed
    }
}
