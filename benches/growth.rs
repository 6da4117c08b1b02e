//! What ten times as many costs, for every collection that a game grows.

use std::hint::black_box;
use std::time::{Duration, Instant};

use koma::Saves;
use koma::anim::Animation;
use koma::assets::{AssetFile, AtlasBuilder, Decode, DecodeError, Packer, Source};
use koma::collision::World;
use koma::prelude::*;
use koma::stage::Stage;
use koma::tilemap::{Grid, TileKind};

/// Its name, the smaller count, and what makes, uses and drops that many.
type Case = (&'static str, u32, fn(&mut Gfx, u32));

const CASES: &[Case] = &[
    ("keys saved to disk", 200, |_, count| {
        let folder = tempfile::tempdir().unwrap();
        use_keys(&Saves::in_folder(folder.path()), count);
    }),
    ("keys saved in memory", 2000, |_, count| use_keys(&Saves::in_memory(), count)),
    ("sections of saves", 1000, |_, count| {
        let saves = Saves::in_memory();
        (0..count).for_each(|index| use_keys(&saves.section(&index.to_string()), 1));
    }),
    ("items in one saved value", 10_000, |_, count| {
        let items: Vec<_> =
            (0..count).map(|index| (index, Some(spot(index)), "name".to_owned())).collect();
        let saves = Saves::in_memory();
        saves.set("items", &items).unwrap();
        assert!(saves.get("items").unwrap() == Some(items));
    }),
    ("rectangles packed", 20_000, |_, count| {
        let mut random = Random::new(1);
        let sizes = (0..count).map(|_| (random.range(4..64_u32), random.range(4..64_u32)));
        black_box(Packer::new().pack(sizes).unwrap());
    }),
    ("images in an atlas", 2000, |_, count| {
        let mut builder = AtlasBuilder::new();
        (0..count).for_each(|index| builder.add(index.to_string(), dot()).unwrap());
        black_box(builder.build().unwrap());
    }),
    ("assets loaded", 5000, |_, count| {
        let mut assets = Assets::new(files(count));
        let texts: Vec<Handle<String>> =
            (0..count).map(|index| assets.load(index.to_string())).collect();
        assets.wait_all().unwrap();
        black_box(texts);
    }),
    ("files in one asset", 5000, |_, count| {
        let list: String = (0..count).map(|index| format!("{index}\n")).collect();
        let assets =
            Assets::new(files(count).overlay(Source::embedded([("list", list.into_bytes())])));
        assets.load::<Handle<Listing>>("list").wait().unwrap();
    }),
    ("textures drawn", 2000, |gfx, count| {
        let textures: Vec<_> = (0..count).map(|_| Texture::new(dot())).collect();
        textures.iter().for_each(|texture| _ = gfx.sprite(texture, OFF_SCREEN));
        gfx.end_frame().unwrap();
    }),
    ("canvases drawn to", 300, |gfx, count| {
        let canvases: Vec<_> = (0..count).map(|_| gfx.canvas(4, 4).unwrap()).collect();
        canvases.iter().for_each(|canvas| gfx.with(canvas, |gfx| _ = gfx.circle(OFF_SCREEN, 1.0)));
        canvases.iter().for_each(|canvas| _ = gfx.sprite(canvas, OFF_SCREEN));
    }),
    ("draws on layers of their own", 5000, |gfx, count| {
        (0..count).for_each(|index| _ = gfx.circle(OFF_SCREEN, 1.0).layer(spot(index).y));
        gfx.end_frame().unwrap();
    }),
    ("layer groups", 5000, |gfx, count| {
        let parts =
            |gfx: &mut Gfx| [1, 0].map(|layer| _ = gfx.circle(OFF_SCREEN, 1.0).layer(layer));
        (0..count).for_each(|index| _ = gfx.with(koma::gfx::LayerGroup(spot(index).y), parts));
        gfx.end_frame().unwrap();
    }),
    ("clips", 5000, |gfx, count| {
        let clip = |index| koma::gfx::Clip((spot(index), 9.0));
        (0..count).for_each(|index| gfx.with(clip(index), |gfx| _ = gfx.circle(OFF_SCREEN, 1.0)));
    }),
    ("voices", 400, |_, count| {
        let (mut sfx, sound) =
            (Sfx::offline(48_000), Sound::from_samples(48_000, 1, [0.0; 4800]).unwrap());
        sfx.set_max_voices(usize::MAX);
        let voices: Vec<_> = (0..count).map(|_| sfx.play(&sound).voice()).collect();
        sfx.update(0.05);
        black_box((sfx.playing_count(), voices));
    }),
    ("bodies", 10_000, |_, count| {
        let (mut world, side) = (World::new(), (count as f32).sqrt() * 0.04);
        let bodies: Vec<_> = (0..count)
            .map(|index| world.add(Circle::new(spot(index) * side, 8.0), ()).body())
            .collect();
        black_box(world.pairs());
        bodies.into_iter().for_each(|body| _ = world.remove(body));
    }),
    ("objects on a stage", 5000, |gfx, count| {
        let mut stage = Stage::new();
        let ids: Vec<_> = (0..count).map(|index| stage.circle(spot(index), 4.0).id()).collect();
        stage.update(&Input::new(), 0.016);
        stage.draw(gfx);
        ids.into_iter().for_each(|id| stage.remove(id));
    }),
    ("tiles set", 100_000, |_, count| {
        let mut map = TileMap::new();
        let tile = map.add_kind(TileKind::new(&Texture::white(), 8.0));
        let layer = map.add_layer("a", Grid::orthogonal(8.0));
        (0..count as i32).for_each(|index| layer.set_tile((index % 300, index / 300), tile));
    }),
    ("tiles outlined", 10_000, |_, count| {
        let (mut map, mut random, side) = (TileMap::new(), Random::new(1), count.isqrt() as i32);
        let tile = map.add_kind(TileKind::new(&Texture::white(), 8.0));
        let layer = map.add_layer("a", Grid::orthogonal(8.0));
        (0..count as i32).for_each(|index| {
            layer.set_tile((index % side, index / side), random.chance(0.7).then_some(tile))
        });
        black_box(map.outline("a").unwrap());
    }),
    ("kinds of tile, each with an image", 2000, |gfx, count| {
        let mut map = TileMap::new();
        let tiles: Vec<_> =
            (0..count).map(|_| map.add_kind(TileKind::new(&Texture::new(dot()), 8.0))).collect();
        map.add_layer("a", Grid::orthogonal(8.0)).set_tile((0, 0), tiles[0]);
        map.draw(gfx);
    }),
    ("layers of a map", 500, |gfx, count| {
        let mut map = TileMap::new();
        let tile = map.add_kind(TileKind::new(&Texture::white(), 8.0));
        (0..count).for_each(|index| {
            map.add_layer(&index.to_string(), Grid::orthogonal(8.0)).set_tile((999, 0), tile)
        });
        map.draw(gfx);
    }),
    ("animations of a sheet", 1000, |_, count| {
        let add = |sheet: Sheet, index: u32| sheet.with(Animation::new(index.to_string(), [0]));
        black_box((0..count).fold(Sheet::grid(&Texture::white(), 1, 1), add).animations());
    }),
    ("events in a frame", 2000, |_, count| {
        let mut input = Input::new();
        (0..count).for_each(|_| input.tap(Key::A));
        input.start_frame(0.016);
        input.claim_all();
    }),
];

const OFF_SCREEN: Vec2 = vec2(-99.0, -99.0);

fn spot(index: u32) -> Vec2 {
    Random::new(index.into()).point_in((0.0, 0.0, 1000.0, 1000.0))
}

fn dot() -> Image {
    Image::new(4, 4, Color::RED).unwrap()
}

fn files(count: u32) -> Source {
    Source::embedded((0..count).map(|index| (index.to_string(), b"text".as_slice())))
}

fn use_keys(saves: &Saves, count: u32) {
    (0..count).for_each(|index| saves.set(&format!("chunk {index}"), &index).unwrap());
    saves.keys().unwrap().iter().for_each(|key| _ = saves.get::<u32>(key).unwrap());
}

struct Listing;

impl Decode for Listing {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        file.text()?.lines().try_for_each(|path| file.open(path).map(drop))?;
        Ok(Self)
    }
}

pub(crate) fn run() {
    for (name, count, work) in
        CASES.iter().filter(|(name, ..)| crate::is_selected(&format!("growth/{name}")))
    {
        let mut gfx = Gfx::new(64, 64).unwrap();
        let [few, many] = [*count, count * 10].map(|count| {
            let once = |_| {
                let started = Instant::now();
                work(&mut gfx, count);
                let elapsed = started.elapsed();
                gfx.discard();
                gfx.screenshot().and_then(|_| gfx.end_frame()).unwrap();
                elapsed
            };
            (0..5).map(once).min().unwrap_or(Duration::ZERO).as_secs_f64() * 1e3
        });
        println!(
            "growth/{name}: {count} take {few:.2} ms, and ten times as many {:.1} times that",
            many / few
        );
    }
}
