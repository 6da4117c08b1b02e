//! A sequence that the game runs a little of in each frame.

mod script;

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Waker};

pub use self::script::Script;
use self::script::{Line, Step, Work};
use crate::options::length;
use crate::tree::{Content, Role, Span};
use crate::{Part, RichText, Ui};

/// A sequence that loops with no wait, or is skipped and never ends, must not hang the game.
const MOST_ROUNDS: usize = 10_000;

/// A sequence of steps over the game's state `S`, written as an `async` closure. It needs no runtime, and
/// goes only by the seconds and choices that it is given, so a replay repeats it exactly.
///
/// ```
/// # use koma_math::{Vec2, vec2};
/// let mut scene = koma_ui::Cutscene::new(async |s| {
///     s.wait(0.5).await;
///     s.walk(|hero: &mut Vec2| hero, (100.0, 0.0), 50.0).await;
///     s.say("Ada", "Here we are.").await;
/// });
/// let mut hero = Vec2::ZERO;
/// scene.update(&mut hero, 1.5);
/// assert_eq!(hero, vec2(50.0, 0.0));
/// ```
pub struct Cutscene<S> {
    sequence: Option<Pin<Box<dyn Future<Output = ()>>>>,
    script: Script<S>,
    steps: Vec<Step<S>>,
    is_skipping: bool,
}

impl<S: 'static> Cutscene<S> {
    /// It starts in the first [`update`](Self::update).
    pub fn new(sequence: impl AsyncFnOnce(&Script<S>) + 'static) -> Self {
        let script = Script::new();
        let own = Script(script.0.clone());
        Self {
            sequence: Some(Box::pin(async move { sequence(&own).await })),
            script,
            steps: Vec::new(),
            is_skipping: false,
        }
    }

    /// Whether its sequence has ended.
    pub fn is_finished(&self) -> bool {
        self.sequence.is_none()
    }

    /// Has the next update do every step at once, as far as the next choice or the end; an
    /// [`until`](Script::until) is still waited for on the way. The state is then as if it had been watched.
    pub fn skip(&mut self) {
        self.is_skipping = true;
    }

    /// Runs it for some seconds. What is left over from one step goes to the next, so it takes the same
    /// time at any frame rate.
    pub fn update(&mut self, state: &mut S, seconds: f32) {
        let mut left = f64::from(length(seconds));
        self.script.0.borrow_mut().sounds.clear();
        for _ in 0..MOST_ROUNDS {
            self.steps.retain(|step| step.result.get().is_none());
            self.sequence.take_if(|sequence| {
                sequence.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_ready()
            });
            self.steps.append(&mut self.script.0.borrow_mut().new_steps);
            if self.is_skipping {
                self.script.0.borrow_mut().sounds.clear();
            }
            self.is_skipping &= !self.steps.iter().any(|step| matches!(step.work, Work::Choice(_)));
            let to_go = self.steps.iter().filter_map(|step| match step.work {
                Work::Timed { elapsed, seconds, .. } => Some(seconds - elapsed),
                _ => None,
            });
            let slice = to_go
                .reduce(f64::min)
                .map_or(left, |to_go| if self.is_skipping { to_go } else { to_go.min(left) });
            left = if self.is_skipping { 0.0 } else { left - slice };
            if !self.advance(state, slice) {
                break;
            }
        }
        self.is_skipping &= !self.is_finished();
    }

    /// Returns whether any step is done.
    fn advance(&mut self, state: &mut S, slice: f64) -> bool {
        self.script.0.borrow_mut().line.iter_mut().for_each(|line| line.text.update(slice as f32));
        for Step { work, result } in &mut self.steps {
            let is_done = match work {
                Work::Timed { elapsed, seconds, change } => {
                    *elapsed += slice;
                    let is_done = *elapsed >= *seconds - 1e-6;
                    change(state, if is_done { 1.0 } else { (*elapsed / *seconds) as f32 });
                    is_done
                }
                Work::Until(is_done) => is_done(state),
                Work::Line => self.is_skipping,
                Work::Choice(_) => false,
            };
            result.set(is_done.then_some(0));
        }
        self.steps.iter().any(|step| step.result.get().is_some())
    }

    /// Adds its sounds, its fade, and its line and options along the bottom of the screen. A press shows the rest of a
    /// line, and the next goes on.
    pub fn show(&mut self, ui: &mut Ui) {
        let mut stage = self.script.0.borrow_mut();
        ui.sounds.append(&mut stage.sounds);
        if let Some((transition, covered)) = stage.cover {
            ui.anchor((0.0, 0.0)).grow().paint(move |gfx, _| transition.draw(gfx, covered));
        }
        let step =
            self.steps.iter().rfind(|step| matches!(step.work, Work::Line | Work::Choice(_)));
        let Some((step, line)) = step.zip(stage.line.as_mut()) else { return };
        line.text.set_markup(&line.markup);
        let options = match &step.work {
            Work::Choice(options) if line.text.is_finished() => &options[..],
            _ => &[],
        };
        let em = ui.em();
        ui.anchor((0.5, 1.0)).width(36.0 * em).id("dialogue").column(|ui| {
            ui.align(1.0).column(|ui| {
                ui.scroll(|ui| {
                    for (place, option) in options.iter().map(RichText::new).enumerate() {
                        ui.options.wants_focus = place == 0;
                        if ui
                            .id(place)
                            .align(0.5)
                            .control(option.text(), |ui, _| ui.rich_text(&option))
                            .chosen
                        {
                            step.result.set(Some(place));
                        }
                    }
                });
            });
            if show_line(ui, line, options.is_empty()) {
                let is_read = line.text.is_finished() && matches!(step.work, Work::Line);
                step.result.set(is_read.then_some(0));
                line.text.finish();
            }
        });
    }
}

/// True if it is pressed.
fn show_line(ui: &mut Ui, line: &Line, can_press: bool) -> bool {
    let em = ui.em();
    ui.id("line").gap(em * 0.75).options.is_pointer_only = !can_press;
    let (index, response) = ui.start_control(Role::Button, Part::Panel, "");
    ui.within(index, |ui| {
        line.portrait
            .iter()
            .for_each(|portrait| ui.width(3.9 * em).height(3.9 * em).image(portrait));
        ui.grow().column(|ui| {
            let speaker = ui.tree.write(&line.speaker);
            if !speaker.is_empty() {
                ui.color(ui.style.theme.accent).leaf(Content::Label, speaker);
            }
            ui.gap(0.0).row(|ui| {
                // Room for two lines, so that the box does not jump from one to the next.
                ui.height(2.5 * em).space();
                ui.grow().column(|ui| ui.rich_text(&line.text));
            });
        });
        if can_press && line.text.is_finished() {
            ui.anchor((1.0, 1.0)).leaf(Content::Arrow(1.0), Span::default());
        }
    });
    response.chosen && can_press
}

impl<S> fmt::Debug for Cutscene<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cutscene")
            .field("is_finished", &self.sequence.is_none())
            .finish_non_exhaustive()
    }
}
