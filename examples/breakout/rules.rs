//! The rules, as plain data that knows nothing of drawing or sound.

use koma::prelude::*;

pub(crate) const FIELD: Rect = Rect::new(16.0, 60.0, 768.0, 540.0);
pub(crate) const BALL_RADIUS: f32 = 8.0;
pub(crate) const ROWS: u32 = 6;
const COLUMNS: u32 = 11;
const PADDLE_SIZE: Vec2 = vec2(112.0, 16.0);
const PADDLE_Y: f32 = 556.0;
const START_SPEED: f32 = 380.0;
const TOP_SPEED: f32 = 620.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Phase {
    Serving,
    Playing,
    Won,
    Lost,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Brick {
    pub(crate) rect: Rect,
    pub(crate) row: u32,
}

/// Something that the player should see or hear.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Event {
    Bounced,
    Broke { brick: Brick, points: u32 },
    Missed,
    Won,
    Lost,
}

#[derive(Debug)]
pub(crate) struct Round {
    pub(crate) phase: Phase,
    pub(crate) paddle_x: f32,
    pub(crate) ball: Vec2,
    pub(crate) bricks: Vec<Brick>,
    pub(crate) score: u32,
    pub(crate) lives: u32,
    /// Bricks broken since the ball last touched the paddle.
    pub(crate) streak: u32,
    velocity: Vec2,
}

impl Round {
    pub(crate) fn new() -> Self {
        let brick = |index: u32| {
            let (column, row) = (index % COLUMNS, index / COLUMNS);
            let center = vec2(70.0 + 66.0 * column as f32, 132.0 + 30.0 * row as f32);
            Brick { rect: Rect::from_center(center, (60.0, 24.0)), row }
        };
        Self {
            phase: Phase::Serving,
            paddle_x: FIELD.center().x,
            ball: on_paddle(FIELD.center().x),
            bricks: (0..ROWS * COLUMNS).map(brick).collect(),
            score: 0,
            lives: 3,
            streak: 0,
            velocity: Vec2::ZERO,
        }
    }

    pub(crate) fn paddle(x: f32) -> Rect {
        Rect::from_center((x, PADDLE_Y), PADDLE_SIZE)
    }

    pub(crate) fn move_paddle(&mut self, x: f32) {
        self.paddle_x = x.clamp(FIELD.x + PADDLE_SIZE.x / 2.0, FIELD.right() - PADDLE_SIZE.x / 2.0);
    }

    pub(crate) fn launch(&mut self, slant: f32) {
        if self.phase == Phase::Serving {
            (self.phase, self.velocity) = (Phase::Playing, upward(slant) * START_SPEED);
        }
    }

    pub(crate) fn step(&mut self, delta: f32) -> Option<Event> {
        match self.phase {
            Phase::Serving => self.ball = on_paddle(self.paddle_x),
            Phase::Playing if self.bricks.is_empty() => {
                self.phase = Phase::Won;
                return Some(Event::Won);
            }
            Phase::Playing => {
                self.ball += self.velocity * delta;
                return self.hit_walls().or_else(|| self.hit_paddle()).or_else(|| self.hit_brick());
            }
            Phase::Won | Phase::Lost => {}
        }
        None
    }

    fn hit_walls(&mut self) -> Option<Event> {
        if self.ball.y > FIELD.bottom() + BALL_RADIUS {
            (self.lives, self.streak) = (self.lives - 1, 0);
            self.phase = if self.lives == 0 { Phase::Lost } else { Phase::Serving };
            return Some(if self.lives == 0 { Event::Lost } else { Event::Missed });
        }
        let room = Rect { height: f32::INFINITY, ..FIELD.grow(-BALL_RADIUS) };
        let inside = room.closest_point(self.ball);
        let push = inside - self.ball;
        self.ball = inside;
        self.bounce(push);
        (push != Vec2::ZERO).then_some(Event::Bounced)
    }

    fn hit_paddle(&mut self) -> Option<Event> {
        let hit = self.velocity.y > 0.0 && self.touches(Self::paddle(self.paddle_x));
        hit.then(|| {
            // The player aims by where on the paddle the ball lands.
            let slant = ((self.ball.x - self.paddle_x) / (PADDLE_SIZE.x / 2.0)).clamp(-1.0, 1.0);
            (self.velocity, self.streak) = (upward(slant) * self.velocity.length(), 0);
            Event::Bounced
        })
    }

    fn hit_brick(&mut self) -> Option<Event> {
        let index = self.bricks.iter().position(|brick| self.touches(brick.rect))?;
        let brick = self.bricks.remove(index);
        let offset = self.ball - brick.rect.center();
        let gap = offset.abs() - brick.rect.size() / 2.0;
        self.bounce(offset * if gap.x > gap.y { Vec2::X } else { Vec2::Y });
        self.velocity = (self.velocity * 1.01).clamp_length_max(TOP_SPEED);
        self.streak += 1;
        let points = 10 * (ROWS - brick.row) * self.streak;
        self.score += points;
        Some(Event::Broke { brick, points })
    }

    fn touches(&self, rect: Rect) -> bool {
        Circle::new(self.ball, BALL_RADIUS).overlaps_rect(rect)
    }

    /// Turns the ball around on each axis where it is moving against `away`.
    fn bounce(&mut self, away: Vec2) {
        let against = (self.velocity * away).cmplt(Vec2::ZERO);
        self.velocity = Vec2::select(against, -self.velocity, self.velocity);
    }
}

fn on_paddle(x: f32) -> Vec2 {
    vec2(x, PADDLE_Y - PADDLE_SIZE.y / 2.0 - BALL_RADIUS - 1.0)
}

/// Straight up at a slant of 0, and 60° to the side at 1.
fn upward(slant: f32) -> Vec2 {
    vec2(slant * 1.7, -1.0).normalize()
}
