//! Any bytes as an AMPL .nl file, text or binary.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| freepath_fuzz::check_file("nl", bytes));
