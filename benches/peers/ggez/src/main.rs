//! The scenes in ggez. As its docs advise, the circle is a mesh that is made once, and sprites of
//! one texture go through an `InstanceArray`.

#[path = "../../../../examples/stress/scene.rs"]
mod scene;

use ggez::conf::{WindowMode, WindowSetup};
use ggez::graphics::{
    Canvas, Color, DrawMode, DrawParam, FontData, Image, ImageFormat, InstanceArray, Mesh, Quad,
    Text,
};
use ggez::{Context, ContextBuilder, GameResult, event};
use scene::{Item, Run, Scene};

struct Game {
    run: Run,
    textures: [Image; 8],
    instances: InstanceArray,
    circle: Mesh,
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

fn label(canvas: &mut Canvas, item: Item) {
    // ggez sizes a font by its line, not its em.
    canvas.draw(
        Text::new(format!("Score {}", item.score)).set_font("sans").set_scale(18.625),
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
            Scene::Text => items.for_each(|item| label(&mut canvas, item)),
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
                label(&mut canvas, item);
            }),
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
    let textures = [(); 8].map(|()| {
        Image::from_pixels(&context, &scene::disc(), ImageFormat::Rgba8UnormSrgb, 16, 16)
    });
    let circle = Mesh::new_circle(&context, DrawMode::fill(), [0.0, 0.0], 8.0, 0.1, Color::WHITE)?;
    let instances = InstanceArray::new(&context, textures[0].clone());
    event::run(context, events, Game { run, textures, instances, circle })
}
