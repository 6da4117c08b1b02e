//! The scenes in raylib.

#[path = "../../../../examples/stress/scene.rs"]
#[allow(dead_code, reason = "it has its own hexagons")]
mod scene;

use raylib::prelude::*;
use scene::{Item, Run, Scene};

/// raylib sizes a font by its line, not its em.
const FONT_SIZE: i32 = 19;

const FLASH: &str = "#version 330
in vec2 fragTexCoord; in vec4 fragColor; out vec4 finalColor;
uniform sampler2D texture0; uniform float amount;
void main() {
    vec4 color = texture(texture0, fragTexCoord) * fragColor;
    finalColor = vec4(mix(color.rgb, vec3(1), amount), color.a);
}";

fn tint(item: Item) -> Color {
    Color::new(item.tint[0], item.tint[1], item.tint[2], 255)
}

fn sprite(frame: &mut impl RaylibDraw, texture: &Texture2D, item: Item) {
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

fn label(frame: &mut RaylibDrawHandle, font: &Font, word: &str, item: Item) {
    let (text, place) = (format!("{word} {}", item.score), Vector2::new(item.x, item.y));
    frame.draw_text_ex(font, &text, place, FONT_SIZE as f32, 0.0, tint(item));
}

fn main() {
    let mut run = Run::from_arguments();
    let (mut raylib, thread) = raylib::init()
        .size(scene::WIDTH as i32, scene::HEIGHT as i32)
        .log_level(TraceLogLevel::LOG_ERROR)
        .build();
    let side = run.scene.texture_side() as i32;
    let mut disc = Image::gen_image_color(side, side, Color::BLANK);
    for (pixel, index) in scene::disc(16).chunks(4).zip(0..) {
        disc.draw_pixel(index % 16, index / 16, Color::new(255, 255, 255, pixel[3]));
    }
    let textures = [(); 8].map(|()| raylib.load_texture_from_image(&thread, &disc).unwrap());
    for texture in &textures {
        texture.set_texture_filter(&thread, TextureFilter::TEXTURE_FILTER_BILINEAR);
    }
    let mut flash = raylib.load_shader_from_memory(&thread, None, Some(FLASH));
    let amount = flash.get_shader_location("amount");
    let letters: String = (' '..='~').chain("Счёт".chars()).collect();
    let font = raylib
        .load_font_ex(&thread, &std::env::var("STRESS_FONT").unwrap(), FONT_SIZE, Some(&letters))
        .unwrap();
    loop {
        let mut drawing = raylib.begin_drawing(&thread);
        let frame = &mut drawing;
        frame.clear_background(Color::BLACK);
        match run.scene {
            Scene::Empty => {}
            Scene::Sprites => run.items().for_each(|item| sprite(frame, &textures[0], item)),
            Scene::Textures | Scene::Sheets => {
                run.items().for_each(|item| sprite(frame, &textures[item.texture], item))
            }
            Scene::Circles => run.items().for_each(|item| {
                frame.draw_circle_v(Vector2::new(item.x, item.y), 8.0, tint(item))
            }),
            Scene::Text => run.items().for_each(|item| label(frame, &font, "Score", item)),
            Scene::Mixed => run.items().for_each(|item| {
                sprite(frame, &textures[item.texture], item);
                frame.draw_rectangle_v(
                    Vector2::new(item.x - 8.0, item.y - 12.0),
                    Vector2::new(16.0, 3.0),
                    tint(item),
                );
                frame.draw_circle_v(Vector2::new(item.x + 12.0, item.y), 4.0, tint(item));
                label(frame, &font, "Score", item);
            }),
            Scene::Sorted => {
                run.items_by_y().into_iter().for_each(|item| sprite(frame, &textures[0], item))
            }
            Scene::Polygons => run.items().for_each(|item| {
                frame.draw_poly(
                    Vector2::new(item.x, item.y),
                    6,
                    8.0,
                    item.angle.to_degrees(),
                    tint(item),
                );
            }),
            Scene::Trails => run.items().for_each(|item| {
                frame.draw_spline_linear(
                    &item.trail().map(|(x, y)| Vector2::new(x, y)),
                    3.0,
                    tint(item),
                );
            }),
            Scene::Blends => run.items().for_each(|item| match item.is_odd {
                true => sprite(
                    &mut frame.begin_blend_mode(BlendMode::BLEND_ADDITIVE),
                    &textures[0],
                    item,
                ),
                false => sprite(frame, &textures[0], item),
            }),
            Scene::Uniforms => run.items().for_each(|item| {
                flash.set_shader_value(amount, item.flash);
                sprite(&mut frame.begin_shader_mode(&mut flash), &textures[0], item);
            }),
            Scene::Clips => run.items().for_each(|item| {
                let mut clipped =
                    frame.begin_scissor_mode(item.x as i32 - 6, item.y as i32 - 6, 12, 12);
                sprite(&mut clipped, &textures[0], item);
            }),
            Scene::Cyrillic => run.items().for_each(|item| label(frame, &font, "Счёт", item)),
        }
        drop(drawing);
        if !run.end_frame() {
            break;
        }
    }
}
