//! What is being edited, and how it is drawn.

use koma::gfx::LayerGroup;
use koma::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Fox,
    Bunny,
    Tree,
    Crate,
}

impl Kind {
    pub(crate) const ALL: [Self; 4] = [Self::Fox, Self::Bunny, Self::Tree, Self::Crate];
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Thing {
    pub(crate) kind: Kind,
    pub(crate) feet: Vec2,
    pub(crate) scale: f32,
    pub(crate) color: [u8; 3],
}

impl Thing {
    pub(crate) fn new(kind: Kind, feet: Vec2) -> Self {
        Self {
            kind,
            feet,
            scale: 1.0,
            color: if kind == Kind::Fox { [60, 110, 220] } else { [255; 3] },
        }
    }

    pub(crate) fn bounds(&self) -> Rect {
        let size = self.scale
            * match self.kind {
                Kind::Fox => vec2(56.0, 84.0),
                Kind::Bunny => vec2(31.0, 46.0),
                Kind::Tree => vec2(110.0, 176.0),
                Kind::Crate => vec2(46.0, 46.0),
            };
        (self.feet - size * vec2(0.5, 1.0), size).into()
    }
}

pub(crate) struct Scene {
    pub(crate) things: Vec<Thing>,
    /// In the order of `Kind::ALL`. They are loaded once, and both windows draw them.
    pictures: [Texture; 4],
    grass: Texture,
}

impl Scene {
    pub(crate) fn new(assets: &Assets) -> Self {
        let placed = [
            (Kind::Fox, 0.0, 60.0),
            (Kind::Bunny, 74.0, 92.0),
            (Kind::Bunny, -120.0, 130.0),
            (Kind::Crate, -84.0, 34.0),
            (Kind::Crate, -46.0, 14.0),
            (Kind::Crate, 150.0, 40.0),
        ];
        let mut things = placed.map(|(kind, x, y)| Thing::new(kind, vec2(x, y))).to_vec();
        let mut random = Random::new(5);
        things.extend((0..14_u8).map(|index| {
            let way = Vec2::from_angle(2.6 + f32::from(index) * 0.325);
            let feet = vec2(0.0, 110.0) + way * vec2(290.0, 210.0) * random.range(0.9..1.2);
            Thing { scale: random.range(0.75..1.1), ..Thing::new(Kind::Tree, feet) }
        }));
        Self {
            things,
            pictures: ["hero.png", "bunny.png", "tree.png", "crate.png"]
                .map(|path| assets.load(path)),
            grass: assets.load::<Texture>("grass.png").wrap(Wrap::Repeat),
        }
    }

    pub(crate) fn picture(&self, kind: Kind) -> &Texture {
        &self.pictures[kind as usize]
    }

    /// The frontmost thing over a point.
    pub(crate) fn pick(&self, point: Vec2) -> Option<usize> {
        let under =
            self.things.iter().enumerate().filter(|(_, thing)| thing.bounds().contains(point));
        under.max_by(|a, b| a.1.feet.y.total_cmp(&b.1.feet.y)).map(|(index, _)| index)
    }

    /// A scene this small needs no threads, but a large one would be drawn in just this way.
    pub(crate) fn draw(&self, gfx: &mut Gfx, seconds: f32) {
        let seen = gfx.view().visible_rect();
        gfx.sprite_rect(&self.grass, seen).source(seen).layer(f32::MIN);
        let mut lists = [gfx.draw_list(), gfx.draw_list()];
        std::thread::scope(|threads| {
            for (list, things) in
                lists.iter_mut().zip(self.things.chunks(self.things.len() / 2 + 1))
            {
                threads.spawn(move || {
                    things.iter().for_each(|thing| self.draw_thing(list, thing, seconds))
                });
            }
        });
        lists.into_iter().for_each(|list| gfx.append(list));
    }

    /// Things sort by their feet. The layers of each one's parts are its own affair.
    fn draw_thing(&self, gfx: &mut Gfx, thing: &Thing, seconds: f32) {
        let ([red, green, blue], picture) = (thing.color, self.picture(thing.kind));
        let (color, size) = (Color::rgb8(red, green, blue), thing.bounds().size() / thing.scale);
        let sway = (seconds * 2.0 + thing.feet.x * 0.02).sin();
        gfx.with((LayerGroup(thing.feet.y), Transform::at(thing.feet).scale(thing.scale)), |gfx| {
            match thing.kind {
                Kind::Fox => {
                    gfx.sprite(picture, (0.0, -56.0)).size(58.0).rotation(sway * 0.08).layer(2);
                    gfx.rect((-15.0, -38.0, 30.0, 38.0)).radius(11.0).color(color);
                    gfx.rect((-15.0, -16.0, 30.0, 4.0)).color(Color::hex(0x2a2140)).layer(1);
                    let tip = vec2(36.0, -30.0 + sway * 5.0);
                    gfx.line((8.0, -12.0), tip)
                        .thickness(14.0)
                        .cap(koma::gfx::Cap::Round)
                        .gradient(Color::hex(0xf07830), Color::hex(0xfff0d8))
                        .layer(-1);
                }
                kind => {
                    let hop = if kind == Kind::Bunny {
                        (seconds * 5.0 + thing.feet.x).sin().max(0.0) * 9.0
                    } else {
                        0.0
                    };
                    let lean = if kind == Kind::Tree { sway * 3.0 } else { 0.0 };
                    gfx.sprite(picture, (0.0, -hop))
                        .origin((0.5, 1.0))
                        .size(size)
                        .skew((lean, 0.0))
                        .color(color);
                }
            }
            gfx.ellipse((0.0, -2.0), size.x * vec2(0.6, 0.2))
                .color(Color::BLACK)
                .alpha(0.22)
                .layer(-2);
        });
    }
}
