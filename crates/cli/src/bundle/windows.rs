//! Gives a built program an icon, a name and no console, with no help from its source.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use editpe::constants::{
    CODE_PAGE_ID_EN_US, IMAGE_SUBSYSTEM_WINDOWS_GUI, LANGUAGE_ID_EN_US, VS_FILE_DESCRIPTION,
    VS_FILE_VERSION, VS_ORIGINAL_FILENAME, VS_PRODUCT_NAME, VS_PRODUCT_VERSION,
};
use editpe::types::{VersionU16, VersionU32};
use editpe::{Image, VersionInfo, VersionStringTable};

use super::archive::Entry;
use super::settings::Settings;
use crate::{names, tools};

/// One name that Windows refuses would stop a player from unpacking the zip.
pub(super) fn check_names(entries: &[Entry]) -> Result<()> {
    let names = entries.iter().map(|entry| entry.name.as_str());
    let refused: Vec<_> = names.filter(|name| !name.split('/').all(names::suits_windows)).collect();
    ensure!(
        refused.is_empty(),
        "Windows cannot have files with these names:\n  {}\nRename them. It refuses \" * : < > ? \\ |, a dot \
         or space at the end, and the names of devices such as aux and con.",
        refused.join("\n  ")
    );
    Ok(())
}

pub(super) fn program(built: &Path, settings: &Settings) -> Result<Entry> {
    let bytes =
        std::fs::read(built).with_context(|| format!("{} could not be read", built.display()))?;
    const RUNTIME: &[u8] = b"VCRUNTIME140.dll";
    if bytes.windows(RUNTIME.len()).any(|name| name == RUNTIME) {
        let remedy = "build with `-C target-feature=+crt-static`";
        tools::status(
            "Warning",
            format_args!("the game needs VCRUNTIME140.dll, which some players lack; {remedy}"),
        );
    }
    let name = format!("{}.exe", settings.program);
    let dressed = dress(&bytes, &name, settings).with_context(|| {
        format!("{} could not be given an icon; try `strip = true` in its profile", built.display())
    })?;
    Ok(Entry::made(name, dressed).executable())
}

/// What a build script has put in already is kept, unless the settings name an icon.
fn dress(bytes: &[u8], name: &str, settings: &Settings) -> Result<Vec<u8>> {
    let mut image = Image::parse(bytes)?;
    let mut resources = image.resource_directory().cloned().unwrap_or_default();
    if settings.has_own_icon || resources.get_main_icon()?.is_none() {
        resources.remove_main_icon()?;
        resources.set_main_icon(settings.icon.to_ico()?)?;
    }
    if resources.get_version_info()?.is_none() {
        resources.set_version_info(&version_info(name, settings))?;
    }
    image.set_resource_directory(resources)?;
    image.set_subsystem(IMAGE_SUBSYSTEM_WINDOWS_GUI);

    // MinGW's symbols and long section names follow the last section. editpe moves them and not their address.
    let mut dressed = image.data().to_vec();
    let symbols = image.coff_header().pointer_to_symbol_table;
    if symbols != 0 {
        let moved = symbols.wrapping_add(dressed.len() as u32).wrapping_sub(bytes.len() as u32);
        let header = bytes.get(0x3c..).and_then(<[u8]>::first_chunk).context("it has no header")?;
        let address = dressed.get_mut(u32::from_le_bytes(*header) as usize + 12..);
        *address.and_then(<[u8]>::first_chunk_mut).context("it has no header")? =
            moved.to_le_bytes();
    }
    Ok(dressed)
}

/// What Task Manager and the file's properties show.
fn version_info(name: &str, settings: &Settings) -> VersionInfo {
    let mut numbers =
        settings.plain_version().split('.').map(|part| u32::from(part.parse().unwrap_or(u16::MAX)));
    let [major, minor, patch] = std::array::from_fn(|_| numbers.next().unwrap_or(0));
    let version = VersionU32 { major: major << 16 | minor, minor: patch << 16 };
    let strings = [
        (VS_FILE_DESCRIPTION, settings.title.as_str()),
        (VS_FILE_VERSION, &settings.version),
        (VS_ORIGINAL_FILENAME, name),
        (VS_PRODUCT_NAME, &settings.title),
        (VS_PRODUCT_VERSION, &settings.version),
    ];
    let mut info = VersionInfo::default();
    (info.info.file_version, info.info.product_version) = (version, version);
    info.vars.push(VersionU16 { major: LANGUAGE_ID_EN_US, minor: CODE_PAGE_ID_EN_US });
    info.strings.push(VersionStringTable {
        key: format!("{LANGUAGE_ID_EN_US:04X}{CODE_PAGE_ID_EN_US:04X}"),
        strings: strings
            .into_iter()
            .map(|(key, value)| (key.to_owned(), value.to_owned()))
            .collect(),
    });
    info
}
