use koma_gfx::{Gfx, SpriteDraw};
use koma_math::{Color, Rect, Transform, Vec2, vec2};

use crate::sheet::{ANY_DIRECTION, Frame, SheetData};
use crate::{Animation, Repeat, Sheet, SheetError, Slice};

/// What happened in the last update.
#[derive(Clone, Copy, Debug, Default)]
struct Events {
    /// The first frame that it entered, how many it did, and how many there are.
    entered: (usize, usize, usize),
    looped: bool,
    finished: bool,
}

/// One character or object that plays a [`Sheet`]'s animations. It follows the sheet through loading
/// and hot reloads.
///
/// ```
/// # use koma_anim::{AnimatedSprite, Animation, Sheet};
/// # let (mut gfx, texture) = (koma_gfx::Gfx::new(8, 8)?, koma_gfx::Texture::white());
/// let mut hero = AnimatedSprite::new(&Sheet::grid(&texture, 8, 1).with(Animation::new("run", 0..8)));
/// hero.start("run");
/// hero.update(0.35);
/// assert!(hero.frame() == 3 && hero.just_entered(2));
/// hero.draw(&mut gfx).alpha(0.5);
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
#[derive(Clone, Debug)]
pub struct AnimatedSprite {
    /// Where its origin is, and how it is turned and stretched. A negative scale mirrors it.
    pub transform: Transform,
    sheet: Sheet,
    /// `None` is the sheet's default.
    animation: Option<String>,
    direction: Option<String>,
    step: usize,
    /// Seconds into the step.
    time: f64,
    /// Whether the step has been reported as entered.
    announced: bool,
    playing: bool,
    finished: bool,
    events: Events,
    /// Whether it has met its sheet, which may have been loading when it was made.
    is_settled: bool,
}

/// A sprite's animation and frame, as its sheet has them now.
struct Pose<'a> {
    data: &'a SheetData,
    animation: &'a Animation,
    step: usize,
    origin: Vec2,
    frame: Option<&'a Frame>,
}

impl AnimatedSprite {
    /// A sprite that plays the sheet's first or default animation. It is at the origin, unless a definition
    /// gives it a transform.
    pub fn new(sheet: &Sheet) -> Self {
        let mut sprite = Self {
            transform: Transform::IDENTITY,
            sheet: sheet.clone(),
            animation: None,
            direction: None,
            step: 0,
            time: 0.0,
            announced: false,
            playing: true,
            finished: false,
            events: Events::default(),
            is_settled: false,
        };
        sprite.settle();
        sprite
    }

    /// Once the sheet has loaded, takes what the game has left as it was from there, and checks the names that
    /// were given meanwhile.
    fn settle(&mut self) {
        let Some(data) = self.sheet.data.get() else { return };
        let (own, given) = (&mut self.transform, data.transform);
        own.position = if own.position == Vec2::ZERO { given.position } else { own.position };
        own.scale = if own.scale == Vec2::ONE { given.scale } else { own.scale };
        own.rotation = if own.rotation == 0.0 { given.rotation } else { own.rotation };
        self.is_settled = true;
        if let Some(animation) = self.animation.take() {
            self.set_animation(&animation);
        }
        if let Some(direction) = self.direction.take() {
            self.set_direction(&direction);
        }
    }

    /// A sprite that is playing this animation. It waits for the sheet to load.
    ///
    /// # Errors
    /// If the sheet failed to load, or has no such animation.
    pub fn playing(sheet: &Sheet, animation: &str) -> Result<Self, SheetError> {
        let (mut sprite, data) = (Self::new(&sheet.wait()?), sheet.data.wait()?);
        if sheet.all_animations(&data).all(|own| own.name != animation) {
            return Err(SheetError::UnknownAnimation {
                name: animation.to_owned(),
                known: sheet.animations(),
            });
        }
        sprite.set_animation(animation);
        Ok(sprite)
    }

    /// Plays an animation from its start, unless it is the current one; so this can be called every
    /// frame. An unknown name is logged once, and gives false.
    pub fn start(&mut self, animation: &str) -> bool {
        let (was_current, is_known) = (self.is_showing(animation), self.set_animation(animation));
        if is_known && !was_current {
            self.reset();
            self.playing = true;
        }
        is_known
    }

    /// Switches animation but keeps the frame, as from walking to walking with a box. After one that
    /// finished, the new one plays from its start. An unknown name is logged once, and gives false.
    pub fn set_animation(&mut self, animation: &str) -> bool {
        let is_known = self.sheet.data.get().is_none_or(|data| {
            let names = self.sheet.all_animations(&data).map(|own| &*own.name);
            is_among(&data, "the sheet has no animation", animation, names)
        });
        if is_known && self.finished && !self.is_showing(animation) {
            self.play();
        }
        if is_known && self.animation.as_deref() != Some(animation) {
            self.animation = Some(animation.to_owned());
        }
        is_known
    }

    /// Whether this is the current animation.
    pub fn is_showing(&self, animation: &str) -> bool {
        self.with_pose(|pose| pose.animation.name == animation)
            .unwrap_or(self.animation.as_deref() == Some(animation))
    }

    /// The name of its animation; `None` until the sheet has loaded, unless one was asked for.
    pub fn animation(&self) -> Option<String> {
        self.with_pose(|pose| pose.animation.name.clone()).or_else(|| self.animation.clone())
    }

    /// Turns it to a direction, keeping the frame. An animation that lacks that direction plays its
    /// `*`, or else its first. A direction that nothing serves is logged once, and ignored.
    pub fn set_direction(&mut self, direction: &str) {
        if self.direction.as_deref() == Some(direction) {
            return;
        }
        let is_known = self.with_pose(|pose| {
            let all = self.sheet.all_animations(pose.data);
            all.clone().any(|own| own.name == pose.animation.name && own.direction == ANY_DIRECTION)
                || is_among(
                    pose.data,
                    "the sheet has no direction",
                    direction,
                    all.map(|own| &*own.direction),
                )
        });
        if is_known != Some(false) {
            self.direction = Some(direction.to_owned());
        }
    }

    /// The direction that it was last turned to, or else the one that it started in.
    pub fn direction(&self) -> Option<String> {
        self.direction.clone().or_else(|| {
            self.with_pose(|pose| {
                pose.data.default_direction.as_ref().unwrap_or(&pose.animation.direction).clone()
            })
        })
    }

    /// Goes on from a pause, or starts again after finishing.
    pub fn play(&mut self) {
        if self.finished {
            self.reset();
        }
        self.playing = true;
    }

    /// Holds it on its frame.
    pub fn pause(&mut self) {
        self.playing = false;
    }

    /// Goes back to the first frame. It stays playing or paused.
    pub fn reset(&mut self) {
        self.set_frame(0);
    }

    /// Its frame within the animation, from 0.
    pub fn frame(&self) -> usize {
        self.with_pose(|pose| pose.step).unwrap_or(self.step)
    }

    /// Jumps to the start of a frame within the animation, or of its last.
    pub fn set_frame(&mut self, frame: usize) {
        (self.step, self.time, self.announced, self.finished) = (frame, 0.0, false, false);
    }

    /// Whether it is neither paused nor finished.
    pub fn is_playing(&self) -> bool {
        self.playing
    }

    /// Whether an animation that plays once has ended.
    pub fn is_finished(&self) -> bool {
        self.finished
    }

    /// Whether an animation that plays once ended in the last update.
    pub fn just_finished(&self) -> bool {
        self.events.finished
    }

    /// Whether a looping animation came round in the last update.
    pub fn just_looped(&self) -> bool {
        self.events.looped
    }

    /// Whether the last update reached this frame of the animation, even in passing: for footsteps
    /// and blows.
    pub fn just_entered(&self, frame: usize) -> bool {
        let (first, count, length) = self.events.entered;
        frame < length && (frame + length - first) % length < count
    }

    /// Moves it on by some seconds. Scale them to play it faster or slower.
    pub fn update(&mut self, delta: f32) {
        if !self.is_settled {
            self.settle();
        }
        self.events = Events::default();
        let (sheet, data) = (self.sheet.clone(), self.sheet.data.get().filter(|_| self.playing));
        let Some(Pose { animation, step, .. }) =
            data.as_deref().and_then(|data| self.pose(&sheet, data))
        else {
            return;
        };
        let (steps, is_new) = (&animation.steps, !std::mem::replace(&mut self.announced, true));
        let (first, mut count) = ((step + usize::from(!is_new)) % steps.len(), usize::from(is_new));
        (self.step, self.time) =
            (step, self.time + if delta > 0.0 { delta.min(f32::MAX).into() } else { 0.0 });
        while self.playing && self.time >= steps[self.step].1.into() {
            self.time -= f64::from(steps[self.step].1);
            if self.step + 1 < steps.len() {
                (self.step, count) = (self.step + 1, count + 1);
            } else if animation.repeat == Repeat::Loop {
                let length: f64 = steps.iter().map(|step| f64::from(step.1)).sum();
                count += if self.time >= length { steps.len() } else { 1 };
                (self.step, self.time, self.events.looped) = (0, self.time % length, true);
            } else {
                self.step = if animation.repeat == Repeat::Hold { self.step } else { 0 };
                (self.time, self.playing, self.finished, self.events.finished) =
                    (0.0, false, true, true);
            }
        }
        self.events.entered = (first, count, steps.len());
    }

    /// Draws it. Options such as `color` and `layer` chain on the call. To draw with it, before or
    /// after, use `gfx.with(sprite.transform, …)`.
    pub fn draw<'g>(&self, gfx: &'g mut Gfx) -> SpriteDraw<'g> {
        let data = self.sheet.data.get();
        match data.as_deref().and_then(|data| self.pose(&self.sheet, data)) {
            Some(Pose { frame: Some(frame), origin, .. }) => {
                frame.draw(gfx, self.transform, origin)
            }
            _ => self.sheet.draw_placeholder(gfx, self.transform),
        }
    }

    /// Its box about its origin, before its transform; zero until the sheet has loaded.
    pub fn local_bounds(&self) -> Rect {
        self.with_pose(|pose| (-pose.origin, size(pose.data, pose.frame)).into())
            .unwrap_or_default()
    }

    /// An attachment point's offset from the origin in this frame. A slice serves as one, by its
    /// pivot or else its middle.
    pub fn local_point(&self, name: &str) -> Option<Vec2> {
        let point = self.with_pose(|pose| {
            let mut fixed = self.sheet.additions.points.iter().chain(&pose.data.points);
            pose.animation
                .point_at(name, pose.step)
                .or_else(|| fixed.find(|(own, _)| own == name).map(|point| point.1))
        });
        point?
            .or_else(|| self.slice(name).map(|slice| slice.pivot.unwrap_or(slice.bounds.center())))
    }

    /// Where an attachment point is in the world.
    pub fn point(&self, name: &str) -> Option<Vec2> {
        self.local_point(name).map(|offset| self.transform.apply(offset))
    }

    /// An Aseprite slice as it is in this frame, before the sprite's transform.
    pub fn slice(&self, name: &str) -> Option<Slice> {
        self.with_pose(|pose| {
            let (_, keys) = pose.data.slices.iter().find(|(own, _)| own == name)?;
            let (_, slice) = keys
                .iter()
                .filter(|key| key.0 <= pose.animation.steps[pose.step].0)
                .max_by_key(|key| key.0)?;
            (!slice.bounds.is_empty()).then(|| slice.translate(-pose.origin))
        })?
    }

    /// Draws its box in green, its x and y axes in red and orange, and its points as blue crosses.
    pub fn draw_debug(&self, gfx: &mut Gfx) {
        let (place, corners) = (|point| self.transform.apply(point), self.local_bounds().corners());
        gfx.hairline_strip(
            corners.into_iter().chain([corners[0]]).map(|corner| (place(corner), Color::LIME)),
        );
        for (axis, color) in [(Vec2::X, Color::RED), (Vec2::Y, Color::ORANGE)] {
            let way = (place(axis) - self.transform.position).normalize_or_zero();
            gfx.hairlines([0.0, 10.0].map(|along| (self.transform.position + way * along, color)));
        }
        self.with_pose(|pose| {
            let fixed =
                self.sheet.additions.points.iter().chain(&pose.data.points).map(|point| &point.0);
            let names = fixed
                .chain(pose.animation.points.iter().map(|point| &point.0))
                .chain(pose.data.slices.iter().map(|slice| &slice.0));
            for point in names.filter_map(|name| self.point(name)) {
                let arms = [vec2(-5.0, -5.0), vec2(5.0, 5.0), vec2(-5.0, 5.0), vec2(5.0, -5.0)];
                gfx.hairlines(arms.map(|arm| (point + arm, Color::BLUE)));
            }
        });
    }

    fn with_pose<R>(&self, read: impl FnOnce(Pose<'_>) -> R) -> Option<R> {
        self.pose(&self.sheet, &*self.sheet.data.get()?).map(read)
    }

    fn pose<'a>(&self, sheet: &'a Sheet, data: &'a SheetData) -> Option<Pose<'a>> {
        let all = sheet.all_animations(data);
        let names = [&self.animation, &data.default_animation].into_iter().flatten();
        let first = names
            .filter_map(|name| all.clone().find(|own| own.name == *name))
            .chain(all.clone())
            .next()?;
        let directions = self
            .direction
            .as_deref()
            .or(data.default_direction.as_deref())
            .into_iter()
            .chain([ANY_DIRECTION]);
        let mut facing = directions.filter_map(|direction| {
            all.clone().find(|own| own.name == first.name && own.direction == direction)
        });
        let animation = facing.next().unwrap_or(first);
        let step = self.step.min(animation.steps.len() - 1);
        let frame =
            data.frames.get(animation.steps[step].0).or_else(|| data.frames.get(data.base?));
        let origin = sheet
            .additions
            .origin
            .or(data.origin)
            .or_else(|| frame?.pivot)
            .unwrap_or_else(|| size(data, frame) / 2.0);
        Some(Pose { data, animation, step, origin, frame })
    }
}

fn is_among<'a>(
    data: &SheetData,
    what: &str,
    name: &str,
    names: impl Iterator<Item = &'a str> + Clone,
) -> bool {
    let is_known = names.clone().any(|own| own == name);
    if !is_known {
        data.misspellings.report("koma::anim", what, name, names);
    }
    is_known
}

fn size(data: &SheetData, frame: Option<&Frame>) -> Vec2 {
    data.size.or_else(|| frame.map(Frame::size)).unwrap_or_default()
}
