//! A sequencer's output.
