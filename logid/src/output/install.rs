//! The global state that `init` takes over: the subscriber, the `log` logger and the panic hook.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::{panic, thread};

use logid_core::__private::has_subscriber;
use tracing::Subscriber;
use tracing::level_filters::LevelFilter;
use tracing_log::{AsLog, LogTracer};

use super::InitError;

pub(super) const PANIC_TARGET: &str = "panic";

static OWNS_LOGGER: AtomicBool = AtomicBool::new(false);

/// Fails if there is a global subscriber. Asking before anything is opened or set leaves no trace.
pub(super) fn check_vacancy() -> Result<(), InitError> {
    // This thread's subscriber may be a scoped one. A new thread sees only the global one.
    let is_set_elsewhere = || {
        thread::Builder::new()
            .spawn(has_subscriber)
            .ok()?
            .join()
            .ok()
    };
    if has_subscriber() && is_set_elsewhere().unwrap_or(true) {
        return Err(InitError::SubscriberAlreadySet);
    }
    Ok(())
}

pub(super) fn logger() -> Result<(), InitError> {
    match LogTracer::init() {
        Ok(()) => OWNS_LOGGER.store(true, Relaxed),
        Err(_) if OWNS_LOGGER.load(Relaxed) => return Err(InitError::SubscriberAlreadySet),
        Err(_) => return Err(InitError::LoggerAlreadySet),
    }
    Ok(())
}

pub(super) fn subscriber(subscriber: impl Subscriber + Send + Sync) -> Result<(), InitError> {
    tracing::subscriber::set_global_default(subscriber).or(Err(InitError::SubscriberAlreadySet))?;
    // A call site first hit during the installation may have cached the answer of no subscriber.
    refresh_levels();
    Ok(())
}

/// Makes `tracing` and `log` forget what they have cached about the filters.
pub(super) fn refresh_levels() {
    // Two at once could leave the older answers in place.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
    tracing::callsite::rebuild_interest_cache();
    if OWNS_LOGGER.load(Relaxed) {
        log::set_max_level(LevelFilter::current().as_log());
    }
}

/// Logs each panic within its span, then runs the hook that was there before.
pub(super) fn panic_hook() {
    let previous = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        let payload = info.payload();
        let text = (payload.downcast_ref::<&str>().copied())
            .or_else(|| payload.downcast_ref::<String>().map(String::as_str));
        tracing::error!(
            target: PANIC_TARGET,
            { panic.location = info.location().map(tracing::field::display), thread = thread::current().name() },
            "panicked: {}",
            text.unwrap_or("(the payload is not text)")
        );
        previous(info);
    }));
}
