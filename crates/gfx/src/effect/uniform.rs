//! Rust values as shader uniforms.

use koma_math::glam::{IVec3, IVec4, Mat3, UVec3, UVec4};
use koma_math::{Color, IVec2, Mat4, UVec2, Vec2, Vec3, Vec4};

use crate::shader::{Field, Kind, Shape};
use crate::{Canvas, Texture};

/// A value for [`Effect::set`](crate::Effect::set).
///
/// | Rust | WGSL |
/// |---|---|
/// | `f32`, `i32`, `u32` | the same |
/// | `Vec2` to `Vec4`, `IVec2` to `IVec4`, `UVec2` to `UVec4` | `vec2f` to `vec4u` |
/// | `Color` | `vec4f`, in straight alpha |
/// | `Mat3`, `Mat4` | `mat3x3f`, `mat4x4f` |
/// | An array or slice of these | An `array` at least as long; the rest is zero |
/// | `&Texture`, `&Canvas` | `texture_2d<f32>` |
pub trait Uniform: sealed::Sealed {}

impl<T: sealed::Sealed> Uniform for T {}

#[derive(Clone, Debug, Default)]
pub(super) struct Value {
    shape: Shape,
    words: Vec<u32>,
    pub(super) texture: Option<Texture>,
}

impl Value {
    pub(super) fn store(&mut self, value: &impl Uniform) {
        self.words.clear();
        value.push_words(&mut self.words);
        (self.shape, self.texture) = (value.shape(), value.texture().cloned());
    }

    /// Lays the value out as WGSL does. After a reload changed the field's type, it writes nothing.
    pub(super) fn write(&self, field: &Field, bytes: &mut [u8]) {
        if !field.shape.accepts(self.shape) {
            return;
        }
        let (rows, columns) = (self.shape.rows as usize, self.shape.columns as usize);
        let column_stride = rows.next_power_of_two() * 4;
        for (index, column) in self.words.chunks(rows).enumerate() {
            let start =
                field.offset + index / columns * field.stride + index % columns * column_stride;
            bytes[start..][..rows * 4].copy_from_slice(bytemuck::cast_slice(column));
        }
    }
}

pub(super) mod sealed {
    pub trait Sealed {
        fn shape(&self) -> super::Shape;

        fn push_words(&self, _words: &mut Vec<u32>) {}

        fn texture(&self) -> Option<&crate::Texture> {
            None
        }
    }

    /// What can be in an array.
    pub trait Element: Sealed {
        const SHAPE: super::Shape;
    }
}

use sealed::{Element, Sealed};

macro_rules! elements {
    ($($element:ty: $kind:ident $columns:literal x $rows:literal, |$value:ident| $numbers:expr;)*) => {$(
        impl Element for $element {
            const SHAPE: Shape = Shape { kind: Kind::$kind, rows: $rows, columns: $columns, length: None };
        }

        impl Sealed for $element {
            fn shape(&self) -> Shape {
                Self::SHAPE
            }

            fn push_words(&self, words: &mut Vec<u32>) {
                let $value = *self;
                words.extend_from_slice(bytemuck::cast_slice(&$numbers));
            }
        }
    )*};
}

elements! {
    f32: Float 1 x 1, |value| [value];
    i32: Signed 1 x 1, |value| [value];
    u32: Unsigned 1 x 1, |value| [value];
    Vec2: Float 1 x 2, |value| value.to_array();
    Vec3: Float 1 x 3, |value| value.to_array();
    Vec4: Float 1 x 4, |value| value.to_array();
    IVec2: Signed 1 x 2, |value| value.to_array();
    IVec3: Signed 1 x 3, |value| value.to_array();
    IVec4: Signed 1 x 4, |value| value.to_array();
    UVec2: Unsigned 1 x 2, |value| value.to_array();
    UVec3: Unsigned 1 x 3, |value| value.to_array();
    UVec4: Unsigned 1 x 4, |value| value.to_array();
    Color: Float 1 x 4, |value| Vec4::from(value).to_array();
    Mat3: Float 3 x 3, |value| value.to_cols_array();
    Mat4: Float 4 x 4, |value| value.to_cols_array();
}

impl<T: Element> Sealed for [T] {
    fn shape(&self) -> Shape {
        Shape { length: Some(self.len()), ..T::SHAPE }
    }

    fn push_words(&self, words: &mut Vec<u32>) {
        self.iter().for_each(|element| element.push_words(words));
    }
}

/// Implements a list type through the slice that it holds.
macro_rules! lists {
    ($([$($generics:tt)*] $list:ty),*) => {$(
        impl<$($generics)*> Sealed for $list {
            fn shape(&self) -> Shape {
                self[..].shape()
            }

            fn push_words(&self, words: &mut Vec<u32>) {
                self[..].push_words(words);
            }
        }
    )*};
}

lists!([T: Element] &[T], [T: Element] &Vec<T>, [T: Element, const N: usize] [T; N], [T: Element, const N: usize] &[T; N]);

macro_rules! textures {
    ($($texture:ty),*) => {$(
        impl Sealed for &$texture {
            fn shape(&self) -> Shape {
                Shape::TEXTURE
            }

            fn texture(&self) -> Option<&Texture> {
                Some(self)
            }
        }
    )*};
}

textures!(Texture, Canvas);
