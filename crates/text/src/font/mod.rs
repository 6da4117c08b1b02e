mod binary;
mod bitmap;
mod bmfont;
mod face;
mod outline;
mod pixel;

use std::hash::{Hash, Hasher};
use std::sync::{Arc, LazyLock};

use harfrust::{Feature, Tag};
use koma_assets::{Asset, AssetError, AssetFile, Decode, DecodeError, Handle, LoadState, Loading};

pub use self::bitmap::{BitmapFont, BitmapGlyph};
pub use self::face::{Face, FaceKind};
pub use self::outline::OutlineFont;

/// Why a font cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FontError {
    /// It is no kind of font that Koma knows.
    #[error("it is not a TrueType, OpenType or BMFont font")]
    UnknownFormat,
    /// It is cut off or otherwise broken.
    #[error("the font is damaged: {0}")]
    Damaged(String),
    /// It is a valid font of a kind that cannot be drawn.
    #[error("{0}")]
    Unsupported(&'static str),
}

/// The faces of one file. Public only as the data of a `Font`; it cannot be named.
#[derive(Debug)]
pub struct FontFile {
    faces: Vec<Arc<Face>>,
}

impl Decode for FontFile {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        let faces = match outline::is_sfnt(file.bytes()) {
            true => outline::faces(file.take_bytes().into())?,
            false => vec![Arc::new(bitmap::face(file)?)],
        };
        Ok(Self { faces })
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Link {
    /// `None` is the built-in font.
    file: Option<Handle<FontFile>>,
    face_index: usize,
    pixel_size: Option<f32>,
    axes: Vec<(Tag, f32)>,
    features: Option<Arc<[Feature]>>,
}

/// A face of a font, as text is laid out with it.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct UsedFace {
    pub face: Arc<Face>,
    /// For a pixel font, the size at which each of its pixels is one pixel.
    pub pixel_size: Option<f32>,
    pub(crate) features: Option<Arc<[Feature]>>,
}

impl UsedFace {
    pub(crate) fn built_in() -> Self {
        Self { face: Face::built_in(), pixel_size: None, features: None }
    }
}

/// A typeface, and those to try for characters that it lacks. Clones are cheap.
///
/// It loads from TrueType and OpenType files and collections, including variable fonts
/// and bitmap emoji; and from BMFont files in text, XML or JSON, including MSDF
/// ones. Text in a font that is loading is not drawn; if the load fails, the default font is used.
///
/// The default font, DejaVu Sans, covers Latin, Greek, Cyrillic, Arabic, Hebrew and many symbols.
/// It ends every chain of fallbacks.
///
/// ```
/// # use koma_assets::{Assets, Source};
/// # use koma_text::Font;
/// # let assets = Assets::new(Source::default());
/// let font = assets.load::<Font>("story.ttf").fallback(&assets.load("japanese.otf"));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Font {
    chain: Option<Arc<[Link]>>,
}

impl Font {
    /// A font from the contents of a TrueType or OpenType file.
    ///
    /// # Errors
    /// If the data is not such a font, is damaged, or has only glyphs that cannot be drawn.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self, FontError> {
        Ok(Self::from_handle(Handle::new(FontFile { faces: outline::faces(bytes.into().into())? })))
    }

    /// The built-in font for pixel art, which is crisp at size 8 and its multiples. It has ASCII and the
    /// common accents of western Europe.
    pub fn pixel() -> Self {
        static FONT: LazyLock<Font> = LazyLock::new(|| {
            let faces = pixel::face().map(Arc::new).into_iter().collect();
            Font::from_handle(Handle::new(FontFile { faces })).pixelated(8.0)
        });
        FONT.clone()
    }

    /// A number that changes when one of its files loads or reloads, and with it any layout that was kept.
    pub fn version(&self) -> u64 {
        let mut hasher = rustc_hash::FxHasher::default();
        self.hash_into(&mut hasher);
        hasher.finish()
    }

    #[inline]
    fn links(&self) -> &[Link] {
        self.chain.as_deref().unwrap_or_default()
    }

    fn with_first(&self, change: impl FnOnce(&mut Link)) -> Self {
        let mut links = self.links().to_vec();
        links.first_mut().map(change);
        Self { chain: Some(links.into()) }
    }

    /// Its links, with the built-in font spelt out if there is no other.
    fn own_links(&self) -> Vec<Link> {
        if self.links().is_empty() { vec![Link::default()] } else { self.links().to_vec() }
    }

    /// A tag that is not one to four letters is one that no font has.
    fn with_tag(&self, tag: &str, change: impl Fn(&mut Link, Tag)) -> Self {
        let Ok(tag) = Tag::new_checked(tag.as_bytes()) else { return self.clone() };
        let mut links = self.own_links();
        links.iter_mut().for_each(|link| change(link, tag));
        Self { chain: Some(links.into()) }
    }

    fn files(&self) -> impl Iterator<Item = &Handle<FontFile>> {
        self.links().iter().filter_map(|link| link.file.as_ref())
    }

    /// The same font, with `other` tried for the characters that it lacks.
    #[must_use]
    pub fn fallback(&self, other: &Font) -> Self {
        Self { chain: Some([&self.own_links(), other.links()].concat().into()) }
    }

    /// The same variable font at this weight, where 400 is regular and 700 bold. It is the
    /// [`axis`](Self::axis) `wght`.
    #[must_use]
    pub fn weight(&self, weight: f32) -> Self {
        self.axis("wght", weight)
    }

    /// The same variable font with an axis set, such as `wdth`, `slnt` or `opsz`. The value is held within
    /// the font's range. It applies to the fallbacks so far too, and a font without that axis ignores it.
    #[must_use]
    pub fn axis(&self, tag: &str, value: f32) -> Self {
        self.with_tag(tag, |link, tag| {
            link.axes.retain(|axis| axis.0 != tag);
            link.axes.extend((!value.is_nan()).then_some((tag, value)));
        })
    }

    /// The same font with an OpenType feature on (1), off (0) or set to an alternative (2 and up). It applies
    /// to the fallbacks so far too, and a font without that feature ignores it.
    ///
    /// ```
    /// # let font = koma_text::Font::default();
    /// let for_scores = font.feature("tnum", 1); // digits of one width
    /// let unjoined = font.feature("liga", 0); // no ligatures
    /// ```
    #[must_use]
    pub fn feature(&self, tag: &str, value: u32) -> Self {
        self.with_tag(tag, |link, tag| {
            let others = link
                .features
                .iter()
                .flat_map(|features| features.iter().copied())
                .filter(|other| other.tag != tag);
            link.features = Some(others.chain([Feature::new(tag, value, ..)]).collect());
        })
    }

    /// Another face of a collection (`.ttc`), from 0. Past the last face, it is the last.
    #[must_use]
    pub fn face(&self, index: usize) -> Self {
        self.with_first(|link| link.face_index = index)
    }

    /// Treats it as a pixel font whose pixels are one unit each at `size`, which also becomes its
    /// default size. It then has hard edges, and is crisp at whole multiples of that size.
    #[must_use]
    pub fn pixelated(&self, size: f32) -> Self {
        self.with_first(|link| link.pixel_size = (size >= 1.0).then_some(size.min(256.0)))
    }

    /// Whether it is loading, ready or failed, counting its fallbacks.
    pub fn state(&self) -> LoadState {
        let mut states = self.files().map(Handle::state);
        states.find(|state| !state.is_ready()).unwrap_or(LoadState::Ready)
    }

    /// Blocks until it and its fallbacks have loaded, and returns it for chaining.
    ///
    /// # Errors
    /// The reason that a load failed.
    pub fn wait(&self) -> Result<Self, AssetError> {
        self.files().try_for_each(|file| file.wait().map(drop))?;
        Ok(self.clone())
    }

    /// How many glyphs it has, not counting its fallbacks; 0 until it has loaded.
    pub fn glyph_count(&self) -> usize {
        self.first_face().map_or(0, |face| face.glyph_count())
    }

    /// The characters that it has glyphs for, in order, not counting its fallbacks.
    pub fn characters(&self) -> Vec<char> {
        let mut characters = self.first_face().map_or_else(Vec::new, |face| face.characters());
        characters.sort_unstable();
        characters.dedup();
        characters
    }

    fn first_face(&self) -> Option<Arc<Face>> {
        self.links()
            .first()
            .map_or_else(|| Some(Face::built_in()), |link| Some(link.used_face()?.face))
    }

    #[inline]
    pub(crate) fn is_loading(&self) -> bool {
        self.files().any(|file| file.version() == 0)
    }

    /// Waits for the loads, leaving any failure to be logged.
    pub(crate) fn settle(&self) {
        self.files().for_each(Handle::settle);
    }

    /// The faces that loaded, in the order that they are tried.
    pub(crate) fn faces(&self) -> impl Iterator<Item = UsedFace> {
        self.links().iter().filter_map(Link::used_face)
    }

    /// Changes when the font is another one, or is reloaded.
    pub(crate) fn hash_into(&self, hasher: &mut impl Hasher) {
        for Link { file, face_index, pixel_size, axes, features } in self.links() {
            let file = file.as_ref().map(|file| (file.id(), file.version()));
            (file, face_index, pixel_size.map(f32::to_bits), features).hash(hasher);
            axes.iter().for_each(|(tag, value)| (tag, value.to_bits()).hash(hasher));
        }
    }
}

impl Link {
    fn used_face(&self) -> Option<UsedFace> {
        let face = match &self.file {
            None => Face::built_in(),
            Some(file) => {
                let file = file.get()?;
                file.faces.get(self.face_index).or(file.faces.last())?.clone()
            }
        };
        let face = outline::varied(&face, &self.axes).unwrap_or(face);
        Some(UsedFace { face, pixel_size: self.pixel_size, features: self.features.clone() })
    }
}

impl Asset for Font {
    type Data = FontFile;

    fn from_handle(file: Handle<FontFile>) -> Self {
        Self { chain: Some(Arc::new([Link { file: Some(file), ..Link::default() }])) }
    }
}

impl IntoFuture for Font {
    type Output = Result<Self, AssetError>;
    type IntoFuture = Loading<Self>;

    fn into_future(self) -> Loading<Self> {
        Box::pin(async move {
            for file in self.files().cloned().collect::<Vec<_>>() {
                file.await?;
            }
            Ok(self)
        })
    }
}
