//! Work on a thread of its own, while Python's thread shows its progress and takes signals.
//!
//! No thread outlives a call, so a process may fork between calls.

use std::fmt::Display;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;
use std::time::Duration;

use ldpc_splice_base::{Level, Observer};
use ldpc_splice_experiment::Result;
use ldpc_splice_simulate::Runner;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::error::exception;

const LOOK_EVERY: Duration = Duration::from_millis(100);
/// That of a program's main thread, which the command's work gets.
const STACK_BYTES: usize = 8 << 20;

/// A Python object with the methods `note(level, text)` and `show(stage, share, detail)`.
pub(crate) type Listener<'py> = Bound<'py, PyAny>;

/// What the work has said since Python last looked.
#[derive(Default)]
struct Mailbox {
    contents: Mutex<Contents>,
    wants_progress: AtomicBool,
    is_cancelled: AtomicBool,
}

#[derive(Default)]
struct Contents {
    notes: Vec<(&'static str, String)>,
    stages: Vec<String>,
    progress: (Option<f64>, String),
}

/// Does the work without the interpreter's lock. An exception from the listener or from a signal's
/// handler cancels it, and is raised once the work has ended.
pub(crate) fn watch<T: Send>(
    listener: &Listener,
    work: impl FnOnce(&dyn Observer) -> Result<T> + Send,
) -> PyResult<T> {
    let (mailbox, (sender, mut ending)) = (&Mailbox::default(), mpsc::channel::<()>());
    thread::scope(|scope| {
        let worker =
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                // It is dropped when the work ends in any way.
                let _sender = sender;
                work(mailbox)
            })?;
        let (mut raised, mut has_ended) = (None, false);
        while !has_ended {
            let ending = &mut ending;
            let waited = listener.py().detach(move || ending.recv_timeout(LOOK_EVERY));
            has_ended = waited != Err(mpsc::RecvTimeoutError::Timeout);
            if let Err(error) = mailbox.deliver(listener) {
                mailbox.is_cancelled.store(true, Relaxed);
                raised.get_or_insert(error);
            }
        }
        let failure = |_| PyRuntimeError::new_err("ldpc-splice has a fault; please report it");
        let outcome = worker.join().map_err(failure)?;
        raised.map_or_else(|| outcome.map_err(exception), Err)
    })
}

/// Like [`watch`], for work that would otherwise start the global thread pool, which does not
/// survive a fork.
pub(crate) fn watch_in_pool<T: Send>(
    listener: &Listener,
    work: impl FnOnce(&dyn Observer) -> Result<T> + Send,
) -> PyResult<T> {
    watch(listener, |observer| Runner::new(None)?.install(|| work(observer)))
}

impl Mailbox {
    fn contents(&self) -> MutexGuard<'_, Contents> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn deliver(&self, listener: &Listener) -> PyResult<()> {
        let mut contents = self.contents();
        let (notes, stage) = (std::mem::take(&mut contents.notes), contents.stages.join(": "));
        let (share, detail) = contents.progress.clone();
        drop(contents);
        self.wants_progress.store(true, Relaxed);
        notes.into_iter().try_for_each(|note| listener.call_method1("note", note).map(drop))?;
        if !stage.is_empty() {
            listener.call_method1("show", (stage, share, detail))?;
        }
        listener.py().check_signals()
    }
}

impl Observer for Mailbox {
    fn stage_began(&self, name: &str) {
        let mut contents = self.contents();
        contents.stages.push(name.to_owned());
        contents.progress = Default::default();
    }

    fn progress(&self, share: Option<f64>, detail: &dyn Display) {
        if self.wants_progress.load(Relaxed) {
            self.wants_progress.store(false, Relaxed);
            self.contents().progress = (share, detail.to_string());
        }
    }

    fn stage_ended(&self) {
        let mut contents = self.contents();
        contents.stages.pop();
        contents.progress = Default::default();
    }

    fn note(&self, level: Level, text: &str) {
        let level = match level {
            Level::Status => "status",
            Level::Note => "note",
            _ => "warning",
        };
        self.contents().notes.push((level, text.to_owned()));
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}
