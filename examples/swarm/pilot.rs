//! Flies by itself, behind the title and in the tests.

use koma::prelude::*;

use super::rules::{Intent, Round};

pub(crate) fn intent(round: &Round) -> Intent {
    let (mut nearest, mut retreat) = (None::<Vec2>, Vec2::ZERO);
    for (_, enemy) in round.enemies.iter() {
        let offset = enemy.position - round.position;
        retreat -= offset / offset.length_squared().powi(2).max(1.0);
        nearest = nearest
            .filter(|nearest| nearest.length_squared() < offset.length_squared())
            .or(Some(offset));
    }
    let nearest = nearest.unwrap_or_default();
    let fly = match nearest.length() {
        ..170.0 => retreat.normalize_or_zero() - round.position / 1000.0,
        ..400.0 => -round.position / 400.0,
        _ => nearest.normalize() * 0.5,
    };
    Intent {
        fly: fly.clamp_length_max(1.0),
        fire: nearest.normalize_or_zero(),
        bomb: (1.0..55.0).contains(&nearest.length()),
    }
}
