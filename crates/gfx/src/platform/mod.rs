//! What differs in a browser: the backends, the clock, and how to wait.

#[cfg_attr(target_arch = "wasm32", path = "browser.rs")]
#[cfg_attr(not(target_arch = "wasm32"), path = "native.rs")]
mod system;

pub(crate) use self::system::*;
