//! A log file that rotates.
