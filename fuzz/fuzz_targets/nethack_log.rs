//! Any bytes as a log: the reader, the check and seeking agree.
#![no_main]

use savespec::Limits;
use savespec_formats::nethack::{Reader, check, history};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut limits = Limits::DEFAULT;
    limits.max_payload = 1 << 20;
    let Ok(survey) = check(data, &limits) else { return };
    let open = || Reader::with_limits(std::io::Cursor::new(data), limits).unwrap();
    let moments: Vec<_> = history(open()).map_while(Result::ok).collect();
    if survey.is_sound() {
        assert!(moments.iter().all(|moment| moment.error.is_none()));
        assert_eq!(open().seek_last().unwrap().index + 1, survey.good_states);
    }
    let _ = open().seek_turn(2);
});
