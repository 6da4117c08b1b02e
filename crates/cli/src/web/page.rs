//! The folder that is uploaded.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde_json::json;
use walkdir::WalkDir;

use crate::assets::Asset;
use crate::project::Project;
use crate::{assets, names, notices, tools};

/// Lists what was written, so that the next build replaces that and nothing else.
const RECEIPT: &str = ".koma-web";

pub(super) struct Page {
    out: PathBuf,
    name: String,
    /// `index.html`, with its folder of scripts yet to be named.
    html: String,
    scripts: PathBuf,
    /// What the game can load, by its path from the page.
    files: Vec<Asset>,
    /// The licences and notices.
    texts: Vec<(String, String)>,
    pub(super) asyncify: Option<PathBuf>,
}

impl Page {
    pub(super) fn plan(project: &Project, template: &Path, out: &Path) -> Result<Self> {
        let is_free = out.read_dir().map_or(!out.exists(), |mut entries| entries.next().is_none());
        ensure!(
            is_free || out.join(RECEIPT).is_file(),
            "{} has other files in it; name a new or empty folder with --out",
            out.display()
        );
        assets::refuse_as_output(project, out)?;
        let own = project.setting("page").map(|path| project.package.folder().join(path));
        let source = own.unwrap_or_else(|| template.join("index.html"));
        let html = fs::read_to_string(&source)
            .with_context(|| format!("the page {} could not be read", source.display()))?;
        ensure!(
            html.contains("{{folder}}/start.js"),
            "{} would not start the game; add <div id=\"koma\"></div> and <script type=\"module\" src=\"{{{{folder}}}}/start.js\"></script>",
            source.display()
        );
        let title = project
            .setting("title")
            .map_or_else(|| names::title(&project.program.name), str::to_owned);
        let title = title.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");

        let files = assets::to_ship(project)?;
        let mut texts = notices::own_licences(project)?;
        texts.push((notices::FILE_NAME.to_owned(), notices::text(project, super::TARGET)?));
        Ok(Self {
            out: out.to_owned(),
            name: project.program.name.clone(),
            html: html.replace("{{title}}", &title),
            scripts: template.join("koma"),
            files,
            texts,
            asyncify: None,
        })
    }

    /// `built` holds the glue and the modules, of which `module` is the one for JSPI.
    pub(super) fn write(&self, built: &Path, module: &Path) -> Result<()> {
        let program = json!({
            "name": self.name,
            "jspi": describe(module, "with JSPI")?,
            "asyncify": self.asyncify.as_deref().map(|module| describe(module, "without JSPI")).transpose()?,
            "files": self.files.iter().map(|file| &file.name).collect::<Vec<_>>(),
        });
        fs::write(built.join("program.js"), format!("export default {program};\n"))?;
        let code = [contents(built)?, contents(&self.scripts)?].concat();
        // A new name for each release, so that no cache mixes the scripts of two.
        let mut hasher = DefaultHasher::new();
        code.hash(&mut hasher);
        let folder = format!("koma-{:08x}", hasher.finish() as u32);

        let mut made =
            vec![("index.html".to_owned(), self.html.replace("{{folder}}", &folder).into_bytes())];
        made.extend(code.into_iter().map(|(name, bytes)| (format!("{folder}/{name}"), bytes)));
        made.extend(
            self.texts.iter().map(|(name, text)| (name.clone(), text.clone().into_bytes())),
        );
        let names =
            made.iter().map(|(name, _)| name).chain(self.files.iter().map(|file| &file.name));
        self.remove_last_build();
        self.put(RECEIPT, |path| {
            fs::write(path, names.map(|name| format!("{name}\n")).collect::<String>())
        })?;
        for (name, bytes) in &made {
            self.put(name, |path| fs::write(path, bytes))?;
        }
        self.files
            .iter()
            .try_for_each(|file| self.put(&file.name, |path| fs::copy(&file.path, path).map(drop)))
    }

    fn put(&self, name: &str, write: impl FnOnce(&Path) -> std::io::Result<()>) -> Result<()> {
        let path = self.out.join(name);
        (path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| write(&path)))
            .with_context(|| format!("{} could not be written", path.display()))
    }

    fn remove_last_build(&self) {
        let receipt = fs::read_to_string(self.out.join(RECEIPT)).unwrap_or_default();
        for name in receipt.lines().map(Path::new).filter(|name| super::server::stays_inside(name))
        {
            // One that has gone already is no fault, and a folder goes only once it is empty.
            let _ = fs::remove_file(self.out.join(name));
            let folders = name.ancestors().skip(1).filter(|folder| !folder.as_os_str().is_empty());
            folders.for_each(|folder| _ = fs::remove_dir(self.out.join(folder)));
        }
    }
}

/// Each file under a folder, in order, by its path from there.
fn contents(folder: &Path) -> Result<Vec<(String, Vec<u8>)>> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let path = entry?.into_path();
        if path.is_file() {
            files.push((
                path.strip_prefix(folder)?.to_string_lossy().replace('\\', "/"),
                fs::read(&path)?,
            ));
        }
    }
    Ok(files)
}

/// Reports a module's size, and gives what the page needs to fetch it.
fn describe(module: &Path, audience: &str) -> Result<serde_json::Value> {
    let bytes = fs::read(module)?;
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    gzip.write_all(&bytes)?;
    let [size, gzipped] = [bytes.len(), gzip.finish()?.len()].map(|size| size as f64 / 1e6);
    tools::status(
        "Built",
        format_args!("{size:.2} MB for browsers {audience}, or {gzipped:.2} MB gzipped"),
    );
    Ok(
        json!({ "file": module.file_name().map(|name| name.to_string_lossy()), "size": bytes.len() }),
    )
}
