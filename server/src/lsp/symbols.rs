//! The symbols of a document and of the workspace.

// The protocol's types have a deprecated field, which a literal must still fill in.
#![expect(deprecated)]

use std::collections::HashMap;
use std::sync::Arc;

use tower_lsp::lsp_types::*;
use walkdir::WalkDir;

use super::documents::extension;
use super::positions::{Encoding, Positions};
use super::session::Snapshot;
use super::settings::Settings;
use crate::analysis::{Document, ItemKind, Role};
use crate::base::Cancel;
use crate::ide::{self, Entry};
use crate::syntax::EXTENSIONS;

/// A workspace can be a whole home folder.
const MOST_ENTRIES_WALKED: usize = 20_000;
const LARGEST_FILE_READ: u64 = 1 << 20;
const MOST_FOUND: usize = 1000;

fn kind(entry: &Entry) -> SymbolKind {
    match entry.kind {
        ItemKind::Declaration(Role::Alias) => SymbolKind::CLASS,
        ItemKind::Assert => SymbolKind::BOOLEAN,
        _ if entry.is_function => SymbolKind::FUNCTION,
        _ => SymbolKind::CONSTANT,
    }
}

fn flat(entry: Entry, uri: &Url, positions: Positions) -> SymbolInformation {
    let location = Location::new(uri.clone(), positions.range(entry.span));
    SymbolInformation {
        kind: kind(&entry),
        name: entry.name,
        tags: None,
        deprecated: None,
        location,
        container_name: None,
    }
}

pub fn of_document(snapshot: &Snapshot) -> DocumentSymbolResponse {
    let (entries, positions) = (ide::outline(&snapshot.document), snapshot.positions());
    if !snapshot.abilities.nested_symbols {
        return DocumentSymbolResponse::Flat(
            entries.map(|entry| flat(entry, &snapshot.uri, positions)).collect(),
        );
    }
    let nested = |entry: Entry| DocumentSymbol {
        kind: kind(&entry),
        name: entry.name,
        detail: entry.detail,
        tags: None,
        deprecated: None,
        range: positions.range(entry.span),
        selection_range: positions.range(entry.name_span),
        children: None,
    };
    DocumentSymbolResponse::Nested(entries.map(nested).collect())
}

pub struct Workspace {
    pub open: HashMap<Url, Arc<Document>>,
    pub folders: Vec<Url>,
    pub settings: Settings,
    pub encoding: Encoding,
}

impl Workspace {
    pub fn search(&self, query: &str, cancel: &Cancel) -> Vec<SymbolInformation> {
        let open = self.open.iter().map(|(uri, document)| (uri.clone(), document.clone()));
        let found = open
            .chain(self.closed_files())
            .take_while(|_| !cancel.is_cancelled())
            .flat_map(|(uri, document)| {
                let positions = Positions { text: document.text(), encoding: self.encoding };
                let entries = ide::outline(&document).filter(|entry| {
                    entry.kind != ItemKind::Assert && ide::is_spelt_out(query, &entry.name)
                });
                entries
                    .map(|entry| flat(entry, &uri, positions))
                    .take(MOST_FOUND)
                    .collect::<Vec<_>>()
            });
        found.take(MOST_FOUND).collect()
    }

    fn closed_files(&self) -> impl Iterator<Item = (Url, Arc<Document>)> + '_ {
        let open: Vec<_> = self.open.keys().filter_map(|uri| uri.to_file_path().ok()).collect();
        let is_visible = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        let folders = self.folders.iter().filter_map(|folder| folder.to_file_path().ok());
        let entries = folders
            .flat_map(move |folder| WalkDir::new(folder).into_iter().filter_entry(is_visible))
            .take(MOST_ENTRIES_WALKED);
        entries.flatten().filter_map(move |entry| {
            let uri = Url::from_file_path(entry.path()).ok()?;
            let extension = Some(extension(&uri, ""))
                .filter(|extension| EXTENSIONS.contains(&extension.as_str()))?;
            entry.metadata().ok().filter(|file| {
                file.is_file()
                    && file.len() <= LARGEST_FILE_READ
                    && !open.iter().any(|path| path == entry.path())
            })?;
            let bytes = std::fs::read(entry.path()).ok()?;
            let text = String::from_utf8_lossy(&bytes);
            Some((
                uri,
                Document::new(
                    text.trim_start_matches('\u{feff}'),
                    self.settings.preferences(extension),
                )
                .into(),
            ))
        })
    }
}
