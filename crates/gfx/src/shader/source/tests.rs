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

    let (_, written) =
        msl::write_string(&module, &info, &Default::default(), &Default::default()).expect(name);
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

/// The source of every variant that has these features, each once.
fn variants(effect: &str, required: Features) -> impl Iterator<Item = (String, String)> {
    let of_effects = Features::EFFECT | Features::VERTEX_HOOK | Features::FRAGMENT_HOOK;
    let sets: BTreeSet<u16> = (0..=Features::all().bits())
        .map(|bits| ((Features::from_bits_truncate(bits) - of_effects) | required).completed())
        // A draw has one blend mode, and these come from two.
        .filter(|set| !set.contains(Features::OVER_WHITE | Features::COVERED_ONLY))
        .map(|set| set.bits())
        .collect();
    sets.into_iter().map(Features::from_bits_truncate).flat_map(move |set| {
        [Stream::Quads, Stream::Mesh]
            .map(|stream| (format!("{stream:?} {set:?}"), shader_source(effect, stream, set)))
    })
}

#[test]
fn every_variant_of_the_built_in_shader_translates_to_hlsl_msl_and_glsl_es() {
    let count = variants("", Features::empty()).map(|(name, wgsl)| translate(&name, &wgsl)).count();
    // Streams, kinds of texture, levels of shapes, kinds of blend, and three switches.
    assert_eq!(count, 2 * 4 * 4 * 3 * 8);
    translate("present", koma_shaders::PRESENT);
    translate("convert", koma_shaders::CONVERT);
}

#[test]
fn every_variant_of_the_built_in_effects_translates_too() {
    use koma_shaders::{BLOOM, BLUR, CRT, OUTLINE};
    for effect in [OUTLINE, BLUR, BLOOM, CRT] {
        variants(effect, Features::EFFECT | Features::FRAGMENT_HOOK)
            .for_each(|(name, wgsl)| translate(&name, &wgsl));
    }
}
