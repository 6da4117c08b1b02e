//! The direction of the code's dependencies, where the compiler alone would allow a cycle.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// Every file of a module with its code, less comments and what only the documentation imports.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    let Ok(entries) = std::fs::read_dir(path) else {
        let text = std::fs::read_to_string(path.with_extension("rs")).unwrap();
        let text = text.replace("\r\n", "\n").replace("#[cfg(doc)]\n", "//");
        return vec![(
            path.to_owned(),
            text.lines().map(|line| line.split("//").next().unwrap()).collect(),
        )];
    };
    entries.flat_map(|entry| sources(&entry.unwrap().path())).collect()
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
        .filter(|word| !word.is_empty())
}

/// Each group of top-level modules may use only itself and those before it.
fn assert_layers(folder: &str, layers: &[&[&str]]) {
    let (folder, mut homes) = (Path::new(folder), HashMap::new());
    let root = sources(&folder.join("lib")).remove(0).1;
    for export in root.split("pub use ").skip(1).map(|rest| rest.split(';').next().unwrap()) {
        homes.extend(words(export).map(|name| (name, words(export).next().unwrap())));
    }
    for (level, module) in layers
        .iter()
        .enumerate()
        .flat_map(|(level, names)| names.iter().map(move |name| (level, name)))
    {
        for (file, code) in sources(&folder.join(module)) {
            for path in code.split("crate::").skip(1) {
                let names =
                    if path.starts_with('{') { path.split('}').next() } else { words(path).next() };
                for used in
                    words(names.unwrap()).map(|name| homes.get(name).copied().unwrap_or(name))
                {
                    let is_below = layers[..=level].iter().any(|layer| layer.contains(&used));
                    // The platform has both the lowest parts, such as the clock, and the highest.
                    let is_free = used == "platform" || used.starts_with("koma_");
                    assert!(is_below || is_free, "{file:?} uses {used}");
                }
            }
        }
    }
}

#[test]
fn draws_flow_one_way_from_calls_through_a_recording_to_wgpu() {
    let layers: &[&[&str]] = &[
        &["state"],
        &["shader"],
        &["camera", "config", "error", "stats"],
        &["record"],
        &["texture"],
        &["atlas", "canvas"],
        &["effect"],
        &["draw"],
        &["gfx"],
    ];
    assert_layers("crates/gfx/src", layers);
    for module in layers.concat().into_iter().filter(|module| *module != "gfx") {
        for (file, code) in sources(&Path::new("crates/gfx/src").join(module)) {
            assert!(words(&code).all(|word| word != "wgpu"), "{file:?}");
        }
    }
    for (file, code) in sources(Path::new("crates/gfx/src/gfx/render")) {
        assert!(words(&code).all(|word| !["Gfx", "Recorder"].contains(&word)), "{file:?}");
    }
    let manifest = std::fs::read_to_string("crates/text/Cargo.toml").unwrap();
    assert!(["wgpu", "naga", "koma-gfx"].iter().all(|name| !manifest.contains(name)));
}

#[test]
fn the_mixer_and_what_it_reads_have_no_cycle() {
    let layers: &[&[&str]] = &[
        &["lock", "frames", "clock", "kernels"],
        &["timeline", "effects", "generator", "clip"],
        &["moment", "ducking", "streamer"],
        &["reader"],
        &["stretcher"],
        &["control"],
        &["mixer"],
        &["feed"],
    ];
    assert_layers("crates/sfx/src", layers);
}
