mod grid;
mod options;
mod pull;

use std::f32::consts::TAU;

use koma_gfx::Gfx;
use koma_math::{Color, Random, Rect, Vec2, vec2};

use self::grid::Grid;
pub use self::options::{Generation, MouseMode, NetworkOptions};
use self::pull::{Tree, force};
use crate::OptionError;

/// One point of a [`Network`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// Where it is.
    pub position: Vec2,
    /// The angle that it drifts at: 0 is down, and a quarter turn is right.
    pub direction: f32,
    /// How fast it drifts, in units a step, before the option's factor.
    pub speed: f32,
    /// Its radius, before the option's factor.
    pub radius: f32,
    /// What pull and repulsion add, in units a step.
    pub velocity: Vec2,
    /// How far the pointer is pushing it.
    pub offset: Vec2,
    is_placed: bool,
}

impl Node {
    fn new(position: Vec2, is_placed: bool, random: &mut Random) -> Self {
        let (direction, speed, radius) =
            (random.range(0.0..TAU), random.range(0.5..1.0), 0.5 + 2.0 * random.unit().powi(5));
        Self {
            position,
            direction,
            speed,
            radius,
            velocity: Vec2::ZERO,
            offset: Vec2::ZERO,
            is_placed,
        }
    }
}

/// Drifting points, joined by lines that fade with distance. They wrap around a field that is a
/// link's reach larger than the area on each side. To pause it, do not update it.
///
/// ```
/// # use koma_particles::{Network, NetworkOptions};
/// let mut network = Network::new((0.0, 0.0, 800.0, 600.0), NetworkOptions::default(), 1)?;
/// network.update(1.0 / 60.0, None);
/// assert_eq!(network.nodes().len(), 99);
/// # Ok::<(), koma_particles::OptionError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Network {
    area: Rect,
    options: NetworkOptions,
    nodes: Vec<Node>,
    /// Of the nodes as they are drawn.
    grid: Grid,
    tree: Tree,
    random: Random,
}

impl Network {
    /// A network that fills an area.
    ///
    /// # Errors
    /// If an option is out of range.
    pub fn new(
        area: impl Into<Rect>,
        options: NetworkOptions,
        seed: u64,
    ) -> Result<Self, OptionError> {
        options.check()?;
        let mut network = Self {
            area: area.into(),
            options,
            nodes: Vec::new(),
            grid: Grid::default(),
            tree: Tree::default(),
            random: Random::new(seed),
        };
        network.generate();
        Ok(network)
    }

    /// Its options.
    pub fn options(&self) -> NetworkOptions {
        self.options
    }

    /// Changes its options while it runs.
    ///
    /// # Errors
    /// If one is out of range. Nothing changes then.
    pub fn set_options(&mut self, options: NetworkOptions) -> Result<(), OptionError> {
        options.check()?;
        let (count, was_off) = (self.wanted(), self.options.generation == Generation::Off);
        self.options = options;
        if self.wanted() == count && !was_off {
            self.sort()
        } else {
            self.generate()
        }
        Ok(())
    }

    /// Changes the area. Setting the same one every frame costs nothing.
    pub fn set_area(&mut self, area: impl Into<Rect>) {
        if std::mem::replace(&mut self.area, area.into()) != self.area {
            self.generate();
        }
    }

    /// Its nodes.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Its nodes, to change. Links follow at the next update.
    pub fn nodes_mut(&mut self) -> &mut [Node] {
        &mut self.nodes
    }

    /// Places a node by hand. It does not count toward the density, and outlasts generation.
    pub fn add(&mut self, position: impl Into<Vec2>) -> &mut Node {
        self.nodes.push_mut(Node::new(position.into(), true, &mut self.random))
    }

    /// Removes the nodes that were placed by hand.
    pub fn remove_added(&mut self) {
        self.nodes.retain(|node| !node.is_placed);
        self.sort();
    }

    /// Gives every node a new direction, speed and radius.
    pub fn reroll(&mut self) {
        self.nodes
            .iter_mut()
            .for_each(|node| *node = Node::new(node.position, node.is_placed, &mut self.random));
    }

    /// Moves it on by up to a tenth of a second, with the pointer where it is, if anywhere.
    pub fn update(&mut self, delta: f32, mouse: Option<Vec2>) {
        let (steps, options, field) =
            (if delta > 0.0 { delta.min(0.1) * 60.0 } else { 0.0 }, self.options, self.field());
        self.attract(steps);
        let (kept, eased, limit) = (
            options.friction.powf(steps),
            1.0 - 0.75_f32.powf(steps),
            Vec2::splat(options.max_speed.unwrap_or(f32::MAX)),
        );
        let (mouse, radius) = (
            mouse.filter(|mouse| options.mouse != MouseMode::None && mouse.is_finite()),
            options.reach * options.mouse_reach,
        );
        for node in &mut self.nodes {
            node.direction =
                (node.direction + self.random.range(-1.0..1.0) * steps * options.wander) % TAU;
            node.velocity = node.velocity.clamp(-limit, limit);
            node.position += (Vec2::from(node.direction.sin_cos()) * node.speed * options.speed
                + node.velocity)
                * steps;
            node.velocity *= kept;
            let away = mouse.map_or(Vec2::ZERO, |mouse| node.position - mouse);
            let ratio = radius / away.length();
            let goal = if ratio > options.mouse_ratio && ratio.is_finite() {
                away * (ratio - 1.0)
            } else {
                Vec2::ZERO
            };
            // Left to decay, the offset would become denormal, which is very slow.
            node.offset = Some(node.offset.lerp(goal, eased))
                .filter(|offset| offset.length_squared() > 1e-12)
                .unwrap_or_default();
            node.velocity =
                if node.velocity.length_squared() > 1e-20 { node.velocity } else { Vec2::ZERO };
            node.position += if options.mouse == MouseMode::Move {
                node.offset * steps.min(1.0)
            } else {
                Vec2::ZERO
            };
            if !field.contains(node.position) {
                node.position =
                    field.min() + (node.position - field.min()).rem_euclid(field.size());
            }
        }
        self.sort();
    }

    /// Gives the ends of each link, and its strength from 0 to 1.
    pub fn links(&self, mut give: impl FnMut(Vec2, Vec2, f32)) {
        let reach = self.options.reach;
        let budget = self.options.max_work.map_or(f32::INFINITY, |work| work * reach * reach);
        self.grid.pairs(reach, budget, |(_, from), (_, to)| {
            give(from, to, (reach / from.distance(to) - 1.0).min(1.0))
        });
    }

    /// Draws the background, links and nodes.
    pub fn draw(&self, gfx: &mut Gfx) {
        let NetworkOptions { color, size, background, draws_links, .. } = self.options;
        background.into_iter().for_each(|background| drop(gfx.rect(self.area).color(background)));
        if draws_links {
            self.links(|from, to, strength| drop(gfx.line(from, to).color(color).alpha(strength)));
        }
        self.nodes.iter().for_each(|node| {
            drop(gfx.circle(drawn_at(node, &self.options), node.radius * size).color(color))
        });
    }

    /// Draws the grid that finds links, and each node's index.
    pub fn draw_debug(&self, gfx: &mut Gfx) {
        let (field, color) = (self.field(), Color::GRAY.with_alpha(0.6));
        let marks = |axis: usize| {
            (0..=self.grid.counts[axis])
                .map(move |step| field.min()[axis] + step as f32 * self.grid.cell_size)
        };
        let columns = marks(0).flat_map(|x| [vec2(x, field.y), vec2(x, field.bottom())]);
        gfx.hairlines(
            columns
                .chain(marks(1).flat_map(|y| [vec2(field.x, y), vec2(field.right(), y)]))
                .map(|end| (end, color)),
        );
        for (index, node) in self.nodes.iter().enumerate() {
            gfx.text(index, drawn_at(node, &self.options) + 3.0)
                .size(10.0)
                .color(self.options.color);
        }
    }

    fn field(&self) -> Rect {
        Rect::from_corners(self.area.min(), self.area.max()).grow(self.options.reach)
    }

    fn wanted(&self) -> usize {
        ((self.options.density * self.field().size().element_product() / 1e6).round() as usize)
            .min(self.options.max_nodes)
    }

    fn generate(&mut self) {
        if self.options.generation != Generation::Off {
            let (mut room, field, keeps) =
                (0..self.wanted(), self.field(), self.options.generation == Generation::Match);
            self.nodes.retain(|node| node.is_placed || (keeps && room.next().is_some()));
            self.nodes.extend(
                room.map(|_| Node::new(self.random.point_in(field), false, &mut self.random)),
            );
        }
        self.sort();
    }

    fn sort(&mut self) {
        self.grid.fill(
            self.field(),
            self.options.reach,
            self.nodes.iter().map(|node| drawn_at(node, &self.options)),
        );
    }

    fn attract(&mut self, steps: f32) {
        let NetworkOptions { reach, pull, repulsion, .. } = self.options;
        if repulsion > 0.0 {
            self.grid.fill(self.field(), reach, self.nodes.iter().map(|node| node.position));
            self.grid.pairs(reach / 2.0, f32::INFINITY, |(a, from), (b, to)| {
                let push = force(to - from, reach) * repulsion * steps;
                self.nodes[a].velocity -= push;
                self.nodes[b].velocity += push;
            });
        }
        if pull > 0.0 {
            self.tree.fill(self.nodes.iter().map(|node| node.position));
            self.nodes.iter_mut().for_each(|node| {
                node.velocity += self.tree.pull_on(node.position, reach) * pull * steps
            });
        }
    }
}

fn drawn_at(node: &Node, options: &NetworkOptions) -> Vec2 {
    if options.mouse == MouseMode::Shift { node.position + node.offset } else { node.position }
}
