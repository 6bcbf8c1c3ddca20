//! Groups of packets, any large enough part of which gives back their bytes.

mod claims;
mod erasures;
mod impostors;
mod seal;
mod splitter;

pub(super) use claims::Claims;
pub(super) use seal::{Chain, Opened, Sealed};
pub(super) use splitter::Splitter;

/// How many points the field has.
pub(super) const MAX_PACKETS: usize = 1 << 16;
