//! Whatever `set` accepts, `get` returns.

use std::collections::BTreeMap;
use std::ffi::CString;
use std::fmt::Debug;

use koma::prelude::*;
use koma::{SaveError, Saves};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// Defines types that can be saved and compared.
macro_rules! saved {
    ($($item:item)*) => { $(#[derive(Clone, Debug, Serialize, Deserialize)] $item)* };
}

saved! {
    struct Id(u32);
    struct Marker;
    struct Blank {}
    struct Pair(i8, Box<Node>);
    struct Base { id: Id, inner: Box<Node> }

    struct Flat {
        own: char,
        #[serde(flatten)]
        base: Base,
        #[serde(flatten)]
        rest: BTreeMap<String, Node>,
    }

    #[serde(rename_all = "kebab-case")]
    struct Sparse {
        #[serde(skip_serializing_if = "Option::is_none")]
        left_out: Option<u8>,
        #[serde(default, rename = "a b\"", skip_serializing_if = "Vec::is_empty")]
        items: Vec<Node>,
    }

    #[serde(tag = "kind")]
    enum Tagged { Unit, Fields { id: Id, inner: Box<Node> }, Wrapping(Base) }

    #[serde(tag = "t", content = "c")]
    enum Adjacent { Unit, One(Box<Node>), Two(Id, Box<Node>), Fields { id: Id } }

    #[serde(untagged)]
    enum Untagged { Whole(i64), Real(f64), Fields { id: Id, inner: Box<Node> }, List(Vec<Node>) }

    enum Node {
        None,
        Some(Option<Option<()>>),
        #[serde(rename = "true")]
        Truth(bool),
        Whole(u8, i16, u32, i64, u64),
        Real(f32, f64),
        Letter(char),
        Text(String),
        Bytes(CString),
        Empties((), Marker, Blank, [u8; 0]),
        EmptyTuple(),
        EmptyFields {},
        Singles(Id, (u8,), [Id; 1]),
        Maybe(Option<Box<Node>>),
        List(Vec<Node>),
        Map(BTreeMap<(i32, Option<char>), Node>),
        Pair(Pair),
        Flat(Flat),
        Sparse(Sparse),
        Tagged(Tagged),
        Adjacent(Adjacent),
        Untagged(Untagged),
    }
}

fn letter(random: &mut Random) -> char {
    let awkward = ['\r', '\n', '\0', '\'', '"', '\\', '\u{feff}', '\u{2028}', '\u{301}', ')', 'é'];
    let any = char::from_u32(random.range(0..0x11_0000)).unwrap_or('a');
    let awkward = *random.pick(&awkward).unwrap();
    random.either(awkward, any)
}

fn real(random: &mut Random) -> f64 {
    let special =
        [0.0, -0.0, 1.0, 0.1, f64::NAN, f64::NEG_INFINITY, f64::MAX, 5e-324, 7.038531e-26];
    let (special, any) = (*random.pick(&special).unwrap(), f64::from_bits(random.next_u64()));
    random.either(special, any)
}

fn node(random: &mut Random, depth: u32) -> Node {
    let r = random;
    let inner = |r: &mut Random| Box::new(node(r, depth - 1));
    let list = |r: &mut Random| (0..r.range(0..3)).map(|_| *inner(r)).collect::<Vec<_>>();
    let base = |r: &mut Random| Base { id: Id(r.next_u32()), inner: inner(r) };
    let bits = r.next_u64() >> r.range(0..64_u32);
    let id = Id(bits as u32);
    match if depth == 0 { r.range(0..12) } else { r.range(6..30) } {
        0 => Node::None,
        1 => Node::Some(*r.pick(&[None, Some(None), Some(Some(()))]).unwrap()),
        2 => Node::Truth(r.chance(0.5)),
        3 => Node::Whole(bits as u8, bits as i16, bits as u32, !bits as i64, bits),
        4 => Node::Real(real(r) as f32, real(r)),
        5 => Node::Real(f32::from_bits(r.next_u32()), 0.0),
        6 => Node::Letter(letter(r)),
        7 => Node::Text((0..r.range(0..5)).map(|_| letter(r)).collect()),
        8 => Node::Bytes(
            CString::new((0..3).map(|_| r.range(1..=255_u8)).collect::<Vec<_>>()).unwrap(),
        ),
        9 => Node::Empties((), Marker, Blank {}, []),
        10 => r.either(Node::EmptyTuple(), Node::EmptyFields {}),
        11 => Node::Singles(id.clone(), (7,), [id]),
        12 => Node::Maybe(r.chance(0.8).then(|| inner(r))),
        13 => Node::List(list(r)),
        14 => Node::Map(
            list(r).into_iter().map(|item| ((r.range(-9..9), Some(letter(r))), item)).collect(),
        ),
        15 => Node::Pair(Pair(-1, inner(r))),
        16 | 17 => {
            let rest = list(r).into_iter().map(|item| (letter(r).to_string(), item)).collect();
            Node::Flat(Flat { own: letter(r), base: base(r), rest })
        }
        18 => Node::Sparse(Sparse { left_out: r.either(None, Some(1)), items: list(r) }),
        19 => Node::Tagged(Tagged::Unit),
        20 => Node::Tagged(Tagged::Fields { id, inner: inner(r) }),
        21 => Node::Tagged(Tagged::Wrapping(base(r))),
        22 => Node::Adjacent(r.either(Adjacent::Unit, Adjacent::Fields { id })),
        23 => Node::Adjacent(Adjacent::One(inner(r))),
        24 => Node::Adjacent(Adjacent::Two(id, inner(r))),
        25 => Node::Untagged(Untagged::Whole(!bits as i64)),
        26 => Node::Untagged(Untagged::Real(real(r))),
        27 => Node::Untagged(Untagged::Fields { id, inner: inner(r) }),
        _ => Node::Untagged(Untagged::List(list(r))),
    }
}

/// `Debug` tells apart all that matters, and unlike `==` takes NaN for itself.
#[track_caller]
fn assert_returns<T: DeserializeOwned + Debug>(saves: &Saves, expected: &T) {
    let found = saves.get::<T>("Slot 1").unwrap_or_else(|error| panic!("{expected:?}: {error}"));
    assert_eq!(format!("{:?}", found.unwrap()), format!("{expected:?}"));
}

#[test]
fn random_values_of_every_form_come_back() {
    let (mut random, plain) = (Random::new(1), Saves::in_memory());
    for round in 0..5000 {
        let (value, saves) =
            (node(&mut random, round % 7), random.either(plain.clone(), plain.obscured()));
        saves.set("Slot 1", &value).unwrap();
        assert_returns(&saves, &value);
    }
    let wide =
        (u128::MAX, i128::MIN, 5_u128, vec2(0.1, -0.0), serde_json::json!({"a": [null, 1.5]}));
    plain.set("Slot 1", &wide).unwrap();
    assert_returns(&plain, &wide);
}

#[test]
fn at_any_depth_a_value_comes_back_or_is_refused_and_leaves_the_old_one() {
    let wrappers: [fn(Node) -> Node; 4] = [
        |node| Node::Maybe(Some(node.into())),
        |node| Node::List(vec![node]),
        |node| Node::Map([((0, None), node)].into()),
        |node| Node::Tagged(Tagged::Fields { id: Id(1), inner: node.into() }),
    ];
    for wrap in wrappers {
        let (saves, mut value, mut kept, mut deepest) =
            (Saves::in_memory(), Node::None, Node::None, 0);
        for depth in 1..100 {
            value = wrap(value);
            match saves.set("Slot 1", &value) {
                Ok(()) => (kept, deepest) = (value.clone(), depth),
                Err(error) => assert!(error.to_string().contains("nested more than 128")),
            }
            assert_returns(&saves, &kept);
        }
        assert!((62..=64).contains(&deepest), "each takes two levels");
    }
}

#[test]
fn what_serde_could_not_read_back_is_refused() {
    saved! {
        #[serde(tag = "kind")]
        enum Wide { Number { value: u128 }, Map(BTreeMap<String, u8>) }
    }
    let saves = Saves::in_memory();
    saves.set("Slot 1", &7).unwrap();
    let base = Base { id: Id(1), inner: Node::None.into() };
    let refusals = [
        (saves.set("Slot 1", &Wide::Number { value: 1 }), "128-bit"),
        (saves.set("Slot 1", &Wide::Map([("kind".into(), 1)].into())), "both called \"kind\""),
        (
            saves.set("Slot 1", &Flat { own: 'a', base, rest: [("id".into(), Node::None)].into() }),
            "\"id\"",
        ),
    ];
    for (refusal, expected) in refusals {
        assert!(
            matches!(refusal, Err(SaveError::Unsavable { cause, .. }) if cause.contains(expected))
        );
    }
    assert_returns(&saves, &7);
}

#[test]
fn a_file_nested_without_end_is_damaged_and_no_crash() {
    let folder = tempfile::tempdir().unwrap();
    for (version, open) in [(1, "["), (2, "["), (2, "{1:"), (2, "Some("), (1, "(")] {
        let text = format!("(koma_save: {version}, key: \"Slot 1\", value: {}", open.repeat(5000));
        std::fs::write(folder.path().join(crate::saves::VERSION_1_NAME), text).unwrap();
        assert!(matches!(
            Saves::in_folder(folder.path()).get::<u8>("Slot 1"),
            Err(SaveError::Damaged { .. })
        ));
    }
}

#[test]
fn values_that_version_one_wrote_and_could_not_read_open() {
    #[derive(Serialize)]
    struct Version1<'a> {
        koma_save: u32,
        key: &'a str,
        value: &'a Node,
    }
    let (folder, mut random, mut rescued) = (tempfile::tempdir().unwrap(), Random::new(2), 0);
    let saves = Saves::in_folder(folder.path());
    for _ in 0..1500 {
        let value = node(&mut random, 1);
        let style =
            ron::ser::PrettyConfig::new().new_line("\n").depth_limit(3).compact_arrays(true);
        let file = Version1 { koma_save: 1, key: "Slot 1", value: &value };
        // It refused some names, and wrote a variant called `Some` as it did an option.
        let Ok(text) = ron::ser::to_string_pretty(&file, style) else { continue };
        if format!("{value:?}").contains("Some(") && !matches!(value, Node::Some(_) | Node::Map(_))
        {
            continue;
        }
        rescued += u32::from(ron::from_str::<Node>(&ron::to_string(&value).unwrap()).is_err());
        std::fs::write(folder.path().join(crate::saves::VERSION_1_NAME), text).unwrap();
        assert_returns(&saves, &value);
    }
    assert!(rescued > 200, "{rescued}");
}
