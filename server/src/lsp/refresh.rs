//! Asks the client to ask again for hints, lenses or tokens.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh,
};

use super::session::{Session, lock};

/// Wishes that come within this time make one request.
const GATHERING: Duration = Duration::from_millis(50);
/// Each holds a little memory until the client replies, which some never do.
const MOST_UNANSWERED: usize = 1000;

/// By the method of the request.
#[derive(Default)]
pub struct Refreshes(Mutex<HashMap<&'static str, Pending>>);

#[derive(Default)]
struct Pending {
    is_gathering: bool,
    unanswered: usize,
}

impl Refreshes {
    fn with<R: Request, T>(&self, change: impl FnOnce(&mut Pending) -> T) -> T {
        change(lock(&self.0).entry(R::METHOD).or_default())
    }
}

impl Session {
    pub fn refresh_results(self: &Arc<Self>) {
        let abilities = self.state().abilities;
        self.refresh::<InlayHintRefreshRequest>(abilities.refreshes_hints);
        self.refresh::<CodeLensRefresh>(abilities.refreshes_lenses);
    }

    pub fn refresh_everything(self: &Arc<Self>) {
        self.refresh_results();
        let is_offered = self.state().abilities.refreshes_tokens;
        self.refresh::<SemanticTokensRefresh>(is_offered);
    }

    fn refresh<R: Request<Params = (), Result = ()> + 'static>(self: &Arc<Self>, is_offered: bool) {
        let starts = |pending: &mut Pending| {
            pending.unanswered < MOST_UNANSWERED
                && !std::mem::replace(&mut pending.is_gathering, true)
        };
        if !is_offered || !self.refreshes.with::<R, _>(starts) {
            return;
        }
        let session = self.clone();
        tokio::spawn(async move {
            tokio::time::sleep(GATHERING).await;
            session.refreshes.with::<R, _>(|pending| {
                *pending = Pending { is_gathering: false, unanswered: pending.unanswered + 1 }
            });
            _ = session.client.send_request::<R>(()).await;
            session.refreshes.with::<R, _>(|pending| pending.unanswered -= 1);
        });
    }
}
