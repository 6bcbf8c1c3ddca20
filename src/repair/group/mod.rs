//! Groups of packets, any large enough part of which gives back their bytes.
//!
//! Writing, `splitter` cuts bytes into groups, `seal` adds a header and a hash, and `spares` says how
//! many extra packets to send. Reading, `claims` collects the packets found and gives the bytes back,
//! with `impostors` to find wrong ones. Read `erasures` first: it is the code that both sides use.

mod claims;
mod erasures;
mod impostors;
mod seal;
mod spares;
mod splitter;

pub(super) use claims::Claims;
pub(super) use erasures::MAX_PACKETS;
pub(super) use seal::{Chain, Opened, SealedGroup};
pub(super) use spares::Spares;
pub(super) use splitter::Splitter;
