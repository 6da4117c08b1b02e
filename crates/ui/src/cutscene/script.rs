//! What a cutscene's sequence can ask for.
//!
//! The sequence cannot hold the game's state across an `await`. So each step is handed to the
//! [`Cutscene`](super::Cutscene), which runs it with the state and then lets the sequence go on.

use std::cell::{Cell, RefCell};
use std::fmt::{self, Display};
use std::future::poll_fn;
use std::pin::pin;
use std::rc::Rc;
use std::task::Poll;

use koma_gfx::Texture;
use koma_math::{Ease, Vec2};

use crate::options::length;
use crate::{RichText, Transition};

const USUAL_TYPING_SPEED: f32 = 45.0;

pub(super) type Change<S> = Box<dyn FnMut(&mut S, f32)>;

pub(super) enum Work<S> {
    Timed { elapsed: f64, seconds: f64, change: Change<S> },
    Until(Box<dyn FnMut(&mut S) -> bool>),
    Line,
    Choice(Vec<Box<dyn Display>>),
}

pub(super) struct Step<S> {
    pub(super) work: Work<S>,
    /// Set when it is done: to the option that was picked, or else to 0.
    pub(super) result: Rc<Cell<Option<usize>>>,
}

pub(super) struct Line {
    pub(super) speaker: Box<dyn Display>,
    pub(super) markup: Box<dyn Display>,
    pub(super) text: RichText,
    pub(super) portrait: Option<Texture>,
}

pub(super) struct Stage<S> {
    pub(super) new_steps: Vec<Step<S>>,
    /// The last that was said, while it or a choice after it shows.
    pub(super) line: Option<Line>,
    pub(super) cover: Option<(Transition, f32)>,
    /// The paths of those that were asked for in this update.
    pub(super) sounds: Vec<String>,
    portrait: Option<Texture>,
    typing_speed: f32,
}

/// The steps of a [`Cutscene`](crate::Cutscene) over the game's state `S`. Those that are `async` do nothing
/// until they are awaited.
pub struct Script<S>(pub(super) Rc<RefCell<Stage<S>>>);

impl<S: 'static> Script<S> {
    pub(super) fn new() -> Self {
        let stage = Stage {
            new_steps: Vec::new(),
            line: None,
            cover: None,
            sounds: Vec::new(),
            portrait: None,
            typing_speed: USUAL_TYPING_SPEED,
        };
        Self(Rc::new(RefCell::new(stage)))
    }

    async fn run(&self, work: Work<S>) -> usize {
        let result = Rc::new(Cell::new(None));
        self.0.borrow_mut().new_steps.push(Step { work, result: result.clone() });
        poll_fn(|_| result.get().map_or(Poll::Pending, Poll::Ready)).await
    }

    /// Reads or changes the state, in no time.
    pub async fn with<R: 'static>(&self, change: impl FnOnce(&mut S) -> R + 'static) -> R {
        let (result, mut change) = (Rc::new(Cell::new(None)), Some(change));
        let out = result.clone();
        self.tween(0.0, move |state, _| out.set(change.take().map(|change| change(state)))).await;
        poll_fn(|_| result.take().map_or(Poll::Pending, Poll::Ready)).await
    }

    /// Lets some seconds pass.
    pub async fn wait(&self, seconds: f32) {
        self.tween(seconds, |_, _| ()).await;
    }

    /// Calls `change` for some seconds, with how far along that is. The last call has 1, even if it is skipped.
    pub async fn tween(&self, seconds: f32, change: impl FnMut(&mut S, f32) + 'static) {
        self.run(Work::Timed {
            elapsed: 0.0,
            seconds: length(seconds).into(),
            change: Box::new(change),
        })
        .await;
    }

    /// Moves a position of the state in a straight line, at a speed in units a second.
    pub async fn walk(
        &self,
        position: impl Fn(&mut S) -> &mut Vec2 + Copy + 'static,
        to: impl Into<Vec2>,
        speed: f32,
    ) {
        let (to, from) = (to.into(), self.with(move |state| *position(state)).await);
        let seconds = if speed > 0.0 { from.distance(to) / speed } else { 0.0 };
        self.tween(seconds, move |state, along| {
            *position(state) = if along < 1.0 { from.lerp(to, along) } else { to }
        })
        .await;
    }

    /// Waits until something is true of the state. Skipping does not get past it.
    pub async fn until(&self, is_done: impl FnMut(&mut S) -> bool + 'static) {
        self.run(Work::Until(Box::new(is_done))).await;
    }

    /// Types a line of [`RichText`], and waits for the player to go on. The speaker is plain text, and may be empty. A
    /// translated message follows a change of language while it shows.
    pub async fn say(&self, speaker: impl Display + 'static, markup: impl Display + 'static) {
        self.tell(speaker, markup);
        self.run(Work::Line).await;
    }

    /// Types a line, shows options that may have tags too, and gives the place of the one that is picked. Skipping stops
    /// here. With no options it is [`say`](Self::say), and gives 0.
    pub async fn choose<O: Display + 'static>(
        &self,
        speaker: impl Display + 'static,
        markup: impl Display + 'static,
        options: impl IntoIterator<Item = O>,
    ) -> usize {
        let options: Vec<_> =
            options.into_iter().map(|option| Box::new(option) as Box<dyn Display>).collect();
        self.tell(speaker, markup);
        self.run(if options.is_empty() { Work::Line } else { Work::Choice(options) }).await
    }

    fn tell(&self, speaker: impl Display + 'static, markup: impl Display + 'static) {
        let mut stage = self.0.borrow_mut();
        let (text, portrait) =
            (RichText::new(&markup).typewriter(stage.typing_speed), stage.portrait.clone());
        stage.line =
            Some(Line { speaker: Box::new(speaker), markup: Box::new(markup), text, portrait });
    }

    /// Plays the sound at this asset path, as a theme's sounds are played, and does not wait for it. One that is
    /// skipped past is not heard.
    pub fn play(&self, path: &str) {
        self.0.borrow_mut().sounds.push(path.to_owned());
    }

    /// Sets the picture beside the lines from now on.
    pub fn set_portrait<'a>(&self, portrait: impl Into<Option<&'a Texture>>) {
        self.0.borrow_mut().portrait = portrait.into().cloned();
    }

    /// Sets how many characters a second are typed from now on; 45 by default.
    pub fn set_typing_speed(&self, characters_per_second: f32) {
        self.0.borrow_mut().typing_speed = characters_per_second;
    }

    /// Covers the screen, until [`fade_in`](Self::fade_in) or the cutscene is dropped. Lines show over that.
    pub async fn fade_out(&self, transition: Transition) {
        self.cover(transition, |along| along).await;
    }

    /// Uncovers the screen.
    pub async fn fade_in(&self, transition: Transition) {
        self.cover(transition.leaving(), |along| 1.0 - along).await;
    }

    async fn cover(&self, transition: Transition, covered: fn(f32) -> f32) {
        let stage = Rc::downgrade(&self.0);
        self.tween(transition.seconds, move |_, along| {
            let cover = Some((transition, Ease::SineInOut.at(covered(along))));
            stage.upgrade().into_iter().for_each(|stage| stage.borrow_mut().cover = cover);
        })
        .await;
    }

    /// Runs two steps, or `async` blocks of them, at once, and waits for both.
    pub async fn together<A, B>(
        &self,
        first: impl Future<Output = A>,
        second: impl Future<Output = B>,
    ) -> (A, B) {
        let (mut first, mut second, mut results) = (pin!(first), pin!(second), (None, None));
        poll_fn(|context| {
            if results.0.is_none()
                && let Poll::Ready(result) = first.as_mut().poll(context)
            {
                results.0 = Some(result);
            }
            if results.1.is_none()
                && let Poll::Ready(result) = second.as_mut().poll(context)
            {
                results.1 = Some(result);
            }
            match std::mem::take(&mut results) {
                (Some(first), Some(second)) => Poll::Ready((first, second)),
                unfinished => {
                    results = unfinished;
                    Poll::Pending
                }
            }
        })
        .await
    }
}

impl<S> fmt::Debug for Script<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Script").finish_non_exhaustive()
    }
}
