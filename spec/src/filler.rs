//! Bytes without fields in a dump: hex, or `{"fill", "len"}` if they are all equal.

use alloc::vec::Vec;

use savespec::json::{check_keys, from_value, required};
use savespec::{Limits, Result};
use serde_json::{Value, json};

pub(crate) fn to_json(bytes: &[u8]) -> Value {
    match bytes {
        [fill, rest @ ..] if rest.iter().all(|byte| byte == fill) => {
            json!({ "fill": fill, "len": bytes.len() })
        }
        _ => hex::encode(bytes).into(),
    }
}

pub(crate) fn from_json(json: &Value, limits: &Limits) -> Result<Vec<u8>> {
    if json.is_string() {
        return from_value(json);
    }
    check_keys(json, &["fill", "len"])?;
    Ok(alloc::vec![required(json, "fill")?; limits.check_file(required(json, "len")?)?])
}
