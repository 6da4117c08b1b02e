//! Retained batches and meshes.

use koma_gfx::{Blend, Camera, GfxError, Mesh, Vertex};
use koma_math::{Transform, vec2};

use crate::*;

#[test]
fn a_batch_looks_like_its_draws_under_any_transform() {
    let mut gfx = gfx(64, 64);
    let scene = |g: &mut Gfx| {
        g.circle((10.0, 0.0), 8.0).color(Color::GOLD).layer(1);
        g.sprite(&quarters().filter(koma_gfx::Filter::Linear), (0.0, 0.0))
            .size(24.0)
            .grayscale(0.5);
        g.rect((-9.0, 4.0, 9.0, 9.0)).color(Color::RED).blend(Blend::Add);
    };
    let batch = gfx.record(scene).unwrap();
    for transform in
        [Transform::at((20.0, 20.0)), Transform::at((30.0, 36.0)).rotation(1.0).scale(2.0)]
    {
        // New textures try to take the place of the batch's, whose own handle is gone.
        let direct = frame(&mut gfx, |g| g.with(transform, scene));
        frame(&mut gfx, |g| {
            (0..20).for_each(|_| drop(g.sprite(&texture(2, 2, |_, _| BLUE), (0.0, 0.0))))
        });
        let retained = frame(&mut gfx, |g| drop(g.batch(&batch).transform(transform)));
        assert_pixels(&retained, 1, |x, y| at(&direct, x, y));
    }
}

#[test]
fn a_batch_is_tinted_and_layered_as_a_whole() {
    let mut gfx = gfx(4, 4);
    let batch = gfx.record(|g| drop(g.rect(g.bounds()))).unwrap();
    assert_pixels(&frame(&mut gfx, |_| ()), 0, |_, _| BLACK);
    let image = frame(&mut gfx, |g| {
        g.batch(&batch).color(Color::RED).alpha(0.5).layer(1);
        g.rect(g.bounds()).color(Color::BLUE);
    });
    assert_pixels(&image, 1, |_, _| [128, 0, 128, 255]);
}

#[test]
fn what_a_batch_cannot_keep_is_refused_and_the_frame_goes_on() {
    let mut gfx = gfx(4, 4);
    let image = frame(&mut gfx, |g| {
        g.rect((0.0, 0.0, 2.0, 4.0));
        let camera = g.record(|g| g.with(&Camera::new(), |g| drop(g.rect(g.bounds()))));
        assert!(matches!(camera, Err(GfxError::NotRecordable("a camera"))));
        assert!(matches!(g.record(|g| g.clear(Color::RED)), Err(GfxError::NotRecordable(_))));
        g.rect((2.0, 0.0, 1.0, 4.0));
    });
    assert_white_box(&image, 0..3, 0..4);
}

#[test]
fn raw_quads_take_a_texture_and_colours_and_other_counts_are_refused() {
    let corner = |x: f32, y: f32| Vertex::new(vec2(x, y) * 16.0).uv((y, x)).color(Color::YELLOW);
    let corners = [corner(0.0, 0.0), corner(1.0, 0.0), corner(0.0, 1.0), corner(1.0, 1.0)];
    let mesh = Mesh::quads(corners).unwrap();
    let image = frame(&mut gfx(16, 16), |g| drop(g.mesh(&mesh).texture(&quarters())));
    assert_pixels(&image, 0, |x, y| {
        [RED, BLACK, GREEN, [255, 255, 0, 255]][(y / 8 * 2 + x / 8) as usize]
    });

    assert!(matches!(Mesh::quads(&corners[..3]), Err(GfxError::MeshCount { count: 3, .. })));
    assert!(matches!(Mesh::triangles(corners), Err(GfxError::MeshCount { count: 4, .. })));
    assert!(matches!(Mesh::new(corners, [0, 1, 4]), Err(GfxError::MeshIndex { index: 4, .. })));
}

#[test]
fn triangle_colours_blend_between_their_corners() {
    let corners =
        [((0.0, 0.0), Color::BLACK), ((32.0, 0.0), Color::RED), ((0.0, 32.0), Color::LIME)];
    let mesh =
        Mesh::triangles(corners.map(|(place, color)| Vertex::new(place).color(color))).unwrap();
    let image = frame(&mut gfx(15, 15), |g| drop(g.mesh(&mesh)));
    assert_pixels(&image, 1, |x, y| {
        Color::rgb(centre(x, y).x / 32.0, centre(x, y).y / 32.0, 0.0).to_rgba8()
    });
}

#[test]
fn a_mesh_of_more_than_65535_vertices_is_drawn_whole() {
    let mut gfx = gfx(200, 100);
    let color = |x: u32, y: u32| [x as u8, y as u8, 9, 255];
    let cell = |index: u32| {
        let (x, y) = (index % 200, index / 200);
        [(0, 0), (1, 0), (0, 1), (1, 1)]
            .map(|(dx, dy)| Vertex::new(centre(x + dx, y + dy) - 0.5).color(color(x, y).into()))
    };
    let mesh = Mesh::quads((0..20_000).flat_map(cell).collect::<Vec<_>>()).unwrap();
    assert_pixels(&frame(&mut gfx, |g| drop(g.mesh(&mesh))), 0, color);
    assert_eq!(gfx.stats().triangles, 40_000);
}
