//! One code's H as a matrix file, or as a picture.

use std::path::Path;

use ldpc_splice_base::{Observer, files};
use ldpc_splice_matrix::{Format, write_bytes};
use ldpc_splice_report::matrix_png;

use crate::experiment::file::tell;
use crate::{Error, Experiment, Result};

impl Experiment {
    /// Writes the H of the only code, in the format that the name's extension gives.
    pub fn export(&self, path: &Path, observer: &dyn Observer) -> Result<()> {
        let format = format_of(path)?;
        self.protect_inputs(path)?;
        let code = &self.only_code()?.code;
        let mut file = write_bytes(code.matrix(), code.punctured(), format)
            .map_err(|error| Error::in_file(path, None, error))?;
        files::replace(path, &file.bytes)?;
        if !code.shortened().is_empty() {
            file.notes.push("the file does not say which bits are shortened".to_owned());
        }
        if !code.blueprint().encoder_checks().is_empty() {
            let note = "the file holds H alone, and not the rule of the standard's encoder";
            file.notes.push(note.to_owned());
        }
        if !code.order().is_sorted_by(|a, b| a < b) {
            file.notes
                .push("the file does not say how often or in what order bits are sent".into());
        }
        tell(path, &file.notes, &file.warnings, observer);
        Ok(())
    }

    /// Draws the H of the only code as a PNG, with the blocks of a splice in colours.
    pub fn draw_matrix(&self, path: &Path) -> Result<()> {
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
            return Err(Error::in_file(path, None, "the name must end in .png"));
        }
        let entry = self.only_code()?;
        self.protect_inputs(path)?;
        files::replace(path, &matrix_png(&entry.name, &entry.code)?)
    }
}

fn format_of(path: &Path) -> Result<Format> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("alist") => Ok(Format::Alist),
        Some("qc") => Ok(Format::Qc),
        Some("mtx") => Ok(Format::MatrixMarket),
        Some("mat") => Ok(Format::Mat),
        Some("npz") => Ok(Format::Npz),
        _ => {
            Err(Error::in_file(path, None, "the name must end in .alist, .qc, .mtx, .mat or .npz"))
        }
    }
}
