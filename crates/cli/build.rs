//! Puts the experiments and the Slurm script into the binary.
//!
//! `bundled/` links to them, so that `cargo package` takes copies along. A checkout without symbolic
//! links, as on Windows, has them in the workspace instead.

use std::io;
use std::path::{Path, PathBuf};

fn main() -> io::Result<()> {
    let (configs, script) = match Path::new("bundled/configs").is_dir() {
        true => ("bundled/configs", "bundled/slurm.sh"),
        false => ("../../configs", "../../scripts/slurm.sh"),
    };
    println!("cargo::rerun-if-changed={configs}");
    println!("cargo::rustc-env=SLURM_SCRIPT={}", std::path::absolute(script)?.display());

    let entries = std::fs::read_dir(std::path::absolute(configs)?)?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<PathBuf>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    paths.sort();
    let entry = |path: &PathBuf| {
        format!("({:?}, include_str!({path:?})),", path.file_stem().unwrap_or_default())
    };
    let list = format!("&[{}]", paths.iter().map(entry).collect::<String>());
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap_or_default());
    std::fs::write(out.join("examples.rs"), list)
}
