//! Tests of the maths crate, through its public API.

mod color;
mod curves;
mod numbers;
mod random;
mod shapes;
mod space;

/// A fixed seed, so that a failure repeats.
fn seeded() -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}
