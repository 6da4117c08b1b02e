//! `cargo koma bundle`: makes what players download.

mod archive;
mod icon;
mod macos;
mod platform;
mod settings;
mod windows;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use self::archive::Entry;
use self::platform::Platform;
use self::settings::Settings;
use crate::project::{Project, Selection};
use crate::{assets, notices, tools};

#[derive(clap::Args)]
pub(crate) struct Options {
    #[command(flatten)]
    selection: Selection,
    /// The system to build for [default: this one]
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,
    /// Where the result goes [default: target/bundle]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// The cargo profile to build with
    #[arg(long, value_name = "NAME", default_value = "release")]
    profile: String,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let project = Project::find(&options.selection)?;
    let target = options.target.clone().map_or_else(tools::host, Ok)?;
    let platform = Platform::of(&target)?;

    // The build takes minutes, so whatever else can fail goes first.
    tools::status("Checking", "the settings and assets");
    let settings = Settings::read(&project)?;
    let assets = assets::to_ship(&project)?.into_iter();
    let mut resources: Vec<_> = assets.map(|asset| Entry::copied(asset.name, asset.path)).collect();
    if platform == Platform::Windows {
        windows::check_names(&resources)?;
    }
    let out = make_out_folder(options, &project)?;
    if options.target.is_some() {
        tools::need_target(&target)?;
    }
    tools::status("Collecting", "licence notices");
    for (name, text) in notices::own_licences(&project)? {
        resources.push(Entry::made(name, text));
    }
    let third_party = notices::text(&project, &target)?;
    match resources.iter_mut().find(|own| own.name.eq_ignore_ascii_case(notices::FILE_NAME)) {
        Some(own) => own.append(format!("\n\n{third_party}").as_bytes())?,
        None => resources.push(Entry::made(notices::FILE_NAME, third_party)),
    }

    let program = build(options, &project, platform)?;
    let stem = format!("{}-{}-{}", settings.program, settings.version, platform.label(&target));
    // Made aside and then moved, so that a failure leaves the last good one in place.
    let aside = tempfile::Builder::new().prefix(".partial").tempdir_in(&out);
    let aside = aside
        .with_context(|| format!("{} cannot be written to; choose another --out", out.display()))?;
    let mut beside_resources = |program: Entry| {
        let entries = [program].into_iter().chain(resources.drain(..));
        entries.map(|entry| entry.within(&settings.program)).collect()
    };
    let entries: Vec<_> = match platform {
        Platform::Linux => beside_resources(Entry::copied(&settings.program, program).executable()),
        Platform::Windows => beside_resources(windows::program(&program, &settings)?),
        Platform::MacOs => {
            macos::app(program, resources, &settings, aside.path(), &out.join(&stem))?
        }
    };

    let name = format!("{stem}.{}", platform.extension());
    tools::status("Packing", format_args!("{} files", entries.len()));
    let (partial, archive) = (aside.path().join(&name), out.join(&name));
    let packed = match platform {
        Platform::Linux => archive::write_tarball(&entries, &partial),
        Platform::Windows | Platform::MacOs => archive::write_zip(&entries, &partial),
    };
    (packed.and_then(|()| Ok(std::fs::rename(&partial, &archive)?)))
        .with_context(|| format!("{} could not be written", archive.display()))?;
    let megabytes = archive.metadata()?.len() as f64 / 1e6;
    tools::status("Bundled", format_args!("{} ({megabytes:.1} MB)", archive.display()));
    Ok(())
}

fn make_out_folder(options: &Options, project: &Project) -> Result<PathBuf> {
    let out = options.out.clone().unwrap_or_else(|| project.target_folder.join("bundle"));
    assets::refuse_as_output(project, &out)?;
    std::fs::create_dir_all(&out).with_context(|| {
        format!("the folder {} could not be made; choose another --out", out.display())
    })?;
    Ok(out)
}

fn build(options: &Options, project: &Project, platform: Platform) -> Result<PathBuf> {
    let mut arguments = vec!["--profile", &options.profile];
    // Naming the host would build everything again, in a folder of its own.
    arguments.extend(options.target.iter().flat_map(|target| ["--target", target]));
    let program = project.build(&arguments).map_err(|error| match platform.is_host() {
        true => error,
        false => anyhow::anyhow!("{error:#}. {}", platform.cross_advice()),
    })?;
    ensure!(
        platform.runs(&program)?,
        "{} is for another system; if cargo's configuration sets a target, name it with --target",
        program.display()
    );
    Ok(program)
}
