use koma_math::{Ease, Noise, vec2};
use proptest::prelude::*;

/// Robert Penner's equations, worked by hand.
#[test]
fn the_curves_have_their_published_values() {
    let cases = [
        (Ease::QuadOut, 0.25, 0.4375),
        (Ease::CubicInOut, 0.25, 0.0625),
        (Ease::QuartIn, 0.5, 0.0625),
        (Ease::QuintOut, 0.5, 0.96875),
        (Ease::SineInOut, 1.0 / 3.0, 0.25),
        (Ease::ExpoIn, 0.5, 0.03125),
        (Ease::CircOut, 0.4, 0.8),
        (Ease::BackIn, 0.5, -0.087_697_5),
        (Ease::ElasticOut, 0.15, 1.353_553),
        (Ease::BounceOut, 0.2, 0.3025),
        (Ease::BounceOut, 0.5, 0.765_625),
        (Ease::BounceOut, 2.25 / 2.75, 0.9375),
        (Ease::BounceOut, 2.625 / 2.75, 0.984_375),
    ];
    for (ease, t, expected) in cases {
        assert!((ease.at(t) - expected).abs() < 1e-5, "{ease:?} at {t} is {}", ease.at(t));
    }
}

#[test]
fn every_curve_runs_from_zero_to_one_without_a_jump() {
    for ease in Ease::ALL {
        assert_eq!([-1.0, f32::NAN, 0.0, 1.0, 9.0].map(|t| ease.at(t)), [0.0, 0.0, 0.0, 1.0, 1.0]);
        assert!(
            (0..10_000)
                .all(|step| (ease.at((step + 1) as f32 / 1e4) - ease.at(step as f32 / 1e4)).abs()
                    < 0.02),
            "{ease:?}"
        );
    }
}

#[test]
fn noise_depends_on_its_seed_and_uses_its_range() {
    let levels = |seed| {
        (0..2000).map(move |step| Noise::new(seed).at((step as f32 * 0.37, step as f32 * 0.11)))
    };
    assert!(levels(1).eq(levels(1)) && levels(1).ne(levels(2)));
    assert!(levels(1).any(|level| level < 0.1) && levels(1).any(|level| level > 0.9));
    assert!(
        (levels(1).sum::<f32>() / 2000.0 - 0.5).abs() < 0.02
            && Noise::new(1).at((f32::NAN, f32::INFINITY)) == 0.5
    );
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn noise_is_smooth_periodic_and_flat_on_whole_numbers(seed: u64, x in -9000..9000, y in -9000..9000) {
        let (noise, point) = (Noise::new(seed), vec2(x as f32, y as f32) / 32.0);
        let level = noise.at(point);
        prop_assert_eq!([noise.at(point + vec2(256.0, -512.0)), noise.at(point.floor())], [level, 0.5]);
        prop_assert!((noise.at(point - 0.001) - level).abs() < 0.004);
        prop_assert!((noise.clone().contrast(9.0).at(point) - (0.5 + (level - 0.5) * 9.0).clamp(0.0, 1.0)).abs() < 1e-5);
        let taps = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)].map(|(x, y)| noise.at(point + vec2(x, y) / 4.0));
        prop_assert!((noise.smooth(point) - taps.iter().sum::<f32>() / 4.0).abs() < 1e-6 && noise.layered(point, 1) == level);
    }
}
