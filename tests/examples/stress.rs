//! The benchmark's scenes, by what a real GPU would pay for.

use crate::example;

#[test]
fn every_scene_takes_a_few_draw_calls() {
    for scene in [
        "mixed", "sorted", "sheets", "polygons", "trails", "blends", "uniforms", "clips",
        "cyrillic",
    ] {
        let output = example("stress")
            .arg(scene)
            .envs([("KOMA_HEADLESS", "1"), ("KOMA_FRAMES", "3")])
            .output()
            .unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        let counts: Vec<u64> =
            text.split([' ', ',', '\n', '\r']).filter_map(|word| word.parse().ok()).collect();
        let [draw_calls, state_changes, bytes_sent] = counts[..] else { panic!("{scene}: {text}") };
        assert!(draw_calls == 1 && state_changes <= 8 && bytes_sent < 2 << 20, "{scene}: {text}");
    }
}
