//! Makes a documentation test of each Rust block in the READMEs and the manual, by putting it where
//! the README tells a reader to.

use std::path::{Path, PathBuf};
use std::{env, fs, io, iter};

fn main() -> io::Result<()> {
    env::set_current_dir("..")?;
    let mut pages = vec![PathBuf::from("README.md")];
    for entry in fs::read_dir("docs")?.chain(fs::read_dir("crates")?) {
        let path = entry?.path();
        pages.push(if path.is_dir() { path.join("README.md") } else { path });
    }
    pages.retain(|page| page.is_file() && page.extension().is_some_and(|end| end == "md"));
    pages.sort();

    let first = blocks(&fs::read_to_string("README.md")?).remove(0).code;
    let koma = first.find("let mut k =").expect("the README's first program should make `k`");
    let (before, after) = first.split_at(koma + first[koma..].find('\n').unwrap_or(0));

    let mut tests = String::new();
    // A new crate shows in `Cargo.toml`.
    println!("cargo::rerun-if-changed=.\ncargo::rerun-if-changed=../Cargo.toml");
    for page in pages {
        println!("cargo::rerun-if-changed=../{}", page.display());
        let name = page.with_extension("").to_string_lossy().to_lowercase();
        let name = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        let mut file = String::new(); // The page's last block that is a whole file.
        for Block { line, tags, code } in blocks(&fs::read_to_string(&page)?) {
            // The code reads the examples' assets, as if its manifest were at the top.
            let code = code.replace("$CARGO_MANIFEST_DIR", "$CARGO_MANIFEST_DIR/..");
            let has = |start| code.lines().any(|line| line.starts_with(start));
            let runs = !tags.contains("no_run");
            let doc = if code.lines().any(|line| line.split_whitespace().next() == Some("#")) {
                fenced(
                    "",
                    "compile_error!(\"a reader sees and copies lines that start with `#`\");",
                )
            } else if has("#[test]") {
                if code.starts_with("use ") {
                    file = code;
                    fenced(&format!("{tags},test_harness"), &file)
                } else {
                    fenced(&format!("{tags},test_harness"), &format!("{file}{code}"))
                }
            } else if has("fn main(") {
                file = code;
                let run = if runs { fenced(&tags, &headless(&file)) } else { String::new() };
                fenced(&format!("{tags},no_run"), &file) + &run
            } else {
                fenced(&tags, &headless(&format!("{before}\n{code}{after}")))
            };
            tests += &format!("#[doc = {doc:?}]\nmod {name}_line_{line} {{}}\n");
        }
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").expect("cargo sets it")).join("manual.rs"), tests)
}

struct Block {
    line: usize,
    tags: String,
    code: String,
}

fn blocks(page: &str) -> Vec<Block> {
    let (mut lines, mut blocks) = (iter::zip(1.., page.lines()), Vec::new());
    while let Some((line, text)) = lines.next() {
        let Some(tags) = text.trim().strip_prefix("```") else { continue };
        let inside = lines.by_ref().take_while(|(_, text)| text.trim() != "```");
        let code = inside.flat_map(|(_, text)| [text, "\n"]).collect();
        if tags.is_empty() || tags.starts_with("rust") {
            blocks.push(Block { line, tags: tags.into(), code });
        }
    }
    blocks
}

fn fenced(tags: &str, code: &str) -> String {
    format!("```{tags}\n{code}\n```\n")
}

/// Runs a program for a few frames with no window. Each test is a process with one thread so far,
/// so it can set variables.
fn headless(program: &str) -> String {
    format!(
        "fn main() -> impl std::process::Termination {{
            unsafe {{ std::env::set_var(\"KOMA_HEADLESS\", \"1\") }};
            unsafe {{ std::env::set_var(\"KOMA_FRAMES\", \"3\") }};
            unsafe {{ std::env::set_var(\"CARGO_MANIFEST_DIR\", concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/..\")) }};
            {program}
            main()
        }}"
    )
}
