//! A steady frame must not touch the heap until it is handed to wgpu.

use koma::gfx::{Effect, Mesh, Vertex};
use koma::prelude::*;
use koma::stage::Stage;

use crate::config;

/// The allocations from the start of a frame to the last draw call, once the buffers have grown.
fn steady_allocations(k: &mut Koma, mut frame: impl FnMut(&mut Koma)) -> u64 {
    let counts = [(); 40].map(|()| {
        let counted = allocation_counter::measure(|| {
            k.start_frame();
            frame(k);
        });
        k.end_frame().unwrap();
        counted.count_total
    });
    assert!(counts[0] > 0 && k.gfx.stats().quads > 0);
    counts[30..].iter().sum()
}

fn texture() -> Texture {
    Texture::new(Image::new(12, 12, Color::RED).unwrap())
}

#[test]
fn sprites_shapes_and_paths() {
    let mut k = Koma::new(config()).unwrap();
    let (small, repeating) = (texture(), texture().wrap(Wrap::Repeat));
    let mesh = Mesh::triangles([(0.0, 0.0), (9.0, 0.0), (0.0, 9.0)].map(Vertex::new)).unwrap();
    let count = steady_allocations(&mut k, |k| {
        k.gfx.clear(Color::NAVY);
        for index in 0..200_u8 {
            let at = Vec2::splat(f32::from(index) + k.time.elapsed());
            k.gfx.sprite(&small, at).rotation(at.x).layer(index % 3);
            k.gfx.sprite(&repeating, at).corner_colors([Color::RED, Color::BLUE]);
            k.gfx.circle(at, 4.0).outline(1.0).blend(Blend::Add);
            k.gfx.line(at, Vec2::ZERO);
            k.gfx.nine_slice(&small, (at, 30.0), (4.0, 4.0, 4.0, 4.0));
            k.gfx.triangle(at, at + Vec2::X * 9.0, at + Vec2::Y * 9.0);
            k.gfx.mesh(&mesh);
        }
    });
    assert_eq!(count, 0);
}

#[test]
fn text() {
    let count = steady_allocations(&mut Koma::new(config()).unwrap(), |k| {
        k.gfx
            .text(format_args!("Score {}", 1000 + k.time.frame() % 10), Vec2::ZERO)
            .outline(1.0, Color::RED);
        k.gfx.text("Déjà vu, in a line that wraps", Vec2::ZERO).wrap(60.0);
        k.gfx.text("wave", Vec2::ZERO).each_glyph(|glyph, look| look.offset.y = glyph.position().x);
    });
    assert_eq!(count, 0);
}

#[test]
fn scopes_canvases_effects_and_batches() {
    let mut k = Koma::new(config()).unwrap();
    let (canvas, sprite) = (k.gfx.canvas(16, 16).unwrap(), texture());
    let (outline, bloom) = (Effect::outline(Color::RED), Effect::bloom());
    let batch = k.gfx.record(|gfx| _ = gfx.sprite(&sprite, Vec2::ZERO)).unwrap();
    let count = steady_allocations(&mut k, |k| {
        k.gfx.with((&canvas, &Camera::new().zoom(2.0), Transform::at(Vec2::ONE)), |gfx| {
            gfx.clear(Color::TRANSPARENT);
            gfx.batch(&batch);
        });
        k.gfx.with(&outline, |gfx| _ = gfx.sprite(&canvas, Vec2::ZERO));
        k.gfx.post_process(&bloom);
    });
    assert_eq!(count, 0);
}

#[cfg(all(feature = "anim", feature = "particles", feature = "stage", feature = "tilemap"))]
#[test]
fn maps_animations_particles_and_a_stage() {
    use koma::particles::{Network, NetworkOptions, Rain, RainOptions};

    let art = koma::assets::Source::folder(concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets"));
    let mut k = Koma::new(config().assets(art)).unwrap();
    let map = k.assets.load::<Handle<TileMap>>("pixel/island.tmx").wait().unwrap();
    let mut knight =
        AnimatedSprite::new(&k.assets.load::<Sheet>("pixel/knight.json").point("hat", Vec2::ZERO));
    let mut fire = Emitter::from_handle(k.assets.load("particles/fire.json"), 1);
    let mut network = Network::new(k.gfx.bounds(), NetworkOptions::default(), 1).unwrap();
    let (mut rain, mut options) = (Rain::new(k.gfx.bounds(), 1), RainOptions::new([texture()]));
    (options.rate, options.burn_in, rain.max_drops) = (1e4, 5.0, 50);
    rain.start(options, &k.assets).unwrap();
    let mut stage = Stage::new();
    let floor = stage.rect((0.0, 20.0, 30.0, 5.0)).platform().id();
    let hero = stage.sprite(&texture(), Vec2::ZERO).gravity(14.0).animation("run", 0..1).id();
    stage.background(&texture());
    stage.text("Go", Vec2::ZERO);

    let count = steady_allocations(&mut k, |k| {
        map.draw(&mut k.gfx);
        knight.update(0.1);
        knight.draw(&mut k.gfx);
        fire.update(0.1);
        fire.draw(&mut k.gfx);
        network.update(0.1, None);
        network.draw(&mut k.gfx);
        rain.update(0.1, &k.assets);
        rain.draw(&mut k.gfx);
        stage.update(&k.input, 0.1);
        stage[hero].flip_x = stage.just_touched(hero, floor);
        stage.draw(&mut k.gfx);
    });
    assert_eq!(count, 0);
}

#[test]
fn groups_and_draw_lists() {
    let (sprite, outline) = (texture(), Effect::outline(Color::RED));
    let count = steady_allocations(&mut Koma::new(config()).unwrap(), |k| {
        let mut lists = [k.gfx.draw_list(), k.gfx.draw_list()];
        for (list, layer) in lists.iter_mut().zip([2, 1]) {
            list.with(koma::gfx::LayerGroup(layer), |gfx| {
                gfx.text("Déjà vu", Vec2::ZERO).layer(1);
                gfx.with(&outline, |gfx| _ = gfx.sprite(&sprite, Vec2::ZERO));
            });
        }
        lists.into_iter().for_each(|list| k.gfx.append(list));
    });
    assert_eq!(count, 0);
}
