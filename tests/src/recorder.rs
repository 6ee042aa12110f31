//! A tracing layer that keeps the events it is given.

use std::error::Error;
use std::fmt;
use std::sync::{Arc, Mutex};

use tracing::field::{Field, Visit};
use tracing::{Event, Metadata, Subscriber};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

/// Runs `work` under a subscriber that takes everything, and returns this thread's events.
pub fn record(work: impl FnOnce()) -> Vec<Recorded> {
    let recorder = Recorder::default();
    let subscriber = tracing_subscriber::registry().with(recorder.clone());
    tracing::subscriber::with_default(subscriber, work);
    recorder.take()
}

/// The layer. Its clones share one list.
#[derive(Clone, Default)]
pub struct Recorder(Arc<Mutex<Vec<Recorded>>>);

impl Recorder {
    /// Removes and returns the events so far.
    pub fn take(&self) -> Vec<Recorded> {
        std::mem::take(&mut self.0.lock().unwrap())
    }

    /// Removes the events so far, and returns their messages.
    pub fn take_messages(&self) -> Vec<String> {
        let events = self.take();
        events.iter().map(|it| it.message().to_owned()).collect()
    }
}

impl<S: Subscriber> Layer<S> for Recorder {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        let mut recorded = Recorded {
            metadata: event.metadata(),
            fields: Vec::new(),
        };
        event.record(&mut recorded);
        self.0.lock().unwrap().push(recorded);
    }
}

/// One event, as a subscriber saw it.
#[derive(Debug)]
pub struct Recorded {
    /// Its level, target, file and line.
    pub metadata: &'static Metadata<'static>,
    /// Each field that had a value. An error is its chain, joined by `: `.
    pub fields: Vec<(&'static str, String)>,
}

impl Recorded {
    /// The first field called `name`.
    pub fn field(&self, name: &str) -> Option<&str> {
        let (_, value) = self.fields.iter().find(|(found, _)| *found == name)?;
        Some(value)
    }

    /// The message, or nothing.
    pub fn message(&self) -> &str {
        self.field("message").unwrap_or_default()
    }
}

impl Visit for Recorded {
    fn record_debug(&mut self, field: &Field, value: &dyn fmt::Debug) {
        self.fields.push((field.name(), format!("{value:?}")));
    }

    fn record_str(&mut self, field: &Field, value: &str) {
        self.fields.push((field.name(), value.to_owned()));
    }

    fn record_error(&mut self, field: &Field, error: &(dyn Error + 'static)) {
        let chain = std::iter::successors(Some(error), |&error| error.source());
        let texts: Vec<String> = chain.map(ToString::to_string).collect();
        self.fields.push((field.name(), texts.join(": ")));
    }
}
