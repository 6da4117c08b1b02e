use koma_math::Color;

use crate::OptionError;
use crate::check::{POSITIVE, within};

/// What the pointer does to the nodes near it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MouseMode {
    /// Nothing.
    None,
    /// They are drawn out of its way, and come back.
    Shift,
    /// They are pushed away.
    Move,
}

/// What happens to the nodes when the area or the options change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Generation {
    /// None is made or removed.
    Off,
    /// All are made anew.
    New,
    /// Some are made or removed, to keep the density.
    Match,
}

/// How a [`Network`](crate::Network) looks and moves. A step is a sixtieth of a second.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NetworkOptions {
    /// Nodes for each million square units; 100.
    pub density: f32,
    /// The most nodes that are generated; 100,000.
    pub max_nodes: usize,
    /// How far links reach; 150. They fade from half of that.
    pub reach: f32,
    /// Whether links are drawn.
    pub draws_links: bool,
    /// A node stops linking once the squares of its links' lengths add up to this many times the
    /// square of `reach`.
    pub max_work: Option<f32>,
    /// Of nodes and links; black.
    pub color: Color,
    /// What fills the area first.
    pub background: Option<Color>,
    /// A factor of each node's speed, which is 0.5 to 1 unit a step.
    pub speed: f32,
    /// A factor of each node's radius, which is 0.5 to 2.5.
    pub size: f32,
    /// The most that a node turns in a step, in radians; 0.02.
    pub wander: f32,
    /// What the pointer does; it moves them.
    pub mouse: MouseMode,
    /// How far from the pointer nodes are pushed to, as a share of `reach`; 2/3.
    pub mouse_reach: f32,
    /// A node is pushed while that distance over its own is above this; 2/3.
    pub mouse_ratio: f32,
    /// How hard nodes within half of `reach` push each other; 0.
    pub repulsion: f32,
    /// How hard all nodes pull each other; 0.
    pub pull: f32,
    /// The share of the velocity from those two that is left after a step; 0.8.
    pub friction: f32,
    /// The most of that velocity along each axis.
    pub max_speed: Option<f32>,
    /// What a change does to the nodes; they are matched.
    pub generation: Generation,
}

impl Default for NetworkOptions {
    fn default() -> Self {
        Self {
            density: 100.0,
            max_nodes: 100_000,
            reach: 150.0,
            draws_links: true,
            max_work: None,
            color: Color::BLACK,
            background: None,
            speed: 1.0,
            size: 1.0,
            wander: 0.02,
            mouse: MouseMode::Move,
            mouse_reach: 2.0 / 3.0,
            mouse_ratio: 2.0 / 3.0,
            repulsion: 0.0,
            pull: 0.0,
            friction: 0.8,
            max_speed: None,
            generation: Generation::Match,
        }
    }
}

impl NetworkOptions {
    pub(super) fn check(&self) -> Result<(), OptionError> {
        within("reach", self.reach, 1.0..=1e6)?;
        within("friction", self.friction, 0.0..=1.0)?;
        let numbers = [
            ("density", self.density),
            ("max_work", self.max_work.unwrap_or(0.0)),
            ("speed", self.speed),
            ("size", self.size),
            ("wander", self.wander),
            ("mouse_reach", self.mouse_reach),
            ("mouse_ratio", self.mouse_ratio),
            ("repulsion", self.repulsion),
            ("pull", self.pull),
            ("max_speed", self.max_speed.unwrap_or(0.0)),
        ];
        numbers.into_iter().try_for_each(|(name, value)| within(name, value, POSITIVE))
    }
}
