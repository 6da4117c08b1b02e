//! Cases with exact answers, from the folder that `KOMA_CORPUS` names.

#[path = "../../../../tests/support/corpus.rs"]
mod files;

use serde_json::Value;

use crate::*;

fn shape(value: &Value) -> Shape {
    let number = |key: &str| value[key].as_f64().unwrap() as f32;
    match value["type"].as_str().unwrap() {
        "point" => vec2(number("x"), number("y")).into(),
        "circle" => Circle::new((number("x"), number("y")), number("r")).into(),
        "rect" => Rect::new(number("x"), number("y"), number("w"), number("h")).into(),
        _ => {
            let segments: Vec<[f32; 4]> =
                serde_json::from_value(value["segments"].clone()).unwrap();
            Shape::group(segments.into_iter().map(|[a, b, c, d]| Segment::new((a, b), (c, d))))
        }
    }
}

#[test]
#[ignore = "needs KOMA_CORPUS"]
fn every_case_holds_in_both_orders_and_in_a_world() {
    let file: Value =
        serde_json::from_slice(&std::fs::read(files::root().join("collision/cases.json")).unwrap())
            .unwrap();
    let cases = file["cases"].as_array().unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        for [a, b] in [["a", "b"], ["b", "a"]].map(|keys| keys.map(|key| shape(&case[key]))) {
            let (contact, mut world) = (a.contact(&b), World::new());
            world.add(b, ());
            assert_eq!(
                [contact.is_some(), world.query(a).first().is_some()],
                [case["hit"] == true; 2],
                "{case}"
            );
            if let Some(contact) = contact.filter(|_| !case.to_string().contains("segments")) {
                assert!(
                    (f64::from(contact.depth) + case["gap"].as_f64().unwrap()).abs() < 1e-3,
                    "{case}: {contact:?}"
                );
            }
        }
    }
}
