//! Diagnostics as data, shared by the terminal and the editor.

use super::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

impl Severity {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

/// What kind of fault a diagnostic reports. Users' scripts match on these, so none is ever renamed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Syntax,
    Encoding,
    Setting,
    AmbiguousNotation,
    NotPcf,
    NotCarriedOver,
    MachineDiffers,
    UnboundName,
    DuplicateName,
    Redefinition,
    HiddenConstant,
    UnusedSignature,
    TypeMismatch,
    InfiniteType,
    InvalidMachine,
    DiscardedWrite,
    Untypable,
    Hole,
    AssertFailed,
    AssertUndecided,
    Diverges,
    RuntimeError,
    NoMachine,
    UnusedBinder,
    Limit,
}

impl Code {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Encoding => "encoding",
            Self::Setting => "setting",
            Self::AmbiguousNotation => "ambiguous-notation",
            Self::NotPcf => "not-pcf",
            Self::NotCarriedOver => "not-carried-over",
            Self::MachineDiffers => "machine-differs",
            Self::UnboundName => "unbound-name",
            Self::DuplicateName => "duplicate-name",
            Self::Redefinition => "redefinition",
            Self::HiddenConstant => "hidden-constant",
            Self::UnusedSignature => "unused-signature",
            Self::TypeMismatch => "type-mismatch",
            Self::InfiniteType => "infinite-type",
            Self::InvalidMachine => "invalid-machine",
            Self::DiscardedWrite => "discarded-write",
            Self::Untypable => "untypable",
            Self::Hole => "hole",
            Self::AssertFailed => "assert-failed",
            Self::AssertUndecided => "assert-undecided",
            Self::Diverges => "diverges",
            Self::RuntimeError => "runtime-error",
            Self::NoMachine => "no-machine",
            Self::UnusedBinder => "unused-binder",
            Self::Limit => "limit",
        }
    }
}

/// A second place that explains a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

/// A mend that is certain enough to apply unseen: replacements that do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<(Span, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub span: Span,
    pub message: String,
    pub labels: Vec<Label>,
    pub help: Option<String>,
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    pub fn new(severity: Severity, code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            severity,
            code,
            span,
            message: message.into(),
            labels: Vec::new(),
            help: None,
            fixes: Vec::new(),
        }
    }

    pub fn error(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, span, message)
    }

    pub fn warning(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, span, message)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn with_label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn with_fix(mut self, title: impl Into<String>, edits: Vec<(Span, String)>) -> Self {
        self.fixes.push(Fix { title: title.into(), edits });
        self
    }

    /// From an item's offsets to the file's, given where the item starts.
    pub fn shifted(mut self, origin: usize) -> Self {
        let labels = self.labels.iter_mut().map(|label| &mut label.span);
        let edits = self.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|(span, _)| span);
        for span in labels.chain(edits).chain([&mut self.span]) {
            *span = span.shifted(origin);
        }
        self
    }
}
