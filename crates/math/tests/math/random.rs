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

#[test]
fn a_bag_gives_every_item_each_round_and_none_twice_running() {
    let (mut bag, mut random) = (koma_math::Bag::new(0..4), Random::new(3));
    let drawn: Vec<i32> = (0..400).map(|_| *bag.draw(&mut random).unwrap()).collect();
    assert!(
        drawn.chunks(4).all(|round| (0..4).all(|item| round.contains(&item)))
            && drawn.windows(2).all(|two| two[0] != two[1])
    );
    assert_eq!(drawn.chunks(4).collect::<std::collections::HashSet<_>>().len(), 24);
    assert_eq!(koma_math::Bag::new(0..0).draw(&mut random), None);
}

#[test]
fn weights_and_shuffles_are_fair() {
    let (mut random, weights) = (Random::new(5), [1.0, f32::NAN, 3.0, -2.0, 0.0]);
    let picks: Vec<f32> =
        (0..8000).map(|_| *random.pick_weighted(&weights, |weight| *weight).unwrap()).collect();
    let count = |weight| picks.iter().filter(|&&pick| pick == weight).count();
    // Four standard deviations.
    assert!(count(1.0).abs_diff(2000) < 155 && count(1.0) + count(3.0) == 8000);
    assert_eq!(random.pick_weighted(&weights[3..], |weight| *weight), None);
    let mut orders = std::collections::HashMap::<_, usize>::new();
    for mut items in [[1, 2, 3]; 6000] {
        random.shuffle(&mut items);
        *orders.entry(items).or_default() += 1;
    }
    assert!(orders.len() == 6 && orders.values().all(|count| count.abs_diff(1000) < 116));
}
