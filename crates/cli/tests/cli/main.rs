//! `cargo koma` as a user runs it, on tiny packages that build in a moment.

mod bundle;
mod new;
mod sandbox;
