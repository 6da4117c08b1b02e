//! A frame of `koma::ui`, from its input to its recorded draws.

use criterion::Criterion;
use koma::prelude::*;
use koma::ui::Ui;

fn frames(criterion: &mut Criterion, name: &str, build: impl Fn(&mut Ui)) {
    let mut made = None;
    criterion.bench_function(name, |bencher| {
        let (k, ui) = made.get_or_insert_with(|| {
            (
                Koma::new(Config::new("Interface").size(1920, 1080).headless(true)).unwrap(),
                Ui::new(),
            )
        });
        bencher.iter(|| {
            ui.start(k);
            build(ui);
            ui.draw(k);
            k.gfx.discard();
        });
        assert!(ui.find("Item 499").is_none_or(|last| last.bottom() < 1080.0), "all of them show");
    });
}

pub(crate) fn run(criterion: &mut Criterion) {
    let labels: Vec<_> = (0..500).map(|index| format!("Item {index}")).collect();
    frames(criterion, "interface/500 widgets", |ui| {
        ui.text_size(12.0).gap(2.0).grid(12, |ui| {
            for (index, label) in labels.iter().enumerate() {
                match index % 5 {
                    0 | 1 => _ = ui.padding(2.0).button(label),
                    2 => ui.label(label),
                    3 => _ = ui.padding(2.0).gap(2.0).toggle(label, &mut true),
                    _ => _ = ui.padding(2.0).gap(2.0).slider(label, &mut 0.5, 0.0..=1.0),
                }
            }
        });
    });
    for count in [100, 100_000] {
        frames(criterion, &format!("interface/a list of {count} rows"), |ui| {
            ui.list(count, |ui, row| _ = ui.button(format_args!("Row {row}")));
        });
    }
}
