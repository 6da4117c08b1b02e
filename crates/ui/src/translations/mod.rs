//! A game's text in several languages, through Fluent.

mod file;
mod message;
mod plurals;

use std::collections::BTreeSet;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fluent_bundle::FluentArgs;
use fluent_bundle::FluentResource;
use fluent_bundle::concurrent::FluentBundle;
use koma_assets::{Assets, Handle, Warnings};
use unic_langid::{CharacterDirection, LanguageIdentifier};

use self::file::Messages;
pub use self::message::{Argument, Message};

struct Language {
    name: String,
    id: LanguageIdentifier,
    files: Vec<Handle<Messages>>,
    /// With the versions of the files that it was made from.
    bundle: Option<(u64, FluentBundle<Arc<FluentResource>>)>,
}

impl Language {
    fn bundle(&mut self) -> &FluentBundle<Arc<FluentResource>> {
        self.files.iter().for_each(Handle::settle);
        let versions = self.files.iter().map(Handle::version).sum();
        self.bundle.take_if(|(made_from, _)| *made_from != versions);
        let (_, bundle) = self.bundle.get_or_insert_with(|| {
            let mut bundle = FluentBundle::new_concurrent(vec![self.id.clone()]);
            // Marks go only around the arguments that need them.
            bundle.set_use_isolating(false);
            bundle.set_formatter(Some(plurals::show));
            let _ = bundle.add_builtins();
            self.files
                .iter()
                .filter_map(Handle::get)
                .for_each(|file| bundle.add_resource_overriding(file.0.clone()));
            (versions, bundle)
        });
        bundle
    }
}

struct Shared {
    languages: Vec<Language>,
    /// Places among those, in the order that they are tried.
    chain: Vec<usize>,
    warnings: Warnings,
}

/// A game's messages, from one `.ftl` file for each language. Clones are cheap, and share the language.
///
/// ```
/// # use koma_assets::{Assets, Source};
/// # let english = "coins = { $count ->\n [one] A coin\n *[other] { $count } coins\n}";
/// # let assets = Assets::new(Source::embedded([("text/en.ftl", english.as_bytes())]));
/// let text = koma_ui::Translations::new(&assets, "text/{}.ftl", ["en"]);
/// assert_eq!(text.get("coins").with("count", 3).to_string(), "3 coins");
/// ```
#[derive(Clone)]
pub struct Translations(Arc<Mutex<Shared>>);

/// It takes a system's locale such as `pt_BR.UTF-8` too.
fn parse(tag: &str) -> Option<LanguageIdentifier> {
    let mut id: LanguageIdentifier = tag.trim().split(['.', '@']).next()?.parse().ok()?;
    // Chinese is told apart by its script, which systems often leave to the region.
    if id.language == "zh" && id.script.is_none() {
        let is_traditional =
            id.region.is_some_and(|region| ["TW", "HK", "MO"].contains(&region.as_str()));
        id.script = if is_traditional { "Hant" } else { "Hans" }.parse().ok();
    }
    Some(id)
}

/// Whether a reader of one can read the other.
fn are_alike(a: &LanguageIdentifier, b: &LanguageIdentifier) -> bool {
    a.language == b.language && (a.script == b.script || a.script.zip(b.script).is_none())
}

impl Translations {
    /// Loads each language's file, with its tag in place of `{}` in the path. The first is the one that it
    /// starts in, and the last that it falls back on.
    pub fn new(
        assets: &Assets,
        path: &str,
        languages: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let mut warnings = Warnings::new("koma::ui");
        let languages = languages.into_iter().map(|name| {
            let name = name.as_ref().to_owned();
            let id = parse(&name).unwrap_or_else(|| {
                warnings.add(format_args!("\"{name}\" is not a language tag such as \"en\" or \"pt-BR\", so its plurals are English"));
                LanguageIdentifier::default()
            });
            Language { name, id, files: Vec::new(), bundle: None }
        });
        let languages: Vec<_> = languages.collect();
        let translations = Self(Arc::new(Mutex::new(Shared {
            chain: (0..languages.len().min(1)).collect(),
            languages,
            warnings,
        })));
        translations.add(assets, path);
        translations
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Loads another file for each language. Its messages win over those of the same name before it.
    pub fn add(&self, assets: &Assets, path: &str) {
        for language in &mut self.lock().languages {
            language.files.push(assets.load(path.replace("{}", &language.name)));
        }
    }

    /// Switches to the nearest that it has to these languages, which are in order of liking, such as
    /// `Koma::system_languages`. A message that one lacks comes from the next.
    pub fn set_languages(&self, wanted: impl IntoIterator<Item = impl AsRef<str>>) {
        let Shared { languages, chain, .. } = &mut *self.lock();
        chain.clear();
        for tag in wanted {
            let id = parse(tag.as_ref());
            let distance = |place: &usize| {
                let (own, name) = (&languages[*place].id, &languages[*place].name);
                let is_like = id.as_ref().filter(|id| are_alike(id, own));
                is_like
                    .map(|id| (own != id, own.region != id.region, own.region.is_some()))
                    .or((name == tag.as_ref()).then_some(Default::default()))
            };
            let mut near: Vec<_> = (0..languages.len())
                .filter(|place| distance(place).is_some() && !chain.contains(place))
                .collect();
            near.sort_by_key(distance);
            chain.extend(near);
        }
        if !chain.contains(&0) && !languages.is_empty() {
            chain.push(0);
        }
    }

    /// The tag of the language that it is in, as that was given to [`new`](Self::new).
    pub fn language(&self) -> String {
        let shared = self.lock();
        shared.chain.first().map(|&place| shared.languages[place].name.clone()).unwrap_or_default()
    }

    /// Whether that is read from the right, for [`Ui::set_right_to_left`](crate::Ui::set_right_to_left).
    pub fn is_right_to_left(&self) -> bool {
        let shared = self.lock();
        shared.chain.first().is_some_and(|&place| {
            shared.languages[place].id.character_direction() == CharacterDirection::RTL
        })
    }

    /// The message of this name, or with `name.attribute` one of its attributes. Showing it waits for the
    /// files to load. One that no language has shows as its name.
    pub fn get(&self, key: &str) -> Message {
        Message::new(self, key)
    }

    /// The messages that were missing or faulty, each once. They are logged too.
    pub fn warnings(&self) -> Vec<String> {
        self.lock().warnings.messages().to_vec()
    }

    /// Each language, with each message that another has and it would not show, for a test that the files match. A
    /// region's file needs only what differs from its language's. It waits for the files to load.
    pub fn untranslated(&self) -> Vec<(String, String)> {
        let languages = &self.lock().languages;
        let keys_of = |language: &Language| -> BTreeSet<String> {
            language
                .files
                .iter()
                .filter_map(|file| file.wait().ok())
                .flat_map(|file| file.keys())
                .collect()
        };
        let keys: Vec<_> = languages.iter().map(keys_of).collect();
        let all: BTreeSet<_> = keys.iter().flatten().collect();
        let mut lacking = Vec::new();
        for own in languages {
            let is_kin = |other: &Language| {
                own.name == other.name
                    || (!own.id.language.is_empty() && are_alike(&own.id, &other.id))
            };
            let has = |key: &String| {
                languages.iter().zip(&keys).any(|(other, keys)| is_kin(other) && keys.contains(key))
            };
            lacking.extend(
                all.iter().filter(|key| !has(key)).map(|&key| (own.name.clone(), key.clone())),
            );
        }
        lacking
    }

    fn format<'a>(
        &self,
        key: &str,
        arguments_in: impl Fn(&LanguageIdentifier) -> FluentArgs<'a>,
    ) -> String {
        let Shared { languages, chain, warnings } = &mut *self.lock();
        let (name, attribute) =
            key.split_once('.').map_or((key, None), |(name, attribute)| (name, Some(attribute)));
        for &place in chain.iter() {
            let arguments = arguments_in(&languages[place].id);
            let (bundle, mut errors) = (languages[place].bundle(), Vec::new());
            let pattern = bundle.get_message(name).and_then(|message| match attribute {
                Some(attribute) => {
                    message.get_attribute(attribute).map(|attribute| attribute.value())
                }
                None => message.value(),
            });
            let Some(pattern) = pattern else { continue };
            let text = bundle.format_pattern(pattern, Some(&arguments), &mut errors).into_owned();
            let (own, wanted) = (&languages[place], &languages[chain[0]]);
            if let Some(error) = errors.first() {
                warnings
                    .add(format_args!("the message \"{key}\" in {} is faulty: {error}", own.name));
            }
            // A region's file holds only what differs from its language's.
            if own.id.language != wanted.id.language {
                warnings.add(format_args!(
                    "{} has no message \"{key}\", so it is shown in {}",
                    wanted.name, own.name
                ));
            }
            return text;
        }
        warnings.add(format_args!("there is no message \"{key}\""));
        key.to_owned()
    }
}

impl fmt::Debug for Translations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Translations").field("language", &self.language()).finish_non_exhaustive()
    }
}
