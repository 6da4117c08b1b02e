use crate::*;

#[test]
fn bus_and_master_volumes_multiply_and_reach_what_is_playing() {
    let mut sfx = sfx();
    let ui = sfx.bus("ui");
    ui.set_volume(0.5);
    sfx.play(&steady(0.4)).bus(&ui).volume(0.5).pan(-1.0);
    sfx.play(&steady(0.4)).volume(7.0).pan(1.0);
    assert_eq!(render(&mut sfx, 0.1)[0], [0.1, 0.4]);
    sfx.master().over(0.2).set_volume(0.5);
    assert_near(after(&mut sfx, 0.1)[1], 0.3, 1e-3);
    assert_eq!((after(&mut sfx, 0.2), sfx.bus("ui").volume()), ([0.05, 0.2], 0.5));

    (0..40).for_each(|index| drop(sfx.bus(&index.to_string())));
    assert!(sfx.warnings()[0].contains("\"28\" is past the limit of 32"));
}

#[test]
fn a_paused_bus_holds_its_own_voices_where_they_are() {
    let (mut sfx, sound) = (sfx(), Sound::from_samples(RATE, 1, clock(4)).unwrap());
    let ui = sfx.bus("ui");
    let (held, free) =
        (sfx.play(&sound).pan(-1.0).voice(), sfx.play(&sound).bus(&ui).pan(1.0).voice());
    render(&mut sfx, 0.5);
    sfx.effects().set_paused(true);
    assert!(after(&mut sfx, 1.0)[0] == 0.0 && held.is_playing());
    sfx.effects().set_paused(false);
    sfx.master().set_paused(true);
    assert_eq!(after(&mut sfx, 1.0), [0.0; 2]);
    sfx.master().set_paused(false);
    render(&mut sfx, 0.5);
    assert_near(held.time(), 1.0, 0.01);
    assert_near(free.time(), 2.0, 0.01);
}

#[test]
fn the_filter_is_a_butterworth_low_pass_and_off_changes_nothing() {
    for hertz in [100.0, 1000.0, 4000.0] {
        let mut sfx = sfx();
        sfx.effects().set_low_pass(Some(1000.0));
        sfx.play(&tone(hertz, RATE, 1.0));
        let warped = |hertz: f64| (TAU / 2.0 * hertz / 48_000.0).tan();
        let gain = (1.0 + (warped(hertz) / warped(1000.0)).powi(4)).sqrt().recip();
        assert_near(rms(&left(&mut sfx, 0.5)[4800..]) / 0.353_553, gain, gain * 0.005);

        sfx.effects().set_low_pass(None);
        render(&mut sfx, 0.1);
        assert!(left(&mut sfx, 0.1).into_iter().eq(sine(hertz, RATE, 1.0).skip(28_800).take(4800)));
        assert_eq!(sfx.effects().low_pass(), None);
    }
}
