//! Ids and the derive without `std` or an allocator, logged with defmt.

#![no_std]

use logid::{ErrorLogId, LogId};

/// What a sensor can report.
#[derive(defmt::Format, ErrorLogId)]
#[logid(prefix = "SENS")]
pub enum SensorError {
    /// The reading is out of range.
    OutOfRange(u16),
}

/// Checks a reading.
///
/// # Errors
///
/// If it has more than 12 bits.
pub fn check(reading: u16) -> Result<u16, LogId> {
    if reading < 4096 {
        return Ok(reading);
    }
    let id = LogId::from(SensorError::OutOfRange(reading));
    defmt::error!("{} ({})", id, id.level());
    Err(id)
}

/// This is a duplicate, and so an error, if any dependency links `std`.
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
