//! A pool of DNA: a packet to each strand, and back from reads in any order.

mod adapters;
mod bases;
mod cluster;
mod consensus;
mod harvest;
mod labels;
mod likeness;
mod reader;
mod rules;
mod strand;
mod tally;
mod trim;
mod writer;

pub(super) use reader::PoolReader;
pub(super) use writer::PoolWriter;
