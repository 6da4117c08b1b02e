//! Compiles and runs the code in the READMEs and the manual, as the documentation tests that
//! `build.rs` makes of it. Each is named after its page and line.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/manual.rs"));
