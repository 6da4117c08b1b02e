//! WebGL2 takes only uniforms whose size is a multiple of 16 bytes, and an effect may have any.

use naga::{AddressSpace, Expression};

/// A whole shader, with each other uniform wrapped in a struct that is padded so. `None` if it does not parse.
pub(crate) fn pad_uniforms(source: &str) -> Option<String> {
    let module = naga::front::wgsl::parse_str(source).ok()?;
    let (mut edits, mut structs) = (Vec::new(), String::new());
    for (handle, global) in module.global_variables.iter() {
        let size = module.types[global.ty].inner.size(module.to_ctx());
        if global.space != AddressSpace::Uniform || size.is_multiple_of(16) {
            continue;
        }
        let declaration = module.global_variables.get_span(handle).to_range()?;
        let (before, kind) = source.get(declaration.clone())?.rsplit_once(':')?;
        let (start, kind) = (declaration.start + before.len() + 1, kind.trim_end_matches(';'));
        let (name, size) = (format!("koma_padded_{}", handle.index()), size.next_multiple_of(16));
        structs += &format!("\nstruct {name} {{ @size({size}) value: {kind} }}");
        edits.push((start..start + kind.len(), name));

        let entries = module.entry_points.iter().map(|entry| &entry.function);
        for function in module.functions.iter().map(|(_, function)| function).chain(entries) {
            for (place, expression) in function.expressions.iter() {
                if *expression == Expression::GlobalVariable(handle) {
                    let end = function.expressions.get_span(place).to_range()?.end;
                    edits.push((end..end, ".value".to_owned()));
                }
            }
        }
    }
    edits.sort_by_key(|(range, _)| std::cmp::Reverse(range.start));
    let mut padded = source.to_owned();
    edits.into_iter().for_each(|(range, text)| padded.replace_range(range, &text));
    Some(padded + &structs)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_uniform_becomes_a_multiple_of_16_bytes_and_the_shader_stays_valid() {
        let source = "struct Three { a: f32, b: f32, radius: f32 }
            @group(3) @binding(0) var<uniform> radius: f32;
            @group(3) @binding(1) var<uniform> three : Three ;
            @group(3) @binding(2) var<uniform> tint: vec3f;
            @group(3) @binding(3) var<uniform> whole: vec4f;
            fn sum(own: Three) -> f32 { let radius = own.radius; return radius + (three).a; }
            @fragment fn main() -> @location(0) vec4f {
                let pointer = &radius;
                return whole * vec4f(tint.zyx, sum(three) + three.radius + *pointer * radius);
            }";
        let module = naga::front::wgsl::parse_str(&pad_uniforms(source).unwrap()).unwrap();
        let flags = naga::valid::ValidationFlags::all();
        naga::valid::Validator::new(flags, Default::default()).validate(&module).unwrap();
        let size =
            |global: &naga::GlobalVariable| module.types[global.ty].inner.size(module.to_ctx());
        assert_eq!(
            module.global_variables.iter().map(|(_, global)| size(global)).collect::<Vec<_>>(),
            [16; 4]
        );
    }
}
