//! Holds each module to the ones below it, as `docs/architecture.md` lists them.

use std::path::Path;

use walkdir::WalkDir;

const LAYERS: [&str; 13] = [
    "base",
    "syntax",
    "types",
    "lang",
    "eval",
    "semantics",
    "machine",
    "analysis",
    "view",
    "ide",
    "files",
    "lsp",
    "cli",
];

/// What a module must not use although it lies below it.
const APART: [(&str, &str); 4] =
    [("types", "syntax"), ("machine", "eval"), ("machine", "semantics"), ("cli", "lsp")];

/// The source of each file of a layer, without its tests.
fn sources(layer: &str) -> Vec<(String, String)> {
    let files = WalkDir::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer))
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    let is_test = |path: &Path| {
        ["tests", "fixture", "theorems"].iter().any(|word| {
            path.strip_prefix(env!("CARGO_MANIFEST_DIR")).unwrap().to_string_lossy().contains(word)
        })
    };
    let read = |path: std::path::PathBuf| {
        let text = std::fs::read_to_string(&path).unwrap();
        (
            path.display().to_string(),
            text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned(),
        )
    };
    files
        .filter(|path| {
            path.extension().is_some_and(|extension| extension == "rs") && !is_test(path)
        })
        .map(read)
        .collect()
}

fn uses(source: &str, module: &str) -> bool {
    source.split("crate::").skip(1).any(|rest| {
        let path = rest
            .strip_prefix('{')
            .map_or(rest.split(|next: char| !next.is_alphabetic()).next().unwrap(), |group| {
                group.split('}').next().unwrap()
            });
        path.split([',', ' ', '\n']).any(|name| name == module)
    })
}

#[test]
fn each_module_uses_only_those_below_it() {
    assert!(sources("lang").iter().any(|(_, source)| uses(source, "types")));
    for (height, layer) in LAYERS.into_iter().enumerate() {
        let apart = APART.iter().filter(|(user, _)| *user == layer).map(|(_, other)| other);
        let forbidden: Vec<_> = LAYERS[height + 1..].iter().chain(apart).collect();
        for (path, source) in sources(layer) {
            let wrong = forbidden.iter().find(|other| uses(&source, other));
            assert_eq!(wrong, None, "{path}");
        }
    }
}

#[test]
fn only_the_last_layers_know_files_or_the_protocol() {
    for layer in LAYERS {
        for (path, source) in sources(layer) {
            assert!(layer == "lsp" || !source.contains("tower_lsp"), "{path}");
            assert!(
                ["files", "lsp", "cli"].contains(&layer)
                    || !["std::fs", "walkdir", "println!", "stdout()"]
                        .iter()
                        .any(|io| source.contains(io)),
                "{path}"
            );
        }
    }
}
