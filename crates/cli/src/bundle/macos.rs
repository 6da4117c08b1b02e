//! The folder that macOS shows as an app.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use walkdir::WalkDir;

use super::archive::Entry;
use super::settings::Settings;
use crate::{names, tools};

/// Makes the app in `aside`, moves it into the folder `out`, and gives its files for packing.
pub(super) fn app(
    program: PathBuf,
    resources: Vec<Entry>,
    settings: &Settings,
    aside: &Path,
    out: &Path,
) -> Result<Vec<Entry>> {
    let name = app_name(settings);
    let program = Entry::copied(&settings.program, program).executable().within("Contents/MacOS");
    let program_name = program.name.clone();
    let icon = Entry::made("icon.icns", settings.icon.to_icns()?);
    let resources =
        resources.into_iter().chain([icon]).map(|entry| entry.within("Contents/Resources"));
    let (partial, app) = (aside.join(&name), out.join(&name));
    for entry in
        resources.chain([program, Entry::made("Contents/Info.plist", info_plist(settings))])
    {
        entry
            .unpack(&partial)
            .with_context(|| format!("{} could not be put in the app", entry.name))?;
    }
    sign(&partial)?;

    let replace = || {
        std::fs::create_dir_all(out)?;
        if app.exists() {
            std::fs::rename(&app, aside.join("previous"))?;
        }
        std::fs::rename(&partial, &app)
    };
    replace().with_context(|| format!("{} could not be written", app.display()))?;
    tools::status("Made", app.display());

    // Signing changes the program and adds files, so the zip is made from what is now there.
    let mut entries = Vec::new();
    for file in WalkDir::new(&app).sort_by_file_name() {
        let path = file?.into_path();
        if path.is_file() {
            let inside =
                path.strip_prefix(&app)?.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
            let entry = Entry::copied(inside, path);
            entries.push(
                if entry.name == program_name { entry.executable() } else { entry }.within(&name),
            );
        }
    }
    Ok(entries)
}

/// Finder shows the folder's name, so it is the title.
fn app_name(settings: &Settings) -> String {
    let words =
        settings.title.split(|letter| letter == ' ' || names::is_forbidden_in_files(letter));
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    // A dot at the start would hide it.
    let name = name.trim_start_matches(['.', ' ']);
    format!("{}.app", if name.is_empty() { &settings.program } else { name })
}

/// The linker signs only the program. macOS calls a download damaged unless the whole app is sealed,
/// for which no identity is needed.
fn sign(app: &Path) -> Result<()> {
    if !cfg!(target_os = "macos") {
        let remedy = "bundle on a Mac, or sign it with rcodesign";
        tools::status(
            "Warning",
            format_args!("the app is unsigned, so macOS may call it damaged; {remedy}"),
        );
        return Ok(());
    }
    tools::status("Signing", "the app, with no identity");
    tools::output(Command::new("codesign").args(["--force", "--sign", "-"]).arg(app)).context(
        "the app could not be signed; `xcode-select --install` installs the tools for that",
    )?;
    Ok(())
}

fn info_plist(settings: &Settings) -> String {
    let strings = [
        ("CFBundleDisplayName", settings.title.as_str()),
        ("CFBundleExecutable", &settings.program),
        ("CFBundleIconFile", "icon.icns"),
        ("CFBundleIdentifier", &settings.identifier),
        ("CFBundleInfoDictionaryVersion", "6.0"),
        ("CFBundleName", &settings.title),
        ("CFBundlePackageType", "APPL"),
        ("CFBundleShortVersionString", settings.plain_version()),
        ("CFBundleVersion", settings.plain_version()),
        ("LSApplicationCategoryType", "public.app-category.games"),
    ];
    let strings = strings.map(|(key, value)| {
        let value = value.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        format!("\t<key>{key}</key>\n\t<string>{value}</string>\n")
    });
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
{}	<key>NSHighResolutionCapable</key>
	<true/>
</dict>
</plist>
"#,
        strings.concat()
    )
}
