//! Prints a crate's public API from its rustdoc JSON, one item a line. `scripts/api` runs it.

use regex::Regex;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let json = std::env::args().nth(1).ok_or("give the path of a crate's rustdoc JSON")?;
    let api = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).build()?;
    // The modules that a type is defined in are private, and may change.
    let module_paths =
        Regex::new(r"\b(?:core|alloc|std|glam|koma(?:_[a-z]+)?)::(?:[a-z_0-9]+::)*([A-Z])")?;
    let noise = Regex::new(
        r"^impl.* !?(Freeze|Unpin|UnsafeUnpin|RefUnwindSafe|UnwindSafe|StructuralPartialEq) for ",
    )?;
    let mut in_trait_impl = false;
    for item in api.items() {
        let line = module_paths.replace_all(&item.to_string(), "$1").into_owned();
        // A trait's methods follow from the line that implements it.
        let is_method = line.starts_with("pub fn ") && !line.starts_with("pub fn koma");
        if !is_method && !line.starts_with("pub type ") && !line.starts_with("pub const ") {
            in_trait_impl = line.starts_with("impl") && line.contains(" for ");
        }
        if !(in_trait_impl && is_method) && !noise.is_match(&line) {
            println!("{line}");
        }
    }
    Ok(())
}
