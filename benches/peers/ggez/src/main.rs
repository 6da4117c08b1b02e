//! The scenes in ggez. As its docs advise, the circle and hexagon are meshes made once, and sprites of
//! one texture go through an `InstanceArray`.

#[path = "../../../../examples/stress/scene.rs"]
mod scene;

use ggez::conf::{WindowMode, WindowSetup};
use ggez::glam::Vec4;
use ggez::graphics::{
    BlendMode, Canvas, Color, DrawMode, DrawParam, FontData, Image, ImageFormat, InstanceArray,
    Mesh, MeshBuilder, Quad, Rect, Shader, ShaderBuilder, ShaderParams, ShaderParamsBuilder, Text,
};
use ggez::{Context, ContextBuilder, GameResult, event};
use scene::{Item, Run, Scene};

const FLASH: &str = "
@group(1) @binding(0) var image: texture_2d<f32>;
@group(1) @binding(1) var image_sampler: sampler;
@group(3) @binding(0) var<uniform> amount: f32;

@fragment
fn fs_main(@location(0) uv: vec2f, @location(1) tint: vec4f) -> @location(0) vec4f {
    let color = tint * textureSample(image, image_sampler, uv);
    return vec4f(mix(color.rgb, vec3f(1.0), amount), color.a);
}";

struct Game {
    run: Run,
    textures: [Image; 8],
    instances: InstanceArray,
    circle: Mesh,
    hexagon: Mesh,
    flash: Shader,
    /// ggez fails on a value smaller than this.
    amount: ShaderParams<Vec4>,
}

fn tinted(item: Item) -> DrawParam {
    DrawParam::new().dest([item.x, item.y]).color(Color::from_rgb(
        item.tint[0],
        item.tint[1],
        item.tint[2],
    ))
}

fn sprite(item: Item) -> DrawParam {
    tinted(item).offset([0.5, 0.5]).rotation(item.angle)
}

fn label(canvas: &mut Canvas, word: &str, item: Item) {
    // ggez sizes a font by its line, not its em.
    canvas.draw(
        Text::new(format!("{word} {}", item.score)).set_font("sans").set_scale(18.625),
        tinted(item),
    );
}

impl event::EventHandler for Game {
    fn update(&mut self, _: &mut Context) -> GameResult {
        Ok(())
    }

    fn draw(&mut self, context: &mut Context) -> GameResult {
        let (mut canvas, items) = (Canvas::from_frame(context, Color::BLACK), self.run.items());
        match self.run.scene {
            Scene::Empty => {}
            Scene::Sprites => {
                // Here the offset is in pixels.
                self.instances.set(items.map(|item| sprite(item).offset([8.0, 8.0])));
                canvas.draw(&self.instances, DrawParam::new());
            }
            Scene::Textures => {
                items.for_each(|item| canvas.draw(&self.textures[item.texture], sprite(item)))
            }
            Scene::Circles => items.for_each(|item| canvas.draw(&self.circle, tinted(item))),
            Scene::Text => items.for_each(|item| label(&mut canvas, "Score", item)),
            Scene::Mixed => items.for_each(|item| {
                canvas.draw(&self.textures[item.texture], sprite(item));
                canvas.draw(
                    &Quad,
                    tinted(item).dest([item.x - 8.0, item.y - 12.0]).scale([16.0, 3.0]),
                );
                canvas.draw(
                    &self.circle,
                    tinted(item).dest([item.x + 12.0, item.y]).scale([0.5, 0.5]),
                );
                label(&mut canvas, "Score", item);
            }),
            Scene::Sorted => {
                self.instances.set(
                    self.run.items_by_y().into_iter().map(|item| sprite(item).offset([8.0, 8.0])),
                );
                canvas.draw(&self.instances, DrawParam::new());
            }
            Scene::Sheets => items.for_each(|item| {
                canvas.draw(
                    &self.textures[item.texture],
                    sprite(item).src(Rect::new(0.0, 0.0, 1.0 / 64.0, 1.0 / 64.0)),
                );
            }),
            Scene::Polygons => {
                items.for_each(|item| canvas.draw(&self.hexagon, tinted(item).rotation(item.angle)))
            }
            Scene::Trails => {
                let mut lines = MeshBuilder::new();
                for item in items {
                    lines.line(&item.trail().map(|(x, y)| [x, y]), 3.0, tinted(item).color)?;
                }
                canvas.draw(&Mesh::from_data(context, lines.build()), DrawParam::new());
            }
            Scene::Blends => items.for_each(|item| {
                canvas.set_blend_mode(if item.is_odd { BlendMode::ADD } else { BlendMode::ALPHA });
                canvas.draw(&self.textures[0], sprite(item));
            }),
            Scene::Uniforms => items.for_each(|item| {
                self.amount.set_uniforms(context, &Vec4::splat(item.flash));
                canvas.set_shader(&self.flash);
                canvas.set_shader_params(&self.amount);
                canvas.draw(&self.textures[0], sprite(item));
            }),
            Scene::Clips => {
                for item in items {
                    canvas.set_scissor_rect(Rect::new(item.x - 6.0, item.y - 6.0, 12.0, 12.0))?;
                    canvas.draw(&self.textures[0], sprite(item));
                }
            }
            Scene::Cyrillic => items.for_each(|item| label(&mut canvas, "Счёт", item)),
        }
        canvas.finish(context)?;
        if !self.run.end_frame() {
            context.request_quit();
        }
        Ok(())
    }
}

fn main() -> GameResult {
    let run = Run::from_arguments();
    let (mut context, events) = ContextBuilder::new("stress", "peers")
        .window_setup(WindowSetup::default().vsync(false))
        .window_mode(WindowMode::default().dimensions(scene::WIDTH as f32, scene::HEIGHT as f32))
        .build()?;
    let font = std::fs::read(std::env::var("STRESS_FONT").unwrap())?;
    context.gfx.add_font("sans", FontData::from_vec(font)?);
    let side = run.scene.texture_side();
    let textures = [(); 8].map(|()| {
        Image::from_pixels(&context, &scene::disc(side), ImageFormat::Rgba8UnormSrgb, side, side)
    });
    let circle = Mesh::new_circle(&context, DrawMode::fill(), [0.0, 0.0], 8.0, 0.1, Color::WHITE)?;
    let corners = Item { x: 0.0, y: 0.0, ..Item::new(0, 0) }.hexagon().map(|(x, y)| [x, y]);
    let hexagon = Mesh::new_polygon(&context, DrawMode::fill(), &corners, Color::WHITE)?;
    let flash = ShaderBuilder::new().fragment_code(FLASH).build(&context)?;
    let amount = ShaderParamsBuilder::new(&Vec4::ZERO).build(&mut context);
    let instances = InstanceArray::new(&context, textures[0].clone());
    event::run(context, events, Game { run, textures, instances, circle, hexagon, flash, amount })
}
