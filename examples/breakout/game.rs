//! Joins the rules to the player's input, the sounds and the scene.

use koma::prelude::*;

use super::rules::{Event, Phase, Round};
use super::scene::Scene;

const PADDLE_SPEED: f32 = 640.0;
const ACTION: (Key, Key, Mouse, Pad) = (Key::Space, Key::Enter, Mouse::Left, Pad::A);
const STEER: [Control; 4] = [Control::ARROWS, Control::WASD, Control::DPAD, Control::LEFT_STICK];

pub(crate) fn config() -> Config {
    Config::new("Breakout")
        .resolution(Resolution::fit(800, 600))
        .filter(Filter::Linear)
        .pause_when_unfocused(true)
}

struct Sounds {
    bounce: Sound,
    brick: Sound,
    miss: Sound,
    win: Sound,
    lose: Sound,
}

pub(crate) struct Game {
    pub(crate) round: Round,
    /// On the title screen the game plays itself, silently.
    on_title: bool,
    paused: bool,
    best: u32,
    /// The paddle and the ball one tick ago, to draw between ticks.
    previous: (f32, Vec2),
    scene: Scene,
    sounds: Sounds,
}

impl Game {
    pub(crate) fn new(k: &mut Koma) -> koma::Result<Self> {
        k.window.set_icon(&*k.assets.load::<Handle<Image>>("hero.png").wait()?);
        // Short ticks keep a fast ball from skipping past the corner of a brick.
        k.time.set_tick_rate(240.0);
        let sound = |name: &str| k.assets.load(format!("sounds/{name}.wav"));
        let sounds = Sounds {
            bounce: sound("bounce"),
            brick: sound("brick"),
            miss: sound("miss"),
            win: sound("win"),
            lose: sound("lose"),
        };
        let round = Round::new();
        let previous = (round.paddle_x, round.ball);
        Ok(Self {
            round,
            on_title: true,
            paused: false,
            best: 0,
            previous,
            scene: Scene::new(k),
            sounds,
        })
    }

    pub(crate) fn frame(&mut self, k: &mut Koma) {
        self.menu_keys(k);
        while k.tick() {
            self.previous = (self.round.paddle_x, self.round.ball);
            if self.on_title {
                self.play_itself(k);
            } else {
                self.steer(k);
            }
            if let Some(event) = self.round.step(k.time.delta()) {
                self.scene.show(event, &mut k.random);
                self.play_sound(event, &mut k.sfx);
            }
        }
        if !self.on_title {
            self.best = self.best.max(self.round.score);
        }

        let blend = k.time.tick_blend();
        let paddle_x = self.previous.0 + (self.round.paddle_x - self.previous.0) * blend;
        let ball = self.previous.1.lerp(self.round.ball, blend);
        self.scene.update(k.time.delta(), ball);
        self.scene.draw(k, &self.round, paddle_x, ball);
        self.scene.draw_scores(&mut k.gfx, &self.round, self.best);
        if let Some((heading, hint)) = self.message(k) {
            self.scene.draw_message(k, heading, hint);
        }
    }

    fn menu_keys(&mut self, k: &mut Koma) {
        if k.input.pressed(Key::Escape) {
            k.quit();
        }
        if k.input.pressed(Key::F) {
            k.window.set_fullscreen(!k.window.is_fullscreen());
        }
        if k.input.pressed((Key::P, Pad::Start)) {
            self.paused = !self.paused;
            k.set_paused(self.paused);
        }
        if k.input.pressed(ACTION) && !k.time.is_paused() {
            if self.on_title || self.is_over() {
                (self.round, self.on_title) = (Round::new(), false);
            } else {
                self.round.launch(k.random.range(-0.3..0.3));
            }
        }
    }

    fn is_over(&self) -> bool {
        matches!(self.round.phase, Phase::Won | Phase::Lost)
    }

    fn steer(&mut self, k: &Koma) {
        let moved = self.round.paddle_x + k.input.axis(STEER) * PADDLE_SPEED * k.time.delta();
        self.round.move_paddle(if k.input.mouse_moved() {
            k.input.mouse_position().x
        } else {
            moved
        });
    }

    fn play_itself(&mut self, k: &Koma) {
        if self.is_over() {
            self.round = Round::new();
        }
        self.round.launch(0.35);
        let aim = self.round.ball.x + (k.time.elapsed() * 1.3).sin() * 36.0;
        let reach = PADDLE_SPEED * k.time.delta();
        self.round
            .move_paddle(self.round.paddle_x + (aim - self.round.paddle_x).clamp(-reach, reach));
    }

    fn play_sound(&self, event: Event, sfx: &mut Sfx) {
        let (sound, semitones) = match event {
            _ if self.on_title => return,
            Event::Bounced => (&self.sounds.bounce, 0),
            Event::Broke { .. } => (&self.sounds.brick, self.round.streak.min(12) - 1),
            Event::Missed => (&self.sounds.miss, 0),
            Event::Won => (&self.sounds.win, 0),
            Event::Lost => (&self.sounds.lose, 0),
        };
        sfx.play(sound)
            .rate((semitones as f32 / 12.0).exp2())
            .pan((self.round.ball.x - 400.0) / 800.0);
    }

    fn message(&self, k: &Koma) -> Option<(&'static str, &'static str)> {
        match self.round.phase {
            _ if self.on_title => Some(("BREAKOUT", "Press Space to play")),
            _ if self.paused => Some(("PAUSED", "Press P to go on")),
            _ if k.time.is_paused() => Some(("PAUSED", "")),
            Phase::Serving => Some(("", "Arrow keys or mouse to move, Space to launch")),
            Phase::Playing => None,
            Phase::Won => Some(("YOU WIN", "Press Space to play again")),
            Phase::Lost => Some(("GAME OVER", "Press Space to try again")),
        }
    }
}
