//! Reads an effect's bindings and settings out of its parsed shader.

use naga::{AddressSpace, Expression, Literal, Module, ScalarKind, Span, TypeInner};

use super::{Kind, Shape};

/// The one bind group that Koma leaves to effects.
const EFFECT_GROUP: u32 = 3;
/// The largest uniform buffer that every GPU allows.
const MAX_UNIFORM_BYTES: u32 = 16 << 10;
const MAX_PASSES: usize = 16;

/// What is wrong with a shader, and where.
pub(super) type Fault = (Span, String);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ResourceKind {
    Uniform { size: u32 },
    Texture,
    Sampler,
}

#[derive(Debug)]
pub(crate) struct Resource {
    pub(crate) binding: u32,
    pub(crate) kind: ResourceKind,
    pub(crate) name: String,
    /// What can be set by name.
    pub(crate) fields: Vec<Field>,
}

#[derive(Debug)]
pub(crate) struct Field {
    pub(crate) name: String,
    pub(crate) shape: Shape,
    pub(crate) offset: usize,
    /// From one element of an array to the next.
    pub(crate) stride: usize,
}

/// The effect's own bindings, in binding order.
pub(super) fn resources(module: &Module) -> Result<Vec<Resource>, Fault> {
    let mut resources: Vec<Resource> = Vec::new();
    for (handle, global) in module.global_variables.iter() {
        let name = global.name.clone().unwrap_or_default();
        let is_koma = name == "koma" || name.starts_with("koma_");
        let Some(place) = global.binding.as_ref().filter(|_| !is_koma) else { continue };
        let fault = |message: String| Err((module.global_variables.get_span(handle), message));
        if place.group != EFFECT_GROUP {
            return fault(format!(
                "put \"{name}\" in @group({EFFECT_GROUP}); the others are Koma's"
            ));
        }
        if let Some(other) = resources.iter().find(|other| other.binding == place.binding) {
            return fault(format!("\"{name}\" has the same @binding as \"{}\"", other.name));
        }
        let mut fields = Vec::new();
        let kind = match (&module.types[global.ty].inner, global.space) {
            (inner, AddressSpace::Uniform) => {
                let size = inner.size(module.to_ctx());
                if size > MAX_UNIFORM_BYTES {
                    return fault(format!(
                        "\"{name}\" takes {size} bytes; the limit is {MAX_UNIFORM_BYTES}"
                    ));
                }
                let prefix = if matches!(inner, TypeInner::Struct { .. }) { "" } else { &name };
                add_fields(module, global.ty, prefix, 0, &mut fields);
                ResourceKind::Uniform { size: size.next_multiple_of(16) }
            }
            (TypeInner::Sampler { comparison: false }, _) => ResourceKind::Sampler,
            (inner, _) if *inner == FLOAT_TEXTURE => {
                fields.push(Field {
                    name: name.clone(),
                    shape: Shape::TEXTURE,
                    offset: 0,
                    stride: 0,
                });
                ResourceKind::Texture
            }
            _ => {
                return fault(format!(
                    "\"{name}\" must be a uniform, a texture_2d<f32> or a sampler"
                ));
            }
        };
        resources.push(Resource { binding: place.binding, kind, name, fields });
    }
    resources.sort_by_key(|resource| resource.binding);
    Ok(resources)
}

const FLOAT_TEXTURE: TypeInner = TypeInner::Image {
    dim: naga::ImageDimension::D2,
    arrayed: false,
    class: naga::ImageClass::Sampled { kind: ScalarKind::Float, multi: false },
};

fn add_fields(
    module: &Module,
    ty: naga::Handle<naga::Type>,
    name: &str,
    offset: usize,
    fields: &mut Vec<Field>,
) {
    match module.types[ty].inner {
        TypeInner::Struct { ref members, .. } => {
            for member in members {
                let own_name = member.name.as_deref().unwrap_or_default();
                let path = if name.is_empty() {
                    own_name.to_owned()
                } else {
                    format!("{name}.{own_name}")
                };
                add_fields(module, member.ty, &path, offset + member.offset as usize, fields);
            }
        }
        TypeInner::Array { base, size: naga::ArraySize::Constant(length), stride } => {
            let (length, stride) = (length.get() as usize, stride as usize);
            if let Some(element) = shape_of(&module.types[base].inner) {
                let shape = Shape { length: Some(length), ..element };
                return fields.push(Field { name: name.to_owned(), shape, offset, stride });
            }
            for index in 0..length {
                add_fields(
                    module,
                    base,
                    &format!("{name}[{index}]"),
                    offset + index * stride,
                    fields,
                );
            }
        }
        ref inner => {
            fields.extend(shape_of(inner).map(|shape| Field {
                name: name.to_owned(),
                shape,
                offset,
                stride: 0,
            }));
        }
    }
}

fn shape_of(inner: &TypeInner) -> Option<Shape> {
    let (scalar, columns, rows) = match *inner {
        TypeInner::Scalar(scalar) => (scalar, 1, 1),
        TypeInner::Vector { size, scalar } => (scalar, 1, size as u32),
        TypeInner::Matrix { columns, rows, scalar } => (scalar, columns as u32, rows as u32),
        _ => return None,
    };
    let kind = match scalar.kind {
        ScalarKind::Float => Kind::Float,
        ScalarKind::Sint => Kind::Signed,
        ScalarKind::Uint => Kind::Unsigned,
        _ => return None,
    };
    Some(Shape { kind, rows, columns, length: None })
}

/// The size of each post-processing pass's output, as a share of the target's.
pub(super) fn pass_scales(module: &Module) -> Result<Vec<f32>, Fault> {
    let declared =
        module.constants.iter().find(|(_, constant)| constant.name.as_deref() == Some("PASSES"));
    let Some((handle, constant)) = declared else { return Ok(vec![1.0]) };
    let scale = |&part: &naga::Handle<Expression>| match module.global_expressions[part] {
        Expression::Literal(Literal::F32(scale)) if scale > 0.0 && scale <= 1.0 => Some(scale),
        _ => None,
    };
    let scales: Option<Vec<f32>> = match &module.global_expressions[constant.init] {
        Expression::Compose { components, .. } => components.iter().map(scale).collect(),
        _ => None,
    };
    scales.filter(|scales| scales.len() <= MAX_PASSES && scales.last() == Some(&1.0)).ok_or_else(|| {
        let rule = format!("PASSES must be an array of up to {MAX_PASSES} f32 scales, each above 0 and at most 1, that ends in 1");
        (module.constants.get_span(handle), rule)
    })
}

/// A bit for each `@location` that a fragment entry point writes.
pub(super) fn outputs(module: &Module, entry: &naga::EntryPoint) -> u32 {
    let bit = |binding: &Option<naga::Binding>| match binding {
        Some(naga::Binding::Location { location, .. }) => 1_u32.checked_shl(*location).unwrap_or(0),
        _ => 0,
    };
    entry.function.result.as_ref().map_or(0, |result| match &module.types[result.ty].inner {
        TypeInner::Struct { members, .. } => {
            members.iter().map(|member| bit(&member.binding)).sum()
        }
        _ => bit(&result.binding),
    })
}
