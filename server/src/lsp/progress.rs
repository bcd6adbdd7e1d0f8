//! Shows that a long command is under way, with a button that cancels it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use tokio::sync::oneshot;
use tower_lsp::lsp_types::notification::Progress as ProgressNotification;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::session::Session;
use crate::base::Cancel;

const PATIENCE: Duration = Duration::from_millis(300);

/// The progress ends when this is dropped.
pub struct Progress {
    _until_dropped: oneshot::Sender<()>,
}

impl Session {
    /// `offered` is the token that the client sent with its request, if any.
    pub fn show_progress(
        self: &Arc<Self>,
        title: &'static str,
        offered: Option<ProgressToken>,
        cancel: Cancel,
    ) -> Progress {
        let (sender, mut over) = oneshot::channel();
        let session = self.clone();
        tokio::spawn(async move {
            tokio::time::timeout(PATIENCE, &mut over).await.err()?;
            let token = match offered {
                Some(token) => token,
                None => session.new_token().await?,
            };
            let send = |progress| {
                let params = ProgressParams {
                    token: token.clone(),
                    value: ProgressParamsValue::WorkDone(progress),
                };
                session.outbox.notify::<ProgressNotification>(params);
            };
            session.state().progress.insert(token.clone(), cancel);
            send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
                title: title.into(),
                cancellable: Some(true),
                ..Default::default()
            }));
            _ = over.await;
            send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
            session.state().progress.remove(&token)
        });
        Progress { _until_dropped: sender }
    }

    async fn new_token(&self) -> Option<ProgressToken> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let is_offered = self.state().abilities.progress;
        let token = is_offered.then(|| {
            ProgressToken::String(format!("epcf-{}", COUNT.fetch_add(1, Ordering::Relaxed)))
        })?;
        self.client
            .send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams {
                token: token.clone(),
            })
            .await
            .ok()?;
        Some(token)
    }
}
