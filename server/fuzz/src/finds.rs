//! Keeps the shortest input for each line that panics, and goes on. libFuzzer would stop at the
//! first, and one shallow fault would hide all the others.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::{fs, panic};

use crate::targets::Target;

/// The place and the message of the latest panic.
static LATEST: Mutex<(String, String)> = Mutex::new((String::new(), String::new()));
/// The length of the input that is kept for each place.
static SHORTEST: Mutex<BTreeMap<String, usize>> = Mutex::new(BTreeMap::new());

pub fn listen() {
    panic::set_hook(Box::new(|panic| {
        let place = panic.location().map(|place| {
            let file = place.file().rsplit("src/").next().unwrap_or_default();
            format!("{}-{}", file.replace('/', "-"), place.line())
        });
        let report = format!("{panic}\n{}", std::backtrace::Backtrace::capture());
        *LATEST.lock().unwrap() = (place.unwrap_or_default(), report);
    }));
}

pub fn keep_if_it_fails(name: &str, input: &[u8], target: Target) {
    if panic::catch_unwind(|| target(input)).is_ok() {
        return;
    }
    let (place, message) = LATEST.lock().unwrap().clone();
    let path = format!("artifacts/{name}/{place}");
    let mut shortest = SHORTEST.lock().unwrap();
    if shortest.get(&place).is_none_or(|&length| input.len() < length) {
        shortest.insert(place, input.len());
        eprintln!("FOUND {path}: {message}");
        if let Err(error) = fs::write(&path, input) {
            eprintln!("cannot write {path}: {error}");
        }
    }
}
