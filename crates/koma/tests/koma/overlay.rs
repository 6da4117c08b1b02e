use koma::gfx::{Mesh, Vertex};
use koma::prelude::*;

use crate::config;

#[test]
fn each_extra_draw_call_has_its_reason() {
    let mut k = Koma::new(config()).unwrap();
    let (packed, canvas) = (Texture::white(), k.gfx.canvas(4, 4).unwrap());
    let mesh = Mesh::triangles([(0.0, 0.0), (9.0, 0.0), (0.0, 9.0)].map(Vertex::new)).unwrap();
    k.start_frame();
    k.gfx.with(&canvas, |gfx| _ = gfx.sprite(&packed, Vec2::ZERO));
    k.gfx.sprite(&packed, Vec2::ZERO);
    k.gfx.sprite(&canvas, Vec2::ZERO).size(200.0);
    k.gfx.circle(Vec2::ZERO, 1.0).blend(Blend::Multiply);
    k.gfx.circle(Vec2::ZERO, 1.0);
    k.gfx.with(Clip((0.0, 0.0, 9.0, 9.0)), |gfx| _ = gfx.circle(Vec2::ZERO, 100.0));
    k.gfx.mesh(&mesh);
    k.end_frame().unwrap();
    let (calls, breaks) = (k.gfx.stats().draw_calls, k.gfx.stats().breaks);
    assert_eq!(
        [calls, breaks.pass, breaks.texture, breaks.blend, breaks.scope, breaks.geometry],
        [7, 1, 1, 2, 1, 1]
    );
}

#[test]
fn the_overlay_graphs_a_slow_frame_over_everything_else() {
    let mut k = Koma::new(config().size(320, 200)).unwrap();
    k.run_frames(20, |k| {
        k.time.set_step(Some(if k.time.frame() == 9 { 0.05 } else { 0.01 }));
        k.draw_stats();
        k.gfx.rect(k.gfx.bounds()).color(Color::BLUE).layer(1e9);
        Ok(())
    })
    .unwrap();
    // Along the top of the graph, which only a frame of 33 ms reaches. It is the tenth from the end.
    let screen = k.gfx.screenshot().unwrap();
    let red: Vec<_> = (0..320).filter(|&x| screen.pixel(x, 17).unwrap().r > 0.3).collect();
    assert_eq!((&red[..], screen.pixel(310, 190)), (&[236, 237][..], Some(Color::BLUE)));
}
