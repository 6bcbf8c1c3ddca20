//! The library, through its public API. Every random case is seeded.

mod adapters;
mod alphabets;
mod channels;
mod codebooks;
mod codes;
mod damage;
mod data;
mod fitted;
mod garble;
mod letters;
mod long_input;
mod messages;
mod methods;
mod mix;
mod optimum;
mod repair;
mod repair_pools;
mod rules;
mod weights;
