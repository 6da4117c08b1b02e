//! Rewrites an effect so that each record of a draw call can have its own values for small uniforms.
//!
//! Each such uniform is renamed, and a private variable takes its name. `koma_load_values` fills that from
//! the uniform, or from the table.

use std::fmt::Write;

use naga::{AddressSpace, Block, Expression, Module, SampleLevel, Statement};

use super::{Field, Kind, Resource, ResourceKind};

/// More would cost each pixel more than a draw call saves.
const MAX_BYTES: u32 = 128;

/// The new source, and a bit for each of `resources` that it can carry; `None` if there are none.
pub(super) fn rewrite(
    source: &str,
    module: &Module,
    resources: &[Resource],
) -> Option<(String, u32)> {
    if has_derivatives_and_loops(source, module) {
        return None;
    }
    let (mut renamed, mut carried, mut bytes) = (Vec::new(), 0, 0);
    let (mut variables, mut from_uniforms, mut from_table) =
        (String::new(), String::new(), String::new());
    for (index, resource) in resources.iter().enumerate().take(32) {
        let ResourceKind::Uniform { size } = resource.kind else { continue };
        if bytes + size > MAX_BYTES {
            continue;
        }
        let name = &resource.name;
        let (handle, global) = module.global_variables.iter().find(|(_, global)| {
            global.space == AddressSpace::Uniform && global.name.as_ref() == Some(name)
        })?;
        let declaration = module.global_variables.get_span(handle).to_range()?;
        let (before, after) = source.get(declaration.clone())?.rsplit_once(':')?;
        let start = declaration.start + before.trim_end().strip_suffix(name.as_str())?.len();
        renamed.push((start..start + name.len(), index));
        writeln!(variables, "var<private> {name}: {};", after.trim_end_matches(';')).ok()?;
        writeln!(from_uniforms, "{name} = koma_uniform_{index};").ok()?;

        let is_struct = matches!(module.types[global.ty].inner, naga::TypeInner::Struct { .. });
        for field in &resource.fields {
            let path =
                if is_struct { format!("{name}.{}", field.name) } else { field.name.clone() };
            load_field(&mut from_table, &path, field, bytes as usize).ok()?;
        }
        (carried, bytes) = (carried | 1 << index, bytes + size);
    }

    let mut rewritten = source.to_owned();
    renamed.sort_by_key(|(name, _)| std::cmp::Reverse(name.start));
    for (name, index) in renamed {
        rewritten.replace_range(name, &format!("koma_uniform_{index}"));
    }
    write!(rewritten, "\n{variables}fn koma_load_values(koma_place: u32) {{\n{from_uniforms}if koma_place != 0u {{\n").ok()?;
    for texel in 0..bytes / 16 {
        writeln!(
            rewritten,
            "let koma_texel_{texel} = koma_texel_of_table(koma_place - 1u + {texel}u);"
        )
        .ok()?;
    }
    writeln!(rewritten, "{from_table}}}\n}}").ok()?;
    (carried != 0).then_some((rewritten, carried))
}

fn load_field(out: &mut String, path: &str, field: &Field, start: usize) -> std::fmt::Result {
    let Field { shape, offset, stride, .. } = *field;
    let scalar = match shape.kind {
        Kind::Signed => "i32",
        Kind::Unsigned => "u32",
        Kind::Float | Kind::Texture => "f32",
    };
    let (rows, columns) = (shape.rows as usize, shape.columns as usize);
    let element = super::Shape { length: None, ..shape };
    for index in 0..shape.length.unwrap_or(1) {
        let subscript = shape.length.map_or(String::new(), |_| format!("[{index}]"));
        write!(out, "{path}{subscript} = {element}(")?;
        for part in 0..rows * columns {
            let word = (start + offset + index * stride) / 4
                + part / rows * rows.next_power_of_two()
                + part % rows;
            write!(out, "bitcast<{scalar}>(koma_texel_{}[{}]),", word / 4, word % 4)?;
        }
        writeln!(out, ");")?;
    }
    Ok(())
}

/// Direct3D refuses a derivative in a loop whose length may differ between pixels.
fn has_derivatives_and_loops(source: &str, module: &Module) -> bool {
    fn has_loop(block: &Block) -> bool {
        block.iter().any(|statement| match statement {
            Statement::Loop { .. } => true,
            Statement::Block(inner) => has_loop(inner),
            Statement::If { accept, reject, .. } => has_loop(accept) || has_loop(reject),
            Statement::Switch { cases, .. } => cases.iter().any(|case| has_loop(&case.body)),
            _ => false,
        })
    }
    let own = module.functions.iter().filter(|(handle, _)| {
        module.functions.get_span(*handle).to_range().is_some_and(|span| span.start < source.len())
    });
    let own: Vec<_> = own.map(|(_, function)| function).collect();
    let has_derivatives =
        own.iter().flat_map(|function| function.expressions.iter()).any(|(_, expression)| {
            matches!(
                expression,
                Expression::Derivative { .. }
                    | Expression::ImageSample {
                        level: SampleLevel::Auto | SampleLevel::Bias(_),
                        ..
                    }
            )
        });
    has_derivatives && own.iter().any(|function| has_loop(&function.body))
}
