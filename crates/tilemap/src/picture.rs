//! Pictures that are repeated, cropped or sliced to fill an area.

use koma_gfx::{Gfx, Texture};
use koma_math::{Rect, Vec2, vec2};

/// The most copies of a repeating picture that are drawn along each axis.
const MAX_REPEATS: f32 = 512.0;

/// A layer's picture.
#[derive(Clone, Debug)]
pub(crate) struct Backdrop {
    pub(crate) texture: Texture,
    /// Of one copy.
    pub(crate) place: Rect,
    /// Along each axis.
    pub(crate) repeats: [bool; 2],
    /// Where the copies are cut off.
    pub(crate) within: Option<Rect>,
}

/// How an object's tile fills its area.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Fill {
    #[default]
    Stretch,
    /// Only this part of it is stretched.
    Part(Rect),
    /// This middle part repeats, as do the edges around it.
    Slices(Rect),
}

impl Backdrop {
    pub(crate) fn draw(&self, gfx: &mut Gfx, seen: Rect) {
        let Self { texture, place, repeats, within } = self;
        let Some(seen) = within.map_or(Some(seen), |within| within.intersection(seen)) else {
            return;
        };
        let [first, last] =
            [seen.min(), seen.max()].map(|corner| ((corner - place.min()) / place.size()).floor());
        let copies = |axis: usize| match repeats[axis] {
            true => first[axis] as i32..=last[axis].min(first[axis] + MAX_REPEATS) as i32,
            false => 0..=0,
        };
        for copy in copies(1).flat_map(|y| copies(0).map(move |x| vec2(x as f32, y as f32))) {
            let whole = place.translate(copy * place.size());
            match within.map(|within| within.intersection(whole)) {
                None => _ = gfx.sprite_rect(texture, whole),
                Some(None) => {}
                Some(Some(part)) => {
                    let density: Vec2 = texture.size() / whole.size();
                    gfx.sprite_rect(texture, part)
                        .source(((part.min() - whole.min()) * density, part.size() * density));
                }
            }
        }
    }
}
