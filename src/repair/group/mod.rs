//! Groups of packets, any large enough part of which gives back their bytes.

mod claims;
mod erasures;
mod impostors;
mod seal;
mod spares;
mod splitter;

pub(super) use claims::Claims;
pub(super) use erasures::MAX_PACKETS;
pub(super) use seal::{Chain, Opened, Sealed};
pub(super) use spares::Spares;
pub(super) use splitter::Splitter;
