//! Ends the server when the editor's process ends, even if something else holds standard input open.

use tokio::sync::mpsc::UnboundedSender;

use super::event_loop::Event;

/// `named` is the process that the client says it is.
#[cfg(unix)]
pub fn watch(named: Option<u64>, events: UnboundedSender<Event>) {
    use std::os::unix::process::parent_id;
    use std::time::Duration;

    use rustix::process::{Pid, test_kill_process};

    let is_alive = |process: &Pid| test_kill_process(*process) != Err(rustix::io::Errno::SRCH);
    // A process that is not there from the start lives outside this container.
    let named = named.and_then(|id| Pid::from_raw(i32::try_from(id).ok()?)).filter(is_alive);
    let parent = parent_id();
    tokio::spawn(async move {
        while parent_id() == parent && named.as_ref().is_none_or(is_alive) {
            tokio::time::sleep(Duration::from_millis(500)).await;
        }
        _ = events.send(Event::ClientGone);
    });
}

/// Here the end of standard input is the only sign.
#[cfg(not(unix))]
pub fn watch(_: Option<u64>, _: UnboundedSender<Event>) {}
