//! Runnable programs that use logid.
