use koma_collision::Shape;
use koma_gfx::{Align, VAlign};
use koma_math::{Color, Rect, Vec2};

use crate::picture::Fill;
use crate::{Outline, Properties, Tile};

/// An object from Tiled or an entity from LDtk, in the coordinates of its layer.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MapObject {
    /// Its number in Tiled, by which properties refer to it.
    pub id: u32,
    /// Its name in Tiled, or its `iid` in LDtk.
    pub name: String,
    /// Its class in Tiled, or its identifier in LDtk.
    pub class: String,
    /// Where the editor has it, which is what it turns about.
    pub position: Vec2,
    /// Its clockwise turn in radians.
    pub rotation: f32,
    /// Whether its tile or text is drawn.
    pub visible: bool,
    /// Its opacity, from 0 to 1.
    pub alpha: f32,
    /// The tile that it shows.
    pub tile: Option<Tile>,
    /// The text that it shows.
    pub text: Option<String>,
    /// Its own values.
    pub properties: Properties,
    /// Where its tile or text goes, from its position and before its turn.
    pub(crate) area: Rect,
    pub(crate) fill: Fill,
    pub(crate) text_style: TextStyle,
    /// From its position, and already turned.
    pub(crate) outline: Outline,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TextStyle {
    pub(crate) size: f32,
    pub(crate) color: Color,
    pub(crate) align: Align,
    pub(crate) valign: VAlign,
    pub(crate) wraps: bool,
}

impl MapObject {
    /// Its corners or the points of its line, such as for a patrol. An ellipse has 32.
    pub fn points(&self) -> impl Iterator<Item = Vec2> {
        self.outline.points.iter().map(|point| *point + self.position)
    }

    /// The rectangle that just holds it.
    pub fn bounds(&self) -> Rect {
        Rect::from_points(self.points()).unwrap_or((self.position, 0.0).into())
    }

    /// Its shape, for a collision world. A concave polygon is solid too. For the shapes drawn on its
    /// tile, use [`TileMap::object_collider`](crate::TileMap::object_collider).
    pub fn shape(&self) -> Shape {
        self.outline.map(|point| point + self.position).shape()
    }
}
