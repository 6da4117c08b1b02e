//! Drawing from other threads.

use std::collections::VecDeque;
use std::ops::{Deref, DerefMut};

use super::Gfx;

/// Draws that are made apart from the frame, on any thread, and then added to it with [`Gfx::append`].
///
/// It derefs to a [`Gfx`], so it has every draw call and scope, and can be passed to a function that
/// takes `&mut Gfx`. It cannot end a frame, read pixels, resize, or run a raw pass.
///
/// ```
/// # use koma_gfx::Gfx;
/// # let mut gfx = Gfx::new(64, 64)?;
/// # let places = [koma_math::Vec2::ZERO; 1000];
/// let mut lists = [gfx.draw_list(), gfx.draw_list()];
/// std::thread::scope(|threads| {
///     for (list, half) in lists.iter_mut().zip(places.chunks(500)) {
///         threads.spawn(move || half.iter().for_each(|&place| _ = list.circle(place, 4.0)));
///     }
/// });
/// lists.into_iter().for_each(|list| gfx.append(list));
/// # gfx.end_frame()?;
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
#[derive(Debug)]
#[must_use = "its draws show only once it is appended"]
pub struct DrawList(Box<Gfx>);

impl Deref for DrawList {
    type Target = Gfx;

    #[inline]
    fn deref(&self) -> &Gfx {
        &self.0
    }
}

impl DerefMut for DrawList {
    #[inline]
    fn deref_mut(&mut self) -> &mut Gfx {
        &mut self.0
    }
}

impl AsMut<Gfx> for DrawList {
    #[inline]
    fn as_mut(&mut self) -> &mut Gfx {
        self
    }
}

/// Emptied lists, kept for their room and their laid-out text. They go out in the order that they came
/// back, so that each tends to get the same job again.
#[derive(Default)]
pub(super) struct SpareLists {
    lists: VecDeque<DrawList>,
    returned_in_frame: usize,
}

impl SpareLists {
    pub(super) fn end_frame(&mut self) {
        let unused = self.lists.len().saturating_sub(std::mem::take(&mut self.returned_in_frame));
        self.lists.drain(..unused);
        for list in &mut self.lists {
            list.recorder.end_frame();
            list.spare_lists.end_frame();
        }
    }
}

impl Gfx {
    /// An empty list whose draws start in the present scope: its target, camera, transform and the rest.
    pub fn draw_list(&mut self) -> DrawList {
        let mut list = self.spare_lists.lists.pop_front().unwrap_or_else(|| {
            DrawList(Box::new(Self::around(self.recorder.new_list(), self.device.clone())))
        });
        list.recorder.continue_from(&self.recorder);
        (list.is_drawing, list.last_frame) = (self.is_drawing, self.last_frame);
        list
    }

    /// Adds a list's draws as if they were made now. They sort by layer with all the others, inside any
    /// [`LayerGroup`](crate::LayerGroup) that is open here, and its mistakes become this frame's.
    pub fn append(&mut self, mut list: DrawList) {
        if self.recorder.append(&mut list.recorder) {
            self.spare_lists.lists.push_back(list);
            self.spare_lists.returned_in_frame += 1;
        }
    }
}
