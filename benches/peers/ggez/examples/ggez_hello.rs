//! Koma's `hello`, for `scripts/build-times`. It ends after one frame.

use ggez::graphics::{Canvas, Color, DrawParam, Image};
use ggez::{Context, ContextBuilder, GameResult, event};

struct Game(Image);

impl event::EventHandler for Game {
    fn update(&mut self, _: &mut Context) -> GameResult {
        Ok(())
    }

    fn draw(&mut self, context: &mut Context) -> GameResult {
        let mut canvas = Canvas::from_frame(context, Color::BLUE);
        let turn = context.time.time_since_start().as_secs_f32();
        canvas.draw(&self.0, DrawParam::new().dest(context.mouse.position()).rotation(turn));
        context.request_quit();
        canvas.finish(context)
    }
}

fn main() -> GameResult {
    let folder = std::env::current_dir()?.join("assets");
    let (context, events) =
        ContextBuilder::new("Hello", "peers").add_resource_path(folder).build()?;
    let hero = Image::from_path(&context, "/hero.png")?;
    event::run(context, events, Game(hero))
}
