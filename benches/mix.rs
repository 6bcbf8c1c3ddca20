//! `mix` against `zpaq -m5`.

fn main() {}
