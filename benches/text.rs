use criterion::Criterion;
use koma::prelude::*;

use crate::drawing::{place, scene};

pub(crate) fn run(criterion: &mut Criterion) {
    scene(criterion, "text/1,000 changing labels, fully shaped", 1_000, |gfx, index, frame| {
        gfx.text(format_args!("النتيجة {}", 7 * index + frame), place(index, frame)).size(16.0);
    });

    let samples = [
        ("words", "The first fjord’s café was déjà vu. "),
        ("one word", "m"),
        ("mixed directions", "abc (אבג) 12 "),
        ("accents", "\u{301}"),
    ];
    let mut gfx = Gfx::new(1, 1).unwrap();
    for (name, sample) in samples {
        for kilobytes in [100, 1_000] {
            let text = sample.repeat(kilobytes * 1000 / sample.len());
            criterion.bench_function(
                &format!("text/wrapping {kilobytes} kB of {name}"),
                |bencher| {
                    bencher.iter(|| {
                        let size = gfx.text(&text, Vec2::ZERO).wrap(600.0).measure();
                        // Two frames with no use of it make Koma forget the layout.
                        (0..2).for_each(|_| gfx.end_frame().unwrap());
                        size
                    });
                },
            );
        }
    }
}
