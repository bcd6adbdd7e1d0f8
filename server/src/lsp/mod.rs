//! The language server: one of the two front doors, and the only layer that knows the protocol.

mod abilities;
mod actions;
mod capabilities;
mod commands;
mod configuration;
mod cursor;
mod diagnostics;
mod documents;
mod driver;
mod event_loop;
mod features;
mod frames;
mod leniency;
mod links;
mod long_answers;
mod notation;
mod outbox;
mod parent;
mod positions;
mod progress;
mod refresh;
mod results;
mod scratch;
mod server;
mod session;
mod settings;
mod showing;
mod symbols;
mod tokens;
mod workers;
mod workspace;

pub use event_loop::serve;
