//! Binaryen's `wasm-opt`, which shrinks a module and makes the Asyncify one.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::tools;

/// Debian 12's, which is the oldest that has been tried.
const OLDEST_VERSION: u32 = 108;
const INSTALLED_VERSION: &str = "132.0.0";

pub(super) enum Optimiser {
    OnPath,
    /// The script of npm's `binaryen`.
    Node(PathBuf),
}

impl Optimiser {
    pub(super) fn find() -> Result<Self> {
        let told = tools::output(Command::new("wasm-opt").arg("--version")).unwrap_or_default();
        let version = told.split_whitespace().find_map(|word| word.parse::<u32>().ok());
        if version.is_some_and(|version| version >= OLDEST_VERSION) {
            return Ok(Self::OnPath);
        }
        let folder = tools::cache()?.join(format!("binaryen-{INSTALLED_VERSION}"));
        let script = folder.join("node_modules/binaryen/bin/wasm-opt");
        if !script.is_file() {
            tools::status("Installing", "Binaryen through npm, which is done once");
            std::fs::create_dir_all(&folder)?;
            let mut npm = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
            npm.args(["install", "--silent", "--ignore-scripts", "--prefix"]).arg(&folder);
            tools::run(npm.arg(format!("binaryen@{INSTALLED_VERSION}"))).with_context(|| {
                format!("this needs wasm-opt; install Binaryen {OLDEST_VERSION} or later, or Node.js, or pass --quick")
            })?;
        }
        Ok(Self::Node(script))
    }

    /// Shrinks the module in place, and returns the path of its twin for browsers that lack JSPI.
    pub(super) fn shrink_and_asyncify(&self, module: &Path) -> Result<PathBuf> {
        tools::status("Shrinking", "the module (step 1 of 2)");
        // Higher levels take minutes, and give a module that compresses worse.
        self.convert(module, module, &["-O1", "--strip-debug", "--strip-producers"])?;
        tools::status(
            "Converting",
            "it for browsers without JSPI (step 2 of 2, which takes a minute or more)",
        );
        let twin = module.with_file_name("game-asyncify.wasm");
        self.convert(
            module,
            &twin,
            &["--asyncify", "--pass-arg=asyncify-imports@./wait.js.suspend", "-O1"],
        )?;
        Ok(twin)
    }

    fn convert(&self, from: &Path, to: &Path, passes: &[&str]) -> Result<()> {
        let mut command =
            Command::new(if matches!(self, Self::OnPath) { "wasm-opt" } else { "node" });
        if let Self::Node(script) = self {
            command.arg(script);
        }
        // Its indirect calls are encoded as that feature has them.
        command.arg(from).arg("-o").arg(to).arg("--enable-reference-types").args(passes);
        tools::output(&mut command).map(drop).context("wasm-opt failed; --quick does without it")
    }
}
