//! What nearly every game uses: `use koma::prelude::*`.
//!
//! Names that games often have of their own, such as `World`, `Stage`, `Shape`, `Layer`, `Effect` and
//! `Animation`, are left out. Import those from their modules.

#[cfg(feature = "anim")]
pub use koma_anim::{AnimatedSprite, Sheet, Tween};
pub use koma_assets::{Assets, Handle, Image};
pub use koma_gfx::{
    Align, Blend, Camera, Canvas, Cap, Clip, Filter, Font, Gfx, Join, Texture, TextureAtlas, Tint,
    VAlign, Wrap,
};
pub use koma_input::{Actions, Control, Input, Key, Mouse, Pad};
pub use koma_math::{
    Circle, Color, Ease, IVec2, Lerp, Random, Rect, Transform, Vec2, Vec3, ivec2, vec2, vec3,
};
#[cfg(feature = "particles")]
pub use koma_particles::{Emitter, EmitterOptions};
#[cfg(feature = "audio")]
pub use koma_sfx::{Crossfade, Music, Sfx, Sound, Voice};
#[cfg(feature = "tilemap")]
pub use koma_tilemap::TileMap;

pub use crate::{Config, Koma, Resolution};
