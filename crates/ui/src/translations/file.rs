//! A `.ftl` file as an asset.

use std::sync::Arc;

use fluent_bundle::FluentResource;
use fluent_syntax::ast::Entry;
use koma_assets::{AssetFile, Decode, DecodeError};

/// Fluent's parser goes a call deeper for each brace.
const MOST_NESTING: usize = 64;

pub(super) struct Messages(pub(super) Arc<FluentResource>);

impl Messages {
    /// What [`Translations::get`](super::Translations::get) can find in it.
    pub(super) fn keys(&self) -> Vec<String> {
        let mut keys = Vec::new();
        for entry in self.0.entries() {
            let Entry::Message(message) = entry else { continue };
            let name = message.id.name;
            keys.extend(message.value.is_some().then(|| name.to_owned()));
            keys.extend(message.attributes.iter().map(|own| format!("{name}.{}", own.id.name)));
        }
        keys
    }
}

impl Decode for Messages {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        let source = quote_tags(&file.text()?.replace("\r\n", "\n").replace('\r', "\n"));
        if nesting(&source) > MOST_NESTING {
            return Err(format!(
                "its braces and brackets are nested more than {MOST_NESTING} deep"
            )
            .into());
        }
        let resource = FluentResource::try_new(source).unwrap_or_else(|(resource, errors)| {
            let first = errors
                .first()
                .map(|error| (error.pos.start, error.kind.to_string()))
                .unwrap_or_default();
            let line =
                resource.source().bytes().take(first.0).filter(|&byte| byte == b'\n').count() + 1;
            file.warn(
                "syntax",
                format_args!("line {line}: {}; {} entries were left out", first.1, errors.len()),
            );
            resource
        });
        Ok(Self(Arc::new(resource)))
    }
}

/// The most braces and brackets that are open at once.
fn nesting(source: &str) -> usize {
    let (mut depth, mut most) = (0_usize, 0);
    for byte in source.lines().filter(|line| !line.starts_with('#')).flat_map(str::bytes) {
        match byte {
            b'{' => depth += 1,
            b'(' if depth > 0 => depth += 1,
            b'}' | b')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        most = most.max(depth);
    }
    most
}

/// Makes each `{{tag}}` of rich text a string to Fluent, whose own syntax is braces.
fn quote_tags(source: &str) -> String {
    let (mut quoted, mut rest) = (String::new(), source);
    while let Some(open) = rest.find("{{") {
        let inside = &rest[open + 2..];
        let tag = inside[..inside.floor_char_boundary(64)].split_once("}}").map(|(tag, _)| tag);
        let is_tag = |tag: &&str| {
            !tag.contains(['{', '"', '\\', '$', '\n'])
                && !tag.starts_with(' ')
                && !rest[..open]
                    .strip_suffix('"')
                    .is_some_and(|before| before.trim_end().ends_with('{'))
        };
        match tag.filter(is_tag) {
            Some(tag) => {
                quoted.extend([&rest[..open], "{\"{{", tag, "}}\"}"]);
                rest = &inside[tag.len() + 2..];
            }
            None => {
                quoted.push_str(&rest[..=open]);
                rest = &rest[open + 1..];
            }
        }
    }
    quoted + rest
}
