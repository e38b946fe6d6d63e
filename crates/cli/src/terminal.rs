//! The observer of the command. On standard error it shows notes, and any stage that takes long:
//! as a bar on a terminal, and as plain lines in a log.

use std::fmt::Display;
use std::io::IsTerminal;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use ldpc_splice_base::{Level, Observer};

use crate::signals::Signals;
use crate::{Result, output};

const REDRAW_EVERY: Duration = Duration::from_millis(100);
const BAR_AFTER: Duration = Duration::from_millis(300);
const BAR_STEPS: f64 = 1000.0;
/// A log has a line on a stage after a second, after ten, and then ever more seldom.
const FIRST_LINE_AFTER: Duration = Duration::from_secs(1);
const SECOND_LINE_AFTER: Duration = Duration::from_secs(10);
const LONGEST_SILENCE: Duration = Duration::from_secs(600);

pub(crate) struct Terminal {
    pub(crate) signals: Signals,
    shared: Arc<Shared>,
}

/// A thread of its own does the showing, so that a stage appears even if it reports no progress.
#[derive(Default)]
struct Shared {
    screen: Mutex<Screen>,
    /// Reports come far more often than they can be shown, so only one is taken for each redraw.
    wants_progress: AtomicBool,
    /// Whether stages and lines of status are left out.
    is_quiet: AtomicBool,
}

#[derive(Default)]
struct Screen {
    /// The outermost first.
    stages: Vec<OpenStage>,
    bar: Option<ProgressBar>,
}

struct OpenStage {
    name: String,
    share: Option<f64>,
    detail: String,
    began: Instant,
    next_line: Duration,
}

impl Terminal {
    pub(crate) fn open() -> Result<Self> {
        let shared = Arc::new(Shared::default());
        let weak = Arc::downgrade(&shared);
        let has_bar = std::io::stderr().is_terminal() && !ProgressBar::new(1).is_hidden();
        // Without this thread the work is still done, only in silence.
        let _ = std::thread::Builder::new().spawn(move || {
            while let Some(shared) = weak.upgrade() {
                if has_bar {
                    shared.screen().draw_bar()
                } else {
                    shared.screen().log()
                }
                shared.wants_progress.store(true, Relaxed);
                std::thread::sleep(REDRAW_EVERY);
            }
        });
        Ok(Self { signals: Signals::catch()?, shared })
    }

    pub(crate) fn set_quiet(&self, is_quiet: bool) {
        self.shared.is_quiet.store(is_quiet, Relaxed);
    }
}

impl Shared {
    fn screen(&self) -> MutexGuard<'_, Screen> {
        self.screen.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Screen {
    /// The names of the open stages, and the share and the detail of the innermost.
    fn describe(&self) -> Option<(String, Option<f64>, &str)> {
        let names: Vec<&str> = self.stages.iter().map(|stage| stage.name.as_str()).collect();
        self.stages.last().map(|inner| (names.join(": "), inner.share, inner.detail.as_str()))
    }

    fn draw_bar(&mut self) {
        if self.stages.first().is_none_or(|outer| outer.began.elapsed() < BAR_AFTER) {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| ProgressBar::new(BAR_STEPS as u64)).clone();
        let Some((names, share, detail)) = self.describe() else { return };
        let template = match share {
            Some(_) => "{prefix} {bar:12} {wide_msg}",
            None => "{prefix} {spinner} {wide_msg}",
        };
        bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| bar.style()));
        bar.set_prefix(names);
        bar.set_position((BAR_STEPS * share.unwrap_or(0.0)) as u64);
        bar.set_message(detail.to_owned());
        bar.tick();
    }

    fn log(&mut self) {
        let mut is_due = false;
        for stage in self.stages.iter_mut().filter(|s| s.began.elapsed() >= s.next_line) {
            let pause = stage.next_line.min(LONGEST_SILENCE);
            (stage.next_line, is_due) = ((stage.next_line + pause).max(SECOND_LINE_AFTER), true);
        }
        match self.describe().filter(|_| is_due) {
            Some((names, None, "")) => output::note(format_args!("{names} ...")),
            Some((names, Some(share), "")) => {
                output::note(format_args!("{names}: {:.0}%", (100.0 * share).floor()));
            }
            Some((names, _, detail)) => output::note(format_args!("{names}: {detail}")),
            None => {}
        }
    }
}

impl Observer for Terminal {
    fn stage_began(&self, name: &str) {
        if self.shared.is_quiet.load(Relaxed) {
            return;
        }
        self.shared.screen().stages.push(OpenStage {
            name: name.to_owned(),
            share: None,
            detail: String::new(),
            began: Instant::now(),
            next_line: FIRST_LINE_AFTER,
        });
        self.shared.wants_progress.store(true, Relaxed);
    }

    fn progress(&self, share: Option<f64>, detail: &dyn Display) {
        if self.shared.wants_progress.load(Relaxed) {
            self.shared.wants_progress.store(false, Relaxed);
            if let Some(stage) = self.shared.screen().stages.last_mut() {
                (stage.share, stage.detail) = (share, detail.to_string());
            }
        }
    }

    fn stage_ended(&self) {
        let mut screen = self.shared.screen();
        screen.stages.pop();
        if screen.stages.is_empty()
            && let Some(bar) = screen.bar.take()
        {
            bar.finish_and_clear();
        }
    }

    fn note(&self, level: Level, text: &str) {
        let print = || match level {
            Level::Status if self.shared.is_quiet.load(Relaxed) => {}
            Level::Status => output::note(text),
            Level::Warning => output::note(format_args!("warning: {text}")),
            _ => output::note(format_args!("note: {text}")),
        };
        match &self.shared.screen().bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    fn is_cancelled(&self) -> bool {
        self.signals.has_come()
    }
}
