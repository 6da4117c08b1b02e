//! Drivers other than Mesa's cannot run here, but the text that they would be given can be made.

use std::collections::BTreeSet;

use naga::back::{glsl, hlsl, msl};
use naga::valid::{Capabilities, ValidationFlags, Validator};

use super::{Features, Stream, shader_source};

fn translate(name: &str, wgsl: &str) {
    let module = naga::front::wgsl::parse_str(wgsl).expect(name);
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::empty());
    let info = validator.validate(&module).expect(name);
    assert_eq!(module.entry_points.len(), 2, "{name}");

    let mut text = String::new();
    let written = hlsl::Writer::new(&mut text, &Default::default(), &Default::default())
        .write(&module, &info, None);
    assert!(written.expect(name).entry_point_names.iter().all(Result::is_ok), "HLSL: {name}");

    // Every Mac that wgpu runs on has this.
    let options = msl::Options { lang_version: (2, 0), ..Default::default() };
    let (_, written) =
        msl::write_string(&module, &info, &options, &Default::default()).expect(name);
    assert!(written.entry_point_names.iter().all(Result::is_ok), "MSL: {name}");

    let version = glsl::Version::Embedded { version: 300, is_webgl: true };
    let options = glsl::Options { version, ..Default::default() };
    for entry in &module.entry_points {
        let (shader_stage, entry_point) = (entry.stage, entry.name.clone());
        let stage = glsl::PipelineOptions { shader_stage, entry_point, multiview: None };
        glsl::Writer::new(String::new(), &module, &info, &options, &stage, Default::default())
            .and_then(|mut writer| writer.write())
            .unwrap_or_else(|error| panic!("GLSL ES: {name}: {error}"));
    }
}

/// Each feature alone, none, all, and random mixes, on both streams.
fn variants(
    effect: &str,
    required: Features,
    mixes: usize,
) -> impl Iterator<Item = (String, String)> {
    let of_effects =
        Features::EFFECT | Features::VERTEX_HOOK | Features::FRAGMENT_HOOK | Features::VALUES;
    let mut random = koma_math::Random::new(0);
    let mix = |_| Features::all().iter().filter(|_| random.chance(0.25)).collect();
    let sets: BTreeSet<u32> = (Features::all().iter().chain([Features::empty(), Features::all()]))
        .chain((0..mixes).map(mix))
        .map(|set| ((set - of_effects) | required).completed().bits())
        .collect();
    sets.into_iter().map(Features::from_bits_truncate).flat_map(move |set| {
        [Stream::Quads, Stream::Mesh]
            .map(|stream| (format!("{stream:?} {set:?}"), shader_source(effect, stream, set)))
    })
}

#[test]
fn variants_of_the_built_in_shader_translate_to_hlsl_msl_and_glsl_es() {
    let count =
        variants("", Features::empty(), 200).map(|(name, wgsl)| translate(&name, &wgsl)).count();
    assert!(count > 400);
    translate("present", koma_shaders::PRESENT);
    translate("convert", koma_shaders::CONVERT);
}

#[test]
fn variants_of_the_built_in_effects_translate_too() {
    use koma_shaders::{BLOOM, BLUR, CRT, OUTLINE};
    for effect in [OUTLINE, BLUR, BLOOM, CRT] {
        let program = crate::shader::Program::compile("built in", effect).unwrap();
        variants(&program.source, program.features, 20)
            .for_each(|(name, wgsl)| translate(&name, &wgsl));
    }
}
