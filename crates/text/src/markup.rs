//! Inline styles such as `{{fc:gold}}`.

use std::borrow::Cow;
use std::ops::Range;

use super::SpanStyle;

/// Looking no further than this for a tag's end keeps parsing linear.
const LONGEST_TAG: usize = 64;

/// Makes text safe to put inside markup: it is then drawn exactly as typed.
///
/// ```
/// # use koma_text::{escape_markup, strip_markup};
/// let name = "{{fc:red}}Mallory";
/// let line = format!("{{{{fc:gold}}}}{}{{{{res}}}} joined", escape_markup(name));
/// assert_eq!(strip_markup(&line), "{{fc:red}}Mallory joined");
/// ```
pub fn escape_markup(text: &str) -> Cow<'_, str> {
    if text.contains('{') { text.replace('{', "{{lb}}").into() } else { text.into() }
}

/// The text that markup shows, without its tags.
pub fn strip_markup(markup: &str) -> String {
    parse(markup).0
}

/// The plain text, and the styled parts of it in order. What is not a valid tag stays as typed.
pub(crate) fn parse(markup: &str) -> (String, Vec<(Range<usize>, SpanStyle)>) {
    let (mut text, mut spans) = (String::new(), Vec::new());
    let (mut style, mut style_start) = (SpanStyle::new(), 0);
    let mut rest = markup;
    while let Some(open) = rest.find("{{") {
        text.push_str(&rest[..open]);
        let inside = &rest[open + 2..];
        let tag =
            inside[..inside.floor_char_boundary(LONGEST_TAG)].split_once("}}").map(|(tag, _)| tag);
        let Some((tag, changed)) = tag.and_then(|tag| Some((tag, apply(tag, &style)?))) else {
            text.push('{');
            rest = &rest[open + 1..];
            continue;
        };
        if tag == "lb" {
            text.push('{');
        } else {
            spans.push((style_start..text.len(), std::mem::replace(&mut style, changed)));
            style_start = text.len();
        }
        rest = &inside[tag.len() + 2..];
    }
    text.push_str(rest);
    spans.push((style_start..text.len(), style));
    spans.retain(|(range, style)| !range.is_empty() && *style != SpanStyle::new());
    (text, spans)
}

fn apply(tag: &str, style: &SpanStyle) -> Option<SpanStyle> {
    let mut style = style.clone();
    match tag.split_once(':').unwrap_or((tag, "")) {
        ("fc", color) => style.color = Some(color.parse().ok()?),
        ("sc", color) => style.outline_color = Some(color.parse().ok()?),
        ("sw", width) => style.outline_width = Some(width.trim().parse().ok()?),
        _ if tag == "res" => style = SpanStyle::new(),
        _ if tag == "lb" => {}
        _ => return None,
    }
    Some(style)
}
