//! What nearly every game uses: `use koma::prelude::*`.

#[cfg(feature = "anim")]
pub use koma_anim::{AnimatedSprite, Animation, Sheet, Tween};
pub use koma_assets::{Assets, Handle, Image};
#[cfg(feature = "collision")]
pub use koma_collision::{Shape, Slide, World};
pub use koma_gfx::{
    Align, Antialias, Batch, Blend, Camera, Camera3d, Canvas, Cap, Clip, Effect, Filter, Font, Gfx,
    Join, Layer, Mesh, Texture, TextureAtlas, Tint, VAlign, Vertex, Wrap,
};
pub use koma_input::{Actions, Control, Input, Key, Mouse, Pad};
pub use koma_math::{
    Circle, Color, Ease, Lerp, Random, Rect, Segment, Transform, Vec2, Vec3, vec2, vec3,
};
#[cfg(feature = "particles")]
pub use koma_particles::Emitter;
#[cfg(feature = "audio")]
pub use koma_sfx::{Crossfade, Music, Sfx, Sound, Voice};
#[cfg(feature = "stage")]
pub use koma_stage::Stage;
#[cfg(feature = "tilemap")]
pub use koma_tilemap::TileMap;

pub use crate::{Config, Cursor, Koma, Resolution};
