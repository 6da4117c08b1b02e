//! Where a window is, to put the next build's in the same place.

use serde::{Deserialize, Serialize};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::WindowEvent;

use super::{Platform, system};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Placement {
    /// Wayland does not tell.
    corner: Option<(i32, i32)>,
    size: (u32, u32),
    is_maximized: bool,
    is_fullscreen: bool,
}

impl Platform {
    pub(crate) fn has_moved(&self) -> bool {
        self.events
            .iter()
            .any(|event| matches!(event, WindowEvent::Moved(_) | WindowEvent::Resized(_)))
    }

    /// `None` while it is minimised, when systems give it an unreal one.
    pub(crate) fn placement(&self) -> Option<Placement> {
        (!self.is_gone && self.window.is_minimized() != Some(true)).then(|| Placement {
            corner: self.window.outer_position().ok().map(Into::into),
            size: self.window.inner_size().into(),
            is_maximized: self.window.is_maximized(),
            is_fullscreen: system::is_fullscreen(&self.window),
        })
    }

    /// A window that the game has made itself stays as it is.
    pub(crate) fn show(&self, placement: Option<Placement>) {
        if self.hub.is_none() {
            return;
        }
        let corner =
            placement.and_then(|placement| placement.corner).map(PhysicalPosition::<i32>::from);
        let place = || corner.into_iter().for_each(|corner| self.window.set_outer_position(corner));
        if let Some(placement) = placement {
            // An event follows, or else the end of the replay asks.
            let _ = self.window.request_inner_size(PhysicalSize::<u32>::from(placement.size));
        }
        place();
        self.window.set_visible(true);
        // Some window managers choose a place of their own as it appears.
        place();
        if let Some(placement) = placement {
            self.window.set_maximized(placement.is_maximized);
            system::set_fullscreen(&self.window, placement.is_fullscreen);
        }
    }
}
