//! The real binary, run as users run it.

mod code;
mod commands;
mod docs;
mod files;
mod golden;
mod habits;
mod messages;
mod sandbox;
