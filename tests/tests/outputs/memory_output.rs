//! Outputs that write to memory, and ways to run code under them.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use logid::output::{Builder, Destination, Guard, Json, Text};
use serde_json::Value;
use tracing_subscriber::prelude::*;

#[derive(Clone, Default)]
pub(crate) struct Memory(Arc<Mutex<Vec<u8>>>);

impl Memory {
    pub(crate) fn destination(&self) -> Destination {
        let memory = self.clone();
        Destination::writer(move || memory.clone())
    }

    pub(crate) fn json(&self) -> Json {
        Json::new().to(self.destination())
    }

    pub(crate) fn text(&self) -> String {
        String::from_utf8(self.0.lock().unwrap().clone()).unwrap()
    }

    pub(crate) fn records(&self) -> Vec<Value> {
        let parse = |line| serde_json::from_str(line).unwrap();
        self.text().lines().map(parse).collect()
    }

    pub(crate) fn messages(&self) -> Vec<String> {
        let message = |record: &Value| record["message"].as_str().unwrap().to_owned();
        self.records().iter().map(message).collect()
    }
}

impl Write for Memory {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(crate) fn run(builder: Builder, work: impl FnOnce(&Guard)) {
    let (layer, guard) = builder.build().unwrap();
    let subscriber = tracing_subscriber::registry().with(layer);
    tracing::subscriber::with_default(subscriber, || work(&guard));
}

/// A builder that lets everything through, whatever `RUST_LOG` says.
pub(crate) fn unfiltered() -> Builder {
    logid::builder().filter("trace")
}

pub(crate) fn as_json(builder: Builder, work: impl FnOnce()) -> Memory {
    let memory = Memory::default();
    run(builder.output(memory.json()), |_| work());
    memory
}

pub(crate) fn as_text(text: Text, work: impl FnOnce()) -> String {
    let memory = Memory::default();
    run(unfiltered().output(text.to(memory.destination())), |_| {
        work();
    });
    memory.text()
}
