//! Makes up for the events that macOS loses.
//!
//! AppKit tells of a change at once, from inside the call that caused it. When that call is made
//! between pumps, as a `start_frame` loop makes all of them, winit has no handler and drops the event.

use koma_math::{UVec2, uvec2};

use crate::WindowEvent;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Facts {
    pub(super) size: UVec2,
    pub(super) scale_factor: f32,
    pub(super) focused: bool,
}

impl Facts {
    pub(super) fn of(window: &winit::window::Window) -> Self {
        let size = window.inner_size();
        Self {
            size: uvec2(size.width, size.height),
            scale_factor: window.scale_factor() as f32,
            focused: window.has_focus(),
        }
    }

    /// Follows the events that did arrive, and gives those that it takes to reach `actual` from there.
    pub(super) fn catch_up(
        &mut self,
        arrived: impl Iterator<Item = WindowEvent>,
        actual: Self,
    ) -> [Option<WindowEvent>; 3] {
        for event in arrived {
            match event {
                WindowEvent::Resized(size) => self.size = size,
                WindowEvent::ScaleFactor(factor) => self.scale_factor = factor,
                WindowEvent::Focused(focused) => self.focused = focused,
                _ => {}
            }
        }
        let known = std::mem::replace(self, actual);
        let Self { size, scale_factor, focused } = actual;
        [
            (scale_factor != known.scale_factor).then_some(WindowEvent::ScaleFactor(scale_factor)),
            (size != known.size).then_some(WindowEvent::Resized(size)),
            (focused != known.focused).then_some(WindowEvent::Focused(focused)),
        ]
    }
}

#[cfg(test)]
mod tests {
    use koma_math::{Random, vec2};

    use super::WindowEvent::{Focused, Resized, ScaleFactor};
    use super::*;
    use crate::{Config, Window};

    const START: Facts = Facts { size: uvec2(800, 600), scale_factor: 1.0, focused: true };

    /// Runs a frame for each pump's events and the real window after it. Returns how many were made up.
    fn play(window: &mut Window, pumps: &[(&[WindowEvent], Facts)]) -> usize {
        let (mut reported, mut made_up) = (START, 0);
        for &(arrived, actual) in pumps {
            let missed = reported.catch_up(arrived.iter().copied(), actual).into_iter().flatten();
            made_up += missed.clone().count();
            arrived.iter().copied().chain(missed).for_each(|event| window.send(event));
            window.start_frame();
            let (size, scale_factor) = (window.pixel_size(), window.scale_factor());
            assert_eq!(Facts { size, scale_factor, focused: window.is_focused() }, actual);
        }
        made_up
    }

    fn window() -> Window {
        Window::new(&Config::new(""), None, 8192)
    }

    #[test]
    fn a_size_set_between_pumps_arrives_once() {
        let resized = Facts { size: uvec2(1000, 700), ..START };
        assert_eq!(play(&mut window(), &[(&[], START), (&[], resized), (&[], resized)]), 1);
    }

    #[test]
    fn focus_gained_while_being_shown_outlasts_the_loss_that_winit_queues_at_creation() {
        assert_eq!(play(&mut window(), &[(&[Focused(false)], START), (&[], START)]), 1);
    }

    #[test]
    fn a_new_scale_whose_events_come_a_pump_late_changes_the_game_once() {
        let retina = Facts { size: uvec2(1600, 1200), scale_factor: 2.0, ..START };
        let mut window = window();
        let late = [ScaleFactor(2.0), Resized(retina.size)];
        assert_eq!(play(&mut window, &[(&[], retina), (&late, retina)]), 2);
        assert!(window.size() == vec2(800.0, 600.0) && !window.resized());
    }

    #[test]
    fn whichever_events_are_dropped_the_window_is_right_and_none_is_made_up_without_need() {
        let mut random = Random::new(1);
        for _ in 0..500 {
            let (mut actual, mut arrived, mut dropped) = (START, Vec::new(), 0);
            for _ in 0..random.range(0..6) {
                let event = match random.range(0..3) {
                    0 => Resized(uvec2(random.range(1..2000), random.range(1..2000))),
                    1 => ScaleFactor(random.range(1..4_u8).into()),
                    _ => Focused(!actual.focused),
                };
                match event {
                    Resized(size) => actual.size = size,
                    ScaleFactor(factor) => actual.scale_factor = factor,
                    _ => actual.focused = !actual.focused,
                }
                if random.chance(0.5) { arrived.push(event) } else { dropped += 1 }
            }
            assert!(play(&mut window(), &[(&arrived, actual), (&[], actual)]) <= dropped);
        }
    }
}
