//! The output starts, exports and stops inside any tokio runtime. The other modules use none.

use std::time::Duration;

use tokio::runtime::Builder;
use tracing::{Instrument, info, info_span};

use crate::decoded::exactly;
use crate::program::exported;

fn exports_from(mut runtime: Builder) {
    let received = exported(&[], || {
        runtime.enable_time().build().unwrap().block_on(async {
            let _guard = logid::init().unwrap();
            let tasks = [(); 2].map(|()| {
                let task = async {
                    tokio::time::sleep(Duration::from_millis(1)).await;
                    info!("done");
                };
                tokio::spawn(async { task.instrument(info_span!("task")).await })
            });
            for task in tasks {
                task.await.unwrap();
            }
        });
    });
    let mut of_spans = exactly::<_, 2>(received.spans()).map(|it| (it.trace_id, it.span_id));
    let mut of_logs = exactly(received.logs()).map(|it| (it.trace_id, it.span_id));
    of_spans.sort();
    of_logs.sort();
    assert_eq!(of_spans, of_logs);
    assert_ne!(of_spans[0].0, of_spans[1].0);
}

#[test]
fn it_works_in_a_single_threaded_runtime() {
    exports_from(Builder::new_current_thread());
}

#[test]
fn it_works_in_a_multi_threaded_runtime() {
    exports_from(Builder::new_multi_thread());
}
