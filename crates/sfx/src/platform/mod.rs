//! Who runs the mixer and decodes music: threads of their own, or a page's one.

#[cfg_attr(target_arch = "wasm32", path = "browser/mod.rs")]
#[cfg_attr(not(target_arch = "wasm32"), path = "native/mod.rs")]
mod system;

pub(crate) use self::system::*;
