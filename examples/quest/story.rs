//! What happens when the hero talks to someone or takes something, as cutscenes.

use koma::prelude::*;
use koma::ui::{Cutscene, Script, Translations};

use super::level::Prop;
use super::progress::{EMBERS, Item};
use super::sounds::Cue;
use super::world::World;

const REACH: f32 = 22.0;

#[derive(Clone)]
pub(crate) struct Story {
    text: Translations,
    elder: Texture,
    fisher: Texture,
}

/// What the hero is near enough to use. No one talks with a slime at her heels.
pub(crate) fn within_reach(world: &World) -> Option<&Prop> {
    let distance = |point: Vec2| point.distance(world.hero.position);
    let is_calm =
        world.slimes.iter().all(|slime| !slime.is_awake || distance(slime.position) > 48.0);
    let classes = ["elder", "fisher", "beacon", "chest", "ember", "gate"];
    world
        .level
        .props
        .iter()
        .find(|prop| is_calm && distance(prop.feet) < REACH && classes.contains(&&*prop.class))
}

impl Story {
    pub(crate) fn new(assets: &Assets, text: &Translations) -> Self {
        Self {
            text: text.clone(),
            elder: assets.load("quest/elder.png"),
            fisher: assets.load("quest/fisher.png"),
        }
    }

    pub(crate) fn narrate(&self, line: &str) -> Cutscene<World> {
        let line = self.text.get(line);
        Cutscene::new(async |s| s.say("", line).await)
    }

    pub(crate) fn meet(&self, prop: &Prop) -> Cutscene<World> {
        let (story, class, id, feet) = (self.clone(), prop.class.clone(), prop.id, prop.feet);
        let treasure = Item::ALL
            .into_iter()
            .find(|item| [&prop.name, &prop.class].contains(&&item.name().into()));
        Cutscene::new(async move |s: &Script<World>| {
            let progress = s.with(|world| world.progress.clone()).await;
            let missing = EMBERS.saturating_sub(progress.count(Item::Ember));
            match class.as_str() {
                "elder" if !progress.has(Item::Lantern) => story.errand(s).await,
                "elder" => {
                    s.set_portrait(&story.elder);
                    s.say(
                        story.text.get("elder"),
                        story.text.get("elder-waits").with("missing", missing),
                    )
                    .await;
                }
                "fisher" if progress.is_done(id) => story.say(s, "fisher", "fisher-again").await,
                "fisher" => story.riddle(s, id).await,
                "beacon" if missing == 0 => story.ending(s, feet).await,
                "beacon" => story.say(s, "", "beacon-cold").await,
                "gate" if !progress.has(Item::Key) => story.say(s, "", "gate-locked").await,
                "gate" => {
                    s.with(move |world| {
                        world.progress.spend(Item::Key);
                        world.camera.shake(3.0, 0.5);
                        world.celebrate(feet, Cue::Boom);
                    })
                    .await;
                    finish(s, id).await;
                    s.wait(0.4).await;
                }
                _ => {
                    finish(s, id).await;
                    story.give(s, treasure.unwrap_or(Item::Tonic)).await;
                }
            }
        })
    }

    async fn say(&self, s: &Script<World>, speaker: &str, line: &str) {
        let (portrait, name) = match speaker {
            "elder" => (Some(&self.elder), self.text.get(speaker).to_string()),
            "fisher" => (Some(&self.fisher), self.text.get(speaker).to_string()),
            _ => (None, String::new()),
        };
        s.set_portrait(portrait);
        s.say(name, self.text.get(line)).await;
    }

    async fn give(&self, s: &Script<World>, item: Item) {
        let count = s.with(move |world| {
            world.progress.bag.push(item);
            world.celebrate(world.hero.position - Vec2::Y * 12.0, Cue::Found);
            world.progress.count(item)
        });
        let line = self.text.get(&format!("{}-found", item.name())).with("count", count.await);
        s.set_portrait(None);
        s.say("", line).await;
    }

    async fn errand(&self, s: &Script<World>) {
        self.say(s, "elder", "elder-greets").await;
        let cave = s.with(|world| world.level.exit.center()).await;
        s.with(move |world| world.focus = Some(cave)).await;
        self.say(s, "elder", "elder-asks").await;
        s.with(|world| world.focus = None).await;
        self.give(s, Item::Lantern).await;
        self.give(s, Item::Sword).await;
    }

    async fn riddle(&self, s: &Script<World>, id: u32) {
        s.set_portrait(&self.fisher);
        let answers = ["answer-fish", "answer-fire"].map(|answer| self.text.get(answer));
        if s.choose(self.text.get("fisher"), self.text.get("riddle"), answers).await == 0 {
            return self.say(s, "fisher", "riddle-wrong").await;
        }
        self.say(s, "fisher", "riddle-right").await;
        finish(s, id).await;
        self.give(s, Item::Tonic).await;
    }

    async fn ending(&self, s: &Script<World>, beacon: Vec2) {
        let bowl = beacon - Vec2::Y * 38.0;
        s.with(move |world| world.focus = Some(beacon)).await;
        for _ in 0..EMBERS {
            s.with(move |world| world.celebrate(bowl, Cue::Found)).await;
            s.wait(0.6).await;
        }
        s.with(move |world| {
            world.camera.shake(5.0, 1.0);
            world.celebrate(bowl, Cue::Boom);
        })
        .await;
        s.tween(2.0, |world, share| world.blaze = share).await;
        self.say(s, "elder", "elder-thanks").await;
        self.say(s, "fisher", "fisher-cheers").await;
        s.with(move |world| world.sparks.burst(bowl, 40)).await;
        s.play("sounds/win.wav");
        s.wait(1.5).await;
    }
}

async fn finish(s: &Script<World>, id: u32) {
    s.with(move |world| {
        world.progress.finish(id);
        world.level.catch_up(&world.progress);
    })
    .await;
}
