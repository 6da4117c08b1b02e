//! Benchmarks of Koma's own CPU work. Run one group with `cargo bench -- NAME`.

mod drawing;
mod text;

use criterion::Criterion;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(std::time::Duration::from_millis(500))
        .measurement_time(std::time::Duration::from_secs(2))
        .configure_from_args();
    drawing::run(&mut criterion);
    text::run(&mut criterion);
    criterion.final_summary();
}
