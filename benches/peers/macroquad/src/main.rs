//! The scenes in macroquad, with its default batch size.

#[path = "../../../../examples/stress/scene.rs"]
#[allow(dead_code, reason = "it has its own hexagons")]
mod scene;

use macroquad::miniquad::{BlendFactor, BlendState, BlendValue, Equation};
use macroquad::prelude::*;
use scene::{Item, Run, Scene};

const VERTEX: &str = "#version 100
attribute vec3 position; attribute vec2 texcoord; attribute vec4 color0;
varying lowp vec2 uv; varying lowp vec4 tint;
uniform mat4 Model; uniform mat4 Projection;
void main() { gl_Position = Projection * Model * vec4(position, 1); uv = texcoord; tint = color0 / 255.0; }";

const FLASH: &str = "#version 100
varying lowp vec2 uv; varying lowp vec4 tint;
uniform sampler2D Texture; uniform lowp float amount;
void main() {
    lowp vec4 color = texture2D(Texture, uv) * tint;
    gl_FragColor = vec4(mix(color.rgb, vec3(1), amount), color.a);
}";

/// A blend mode takes a material too.
fn material(behind: BlendFactor) -> Material {
    let color_blend =
        Some(BlendState::new(Equation::Add, BlendFactor::Value(BlendValue::SourceAlpha), behind));
    let options = MaterialParams {
        pipeline_params: PipelineParams { color_blend, ..Default::default() },
        uniforms: vec![UniformDesc::new("amount", UniformType::Float1)],
        ..Default::default()
    };
    load_material(ShaderSource::Glsl { vertex: VERTEX, fragment: FLASH }, options).unwrap()
}

fn clip(area: Option<(i32, i32, i32, i32)>) {
    // It has no safe call for this.
    unsafe { get_internal_gl() }.quad_gl.scissor(area);
}

fn window() -> Conf {
    let (window_width, window_height) = (scene::WIDTH as i32, scene::HEIGHT as i32);
    let mut conf = Conf { window_width, window_height, sample_count: 1, ..Conf::default() };
    conf.platform.swap_interval = Some(0);
    conf
}

fn tint(item: Item) -> Color {
    Color::from_rgba(item.tint[0], item.tint[1], item.tint[2], 255)
}

fn sprite(texture: &Texture2D, item: Item) {
    let options = DrawTextureParams {
        source: Some(Rect::new(0.0, 0.0, 16.0, 16.0)),
        rotation: item.angle,
        ..Default::default()
    };
    draw_texture_ex(texture, item.x - 8.0, item.y - 8.0, tint(item), options);
}

fn label(font: &Font, word: &str, item: Item) {
    let options =
        TextParams { font: Some(font), font_size: 16, color: tint(item), ..Default::default() };
    draw_text_ex(&format!("{word} {}", item.score), item.x, item.y + 15.0, options);
}

#[macroquad::main(window)]
async fn main() {
    let mut run = Run::from_arguments();
    let side = run.scene.texture_side();
    let textures =
        [(); 8].map(|()| Texture2D::from_rgba8(side as u16, side as u16, &scene::disc(side)));
    let [additive, flash] =
        [BlendFactor::One, BlendFactor::OneMinusValue(BlendValue::SourceAlpha)].map(material);
    textures.iter().for_each(|texture| texture.set_filter(FilterMode::Linear));
    let font = load_ttf_font(&std::env::var("STRESS_FONT").unwrap()).await.unwrap();
    loop {
        clear_background(BLACK);
        match run.scene {
            Scene::Empty => {}
            Scene::Sprites => run.items().for_each(|item| sprite(&textures[0], item)),
            Scene::Textures | Scene::Sheets => {
                run.items().for_each(|item| sprite(&textures[item.texture], item))
            }
            Scene::Circles => {
                run.items().for_each(|item| draw_circle(item.x, item.y, 8.0, tint(item)))
            }
            Scene::Text => run.items().for_each(|item| label(&font, "Score", item)),
            Scene::Mixed => run.items().for_each(|item| {
                sprite(&textures[item.texture], item);
                draw_rectangle(item.x - 8.0, item.y - 12.0, 16.0, 3.0, tint(item));
                draw_circle(item.x + 12.0, item.y, 4.0, tint(item));
                label(&font, "Score", item);
            }),
            Scene::Sorted => {
                run.items_by_y().into_iter().for_each(|item| sprite(&textures[0], item))
            }
            Scene::Polygons => run.items().for_each(|item| {
                draw_poly(item.x, item.y, 6, 8.0, item.angle.to_degrees(), tint(item))
            }),
            Scene::Trails => run.items().for_each(|item| {
                for ends in item.trail().windows(2) {
                    draw_line(ends[0].0, ends[0].1, ends[1].0, ends[1].1, 3.0, tint(item));
                }
            }),
            Scene::Blends => run.items().for_each(|item| {
                if item.is_odd {
                    gl_use_material(&additive)
                } else {
                    gl_use_default_material()
                }
                sprite(&textures[0], item);
            }),
            Scene::Uniforms => run.items().for_each(|item| {
                gl_use_material(&flash);
                flash.set_uniform("amount", item.flash);
                sprite(&textures[0], item);
            }),
            Scene::Clips => run.items().for_each(|item| {
                clip(Some((item.x as i32 - 6, item.y as i32 - 6, 12, 12)));
                sprite(&textures[0], item);
            }),
            Scene::Cyrillic => run.items().for_each(|item| label(&font, "Счёт", item)),
        }
        clip(None);
        gl_use_default_material();
        next_frame().await;
        if !run.end_frame() {
            break;
        }
    }
}
