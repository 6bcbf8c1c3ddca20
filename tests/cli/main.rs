//! The real binary, run as users run it.

mod code;
mod commands;
mod compare;
mod compilers;
mod docs;
mod files;
mod firmware;
mod golden;
mod habits;
mod messages;
mod pictures;
mod repair;
mod sandbox;
