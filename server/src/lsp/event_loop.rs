//! Drives tower-lsp's service from a loop of our own, since its `Server::serve` lets edits overtake
//! each other, dies of one bad message or panic, and hangs after `exit`.
//!
//! A notification is handled to its end before the next message. A request is polled once, which is
//! when it takes its snapshot, and then goes on beside the loop.

use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::sync::Arc;
use std::task::Poll;
use std::time::Duration;

use futures::{FutureExt, Sink, SinkExt, StreamExt};
use serde_json::{Value, json};
use tokio::sync::mpsc;
use tokio::task::JoinSet;
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_lsp::{ClientSocket, ExitedError, LspService};
use tower_service::Service;

use super::frames::read_message;
use super::parent;
use super::server::Server;
use super::session::Session;

/// How long requests under way get to finish at the end, before and after they are cancelled.
const GRACE: Duration = Duration::from_millis(250);

pub enum Event {
    Message(Result<Value, String>),
    ClientGone,
}

pub fn serve() -> ExitCode {
    let runtime = match tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .max_blocking_threads(32)
        .build()
    {
        Ok(runtime) => runtime,
        Err(error) => {
            eprintln!("epcf: cannot start the server: {error}");
            return ExitCode::FAILURE;
        }
    };
    let was_shut_down = runtime.block_on(run());
    // Dropping the runtime would wait for its blocking tasks.
    runtime.shutdown_background();
    if was_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

async fn run() -> bool {
    let (service, socket) = LspService::build(|client| Server(Arc::new(Session::new(client))))
        .custom_method("window/workDoneProgress/cancel", Server::cancel_progress)
        .finish();
    let (sender, mut events) = mpsc::unbounded_channel();
    let reader = sender.clone();
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        std::iter::from_fn(|| read_message(&mut input))
            .for_each(|message| _ = reader.send(Event::Message(message)));
        _ = reader.send(Event::ClientGone);
    });
    let session = service.inner().0.clone();
    let mut driver = Driver {
        service,
        session: session.clone(),
        requests: JoinSet::new(),
        was_shut_down: false,
    };
    let mut replies = forward_requests(socket, session.clone());
    while let Some(Event::Message(message)) = events.recv().await {
        let mut message = match message {
            Ok(message) => message,
            Err(reason) => {
                refuse(&session, None, Error { message: reason.into(), ..Error::parse_error() });
                continue;
            }
        };
        match message["method"].as_str() {
            Some("exit") => break,
            Some("initialize") => {
                parent::watch(message["params"]["processId"].as_u64(), sender.clone())
            }
            None if message.get("result").or(message.get("error")).is_some() => {
                if message["error"].is_null() {
                    message =
                        json!({"jsonrpc": "2.0", "id": message["id"], "result": message["result"]});
                }
                if let Ok(reply) = serde_json::from_value(message) {
                    _ = replies.send(reply).await;
                }
                continue;
            }
            _ => {}
        }
        driver.handle(message).await;
    }
    driver.settle().await;
    session.scratch.remove();
    driver.was_shut_down
}

/// Sends on what the server asks of the client, and gives the sink for the replies.
fn forward_requests(socket: ClientSocket, session: Arc<Session>) -> impl Sink<Response> + Unpin {
    let (requests, replies) = socket.split();
    tokio::spawn(requests.for_each(move |request| {
        session.outbox.send(&request);
        std::future::ready(())
    }));
    replies
}

fn refuse(session: &Session, id: Option<Value>, error: Error) {
    session.outbox.send(&json!({"jsonrpc": "2.0", "id": id, "error": error}));
}

struct Driver {
    service: LspService<Server>,
    session: Arc<Session>,
    requests: JoinSet<()>,
    was_shut_down: bool,
}

impl Driver {
    async fn handle(&mut self, mut message: Value) {
        let (id, method) =
            (message.get("id").cloned(), message["method"].as_str().unwrap_or_default().to_owned());
        let Some(fields) = message.as_object_mut().filter(|_| !method.is_empty()) else {
            return refuse(&self.session, id, Error::invalid_request());
        };
        // Some clients send parameters where there are none, and others leave out empty ones.
        match method.as_str() {
            "shutdown" => _ = fields.remove("params"),
            "initialized" => _ = fields.insert("params".into(), json!({})),
            _ => {}
        }
        let uri = message["params"]["textDocument"]["uri"].as_str().unwrap_or_default().to_owned();
        let Ok(request) = serde_json::from_value::<Request>(message) else {
            return refuse(&self.session, id, Error::invalid_request());
        };
        match method.as_str() {
            "textDocument/didOpen" => self.session.outbox.track(&uri, true),
            "shutdown" => self.settle().await,
            _ => {}
        }
        let mut call = AssertUnwindSafe(self.service.call(request)).catch_unwind();
        if id.is_none() {
            _ = call.await;
            if method == "textDocument/didClose" {
                self.session.outbox.track(&uri, false);
            }
            return;
        }
        let session = self.session.clone();
        let answer = move |result: std::thread::Result<Result<Option<Response>, ExitedError>>| {
            match result {
                Ok(Ok(Some(response))) => session.outbox.send(&response),
                Ok(_) => refuse(&session, id, Error::method_not_found()),
                Err(_) => refuse(&session, id, Error::internal_error()),
            }
        };
        match futures::poll!(&mut call) {
            Poll::Ready(result) => {
                self.was_shut_down |= method == "shutdown"
                    && matches!(&result, Ok(Ok(Some(response))) if response.is_ok());
                answer(result);
            }
            Poll::Pending => _ = self.requests.spawn(call.map(answer)),
        }
        while self.requests.try_join_next().is_some() {}
    }

    /// Lets quick requests finish, and stops every evaluation.
    async fn settle(&mut self) {
        for _ in 0..2 {
            _ = tokio::time::timeout(GRACE, async {
                while self.requests.join_next().await.is_some() {}
            })
            .await;
            self.session.cancel_everything();
        }
    }
}
