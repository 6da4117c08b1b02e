mod cursor;
mod resolution;

use std::sync::Arc;
use std::time::Duration;

use koma_assets::Image;
use koma_math::{Rect, UVec2, Vec2, uvec2};
use winit::dpi::PhysicalPosition;
use winit::window::Icon;

pub use self::cursor::Cursor;
pub(crate) use self::resolution::Layout;
pub use self::resolution::Resolution;
use crate::Config;
use crate::platform::system;

/// Something that happened to the window. A test scripts one with [`Window::send`].
///
/// Its serialised form is what recordings store, so it only ever grows.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum WindowEvent {
    /// It has a new size in real pixels. A zero side counts as hidden.
    Resized(UVec2),
    /// It has a new number of real pixels for each logical one.
    ScaleFactor(f32),
    /// It gained or lost the keyboard.
    Focused(bool),
    /// It was minimised or covered, or came back.
    Hidden(bool),
    /// The player asked to close it.
    CloseRequested,
}

/// How frames are shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Presentation {
    pub(crate) vsync: bool,
    pub(crate) queue_depth: u32,
    pub(crate) transparent: bool,
}

/// The game's window. A headless game has a pretend one that behaves alike.
///
/// Its sizes change only at the start of a frame, and are never zero.
///
/// ```
/// # use koma::prelude::*;
/// # let mut k = Koma::new(Config::new("Test").headless(true))?;
/// if k.input.pressed(Key::F11) {
///     k.window.set_fullscreen(!k.window.is_fullscreen());
/// }
/// # Ok::<(), koma::Error>(())
/// ```
#[derive(Debug)]
pub struct Window {
    real: Option<Arc<winit::window::Window>>,
    pub(crate) queued: Vec<WindowEvent>,
    pixel_size: UVec2,
    scale_factor: f32,
    resolution: Resolution,
    texture_limit: u32,
    pub(crate) layout: Layout,
    resized: bool,
    focused: bool,
    pub(crate) covered: bool,
    empty: bool,
    pub(crate) fullscreen: bool,
    cursor: Cursor,
    cursor_locked: bool,
    close_requested: bool,
    confirm_close: bool,
    pub(crate) presentation: Presentation,
    pub(crate) frame_period: Option<Duration>,
    pub(crate) opacity: f32,
}

impl Window {
    pub(crate) fn new(
        config: &Config,
        real: Option<Arc<winit::window::Window>>,
        texture_limit: u32,
    ) -> Self {
        let scale_factor = real.as_ref().map_or(1.0, |real| real.scale_factor() as f32);
        let real_size = real.as_ref().map(|real| <(u32, u32)>::from(real.inner_size()).into());
        let pixel_size = real_size.unwrap_or(config.size).max(UVec2::ONE);
        let mut window = Self {
            real,
            queued: Vec::new(),
            pixel_size,
            scale_factor,
            resolution: config.resolution,
            texture_limit,
            layout: config.resolution.layout(pixel_size, scale_factor, texture_limit),
            resized: false,
            focused: true,
            covered: false,
            empty: false,
            fullscreen: config.fullscreen,
            cursor: Cursor::default(),
            cursor_locked: false,
            close_requested: false,
            confirm_close: false,
            presentation: Presentation {
                vsync: config.vsync,
                queue_depth: 2,
                transparent: config.transparent,
            },
            frame_period: None,
            opacity: 1.0,
        };
        window.set_frame_cap(config.frame_cap);
        window
    }

    /// The game's size, in the coordinates that drawing and the mouse use.
    pub fn size(&self) -> Vec2 {
        self.layout.size
    }

    /// The part of the game that can be seen: all of it, except under [`Resolution::fill`].
    pub fn visible_rect(&self) -> Rect {
        let [min, max] =
            [Vec2::ZERO, self.pixel_size.as_vec2()].map(|corner| self.layout.to_game(corner));
        Rect::from_corners(min.max(Vec2::ZERO), max.min(self.size()))
    }

    /// The window's size in real pixels, bars included.
    pub fn pixel_size(&self) -> UVec2 {
        self.pixel_size
    }

    /// The display's real pixels for each logical one, such as 2 on a HiDPI screen.
    pub fn scale_factor(&self) -> f32 {
        self.scale_factor
    }

    /// Whether the game's size or sharpness changed since the last frame.
    pub fn resized(&self) -> bool {
        self.resized
    }

    /// Whether it has the keyboard.
    pub fn is_focused(&self) -> bool {
        self.focused
    }

    /// Whether it is minimised or covered. Frames then go on, at most 60 a second.
    pub fn is_hidden(&self) -> bool {
        self.covered || self.empty
    }

    /// Whether it fills the screen.
    pub fn is_fullscreen(&self) -> bool {
        self.fullscreen
    }

    /// Whether the player asked to close it since the last frame. A game sees this only after
    /// [`set_confirm_close`](Self::set_confirm_close).
    pub fn close_requested(&self) -> bool {
        self.close_requested
    }

    /// With `true`, a request to close does not end the game. It shows in
    /// [`close_requested`](Self::close_requested), and the game calls
    /// [`Koma::quit`](crate::Koma::quit) once it has saved or asked.
    pub fn set_confirm_close(&mut self, confirm: bool) {
        self.confirm_close = confirm;
    }

    /// Sets the text in the title bar.
    pub fn set_title(&mut self, title: impl AsRef<str>) {
        if let Some(real) = &self.real {
            system::set_title(real, &plain_title(title.as_ref()));
        }
    }

    /// Sets the icon, on Windows and X11. macOS and Wayland take it from the installed program.
    pub fn set_icon(&mut self, image: &Image) {
        if let Some(real) = &self.real {
            real.set_window_icon(
                Icon::from_rgba(image.rgba().to_vec(), image.width(), image.height()).ok(),
            );
        }
    }

    /// Asks for a size in logical pixels. The system may refuse, or take some frames.
    pub fn set_size(&mut self, width: u32, height: u32) {
        let largest = (self.texture_limit as f32 / self.scale_factor) as u32;
        let size = uvec2(width, height).min(UVec2::splat(largest)).max(UVec2::ONE);
        let granted = match &self.real {
            Some(real) => system::request_size(real, size),
            None => Some((size.as_vec2() * self.scale_factor).round().as_uvec2()),
        };
        self.queued.extend(granted.map(WindowEvent::Resized));
    }

    /// Sets whether the player can resize it.
    pub fn set_resizable(&mut self, resizable: bool) {
        if let Some(real) = &self.real {
            system::set_resizable(real, resizable);
        }
    }

    /// Fills the screen with no border, or goes back to the size from before.
    pub fn set_fullscreen(&mut self, fullscreen: bool) {
        self.fullscreen = fullscreen;
        if let Some(real) = &self.real {
            system::set_fullscreen(real, fullscreen);
        }
    }

    /// Moves it to the middle of its display. Wayland leaves that to the desktop.
    pub fn center(&mut self) {
        let Some(real) = &self.real else { return };
        if let Some(monitor) = real.current_monitor() {
            let (corner, room, size) = (monitor.position(), monitor.size(), real.outer_size());
            let margin = |room: u32, size: u32| (room.saturating_sub(size) / 2) as i32;
            let (x, y) = (margin(room.width, size.width), margin(room.height, size.height));
            real.set_outer_position(PhysicalPosition::new(corner.x + x, corner.y + y));
        }
    }

    /// Sets how solid it is, from 0 to 1. It needs [`Config::transparent`].
    pub fn set_opacity(&mut self, opacity: f32) {
        if self.presentation.transparent && !opacity.is_nan() {
            self.opacity = opacity.clamp(0.0, 1.0);
        }
    }

    /// The look of the pointer.
    pub fn cursor(&self) -> Cursor {
        self.cursor
    }

    /// Sets the look of the pointer. Setting the same one every frame costs nothing.
    pub fn set_cursor(&mut self, cursor: Cursor) {
        if let (true, Some(real)) =
            (std::mem::replace(&mut self.cursor, cursor) != cursor, &self.real)
        {
            real.set_cursor_visible(cursor != Cursor::Hidden && !self.cursor_locked);
            real.set_cursor(cursor.icon().unwrap_or_default());
        }
    }

    /// Whether the pointer is locked.
    pub fn is_cursor_locked(&self) -> bool {
        self.cursor_locked
    }

    /// Hides the pointer and holds it in the window, for aiming with `input.mouse_motion()`. It is
    /// let go while the window does not have the keyboard.
    pub fn set_cursor_locked(&mut self, locked: bool) {
        self.cursor_locked = locked;
    }

    /// An area of the game in the window's real pixels.
    pub(crate) fn to_pixels(&self, part: Rect) -> Rect {
        let (area, scale) = (self.layout.area, self.layout.area.size() / self.size());
        Rect::from((area.min() + part.min() * scale, part.size() * scale))
    }

    pub(crate) fn shows_cursor(&self) -> bool {
        self.cursor != Cursor::Hidden
    }

    /// Sets how the game's coordinates relate to the window, from the next frame.
    pub fn set_resolution(&mut self, resolution: Resolution) {
        self.resolution = resolution;
    }

    /// Sets whether frames wait for the display. Where they must, they still do.
    pub fn set_vsync(&mut self, vsync: bool) {
        self.presentation.vsync = vsync;
    }

    /// Sets the most frames to run in a second, at least 1. A headless game has no cap.
    pub fn set_frame_cap(&mut self, frames_per_second: Option<f32>) {
        let rate = frames_per_second.filter(|rate| *rate > 0.0);
        self.frame_period =
            rate.map(|rate| Duration::from_secs_f64(f64::from(rate.max(1.0)).recip()));
    }

    /// Sets how many frames may wait to be shown, from 1 to 3; 2 by default. One gives the least
    /// input lag, and more ride out uneven frames.
    pub fn set_frame_queue(&mut self, depth: u32) {
        self.presentation.queue_depth = depth.clamp(1, 3);
    }

    /// Queues an event for the next frame, as the system would.
    pub fn send(&mut self, event: WindowEvent) {
        self.queued.push(event);
    }

    /// Takes on the size that a recording began with.
    pub(crate) fn imitate(&mut self, pixel_size: UVec2, scale_factor: f32) {
        self.queued
            .extend([WindowEvent::Resized(pixel_size), WindowEvent::ScaleFactor(scale_factor)]);
        self.start_frame();
    }

    /// Applies the queued events. Returns whether the keyboard was lost at any point.
    pub(crate) fn start_frame(&mut self) -> bool {
        let mut lost_focus = false;
        self.close_requested = false;
        for event in self.queued.drain(..) {
            match event {
                WindowEvent::Resized(size) => {
                    self.empty = size.min_element() == 0;
                    self.pixel_size = if self.empty { self.pixel_size } else { size };
                }
                WindowEvent::ScaleFactor(factor) if factor.is_normal() && factor > 0.0 => {
                    self.scale_factor = factor
                }
                WindowEvent::ScaleFactor(_) => {}
                WindowEvent::Focused(focused) => {
                    self.focused = focused;
                    lost_focus |= !focused;
                }
                WindowEvent::Hidden(hidden) => self.covered = hidden,
                WindowEvent::CloseRequested => self.close_requested = true,
            }
        }
        let layout = self.resolution.layout(self.pixel_size, self.scale_factor, self.texture_limit);
        self.resized = (layout.size, layout.stored) != (self.layout.size, self.layout.stored);
        self.layout = layout;
        lost_focus
    }

    pub(crate) fn should_close(&self) -> bool {
        self.close_requested && !self.confirm_close
    }
}

/// A title may hold a player's text, and winit panics on a NUL.
pub(crate) fn plain_title(title: &str) -> String {
    title.chars().take(512).map(|letter| if letter.is_control() { ' ' } else { letter }).collect()
}
