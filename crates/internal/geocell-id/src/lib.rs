#![doc = include_str!("../README.md")]
#![no_std]

pub mod hex;
mod number;
#[cfg(feature = "serde")]
pub mod serde;
mod text;
