//! Inputs of very many fields: they take little memory, and give the same answers as small ones.

mod documents;
mod repairs;
mod spans;
mod support;
