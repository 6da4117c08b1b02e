//! Makes up for the plural rules that Fluent gets wrong.
//!
//! Where CLDR asks whether a number's last digits are in a range, `intl_pluralrules` 7 asks that of the
//! whole number: 103 is not "few" in Arabic. So Fluent is given a small number of the right kind to choose
//! by, which carries the real one to be shown.

use fluent_bundle::FluentValue;
use fluent_bundle::types::FluentNumber;

/// Marks a currency as being the real number.
const CARRIED: &str = "=";

/// Each is as high as its kind goes, and so is unlikely to have a variant of its own.
fn stand_in(language: &str, number: f64) -> Option<f64> {
    let whole = (number.fract() == 0.0).then_some(number.abs())? as u64;
    Some(match (language, whole % 10, whole % 100) {
        ("ar" | "ars", ..) if whole < 100 => return None,
        ("ar" | "ars", _, 3..=10) => 9.0,
        ("ar" | "ars", _, 11..) => 99.0,
        ("ro" | "mo" | "lv" | "lt", ..) if whole < 20 => return None,
        ("be", ..) if whole < 15 => return None,
        ("ro" | "mo", _, 2..=19) | ("lv" | "lt", _, 11..=19) => 19.0,
        ("lt", 2.., _) => 9.0,
        ("be", _, 11..=14) | ("be", 5.., _) => 14.0,
        ("be", 2..=4, _) => 4.0,
        _ => return None,
    })
}

pub(super) fn number(language: &str, value: f64) -> FluentValue<'static> {
    let mut number = FluentNumber::from(value);
    if let Some(stand_in) = stand_in(language, value) {
        (number.value, number.options.currency) = (stand_in, Some(format!("{CARRIED}{value}")));
    }
    number.into()
}

pub(super) fn show<M>(value: &FluentValue<'_>, _: &M) -> Option<String> {
    let FluentValue::Number(FluentNumber { options, .. }) = value else { return None };
    let real = options.currency.as_ref()?.strip_prefix(CARRIED)?.parse().ok()?;
    Some(FluentNumber::new(real, options.clone()).as_string().into_owned())
}
