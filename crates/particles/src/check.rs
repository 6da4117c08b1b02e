use std::ops::{Range, RangeInclusive};

pub(crate) const ANY: RangeInclusive<f32> = -1e9..=1e9;
pub(crate) const POSITIVE: RangeInclusive<f32> = 0.0..=1e9;

/// An option whose value cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the option {option} {reason}")]
#[non_exhaustive]
pub struct OptionError {
    /// The name of its field.
    pub option: &'static str,
    /// What is wrong with it.
    pub reason: String,
}

pub(crate) fn require(
    option: &'static str,
    holds: bool,
    reason: impl FnOnce() -> String,
) -> Result<(), OptionError> {
    if holds { Ok(()) } else { Err(OptionError { option, reason: reason() }) }
}

pub(crate) fn within(
    option: &'static str,
    value: f32,
    allowed: RangeInclusive<f32>,
) -> Result<(), OptionError> {
    require(option, allowed.contains(&value), || {
        format!("is {value}, but must be from {} to {}", allowed.start(), allowed.end())
    })
}

pub(crate) fn ordered(
    option: &'static str,
    range: &Range<f32>,
    allowed: RangeInclusive<f32>,
) -> Result<(), OptionError> {
    within(option, range.start, allowed.clone())?;
    within(option, range.end, allowed)?;
    require(option, range.start <= range.end, || {
        format!("is {range:?}, but its minimum must not be above its maximum")
    })
}
