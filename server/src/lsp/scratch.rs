//! The private folder for listings. Their names are ours alone, so no user's text can steer them.

use std::io;
use std::path::PathBuf;
use std::sync::Mutex;

use tempfile::TempDir;

use super::session::lock;

#[derive(Default)]
pub struct Scratch(Mutex<Option<(TempDir, usize)>>);

impl Scratch {
    /// Writes a new file, such as `machine-3.eam`.
    pub fn write(
        &self,
        stem: &'static str,
        extension: &'static str,
        text: &str,
    ) -> io::Result<PathBuf> {
        let mut state = lock(&self.0);
        // A system may clear its temporary folder while an editor stays open for weeks.
        let (folder, count) = match state.take().filter(|(folder, _)| folder.path().is_dir()) {
            Some(existing) => state.insert(existing),
            None => state.insert((private_folder()?, 0)),
        };
        *count += 1;
        let path = folder.path().join(format!("{stem}-{count}.{extension}"));
        std::fs::write(&path, text)?;
        Ok(path)
    }

    pub fn remove(&self) {
        lock(&self.0).take();
    }
}

fn private_folder() -> io::Result<TempDir> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    builder.prefix("epcf-").tempdir()
}
