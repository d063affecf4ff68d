//! Repair of any declared type, one file for each way of mending.

mod copies;
mod correcting;
mod items;
mod rereading;
mod resealing;
mod support;
