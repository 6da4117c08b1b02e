//! Joins a window to the GPU and the devices.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use koma_gfx::raw::wgpu;
use koma_gfx::{Gfx, GfxConfig};
use koma_math::UVec2;
use winit::window::Window;

use super::Platform;
use super::incoming::Incoming;
use super::missed::Facts;
use super::surface::Surface;
use super::system::{self, Hub};
use crate::start::Given;
use crate::{Config, Error, Result};

/// X11 counts a window's size in 16 bits, and no GPU draws larger than this.
const MAX_SIDE: u32 = 16_384;

/// A window, where its events go, and the loop that they come from if that is Koma's.
pub(super) struct Opened {
    pub(super) window: Arc<Window>,
    pub(super) inbox: Rc<RefCell<Incoming>>,
    pub(super) hub: Option<Rc<Hub>>,
}

impl Opened {
    fn given(window: Arc<Window>) -> Self {
        Self { window, inbox: Rc::default(), hub: None }
    }
}

impl Platform {
    pub(crate) fn open(config: &Config, settings: &GfxConfig, given: Given) -> Result<(Gfx, Self)> {
        let opened = match given {
            Some(window) => Opened::given(window),
            None => check_size(config).and_then(|()| system::open_first(config))?,
        };
        let (width, height) =
            Facts::of(&opened.window).size.clamp(UVec2::ONE, UVec2::splat(2048)).into();
        let (gfx, instance) =
            koma_gfx::raw::for_window(opened.window.clone(), width, height, settings)?;
        Ok((gfx, Self::around(opened, instance, true)))
    }

    pub(crate) fn open_beside(&self, config: &Config, given: Given) -> Result<Self> {
        const NOT_OURS: &str =
            "the event loop is your own, so make it there and use raw::attach_beside";
        let opened = match given {
            Some(window) => Opened::given(window),
            None => {
                check_size(config)?;
                let hub = self.hub.clone().ok_or_else(|| Error::Window(NOT_OURS.to_owned()))?;
                system::open_another(config, &hub)?
            }
        };
        Ok(Self::around(opened, self.surface.instance.clone(), false))
    }

    fn around(
        Opened { window, inbox, hub }: Opened,
        instance: wgpu::Instance,
        is_first: bool,
    ) -> Self {
        Self {
            surface: Surface::new(instance, window.clone()),
            // `Window` starts out focused.
            reported: Facts { focused: true, ..Facts::of(&window) },
            window,
            events: Vec::new(),
            inbox,
            forwarder: Default::default(),
            requests: Default::default(),
            #[cfg(feature = "gamepad")]
            gamepads: is_first.then(super::Gamepads::open),
            #[cfg(feature = "gamepad")]
            wakefulness: Default::default(),
            is_first,
            is_gone: false,
            occluded: false,
            minimized: None,
            limiter: Default::default(),
            hub,
        }
    }
}

fn check_size(config: &Config) -> Result<()> {
    let (width, height) = config.size.into();
    if !(1..=MAX_SIDE).contains(&width) || !(1..=MAX_SIDE).contains(&height) {
        return Err(Error::Window(format!(
            "{width}x{height} was asked for, but each side must be 1 to {MAX_SIDE}"
        )));
    }
    Ok(())
}
