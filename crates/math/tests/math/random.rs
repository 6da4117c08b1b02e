use koma_math::Random;
use proptest::prelude::*;

#[test]
fn matches_the_published_pcg32_sequence() {
    let mut random = Random::new(42);
    let expected = [0xa15c02b7, 0x7b47f409, 0xba1d3330, 0x83d2f293, 0xbfa4784b, 0xcbed606e];
    assert_eq!(expected.map(|_| random.next_u32()), expected);
}

#[test]
fn a_die_is_fair() {
    let mut random = Random::new(1);
    let mut counts = [0.0_f64; 6];
    for _ in 0..60_000 {
        counts[random.range(0..=5)] += 1.0;
    }
    let chi_squared: f64 = counts.iter().map(|count| (count - 1e4).powi(2) / 1e4).sum();
    assert!(chi_squared < 20.5, "past the 99.9% point for five degrees of freedom");
}

#[test]
fn empty_ranges_give_their_start() {
    let mut random = Random::new(1);
    assert_eq!(random.range(0..0), 0);
    assert_eq!(random.range(5.0..1.0), 5.0);
    assert_eq!(random.pick::<u8>(&[]), None);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn values_stay_in_range(seed: u64, a: i64, b: i64, x in -1e38_f32..1e38, y in -1e38_f32..1e38) {
        let mut random = Random::new(seed);
        let (integers, floats) = (a.min(b)..=a.max(b), x.min(y)..x.max(y));
        prop_assert!(integers.contains(&random.range(integers.clone())));
        prop_assert!(floats.contains(&random.range(floats.clone())));
        prop_assert!((random.direction().length() - 1.0).abs() < 1e-6);
    }
}
