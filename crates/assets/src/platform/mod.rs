//! Where files come from and who decodes them: a disk and threads, or a server and the frame.

#[cfg_attr(target_arch = "wasm32", path = "browser/mod.rs")]
#[cfg_attr(not(target_arch = "wasm32"), path = "native/mod.rs")]
mod system;

pub(crate) use self::system::*;
