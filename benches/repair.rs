//! Recovery against noise.

fn main() {}
