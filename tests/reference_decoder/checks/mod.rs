//! The tests, which hold the decoder against the library and against the pages' own figures.

mod damage;
mod data;
mod figures;
mod golden;
mod machines;
mod memory;
mod messages;
mod mixing;
mod repair;
mod streams;
