//! A frame of moving every body and finding every contact.

use criterion::Criterion;

use crate::crowd::Crowd;

pub(crate) fn run(criterion: &mut Criterion) {
    for count in [10_000, 100_000] {
        criterion.bench_function(&format!("collision/{count} bodies"), |bencher| {
            bencher.iter(Crowd::new(count).in_koma())
        });
    }
}
