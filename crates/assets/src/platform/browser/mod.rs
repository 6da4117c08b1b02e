mod attempt;
pub(crate) mod files;
mod workers;

pub(crate) use self::attempt::{Attempt, warn};
pub(crate) use self::workers::{Workers, is_spinning};

#[cfg(feature = "hot-reload")]
pub(crate) const CAN_WATCH: bool = false;
