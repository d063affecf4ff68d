//! The page that lists the codes of all findings.

use savespec::ErrorKind;
use savespec::save::SaveFormat;

/// The code of a finding about a change that a killed command left unfinished.
pub const INTERRUPTED_CHANGE: &str = "interrupted-change";

/// The codes that belong to no format and to no kind of error.
const SHARED: &[(&str, &str)] = &[
    (INTERRUPTED_CHANGE, "A command was ended while it changed the file."),
    ("more-faults", "Further faults are not listed."),
    ("wrapper", "The gzip, zip or hex text around the save is damaged."),
];

fn section(title: &str, codes: &[(&str, &str)]) -> String {
    let mut codes = codes.to_vec();
    codes.sort_unstable();
    let rows = codes.iter().map(|(code, meaning)| format!("| `{code}` | {meaning} |\n"));
    format!("\n## {title}\n\n| Code | Meaning |\n|---|---|\n{}", String::from_iter(rows))
}

/// The page in Markdown.
pub fn page(formats: &[&dyn SaveFormat]) -> String {
    let mut page = String::from(
        "# Finding codes\n\n\
         <!-- Generated from the declarations; edit those instead. -->\n\n\
         Each finding in the JSON of a command has one of these codes.\n",
    );
    page += &section("Any format", &[ErrorKind::CODES, SHARED].concat());
    for format in formats.iter().filter(|format| !format.finding_codes().is_empty()) {
        page += &section(format.title(), format.finding_codes());
    }
    page
}
