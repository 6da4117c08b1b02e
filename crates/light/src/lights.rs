use std::fmt;

use koma_collision::Shape;
use koma_gfx::Gfx;
use koma_math::{Color, Rect, Vec2};

use crate::grid::Edge;
use crate::light::{Source, amount};
use crate::renderer::Renderer;
use crate::{Light, Surface, Walls, walls};

/// The lights and walls of one scene.
#[derive(Default)]
pub(crate) struct Named {
    pub(crate) sources: Vec<Source>,
    walls: Vec<Walls>,
    loose_edges: Vec<Edge>,
}

impl Named {
    /// Gives each edge whose box touches an area.
    pub(crate) fn edges_near(&self, area: Rect, mut give: impl FnMut(Edge)) {
        self.walls.iter().for_each(|walls| walls.0.near(area, |_, edge| give(edge)));
        let is_near =
            |[a, b]: &Edge| (a.min(*b).cmple(area.max()) & a.max(*b).cmpge(area.min())).all();
        self.loose_edges.iter().copied().filter(is_near).for_each(give);
    }
}

/// Lights a scene. Keep one, and name its lights and walls for each [`scene`](Self::scene), in it or just
/// before it.
///
/// ```
/// # use koma_math::{Color, Rect};
/// # let mut gfx = koma_gfx::Gfx::new(320, 180)?;
/// let mut lights = koma_light::Lights::new();
/// // In each frame:
/// lights.scene(&mut gfx, |gfx, lights| {
///     gfx.clear(Color::SILVER);
///     lights.point((80.0, 90.0), 200.0).color(Color::ORANGE);
///     lights.wall(Rect::new(140.0, 70.0, 20.0, 40.0));
/// });
/// assert!(!lights.can_see((80.0, 90.0), (200.0, 90.0)));
/// # gfx.end_frame()?;
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
pub struct Lights {
    /// The light that is everywhere; a dark blue by default. It stays from scene to scene.
    pub ambient: Color,
    pub(crate) named: Named,
    /// What is named is of a scene that has been drawn.
    is_spent: bool,
    renderer: Option<Renderer>,
}

impl Default for Lights {
    fn default() -> Self {
        Self::new()
    }
}

impl Lights {
    /// With no lights or walls.
    pub fn new() -> Self {
        Self {
            ambient: Color::hex(0x1c2038),
            named: Named::default(),
            is_spent: false,
            renderer: None,
        }
    }

    /// Forgets the lights and walls that have been named. Only a game that draws no scene needs to.
    pub fn clear(&mut self) {
        self.named.sources.clear();
        self.named.walls.clear();
        self.named.loose_edges.clear();
        self.is_spent = false;
    }

    fn naming(&mut self) -> &mut Named {
        if self.is_spent {
            self.clear();
        }
        &mut self.named
    }

    fn add(&mut self, source: Source) -> Light<'_> {
        Light(self.naming().sources.push_mut(source))
    }

    /// A light that shines all round, and has faded out at `reach`.
    pub fn point(&mut self, position: impl Into<Vec2>, reach: f32) -> Light<'_> {
        self.add(Source::new(Some(position.into()), reach, Vec2::X))
    }

    /// A beam in a direction, which is `width` radians from side to side.
    pub fn spot(
        &mut self,
        position: impl Into<Vec2>,
        direction: impl Into<Vec2>,
        reach: f32,
        width: f32,
    ) -> Light<'_> {
        let light = self.add(Source::new(Some(position.into()), reach, direction.into()));
        light.0.cone.0 = amount(width);
        light
    }

    /// A light from far off, such as the sun, which travels in a direction and casts shadows this long.
    pub fn directional(&mut self, direction: impl Into<Vec2>, shadow_length: f32) -> Light<'_> {
        self.add(Source::new(None, shadow_length.max(1e-3), direction.into()))
    }

    /// A shape that casts shadows. Its own body is lit. For many that do not move, make [`Walls`].
    pub fn wall(&mut self, shape: impl Into<Shape>) {
        let edges = &mut self.naming().loose_edges;
        let first = edges.len();
        if walls::add_edges(&shape.into(), edges) > 1 {
            walls::merge(edges, first);
        }
    }

    /// Many that do. Those that are far from every light cost nothing.
    pub fn walls(&mut self, walls: &Walls) {
        self.naming().walls.push(walls.clone());
    }

    /// Lights what `draw` draws, and puts that on what was there before, in the current layer. Lights and
    /// walls are in the current coordinates, so call this inside the camera's scope.
    pub fn scene<R>(&mut self, gfx: &mut Gfx, draw: impl FnOnce(&mut Gfx, &mut Self) -> R) -> R {
        self.naming();
        let state = self.renderer.get_or_insert_with(|| Renderer::new(gfx)).start(gfx);
        let result = state.draw(gfx, |gfx| draw(gfx, self));
        if let Some(renderer) = &mut self.renderer {
            renderer.finish(gfx, &self.named, self.ambient);
        }
        self.is_spent = true;
        result
    }

    /// Within a scene, draws with another [`Surface`].
    pub fn with<R>(
        &self,
        gfx: &mut Gfx,
        surface: Surface<'_>,
        draw: impl FnOnce(&mut Gfx) -> R,
    ) -> R {
        let effect = self.renderer.as_ref().map(|renderer| renderer.effect_for(gfx, surface));
        gfx.with(effect.as_ref(), draw)
    }
}

impl fmt::Debug for Lights {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lights").field("count", &self.named.sources.len()).finish_non_exhaustive()
    }
}
