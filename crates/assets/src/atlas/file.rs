//! The atlas's JSON. A released version of it must load in every later release.

use std::collections::BTreeMap;
use std::path::Path;

use koma_math::UVec2;
use serde::{Deserialize, Serialize};

use crate::{AssetFile, Atlas, AtlasEntry, AtlasError, Decode, DecodeError, Handle, Image};

const FORMAT: &str = "koma-atlas";
const VERSION: u32 = 1;

#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<serde_json::Value>,
}

#[derive(Serialize, Deserialize)]
struct File {
    format: String,
    version: u32,
    pages: Vec<String>,
    entries: BTreeMap<String, Entry>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    page: usize,
    x: u32,
    y: u32,
    width: u32,
    height: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    trimmed: Option<Trimmed>,
}

/// The image before trimming: where the kept pixels were in it, and its size.
#[derive(Serialize, Deserialize)]
struct Trimmed {
    x: u32,
    y: u32,
    full_width: u32,
    full_height: u32,
}

impl Atlas {
    /// Writes its JSON to `path` and its pages beside it: `art.json` gets `art-0.png` and so on.
    ///
    /// # Errors
    /// If a file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), AtlasError> {
        let path = path.as_ref();
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let pages: Vec<_> =
            (0..self.pages.len()).map(|index| format!("{stem}-{index}.png")).collect();
        for (page, name) in self.pages.iter().filter_map(Handle::get).zip(&pages) {
            page.save_png(path.with_file_name(name))?;
        }
        let entries =
            self.entries().map(|(name, AtlasEntry { page, corner, size, offset, full_size })| {
                let trimmed = (size != full_size).then_some(Trimmed {
                    x: offset.x,
                    y: offset.y,
                    full_width: full_size.x,
                    full_height: full_size.y,
                });
                (
                    name.to_owned(),
                    Entry {
                        page,
                        x: corner.x,
                        y: corner.y,
                        width: size.x,
                        height: size.y,
                        trimmed,
                    },
                )
            });
        let file =
            File { format: FORMAT.to_owned(), version: VERSION, pages, entries: entries.collect() };
        let json = serde_json::to_string_pretty(&file).map_err(std::io::Error::other);
        json.and_then(|json| crate::platform::files::write(path, (json + "\n").as_bytes()))
            .map_err(|cause| AtlasError::Save { path: path.to_owned(), cause })
    }
}

impl Decode for Atlas {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        let Header { format, version } = file.json()?;
        if format.as_deref() != Some(FORMAT) {
            return Err(format!(
                "it is not one of Koma's atlases, which have \"format\": \"{FORMAT}\""
            )
            .into());
        }
        if let Some(newer) =
            version.and_then(|version| version.as_u64()).filter(|&version| version > VERSION.into())
        {
            return Err(format!(
                "it has version {newer}, but this Koma reads up to {VERSION}; update Koma"
            )
            .into());
        }
        let File { pages: names, entries, .. } = file.json()?;

        let mut pages = Vec::new();
        for name in names {
            file.reserve_working(256)?;
            let page = <Image as Decode>::decode(&mut file.open(&name)?);
            pages.push(page.map_err(|error| format!("its page \"{name}\": {error}"))?);
        }
        let checked =
            entries.into_iter().map(|(name, Entry { page, x, y, width, height, trimmed })| {
                let (corner, size) = (UVec2::new(x, y), UVec2::new(width, height));
                let (offset, full_size) = trimmed.map_or((UVec2::ZERO, size), |was| {
                    ((was.x, was.y).into(), (was.full_width, was.full_height).into())
                });
                let fits =
                    |corner: UVec2, room: UVec2| corner.saturating_add(size).cmple(room).all();
                match pages.get(page).is_some_and(|page| fits(corner, page.size()))
                    && fits(offset, full_size)
                {
                    true => Ok((name, AtlasEntry { page, corner, size, offset, full_size })),
                    false => Err(format!(
                        "its entry \"{name}\" does not fit page {page} or its own full size"
                    )),
                }
            });
        let entries = checked.collect::<Result<_, _>>()?;
        Ok(Self { pages: pages.into_iter().map(Handle::new).collect(), entries })
    }
}
