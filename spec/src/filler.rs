//! Bytes without fields in a dump: hex, or `{"fill", "len"}` if they are all equal.

use alloc::vec::Vec;

use savespec::json::Document;
use savespec::{Limits, Options, Result};
use serde_json::json;

pub(crate) fn to_json(bytes: &[u8]) -> Document {
    match bytes {
        [fill, rest @ ..] if rest.iter().all(|byte| byte == fill) => {
            json!({ "fill": fill, "len": bytes.len() }).into()
        }
        _ => hex::encode(bytes).into(),
    }
}

pub(crate) fn from_json(json: &Document, limits: &Limits) -> Result<Vec<u8>> {
    if json.as_str().is_some() {
        return json.to(&Options::DEFAULT);
    }
    json.check_keys(&["fill", "len"])?;
    Ok(alloc::vec![json.required("fill")?; limits.check_file(json.required("len")?)?])
}
