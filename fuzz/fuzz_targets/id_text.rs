//! Whatever is taken for an id converts to its text, its integer and its parts, and back.

#![no_main]

use logid::LogId;

libfuzzer_sys::fuzz_target!(|input: (u64, &str)| {
    let (integer, text) = input;
    for id in [LogId::try_from(integer), text.parse()]
        .into_iter()
        .flatten()
    {
        assert!(id.as_u64() < 1 << 53);
        assert_eq!(id.to_string().parse(), Ok(id));
        assert_eq!(LogId::try_from(id.as_u64()), Ok(id));
        assert_eq!(
            LogId::from_parts(id.prefix(), id.level(), id.number()),
            Ok(id)
        );
    }
});
