//! A pool of DNA: groups of packets in, and out a strand for each packet; and back from a
//! sequencer's reads, in any order.
//!
//! `writer.rs` makes the strands, within the `rules.rs`. Reading is the larger half, and
//! `reader.rs` is the place to start. Its steps are:
//!
//! 1. `intake.rs` learns the primers and adapters (`flanks.rs`), cuts reads at them (`cut.rs`),
//!    decodes the pieces that have no error (`flawless.rs`), and packs the others (`held.rs`).
//! 2. `cluster.rs` sorts those by strand, and `backlog.rs` has `strand.rs` decode each cluster.
//! 3. `harvest.rs` collects the strands, and opens the file once there are enough.
//! 4. If there are not, `long.rs` looks for strands that nothing marks.
//!
//! `detect.rs` works out a pool's options from its first reads.

mod backlog;
mod bases;
mod cluster;
mod consensus;
mod cut;
mod detect;
mod flanks;
mod flawless;
mod harvest;
mod held;
mod intake;
mod labels;
mod likeness;
mod long;
mod pattern;
mod reader;
mod rules;
mod sets;
mod strand;
mod writer;

pub(crate) use detect::{Expectation, detect_pool};
pub(super) use reader::PoolReader;
pub(super) use writer::PoolWriter;
