use crate::*;

fn options() -> RainOptions {
    RainOptions::new([Texture::new(Image::new(10, 20, Color::RED).unwrap())])
}

fn assets() -> Assets {
    Assets::new(Source::default())
}

#[test]
fn counts_are_poisson_even_for_large_means() {
    for (rate, angle, mean) in [(7.0, 0.0, 2.8), (5000.0, std::f32::consts::FRAC_PI_2, 1500.0)] {
        let (mut rain, mut options, assets) = (Rain::new(VIEW, 1), options(), assets());
        (options.rate, options.angle, options.speed_y) = (rate, angle, 1e4..1e4);
        let wave = rain.start(options, &assets).unwrap();
        let counts = [(); 400].map(|()| {
            rain.update(0.5, &assets);
            rain.just_created(wave).len() as f32
        });
        let average = counts.iter().sum::<f32>() / 400.0;
        let variance = counts.iter().map(|count| (count - average).powi(2)).sum::<f32>() / 399.0;
        // Four standard errors.
        assert!(
            (average - mean).abs() < 4.0 * (mean / 400.0_f32).sqrt()
                && (variance / mean - 1.0).abs() < 0.31,
            "{average} {variance}"
        );
    }
}

#[test]
fn images_follow_their_weights_and_load_only_when_chosen() {
    let (mut rain, assets) = (Rain::new(VIEW, 2), assets());
    let mut options = RainOptions::new([("a.png", 3.0), ("never.png", 0.0), ("b.png", 1.0)]);
    (options.rate, options.burn_in, options.lanes, rain.max_drops) = (1e9, 0.1, Some(3), 4000);
    let wave = rain.start(options, &assets).unwrap();
    let drops = rain.drops(wave);
    assert!(
        drops.len() == 4000
            && drops.iter().filter(|drop| drop.image() == 0).count().abs_diff(3000) < 110
    );
    assert!(
        assets.get::<Texture>("never.png").is_none() && assets.get::<Texture>("b.png").is_some()
    );
    assert!(drops.iter().all(|drop| [0.0, 200.0, 400.0, 600.0].contains(&drop.position.x)));
}

#[test]
fn a_turned_drop_starts_upstream_with_its_tail_moves_and_goes() {
    let (mut rain, mut options, assets) = (Rain::new(VIEW, 3), options(), assets());
    (options.angle, options.scale, options.speed_x, options.acceleration_y) =
        (std::f32::consts::FRAC_PI_2, 1.0..1.0, 0.0..0.0, 40.0..40.0);
    (options.tail_length, options.tail_decay) = (3, 0.5);
    let wave = rain.drop_one(options, &assets).unwrap();
    let seen = |rain: &Rain| {
        rain.drops(wave)
            .iter()
            .map(|drop| (drop.position.x.round(), drop.scale))
            .collect::<Vec<_>>()
    };
    assert_eq!(seen(&rain), [(840.0, 1.0), (860.0, 0.5), (870.0, 0.25), (820.0, 1.0)]);
    [0.5, 0.6, 0.5].into_iter().for_each(|delta| rain.update(delta, &assets));
    let head = rain.drops(wave)[3].position;
    assert!(
        seen(&rain)[3].0 == 710.0
            && rain.pick(head + vec2(4.0, 9.0)).is_some()
            && rain.pick(head - vec2(6.0, 0.0)).is_none()
    );
    let mut gfx = Gfx::new(800, 600).unwrap();
    rain.draw(&mut gfx);
    assert_eq!(gfx.screenshot().unwrap().pixel(head.x as u32, head.y as u32), Some(Color::RED));
    (0..20).for_each(|_| rain.update(0.5, &assets));
    assert_eq!(rain.waves().count(), 0);
}

#[test]
fn bad_options_are_named_and_a_full_sky_allocates_nothing() {
    let (mut rain, mut faulty, assets) =
        (Rain::new(VIEW, 4), [options(), options(), RainOptions::new([("a", 0.0)])], assets());
    (faulty[0].rate, faulty[1].spin) = (-1.0, 2.0..1.0);
    assert_eq!(
        faulty.map(|options| rain.start(options, &assets).unwrap_err().option),
        ["rate", "spin", "images"]
    );
    let mut steady = options();
    (steady.rate, steady.burn_in, rain.max_drops) = (100.0, 20.0, 500);
    rain.start(steady, &assets).unwrap();
    assert_eq!(allocations(|| (0..600).for_each(|_| rain.update(0.05, &assets))), 0);
}

#[test]
fn a_large_image_from_a_file_starts_out_of_view_at_the_head_or_in_the_tail() {
    let folder = tempfile::tempdir().unwrap();
    for (name, side) in [("large.png", 600), ("small.png", 4)] {
        Image::new(side, side, Color::RED).unwrap().save_png(folder.path().join(name)).unwrap();
    }
    for [head, tail] in [["large.png", "small.png"], ["small.png", "large.png"]] {
        let (mut rain, mut options) = (Rain::new(VIEW, 1), RainOptions::new([(head, 1.0)]));
        (options.scale, options.tail_length, options.tail_images) =
            (1.0..1.0, 1, vec![(tail, 1.0).into()]);
        let wave = rain.drop_one(options, &Assets::new(Source::folder(folder.path()))).unwrap();
        assert_eq!(rain.drops(wave)[1].position.y, -600.0);
    }
}
