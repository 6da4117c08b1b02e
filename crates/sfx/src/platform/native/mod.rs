mod decoders;
#[cfg(feature = "device")]
mod device;

pub(crate) use std::time::Instant;

pub(crate) use self::decoders::{Decoders, Refill};
#[cfg(feature = "device")]
pub(crate) use self::device::Device;
