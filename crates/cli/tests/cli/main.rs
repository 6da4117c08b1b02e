//! `cargo koma` as a user runs it, on tiny packages that build in a moment.

mod bundle;
#[cfg(target_os = "linux")]
#[path = "../../../../tests/support/display.rs"]
mod display;
mod new;
#[cfg(target_os = "linux")]
#[path = "../../../../tests/support/pulse.rs"]
mod pulse;
mod sandbox;
#[cfg(target_os = "linux")]
mod watch;
mod web;
