mod bitmap;
mod bmfont;
mod face;
mod outline;
mod simple;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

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

#[derive(Clone, Debug, PartialEq)]
struct Link {
    file: Handle<FontFile>,
    face_index: usize,
    pixel_size: Option<f32>,
}

/// A face of a font, as text is laid out with it.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct UsedFace {
    pub face: Arc<Face>,
    /// For a pixel font, the size at which each of its pixels is one pixel.
    pub pixel_size: Option<f32>,
}

/// A typeface, and those to try for characters that it lacks. Clones are cheap.
///
/// It loads from TrueType and OpenType files and collections, including variable fonts (as their
/// default instance) and bitmap emoji; and from BMFont files in text, XML or JSON, including MSDF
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

    #[inline]
    fn links(&self) -> &[Link] {
        self.chain.as_deref().unwrap_or_default()
    }

    fn with_first(&self, change: impl FnOnce(&mut Link)) -> Self {
        let mut links = self.links().to_vec();
        links.first_mut().map(change);
        Self { chain: Some(links.into()) }
    }

    /// The same font, with `other` tried for the characters that it lacks.
    #[must_use]
    pub fn fallback(&self, other: &Font) -> Self {
        let built_in = self
            .links()
            .is_empty()
            .then(|| Self::from_handle(Handle::new(FontFile { faces: vec![Face::built_in()] })));
        Self {
            chain: Some([built_in.as_ref().unwrap_or(self).links(), other.links()].concat().into()),
        }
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
        let mut states = self.links().iter().map(|link| link.file.state());
        states.find(|state| !state.is_ready()).unwrap_or(LoadState::Ready)
    }

    /// Blocks until it and its fallbacks have loaded, and returns it for chaining.
    ///
    /// # Errors
    /// The reason that a load failed.
    pub fn wait(&self) -> Result<Self, AssetError> {
        self.links().iter().try_for_each(|link| link.file.wait().map(drop))?;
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
        self.links().iter().any(|link| link.file.version() == 0)
    }

    /// Waits for the loads, leaving any failure to be logged.
    pub(crate) fn settle(&self) {
        self.links().iter().for_each(|link| link.file.settle());
    }

    /// The faces that loaded, in the order that they are tried.
    pub(crate) fn faces(&self) -> impl Iterator<Item = UsedFace> {
        self.links().iter().filter_map(Link::used_face)
    }

    /// Changes when the font is another one, or is reloaded.
    pub(crate) fn hash_into(&self, hasher: &mut impl Hasher) {
        for Link { file, face_index, pixel_size } in self.links() {
            (file.id(), file.version(), face_index, pixel_size.map(f32::to_bits)).hash(hasher);
        }
    }
}

impl Link {
    fn used_face(&self) -> Option<UsedFace> {
        let file = self.file.get()?;
        let face = file.faces.get(self.face_index).or(file.faces.last())?.clone();
        Some(UsedFace { face, pixel_size: self.pixel_size })
    }
}

impl Asset for Font {
    type Data = FontFile;

    fn from_handle(file: Handle<FontFile>) -> Self {
        Self { chain: Some(Arc::new([Link { file, face_index: 0, pixel_size: None }])) }
    }
}

impl IntoFuture for Font {
    type Output = Result<Self, AssetError>;
    type IntoFuture = Loading<Self>;

    fn into_future(self) -> Loading<Self> {
        Box::pin(async move {
            for link in self.links() {
                link.file.clone().await?;
            }
            Ok(self)
        })
    }
}
