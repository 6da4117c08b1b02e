//! Every easing curve, and a sequence that moves several values at once. Click to send the coin.

use koma::prelude::*;

const LABEL: Color = Color::hex(0xa9b1d6);

fn main() -> koma::Result<()> {
    let config = Config::new("Tweens").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let [hero, coin] = ["hero.png", "coin.png"].map(|path| k.assets.load::<Texture>(path));
    let coin = coin.region((0.0, 0.0, 48.0, 48.0));
    let sweep = Tween::new(0.0, 1.0).over(1.6).wait(0.4).forever();

    // A transform and a tint together: crouch, leap, land and rest, then all of it backward.
    let pose = |x: f32, y: f32, turn: f32, scale: (f32, f32), tint| {
        (Transform::at((x, y)).rotation(turn).scale(scale), tint)
    };
    let mut leap = Tween::new(
        pose(240.0, 488.0, 0.0, (0.6, 0.6), Color::WHITE),
        pose(240.0, 500.0, 0.0, (0.8, 0.35), Color::PINK),
    )
    .over(0.4)
    .then(pose(480.0, 430.0, 0.5, (0.5, 0.7), Color::WHITE))
    .over(0.5)
    .ease(Ease::QuadOut)
    .then(pose(720.0, 488.0, 0.0, (0.6, 0.6), Color::WHITE))
    .over(0.9)
    .ease(Ease::BounceOut)
    .wait(0.3)
    .ping_pong()
    .forever();
    let mut flash = Tween::new(1.0, 0.0).over(0.5);
    let (mut coin_at, mut trip) = (vec2(860.0, 480.0), Tween::to(vec2(860.0, 480.0)));

    while k.start_frame() {
        let delta = k.time.delta();
        let (transform, tint) = leap.update(delta);
        if leap.runs_just_finished() > 0 {
            flash.reset();
        }
        if k.input.pressed(Mouse::Left) {
            trip = Tween::to(k.input.mouse_position()).ease(Ease::ElasticOut);
        }
        trip.apply(&mut coin_at, delta);

        k.gfx.clear(Color::hex(0x15182b));
        for (index, &ease) in Ease::ALL[1..].iter().enumerate() {
            let (column, row) = ((index / 3) as f32, (index % 3) as f32);
            let card = Rect::new(13.0 + column * 94.0, 14.0 + row * 126.0, 88.0, 120.0);
            let color = Color::hsl(150.0 + column * 26.0, 0.75, 0.68);
            draw_curve(&mut k.gfx, card, ease, sweep.value_at(k.time.elapsed()), color);
        }
        k.gfx
            .rect((140.0, 520.0, 680.0, 6.0))
            .radius(3.0)
            .color(Color::hex(0x39416e).lerp(Color::GOLD, flash.update(delta)));
        k.gfx.with(transform, |gfx| {
            gfx.sprite(&hero, Vec2::ZERO).color(tint);
        });
        k.gfx.sprite(&coin, coin_at).size((36.0, 36.0));
        k.end_frame()?;
    }
    Ok(())
}

fn draw_curve(gfx: &mut Gfx, card: Rect, ease: Ease, now: f32, color: Color) {
    let point = |t: f32| card.min() + vec2(12.0 + 64.0 * t, 76.0 - 50.0 * ease.at(t));
    gfx.rect(card).radius(10.0).color(Color::hex(0x1f2440));
    gfx.polyline((0..=64).map(|step| point(step as f32 / 64.0)))
        .thickness(2.0)
        .join(Join::Round)
        .color(color);
    gfx.circle(point(now), 4.5);
    gfx.text(format_args!("{ease:?}"), (card.center().x, card.bottom() - 13.0))
        .size(11.5)
        .color(LABEL)
        .centered();
}
