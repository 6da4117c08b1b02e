//! The game's package as cargo sees it, and building it.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

use crate::tools;

/// Which program is meant.
#[derive(clap::Args, Clone)]
pub(crate) struct Selection {
    /// The package, in a workspace of several
    #[arg(short, long, value_name = "NAME")]
    package: Option<String>,
    /// The program, in a package of several
    #[arg(long, value_name = "NAME", conflicts_with = "example")]
    bin: Option<String>,
    /// An example in place of the package's program
    #[arg(long, value_name = "NAME")]
    example: Option<String>,
    /// Features to turn on, as for cargo
    #[arg(short = 'F', long, value_name = "LIST")]
    features: Vec<String>,
    /// Leaves the default features off
    #[arg(long)]
    no_default_features: bool,
}

#[derive(Clone, Deserialize)]
pub(crate) struct Package {
    pub(crate) id: String,
    pub(crate) name: String,
    pub(crate) version: String,
    /// `None` for one on a local path.
    pub(crate) source: Option<String>,
    pub(crate) manifest_path: PathBuf,
    pub(crate) targets: Vec<Target>,
    /// The manifest's `[package.metadata]`.
    pub(crate) metadata: serde_json::Value,
    default_run: Option<String>,
}

#[derive(Clone, Deserialize)]
pub(crate) struct Target {
    pub(crate) name: String,
    pub(crate) kind: Vec<String>,
    pub(crate) src_path: PathBuf,
}

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
    workspace_members: Vec<String>,
    workspace_default_members: Vec<String>,
    workspace_root: PathBuf,
    target_directory: PathBuf,
}

#[derive(Clone)]
pub(crate) struct Project {
    pub(crate) package: Package,
    pub(crate) program: Target,
    /// Every package that the workspace may depend on.
    pub(crate) packages: Vec<Package>,
    pub(crate) workspace: PathBuf,
    pub(crate) target_folder: PathBuf,
    selection: Selection,
}

impl Package {
    pub(crate) fn folder(&self) -> &Path {
        self.manifest_path.parent().unwrap_or(&self.manifest_path)
    }
}

impl Project {
    /// The one around the working directory.
    pub(crate) fn find(selection: &Selection) -> Result<Self> {
        let text = tools::output(tools::cargo().args([
            "metadata",
            "--format-version",
            "1",
            "--all-features",
        ]))
        .context("this is no game's folder that cargo can read; `cargo koma new NAME` makes one")?;
        let found: Metadata =
            serde_json::from_str(&text).context("cargo's metadata is unreadable")?;
        let among = |ids: &[String]| -> Vec<&Package> {
            found.packages.iter().filter(|package| ids.contains(&package.id)).collect()
        };
        let package = match (&selection.package, &among(&found.workspace_default_members)[..]) {
            (None, [only]) => *only,
            (wanted, _) => {
                let members = among(&found.workspace_members);
                choose(members, |package| &package.name, wanted.as_deref(), "--package")?
            }
        };
        let (kind, wanted) = match &selection.example {
            Some(name) => ("example", Some(name)),
            None => ("bin", selection.bin.as_ref().or(package.default_run.as_ref())),
        };
        let programs = package.targets.iter().filter(|target| target.kind == [kind]).collect();
        let program = choose(
            programs,
            |target| &target.name,
            wanted.map(String::as_str),
            &format!("--{kind}"),
        )?;
        Ok(Self {
            package: package.clone(),
            program: program.clone(),
            packages: found.packages.clone(),
            workspace: found.workspace_root,
            target_folder: found.target_directory,
            selection: selection.clone(),
        })
    }

    /// A key of the manifest's `[package.metadata.koma]`.
    pub(crate) fn setting(&self, key: &str) -> Option<&str> {
        self.package.metadata["koma"][key].as_str()
    }

    /// The folder of assets, which may not exist.
    pub(crate) fn assets(&self) -> PathBuf {
        self.package.folder().join(self.setting("assets").unwrap_or("assets"))
    }

    /// A cargo command on this package, with the features that were asked for.
    pub(crate) fn cargo(&self, task: &str) -> Command {
        let mut command = tools::cargo();
        command.arg(task).arg("--manifest-path").arg(&self.package.manifest_path);
        command.args(self.selection.features.iter().flat_map(|list| ["--features", list]));
        command.args(self.selection.no_default_features.then_some("--no-default-features"));
        command
    }

    /// Builds the program with further arguments for cargo, whose progress and errors show as usual.
    pub(crate) fn build(&self, arguments: &[impl AsRef<std::ffi::OsStr>]) -> Result<PathBuf> {
        let mut command = self.cargo("build");
        command.args(arguments);
        self.build_with(command)
    }

    /// The same, with a `cargo build` that the caller has set up.
    pub(crate) fn build_with(&self, mut command: Command) -> Result<PathBuf> {
        command.args([&format!("--{}", self.program.kind[0]), &self.program.name]);
        command.args(["--message-format", "json-render-diagnostics"]);
        command.stdin(Stdio::null()).stdout(Stdio::piped());
        let mut cargo = command.spawn().context("cargo could not be started")?;
        let lines = cargo.stdout.take().into_iter().flat_map(|out| BufReader::new(out).lines());
        let executable = |line: String| {
            let message: serde_json::Value = serde_json::from_str(&line).ok()?;
            message["executable"].as_str().map(PathBuf::from)
        };
        let built = lines.map_while(Result::ok).filter_map(executable).last();
        ensure!(
            cargo.wait()?.success(),
            "{} did not build; cargo says why above",
            self.program.name
        );
        built.context("cargo built no program")
    }
}

/// The one that is wanted, or the only one.
fn choose<'a, T>(
    choices: Vec<&'a T>,
    name: impl Fn(&T) -> &String,
    wanted: Option<&str>,
    option: &str,
) -> Result<&'a T> {
    let names = choices.iter().map(|choice| name(choice).as_str()).collect::<Vec<_>>().join(", ");
    match (wanted, &choices[..]) {
        (_, []) => {
            bail!("this package has nothing for {option}; name an --example, or another --package")
        }
        (None, [only]) => Ok(only),
        (None, _) => bail!("choose one with {option}: {names}"),
        (Some(wanted), _) => (choices.iter().copied().find(|choice| name(choice) == wanted))
            .with_context(|| format!("there is no {option} {wanted}; there is {names}")),
    }
}
