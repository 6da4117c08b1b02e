use koma_gfx::Texture;

/// The mask of what is drawn with no other.
pub(crate) const USUAL_MASK: u8 = 1;

/// How some draws take light, for [`Lights::with`](crate::Lights::with).
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Surface<'a> {
    pub(crate) emission: f32,
    pub(crate) mask: u8,
    /// A picture, and its normal map.
    pub(crate) normals: Option<[&'a Texture; 2]>,
}

impl Default for Surface<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Surface<'a> {
    /// What ignores light and darkness alike, as flames do.
    pub const EMISSIVE: Self = Self::new().emission(1.0);

    /// A flat one, which is what a draw has anyway.
    pub const fn new() -> Self {
        Self { emission: 0.0, mask: USUAL_MASK, normals: None }
    }

    /// Sets the share of its colour, from 0 to 1, that shows whatever the light.
    pub const fn emission(self, share: f32) -> Self {
        Self { emission: share.max(0.0).min(1.0), ..self }
    }

    /// Only the [lights](crate::Light::mask) that share a bit with this touch it; by default it is 1. Ambient
    /// light touches everything.
    pub const fn mask(self, bits: u8) -> Self {
        Self { mask: bits, ..self }
    }

    /// Gives relief to whatever is drawn from `picture`, be that a sprite, a sheet or a tileset. `normals` is
    /// laid out as it is, with red to the right and green up. Draw from no other picture with it.
    ///
    /// A sheet or map that was loaded has its own copy of its picture. Give any one of its frames or tiles
    /// (`Sheet::frame_texture`, `TileKind::texture`), with a normal map of the size of the whole.
    pub const fn normals(self, picture: &'a Texture, normals: &'a Texture) -> Self {
        Self { normals: Some([picture, normals]), ..self }
    }
}
