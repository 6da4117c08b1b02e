use std::ops::{Index, IndexMut};

use koma_assets::{LoadState, Misspellings};
use koma_gfx::{Gfx, Texture};
use koma_input::{Input, Mouse};
use koma_math::{IntoSize, Rect, Vec2};

use crate::Object;
use crate::contacts::Contacts;
use crate::object::Look;

const TICKS_PER_SECOND: f32 = 60.0;

/// An object on a [`Stage`]. Once that is removed the handle is harmless: changes through it do
/// nothing, and it touches nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u64);

/// Objects that move and draw themselves, backgrounds first and then in the order that they were
/// made. The game asks what happened, and changes them through `stage[id]`.
///
/// ```
/// # let (mut gfx, input) = (koma_gfx::Gfx::new(8, 8)?, koma_input::Input::new());
/// let mut stage = koma_stage::Stage::new();
/// stage.rect((0.0, 100.0, 300.0, 20.0)).platform();
/// let ball = stage.circle((50.0, 0.0), 10.0).gravity(14.0).id();
/// for _ in 0..60 {
///     stage.update(&input, 1.0 / 60.0);
///     stage.draw(&mut gfx);
/// }
/// assert!(stage[ball].is_standing());
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Stage {
    /// In order of id. Removed ones stay until the next sweep, so that removing is cheap.
    objects: Vec<Object>,
    removed: usize,
    /// Takes the changes that are meant for a removed object.
    spare: Object,
    solids: Vec<(usize, crate::motion::Solid)>,
    made: u64,
    /// The share of a tick that is due.
    owed: f32,
    updates: u64,
    paused: bool,
    hovered: Option<Id>,
    held: Option<Id>,
    clicked: Option<Id>,
    contacts: Contacts,
    misspellings: Misspellings,
}

impl Default for Stage {
    fn default() -> Self {
        Self::new()
    }
}

impl Stage {
    /// An empty stage.
    pub fn new() -> Self {
        let spare = Object::new(Id(0), Look::Rect, Vec2::ZERO, None);
        Self {
            objects: Vec::new(),
            removed: 0,
            spare,
            solids: Vec::new(),
            made: 0,
            owed: 0.0,
            updates: 0,
            paused: false,
            hovered: None,
            held: None,
            clicked: None,
            contacts: Contacts::default(),
            misspellings: Misspellings::default(),
        }
    }

    fn add(&mut self, look: Look, position: Vec2, size: Option<Vec2>) -> &mut Object {
        self.made += 1;
        let object = self.objects.push_mut(Object::new(Id(self.made), look, position, size));
        object.misspellings = Some(self.misspellings.clone());
        object
    }

    /// Adds a picture.
    pub fn sprite(&mut self, texture: &Texture, position: impl Into<Vec2>) -> &mut Object {
        self.add(Look::Sprite(texture.clone()), position.into(), None)
    }

    /// Adds a rectangle that a picture repeats over.
    pub fn tile(&mut self, texture: &Texture, area: impl Into<Rect>) -> &mut Object {
        let area = area.into();
        self.add(Look::Tiled(texture.clone()), area.min(), Some(area.size()))
    }

    /// Adds a picture that repeats over the whole view for ever, however far it moves.
    pub fn background(&mut self, texture: &Texture) -> &mut Object {
        self.add(Look::Background(texture.clone()), Vec2::ZERO, None)
    }

    /// Adds a circle.
    pub fn circle(&mut self, center: impl Into<Vec2>, radius: f32) -> &mut Object {
        self.ellipse(center, radius)
    }

    /// Adds an ellipse.
    pub fn ellipse(&mut self, center: impl Into<Vec2>, radii: impl IntoSize) -> &mut Object {
        self.add(Look::Ellipse, center.into(), Some(radii.into_size() * 2.0))
    }

    /// Adds a rectangle.
    pub fn rect(&mut self, area: impl Into<Rect>) -> &mut Object {
        let area = area.into();
        self.add(Look::Rect, area.min(), Some(area.size()))
    }

    /// Adds a line.
    pub fn line(&mut self, from: impl Into<Vec2>, to: impl Into<Vec2>) -> &mut Object {
        let from = from.into();
        self.add(Look::Line, from, Some(to.into() - from))
    }

    /// Adds a text.
    pub fn text(&mut self, text: impl Into<String>, position: impl Into<Vec2>) -> &mut Object {
        let object = self.add(Look::Text, position.into(), None);
        object.text = text.into();
        object
    }

    /// Removes an object.
    pub fn remove(&mut self, id: Id) {
        let Some(index) = self.find(id) else { return };
        self.objects[index] = Object::new(id, Look::Rect, Vec2::ZERO, None);
        self.objects[index].is_removed = true;
        self.removed += 1;
        if self.removed * 2 > self.objects.len() {
            self.sweep();
        }
    }

    fn sweep(&mut self) {
        if std::mem::take(&mut self.removed) > 0 {
            self.objects.retain(|object| !object.is_removed);
        }
    }

    /// An object, unless it was removed.
    pub fn get(&self, id: Id) -> Option<&Object> {
        self.objects.get(self.find(id)?)
    }

    /// Freezes everything, or lets it go on. It is still drawn.
    pub fn set_paused(&mut self, paused: bool) {
        self.paused = paused;
    }

    /// Whether it is frozen.
    pub fn is_paused(&self) -> bool {
        self.paused
    }

    /// Whether it is waiting for its first pictures. Nothing moves until they have loaded.
    pub fn is_loading(&self) -> bool {
        self.updates == 0
            && self
                .objects
                .iter()
                .filter_map(Object::texture)
                .any(|texture| matches!(texture.state(), LoadState::Loading))
    }

    /// Whether the last update was the first since it finished loading.
    pub fn just_started(&self) -> bool {
        self.updates == 1
    }

    /// Whether two objects touch, by their trimmed shapes.
    pub fn touching(&self, a: Id, b: Id) -> bool {
        self.get(a)
            .zip(self.get(b))
            .is_some_and(|(a, b)| a.id != b.id && a.touches(Vec2::ZERO, b, Vec2::ZERO))
    }

    /// Whether two objects have just come to touch. Asked in every frame, it is true once for each meeting,
    /// whether that is before or after the game moves them.
    pub fn just_touched(&self, a: Id, b: Id) -> bool {
        let were_apart = |moment: usize| {
            let then = |id| {
                self.get(id)
                    .and_then(|object| Some((object, object.previous[moment]? - object.position)))
            };
            then(a)
                .zip(then(b))
                .is_none_or(|((a, a_shift), (b, b_shift))| !a.touches(a_shift, b, b_shift))
        };
        self.touching(a, b) && !self.contacts.note(a, b) && (were_apart(0) || were_apart(1))
    }

    /// The front object under the pointer.
    pub fn hovered(&self) -> Option<Id> {
        self.hovered
    }

    /// Whether the pointer is over an object that asks for a hand cursor, or that can be dragged.
    pub fn wants_hand_cursor(&self) -> bool {
        let object = self.held.or(self.hovered).and_then(|id| self.get(id));
        object.is_some_and(|object| object.has_hand_cursor || object.is_draggable)
    }

    /// The object that was clicked or touched in the last update.
    pub fn clicked(&self) -> Option<Id> {
        self.clicked
    }

    /// The object that was clicked, for as long as the button stays down.
    pub fn held(&self) -> Option<Id> {
        self.held
    }

    /// Follows the pointer, and runs the ticks that are due in up to a quarter of a second.
    pub fn update(&mut self, input: &Input, delta: f32) {
        self.sweep();
        self.contacts.update();
        if self.is_loading() {
            return;
        }
        let pointer = input.mouse_position();
        let under = |point: Vec2| {
            self.objects.iter().rfind(|object| object.is_under(point)).map(Object::id)
        };
        (self.hovered, self.clicked) = (
            under(pointer).filter(|_| input.is_mouse_inside()),
            input.pressed_at(Mouse::Left).and_then(under),
        );
        self.held = self.clicked.or(self.held).filter(|_| input.down(Mouse::Left));
        self.updates += 1;
        crate::motion::retrace(&mut self.objects, &mut self.solids);
        self.objects
            .iter_mut()
            .for_each(|object| object.previous = [Some(object.position), object.left_at]);
        if !self.paused {
            self.advance(delta, pointer);
        }
        self.objects.iter_mut().for_each(|object| object.left_at = Some(object.position));
    }

    fn advance(&mut self, delta: f32, pointer: Vec2) {
        self.owed += if delta > 0.0 { delta.min(0.25) * TICKS_PER_SECOND } else { 0.0 };
        // The margin lets a frame of exactly one tick always run one, despite rounding.
        while self.owed > 0.9999 {
            self.owed -= 1.0;
            crate::motion::tick(&mut self.objects, &mut self.solids);
        }
        if let Some(object) = self
            .held
            .and_then(|id| self.find(id))
            .map(|index| &mut self.objects[index])
            .filter(|object| object.is_draggable)
        {
            object.position += pointer - object.bounds().center();
            (object.fall_speed, object.last_step) = (0.0, Vec2::ZERO);
        }
    }

    /// Draws everything, between ticks, so that motion is smooth on any display.
    pub fn draw(&mut self, gfx: &mut Gfx) {
        self.sweep();
        let lag = if self.paused { 0.0 } else { 1.0 - self.owed };
        for backgrounds in [true, false] {
            self.objects
                .iter_mut()
                .filter(|object| matches!(object.look, Look::Background(_)) == backgrounds)
                .for_each(|object| object.draw(gfx, lag));
        }
    }

    fn find(&self, id: Id) -> Option<usize> {
        self.objects
            .binary_search_by_key(&id, Object::id)
            .ok()
            .filter(|&index| !self.objects[index].is_removed)
    }
}

impl Index<Id> for Stage {
    type Output = Object;

    fn index(&self, id: Id) -> &Object {
        self.get(id).unwrap_or(&self.spare)
    }
}

impl IndexMut<Id> for Stage {
    fn index_mut(&mut self, id: Id) -> &mut Object {
        match self.find(id) {
            Some(index) => &mut self.objects[index],
            None => {
                self.spare = Object::new(Id(0), Look::Rect, Vec2::ZERO, None);
                &mut self.spare
            }
        }
    }
}
