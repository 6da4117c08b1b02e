//! `cargo koma web`: a folder that any static host can serve.

mod glue;
mod optimiser;
mod page;
mod server;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::project::{Package, Project, Selection};
use crate::tools;

const TARGET: &str = "wasm32-unknown-unknown";

/// Asyncify cannot save a reference.
const FEATURES: &str = "-Ctarget-feature=-reference-types,+simd128";
const PROFILE: &str = include_str!("profile.toml");

#[derive(clap::Args)]
pub(crate) struct Options {
    #[command(flatten)]
    selection: Selection,
    /// The folder to write [default: web/NAME in the target folder]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// Skips shrinking, and the build for browsers that lack JSPI, which take minutes
    #[arg(long)]
    quick: bool,
    /// Then serves the folder to this machine alone
    #[arg(long)]
    serve: bool,
    /// The port to serve on; with 0, any that is free
    #[arg(long, default_value_t = 8000, requires = "serve")]
    port: u16,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let project = Project::find(&options.selection)?;
    let default_out = || project.target_folder.join("web").join(&project.program.name);
    let out = options.out.clone().unwrap_or_else(default_out);
    // All that can be refused comes before the long steps.
    let scripts = dependency(&project, "koma-web")?.folder().join("page");
    let mut page = page::Page::plan(&project, &scripts, &out)?;
    let server = options.serve.then(|| server::Server::bind(options.port)).transpose()?;
    tools::need_target(TARGET)?;
    let optimiser = (!options.quick).then(optimiser::Optimiser::find).transpose()?;

    let work = tempfile::tempdir().context("no temporary folder could be made")?;
    let version = &dependency(&project, "wasm-bindgen")?.version;
    let module = glue::generate(version, &compile(&project)?, work.path())?;
    if let Some(optimiser) = optimiser {
        page.asyncify = Some(optimiser.shrink_and_asyncify(&module)?);
    }
    page.write(work.path(), &module)?;
    tools::status("Finished", format_args!("{} is ready to upload", out.display()));
    server.map_or(Ok(()), |server| server.serve(&out))
}

fn dependency<'a>(project: &'a Project, name: &str) -> Result<&'a Package> {
    let mut found = project.packages.iter().filter(|package| package.name == name);
    let game = &project.package.name;
    let first = found.next().with_context(|| {
        format!("{game} does not depend on a Koma that runs in a browser; add `koma`, or run `cargo update`")
    })?;
    ensure!(
        found.next().is_none(),
        "{game} depends on two versions of {name}; `cargo tree -i {name}` shows why"
    );
    Ok(first)
}

fn compile(project: &Project) -> Result<PathBuf> {
    let mut cargo = project.cargo("build");
    cargo.args(["--target", TARGET, "--profile", "web"]);
    let manifest = std::fs::read_to_string(project.workspace.join("Cargo.toml"))?;
    if !manifest.lines().any(|line| line.trim().starts_with("[profile.web]")) {
        for setting in PROFILE.lines().filter(|line| line.starts_with("profile.")) {
            cargo.args(["--config", &setting.replace("GAME", &project.package.name)]);
        }
    }
    // Cargo ignores its configuration's flags when the variable is set.
    match std::env::var("RUSTFLAGS") {
        Ok(own) => cargo.env("RUSTFLAGS", format!("{own} {FEATURES}")),
        Err(_) => {
            cargo.args(["--config", &format!("target.{TARGET}.rustflags = [\"{FEATURES}\"]")])
        }
    };
    project.build_with(cargo)
}
