//! Change-point detection on latent classes learned online.

#[cfg(feature = "wasm")]
mod wasm;
