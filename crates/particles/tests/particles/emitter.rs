use crate::*;

fn load(json: &str) -> Result<Emitter, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("fx.json"), format!("\u{feff}{json}")).unwrap();
    let options =
        Assets::new(Source::folder(folder.path())).load::<koma_assets::Handle<_>>("fx.json");
    options
        .wait()
        .map(|_| Emitter::from_handle(options.clone(), 1))
        .map_err(|error| error.to_string())
}

#[test]
fn a_stream_is_the_same_at_any_frame_rate() {
    for frames in [1, 16, 128] {
        let mut emitter = load(r#"{"rate": 8, "lifetime": [9, 9], "direction": [0, 0], "speed": [80, 80], "gravity": [0, 128]}"#).unwrap();
        (0..frames).for_each(|_| emitter.update(1.0 / frames as f32));
        assert_eq!(emitter.particles().len(), 8);
        for (particle, eighths) in emitter.particles().iter().rev().zip(0_u8..) {
            assert!(
                particle.position.abs_diff_eq(
                    vec2(f32::from(eighths) * 10.0, f32::from(eighths * eighths)),
                    1e-3
                )
            );
        }
    }
}

#[test]
fn colour_and_size_change_over_a_life() {
    let mut emitter = load(r#"{"rate": 0, "speed_over_life": [0], "size_over_life": [0, 4], "color_over_life": ["red", "blue", "lime"]}"#).unwrap();
    let mut gfx = Gfx::new(32, 32).unwrap();
    emitter.burst((16.0, 16.0), 1);
    emitter.update(0.5);
    gfx.clear(Color::BLACK);
    emitter.draw(&mut gfx);
    assert_eq!(
        [22, 26].map(|x| gfx.screenshot().unwrap().pixel(x, 16).unwrap()),
        [Color::BLUE, Color::BLACK]
    );
    emitter.update(0.5);
    assert!(emitter.particles().is_empty());
}

#[test]
fn bursts_fill_their_shape_up_to_the_cap_and_bad_files_are_named() {
    for (shape, reach) in [
        (r#"{"line": [30, 0]}"#, vec2(30.0, 0.0)),
        (r#"{"circle": 30}"#, vec2(30.0, 30.0)),
        (r#"{"rect": [60, 20]}"#, vec2(30.0, 10.0)),
    ] {
        let mut emitter = load(&format!(r#"{{"shape": {shape}, "rate": 1e9}}"#)).unwrap();
        emitter.burst(Vec2::ZERO, usize::MAX);
        let bounds =
            Rect::from_points(emitter.particles().iter().map(|particle| particle.position))
                .unwrap();
        assert!(
            emitter.particles().len() == 10_000
                && bounds.max().abs_diff_eq(reach, 0.5)
                && bounds.min().abs_diff_eq(-reach, 0.5)
        );
        assert_eq!(allocations(|| (0..30).for_each(|_| emitter.update(0.1))), 0);
    }
    for (json, cause) in [
        (r#"{"rate": -1}"#, "option rate"),
        (r#"{"size": [2, 1]}"#, "option size"),
        (r#"{"rte": 1}"#, "`rte`"),
    ] {
        assert!(load(json).unwrap_err().contains(cause));
    }
}
