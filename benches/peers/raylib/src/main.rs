//! The scenes in raylib.

#[path = "../../../../examples/stress/scene.rs"]
mod scene;

use raylib::prelude::*;
use scene::{Item, Run, Scene};

/// raylib sizes a font by its line, not its em.
const FONT_SIZE: i32 = 19;

fn tint(item: Item) -> Color {
    Color::new(item.tint[0], item.tint[1], item.tint[2], 255)
}

fn sprite(frame: &mut RaylibDrawHandle, texture: &Texture2D, item: Item) {
    let (source, place) =
        (Rectangle::new(0.0, 0.0, 16.0, 16.0), Rectangle::new(item.x, item.y, 16.0, 16.0));
    frame.draw_texture_pro(
        texture,
        source,
        place,
        Vector2::new(8.0, 8.0),
        item.angle.to_degrees(),
        tint(item),
    );
}

fn label(frame: &mut RaylibDrawHandle, font: &Font, item: Item) {
    let (text, place) = (format!("Score {}", item.score), Vector2::new(item.x, item.y));
    frame.draw_text_ex(font, &text, place, FONT_SIZE as f32, 0.0, tint(item));
}

fn main() {
    let mut run = Run::from_arguments();
    let (mut raylib, thread) = raylib::init()
        .size(scene::WIDTH as i32, scene::HEIGHT as i32)
        .log_level(TraceLogLevel::LOG_ERROR)
        .build();
    let mut disc = Image::gen_image_color(16, 16, Color::BLANK);
    for (pixel, index) in scene::disc().chunks(4).zip(0..) {
        disc.draw_pixel(index % 16, index / 16, Color::new(255, 255, 255, pixel[3]));
    }
    let textures = [(); 8].map(|()| raylib.load_texture_from_image(&thread, &disc).unwrap());
    for texture in &textures {
        texture.set_texture_filter(&thread, TextureFilter::TEXTURE_FILTER_BILINEAR);
    }
    let font = raylib
        .load_font_ex(&thread, &std::env::var("STRESS_FONT").unwrap(), FONT_SIZE, None)
        .unwrap();
    loop {
        let mut drawing = raylib.begin_drawing(&thread);
        let frame = &mut drawing;
        frame.clear_background(Color::BLACK);
        match run.scene {
            Scene::Empty => {}
            Scene::Sprites => run.items().for_each(|item| sprite(frame, &textures[0], item)),
            Scene::Textures => {
                run.items().for_each(|item| sprite(frame, &textures[item.texture], item))
            }
            Scene::Circles => run.items().for_each(|item| {
                frame.draw_circle_v(Vector2::new(item.x, item.y), 8.0, tint(item))
            }),
            Scene::Text => run.items().for_each(|item| label(frame, &font, item)),
            Scene::Mixed => run.items().for_each(|item| {
                sprite(frame, &textures[item.texture], item);
                frame.draw_rectangle_v(
                    Vector2::new(item.x - 8.0, item.y - 12.0),
                    Vector2::new(16.0, 3.0),
                    tint(item),
                );
                frame.draw_circle_v(Vector2::new(item.x + 12.0, item.y), 4.0, tint(item));
                label(frame, &font, item);
            }),
        }
        drop(drawing);
        if !run.end_frame() {
            break;
        }
    }
}
