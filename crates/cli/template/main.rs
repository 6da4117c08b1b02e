//! Gather the sparks before the night ends.

use koma::prelude::*;

const TITLE: &str = "{{title}}";
const FIELD: Rect = Rect::new(30.0, 80.0, 900.0, 380.0);
const NIGHT_SECONDS: f32 = 30.0;
const SPEED: f32 = 420.0;
const GLOW: Color = Color::hex(0xffd27a);

fn config() -> Config {
    Config::new(TITLE)
        // Players' saves are found by this name, so keep it if you rename the game.
        .save_name("{{name}}")
        .resolution(Resolution::fit(960, 540))
        .filter(Filter::Linear)
}

fn main() -> koma::Result<()> {
    let mut k = Koma::new(config())?;
    k.window.set_icon(&*k.assets.load::<Handle<Image>>("hero.png").wait()?);
    let mut game = Game::new(&mut k)?;
    k.run(|k| game.frame(k))
}

struct Game {
    hero: Texture,
    chime: Sound,
    position: Vec2,
    velocity: Vec2,
    sparks: Vec<Vec2>,
    score: u32,
    best: u32,
    seconds_left: f32,
}

impl Game {
    fn new(k: &mut Koma) -> koma::Result<Self> {
        let wave =
            (0..9000).map(|n| (n as f32 * 0.125).sin() * 0.25 * (1.0 - n as f32 / 9000.0).powi(2));
        Ok(Self {
            hero: k.assets.load("hero.png"),
            chime: Sound::from_samples(44_100, 1, wave)?,
            position: FIELD.center(),
            velocity: Vec2::ZERO,
            sparks: (0..7).map(|_| place_spark(&mut k.random, FIELD.center())).collect(),
            score: 0,
            best: k.saves.get("best")?.unwrap_or(0),
            seconds_left: NIGHT_SECONDS,
        })
    }

    fn frame(&mut self, k: &mut Koma) -> koma::Result<()> {
        if self.seconds_left > 0.0 {
            self.fly(k);
            self.gather(k)?;
        } else if k.input.pressed((Key::Space, Pad::A, Mouse::Left)) {
            *self = Self::new(k)?;
        }
        self.draw(&mut k.gfx, k.time.elapsed());
        Ok(())
    }

    fn fly(&mut self, k: &Koma) {
        let push = match k.input.down(Mouse::Left) {
            true => ((k.input.mouse_position() - self.position) / 80.0).clamp_length_max(1.0),
            false => k.input.direction([Control::ARROWS, Control::WASD, Control::LEFT_STICK]),
        };
        let delta = k.time.delta();
        self.velocity += (push * SPEED - self.velocity) * (1.0 - (-6.0 * delta).exp());
        let (top_left, bottom_right) =
            (vec2(FIELD.x, FIELD.y), vec2(FIELD.right(), FIELD.bottom()));
        self.position = (self.position + self.velocity * delta).clamp(top_left, bottom_right);
    }

    fn gather(&mut self, k: &mut Koma) -> koma::Result<()> {
        for spark in &mut self.sparks {
            if spark.distance(self.position) < 40.0 {
                *spark = place_spark(&mut k.random, self.position);
                self.score += 1;
                k.sfx.play(&self.chime);
            }
        }
        // The night begins with the first spark.
        if self.score > 0 {
            self.seconds_left = (self.seconds_left - k.time.delta()).max(0.0);
        }
        if self.seconds_left == 0.0 && self.score > self.best {
            self.best = self.score;
            k.saves.set("best", &self.best)?;
        }
        Ok(())
    }

    fn draw(&self, gfx: &mut Gfx, time: f32) {
        draw_landscape(gfx, time, 1.0 - self.seconds_left / NIGHT_SECONDS);
        for &spark in &self.sparks {
            draw_glow(gfx, spark, 30.0 + 6.0 * (time * 4.0 + spark.x).sin());
            gfx.circle(spark, 5.0).color(Color::hex(0xfff6d8));
        }
        let hovering = self.position + Vec2::Y * 4.0 * (time * 3.0).sin();
        draw_glow(gfx, hovering + Vec2::Y * 12.0, 90.0);
        gfx.sprite(&self.hero, hovering).size(88.0).rotation(0.4 * self.velocity.x / SPEED);

        gfx.text(format_args!("Sparks {}", self.score), (24.0, 16.0)).size(26.0).color(GLOW);
        gfx.text(format_args!("Best {}", self.best), (24.0, 48.0)).size(16.0).alpha(0.7);
        gfx.rect((736.0, 28.0, 200.0, 8.0)).radius(4.0).alpha(0.15);
        gfx.rect((736.0, 28.0, 200.0 * self.seconds_left / NIGHT_SECONDS, 8.0))
            .radius(4.0)
            .color(GLOW);
        let (heading, hint) = match self.score {
            0 => (TITLE, "Fly to a spark with the arrow keys"),
            _ if self.seconds_left == 0.0 => ("Morning", "Press Space for another night"),
            _ => return,
        };
        gfx.text(heading, (480.0, 130.0)).size(54.0).centered();
        gfx.text(hint, (480.0, 505.0)).centered().alpha(0.8);
    }
}

/// Anywhere that takes some flying to reach.
fn place_spark(random: &mut Random, hero: Vec2) -> Vec2 {
    loop {
        let place = random.point_in(FIELD);
        if place.distance(hero) > 150.0 {
            return place;
        }
    }
}

/// `dawn` goes from 0 to 1.
fn draw_landscape(gfx: &mut Gfx, time: f32, dawn: f32) {
    let zenith = Color::hex(0x0d1233).lerp(Color::hex(0x3d5a9e), dawn);
    let horizon = Color::hex(0x7a4a8c).lerp(Color::hex(0xffb385), dawn);
    gfx.rect(gfx.bounds()).gradient(zenith, horizon, Vec2::Y);
    // The same seed gives the same stars in every frame.
    let mut random = Random::new(7);
    for _ in 0..90 {
        let star = random.point_in((0.0, 0.0, 960.0, 380.0));
        let twinkle = 0.5 + 0.3 * (time * 2.0 + star.x).sin();
        gfx.circle(star, random.range(0.6..1.5)).alpha(twinkle * (1.0 - dawn));
    }
    for (top, nearness) in [(385.0, 0.35), (430.0, 0.65), (475.0, 0.92)] {
        let color = horizon.lerp(Color::hex(0x090c22), nearness);
        for hill in 0..6 {
            let (x, y) =
                (hill as f32 * 190.0 + random.range(-60.0..60.0), top + random.range(0.0..45.0));
            gfx.ellipse((x, y + 200.0), (290.0, 210.0)).color(color);
        }
    }
}

fn draw_glow(gfx: &mut Gfx, center: Vec2, radius: f32) {
    for (radius, alpha) in [(radius, 0.2), (radius * 0.5, 0.5)] {
        gfx.circle(center, radius)
            .radial_gradient(GLOW.with_alpha(alpha), GLOW.with_alpha(0.0))
            .blend(Blend::Add);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With no window. Every run is the same, and a warning, such as for a missing file, is an error.
    fn start() -> koma::Result<(Koma, Game)> {
        let mut k = Koma::new(config().size(192, 108).headless(true).strict(true))?;
        let game = Game::new(&mut k)?;
        Ok((k, game))
    }

    #[test]
    fn flying_into_a_spark_scores() -> koma::Result<()> {
        let (mut k, mut game) = start()?;
        game.sparks = vec![game.position + vec2(100.0, 0.0)];
        k.input.press(Key::Right);
        k.run_frames(25, |k| game.frame(k))?;
        assert_eq!(game.score, 1);
        Ok(())
    }

    #[test]
    fn the_best_score_outlasts_the_night() -> koma::Result<()> {
        let (mut k, mut game) = start()?;
        (game.score, game.seconds_left) = (12, 0.05);
        k.run_frames(6, |k| game.frame(k))?;
        k.input.tap(Key::Space);
        k.run_frames(1, |k| game.frame(k))?;
        assert_eq!((game.score, game.best), (0, 12));
        Ok(())
    }
}
