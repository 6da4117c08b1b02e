//! Checks an effect's WGSL with no GPU, so that it can load on a worker thread.

use std::error::Error;

use koma_assets::{AssetFile, Decode, DecodeError};
use naga::{Module, ShaderStage, Span};

use super::reflect::{self, Fault, Resource};
use super::{EffectError, Features, Shape, Stream, shader_source};

/// A checked shader. Public only as the data of an `Effect`; it cannot be named.
#[derive(Debug)]
pub struct Program {
    pub(crate) name: String,
    pub(crate) source: String,
    pub(crate) features: Features,
    pub(crate) resources: Vec<Resource>,
    /// A bit for each resource that is a uniform which records can carry.
    carried: u32,
    pub(crate) vertex_entry: Option<String>,
    pub(crate) fragment_entry: Option<String>,
    /// A bit for each colour target that it writes.
    pub(crate) outputs: u32,
    pub(crate) pass_scales: Vec<f32>,
}

const HOOKS: [(&str, Features, &str); 2] = [
    ("vertex", Features::VERTEX_HOOK, "fn vertex(in: Vertex) -> Vertex"),
    ("fragment", Features::FRAGMENT_HOOK, "fn fragment(in: Fragment) -> vec4f"),
];

impl Program {
    pub(crate) fn compile(name: &str, source: &str) -> Result<Self, EffectError> {
        let source =
            source.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        Self::check_source(name, &source).map_err(|(span, message)| {
            // A fault that shows only in Koma's part, such as an unclosed brace, is put at the end.
            let text = source.trim_end();
            let start = span.to_range().map_or(0, |range| range.start.min(text.len()));
            let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
            EffectError::Shader {
                file: name.to_owned(),
                line: text[..start].matches('\n').count() as u32 + 1,
                column: text[line_start..start].chars().count() as u32 + 1,
                message,
                source_line: text[line_start..]
                    .lines()
                    .next()
                    .unwrap_or_default()
                    .trim()
                    .chars()
                    .take(200)
                    .collect(),
            }
        })
    }

    fn check_source(name: &str, source: &str) -> Result<Self, Fault> {
        let module = parse(source, Features::EFFECT)?;
        let mut features = Features::EFFECT;
        for (hook, feature, signature) in HOOKS {
            let found = module
                .functions
                .iter()
                .find(|(_, function)| function.name.as_deref() == Some(hook));
            if let Some((handle, _)) = found {
                features |= feature;
                // The rest parsed without the call to it, so only its signature can be at fault.
                let wrong =
                    (module.functions.get_span(handle), format!("declare it as `{signature}`"));
                let module =
                    parse(source, Features::EFFECT | feature).map_err(|_| wrong.clone())?;
                validate(&module, source)
                    .map_err(|fault| if fault.0.is_defined() { fault } else { wrong })?;
            }
        }
        let entry = |stage| {
            let mut entries = module.entry_points.iter();
            entries.find(|entry| entry.stage == stage && !entry.name.starts_with("koma_"))
        };
        let (vertex, fragment) = (entry(ShaderStage::Vertex), entry(ShaderStage::Fragment));
        if features == Features::EFFECT {
            let missing =
                (Span::UNDEFINED, format!("the shader does nothing; define `{}`", HOOKS[1].2));
            vertex.or(fragment).ok_or(missing)?;
            validate(&module, source)?;
        }
        let resources = reflect::resources(&module)?;
        // Some valid shaders do not survive the rewrite, such as one with a pointer to a uniform.
        let rewritten = super::carry::rewrite(source, &module, &resources).filter(|(source, _)| {
            vertex.or(fragment).is_none()
                && parse(source, features | Features::VALUES)
                    .is_ok_and(|module| validate(&module, source).is_ok())
        });
        features.set(Features::VALUES, rewritten.is_some());
        let (source, carried) = rewritten.unwrap_or((source.to_owned(), 0));
        Ok(Self {
            name: name.to_owned(),
            source,
            features,
            resources,
            carried,
            vertex_entry: vertex.map(|entry| entry.name.clone()),
            fragment_entry: fragment.map(|entry| entry.name.clone()),
            outputs: fragment.map_or(1, |entry| reflect::outputs(&module, entry)),
            pass_scales: reflect::pass_scales(&module)?,
        })
    }

    /// Whether Koma's own entry points run, which obey what a record carries.
    pub(crate) fn is_hooks_only(&self) -> bool {
        self.vertex_entry.is_none() && self.fragment_entry.is_none()
    }

    pub(crate) fn moves_corners(&self) -> bool {
        self.vertex_entry.is_some() || self.features.contains(Features::VERTEX_HOOK)
    }

    pub(crate) fn carries(&self, resource: usize) -> bool {
        resource < 32 && self.carried >> resource & 1 == 1
    }

    pub(crate) fn check(&self, name: &str, value: Shape) -> Result<(), EffectError> {
        let fields = || self.resources.iter().flat_map(|resource| &resource.fields);
        match fields().find(|field| field.name == name) {
            Some(field) if field.shape.accepts(value) => Ok(()),
            Some(field) => Err(EffectError::WrongType {
                file: self.name.clone(),
                name: name.to_owned(),
                declared: field.shape.to_string(),
                given: value.to_string(),
            }),
            None => Err(EffectError::UnknownName {
                file: self.name.clone(),
                name: name.to_owned(),
                known: fields().take(32).map(|field| field.name.clone()).collect(),
            }),
        }
    }
}

/// With every optional part of Koma's shader in, so that any clash of names shows now.
fn parse(source: &str, features: Features) -> Result<Module, Fault> {
    let whole = shader_source(source, Stream::Quads, features.general(Stream::Quads));
    naga::front::wgsl::parse_str(&whole).map_err(|error| {
        let own = error.labels().find(|(span, _)| is_within(*span, source));
        let Some((span, label)) = own else {
            let end = source.len() as u32;
            return (
                Span::new(end, end),
                "the shader ends early, with a brace or comment not closed; or else one of its names hides a \
                 built-in function, such as `step`".to_owned(),
            );
        };
        let label =
            Some(label).filter(|label| !label.is_empty() && !error.message().contains(label));
        let parts: Vec<_> =
            [error.message()].into_iter().chain(label).chain(error.notes()).collect();
        (span, parts.join("; "))
    })
}

fn validate(module: &Module, source: &str) -> Result<(), Fault> {
    let (flags, capabilities) =
        (naga::valid::ValidationFlags::all(), naga::valid::Capabilities::default());
    let Err(error) = naga::valid::Validator::new(flags, capabilities).validate(module) else {
        return Ok(());
    };
    // Spans run from the whole function to the expression at fault.
    let span = error.spans().map(|(span, _)| *span).filter(|span| is_within(*span, source)).last();
    let causes =
        std::iter::successors(Some(error.as_inner() as &dyn Error), |&error| error.source());
    Err((span.unwrap_or_default(), causes.map(ToString::to_string).collect::<Vec<_>>().join(": ")))
}

fn is_within(span: Span, source: &str) -> bool {
    span.to_range().is_some_and(|range| range.start < source.len())
}

impl Decode for Program {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        Ok(Self::compile(file.path(), &file.text()?)?)
    }
}
