//! Benchmarks of Koma's own CPU work. Run one group with `cargo bench -- NAME`.

mod collision;
mod crowd;
mod drawing;
mod growth;
mod interface;
mod lights;
mod loading;
mod memory;
mod mixing;
mod particles;
#[path = "../examples/stress"]
#[allow(dead_code, reason = "the example's clock is not needed")]
mod stress {
    pub(crate) mod draw;
    pub(crate) mod scene;
}
mod text;
mod tiles;

use criterion::Criterion;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(std::time::Duration::from_millis(500))
        .measurement_time(std::time::Duration::from_secs(2))
        .configure_from_args();
    drawing::run(&mut criterion);
    text::run(&mut criterion);
    interface::run(&mut criterion);
    lights::run(&mut criterion);
    loading::run(&mut criterion);
    growth::run();
    memory::run();
    mixing::run(&mut criterion);
    particles::run(&mut criterion);
    tiles::run(&mut criterion);
    collision::run(&mut criterion);
    criterion.final_summary();
}

/// Whether a benchmark that is timed by hand should run, by the same filter as the others.
fn is_selected(name: &str) -> bool {
    let (flags, filters): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    flags.contains(&"--bench".to_owned())
        && filters.first().is_none_or(|filter| name.contains(filter.as_str()))
}
