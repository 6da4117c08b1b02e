use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    #[default]
    Float,
    Signed,
    Unsigned,
    Texture,
}

/// A type, whether of a value or in a shader. Public only as a bound; it cannot be named.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shape {
    pub(crate) kind: Kind,
    pub(crate) rows: u32,
    pub(crate) columns: u32,
    pub(crate) length: Option<usize>,
}

impl Shape {
    pub(crate) const TEXTURE: Self =
        Self { kind: Kind::Texture, rows: 1, columns: 1, length: None };

    pub(crate) fn accepts(self, value: Self) -> bool {
        Self { length: value.length, ..self } == value
            && self.length.is_some() == value.length.is_some()
            && value.length <= self.length
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = match self.kind {
            Kind::Float => 'f',
            Kind::Signed => 'i',
            Kind::Unsigned => 'u',
            Kind::Texture => return f.write_str("texture_2d<f32>"),
        };
        match (self.length, self.columns, self.rows) {
            (Some(length), ..) => write!(f, "array<{}, {length}>", Self { length: None, ..*self }),
            (None, 1, 1) => write!(f, "{letter}32"),
            (None, 1, rows) => write!(f, "vec{rows}{letter}"),
            (None, columns, rows) => write!(f, "mat{columns}x{rows}{letter}"),
        }
    }
}
