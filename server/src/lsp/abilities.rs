//! What the client has said that it can do. The server asks nothing else of it.

use serde_json::{Value, json};
use tower_lsp::lsp_types::ClientCapabilities;

use super::positions::Encoding;

#[derive(Clone, Copy, Debug, Default)]
pub struct Abilities {
    pub encoding: Encoding,
    pub markdown: bool,
    pub snippets: bool,
    pub related_information: bool,
    pub fades: bool,
    pub action_literals: bool,
    pub nested_symbols: bool,
    pub label_offsets: bool,
    pub prepares_rename: bool,
    pub shows_documents: bool,
    pub progress: bool,
    pub gives_settings: bool,
    pub registers_settings: bool,
    pub refreshes_hints: bool,
    pub refreshes_lenses: bool,
    pub refreshes_tokens: bool,
}

impl Abilities {
    pub fn of(capabilities: &ClientCapabilities) -> Self {
        let offered =
            capabilities.general.as_ref().and_then(|general| general.position_encodings.as_deref());
        let all = json!(capabilities);
        let at = |path: &str| all.pointer(path).unwrap_or(&Value::Null);
        let has = |path| at(path) == true;
        Self {
            encoding: Encoding::among(offered.unwrap_or_default()),
            markdown: at("/textDocument/hover/contentFormat/0") == "markdown",
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            fades: at("/textDocument/publishDiagnostics/tagSupport/valueSet")
                .as_array()
                .is_some_and(|tags| tags.contains(&json!(1))),
            action_literals: at("/textDocument/codeAction/codeActionLiteralSupport").is_object(),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            shows_documents: has("/window/showDocument/support"),
            progress: has("/window/workDoneProgress"),
            gives_settings: has("/workspace/configuration"),
            registers_settings: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
        }
    }
}
