//! A mixing desk. Drag the faders, click a pad or press 1 to 5, and press Space to crossfade.

use std::collections::VecDeque;

use koma::prelude::*;

const PADS: [&str; 5] = ["bounce", "brick", "miss", "win", "lose"];
const TRACKS: [&str; 2] = ["calm", "battle"];
const FADERS: [&str; 6] = ["Master", "Music", "Effects", "Filter", "Speed", "Bee"];
const PANEL: Color = Color::hex(0x1f2440);
const DARK: Color = Color::hex(0x0e1120);
const LABEL: Color = Color::hex(0xa9b1d6);
const SIDES: [Color; 2] = [Color::hex(0x5ee0b5), Color::hex(0xff7eb6)];

fn main() -> koma::Result<()> {
    let mut k =
        Koma::new(Config::new("Sound").size(960, 540).resolution(Resolution::fit(960, 540)))?;
    let pads = PADS.map(|name| k.assets.load::<Sound>(format!("sounds/{name}.wav")));
    let tracks = TRACKS.map(|name| {
        let music = k.assets.load::<Music>(format!("sounds/{name}.wav"));
        k.sfx.play(&music).looping(true).keep_pitch(true).paused()
    });
    let hum = k.assets.load::<Sound>("sounds/hum.wav");
    let bee = k.sfx.play(&hum).looping(true).volume(0.0).range(10.0, 110.0).voice();
    let (mut current, mut levels) = (0, [0.9, 0.8, 1.0, 1.0, 0.5, 0.3]);
    let (mut held, mut glows) = (None, [0.0_f32; 5]);
    let mut wave = VecDeque::from(vec![[0.0; 2]; 1760]);
    tracks[current].play();

    while k.start_frame() {
        let (mouse, click) = (k.input.mouse_position(), k.input.pressed(Mouse::Left));
        k.gfx.clear(Color::hex(0x15182b));

        for (index, name) in FADERS.into_iter().enumerate() {
            let slot = Rect::new(32.0 + index as f32 * 72.0, 280.0, 64.0, 170.0);
            held = if click && slot.contains(mouse) {
                Some(index)
            } else {
                held.filter(|_| k.input.down(Mouse::Left))
            };
            if held == Some(index) {
                levels[index] = ((slot.bottom() - mouse.y) / slot.height).clamp(0.0, 1.0);
            }
            draw_fader(&mut k.gfx, slot, name, levels[index]);
        }
        let [master, music, effects, filter, speed, buzz] = levels;
        k.sfx.master().set_volume(master);
        k.sfx.music().set_volume(music);
        k.sfx.effects().set_volume(effects);
        k.sfx.master().set_low_pass((filter < 1.0).then(|| 150.0 * 100_f32.powf(filter)));
        tracks.iter().for_each(|track| track.set_rate(4_f32.powf(speed - 0.5)));

        for (index, key) in [Key::Digit1, Key::Digit2, Key::Digit3, Key::Digit4, Key::Digit5]
            .into_iter()
            .enumerate()
        {
            let pad = Rect::new(492.0 + index as f32 * 89.0, 250.0, 80.0, 80.0);
            glows[index] = (glows[index] - 3.0 * k.time.delta()).max(0.0);
            if k.input.pressed(key) || (click && pad.contains(mouse)) {
                k.sfx
                    .play(&pads[index])
                    .pan(index as f32 * 0.4 - 0.8)
                    .rate(k.random.range(0.95..1.05));
                glows[index] = 1.0;
            }
            let color = Color::hsl(170.0 + index as f32 * 42.0, 0.45, 0.4 + 0.3 * glows[index]);
            k.gfx.rect(pad).radius(12.0).color(color);
            k.gfx
                .text_rect(format_args!("{}\n{}", index + 1, PADS[index]), pad)
                .size(15.0)
                .centered();
        }

        let deck = Rect::new(492.0, 346.0, 258.0, 166.0);
        if k.input.pressed(Key::Space) || (click && deck.contains(mouse)) {
            Crossfade::new(&tracks[current], &tracks[1 - current]).run(2.0);
            current = 1 - current;
        }
        draw_deck(&mut k.gfx, deck, &tracks);

        // The listener stays at the origin, and the bee is panned and faded as it flies past.
        let place = vec2(
            (k.time.elapsed() * 0.9 + 0.8).sin() * 62.0,
            (k.time.elapsed() * 1.8 + 1.6).sin() * 34.0,
        );
        bee.set_position(place);
        bee.set_volume(buzz);
        draw_bee(&mut k.gfx, Rect::new(762.0, 346.0, 166.0, 166.0), place);

        wave.extend(k.sfx.samples());
        wave.drain(..k.sfx.samples().len());
        draw_wave(&mut k.gfx, Rect::new(32.0, 28.0, 896.0, 206.0), &wave);
        k.end_frame()?;
    }
    Ok(())
}

fn draw_wave(gfx: &mut Gfx, area: Rect, wave: &VecDeque<[f32; 2]>) {
    gfx.rect(area).radius(12.0).color(DARK);
    for (side, color) in SIDES.into_iter().enumerate() {
        let middle = area.y + area.height * (0.3 + 0.4 * side as f32);
        let height = |frame: &[f32; 2]| middle - (frame[side] * 3.0).tanh() * 58.0;
        let points: Vec<_> = wave
            .iter()
            .step_by(4)
            .zip(0..)
            .map(|(frame, step)| vec2(area.x + 8.0 + step as f32 * 2.0, height(frame)))
            .collect();
        gfx.line((area.x, middle), (area.right(), middle)).color(PANEL);
        gfx.polyline(points.clone()).thickness(7.0).color(color.with_alpha(0.15));
        gfx.polyline(points.clone()).thickness(2.0).color(color);
    }
}

fn draw_fader(gfx: &mut Gfx, slot: Rect, name: &str, level: f32) {
    let (x, y) = (slot.center().x, slot.bottom() - level * slot.height);
    gfx.rect((slot.x, 250.0, slot.width, 262.0)).radius(12.0).color(PANEL);
    gfx.rect((x - 3.0, slot.y, 6.0, slot.height)).radius(3.0).color(DARK);
    gfx.rect((x - 3.0, y, 6.0, slot.bottom() - y)).radius(3.0).color(SIDES[0]);
    gfx.rect((x - 18.0, y - 8.0, 36.0, 16.0)).radius(5.0).color(Color::hex(0xe6e9ff));
    gfx.text(name, (x, 486.0)).size(14.0).color(LABEL).centered();
}

fn draw_deck(gfx: &mut Gfx, area: Rect, tracks: &[Voice; 2]) {
    gfx.rect(area).radius(12.0).color(PANEL);
    for (index, track) in tracks.iter().enumerate() {
        let center = area.center() + vec2(index as f32 * 120.0 - 60.0, -16.0);
        let turn =
            Vec2::from_angle(track.time() / track.duration().max(0.1) * std::f32::consts::TAU);
        gfx.circle(center, 50.0).color(DARK);
        gfx.circle(center, 30.0).color(SIDES[index].with_alpha(if track.is_playing() {
            0.9
        } else {
            0.25
        }));
        gfx.circle(center + turn * 40.0, 4.0).color(LABEL);
        gfx.text(TRACKS[index], center)
            .size(14.0)
            .color(if track.is_playing() { DARK } else { LABEL })
            .centered();
    }
    gfx.text("Space crossfades", (area.center().x, 486.0)).size(14.0).color(LABEL).centered();
}

fn draw_bee(gfx: &mut Gfx, area: Rect, place: Vec2) {
    let listener = area.center() - vec2(0.0, 16.0);
    gfx.rect(area).radius(12.0).color(PANEL);
    for radius in [56.0, 38.0, 20.0, 6.0] {
        gfx.circle(listener, radius).color(LABEL.with_alpha(4.0 / radius));
    }
    gfx.circle(listener + place, 7.0).color(Color::GOLD);
    gfx.text("A placed sound", (listener.x, 486.0)).size(14.0).color(LABEL).centered();
}
