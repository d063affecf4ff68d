//! The roles of computed fields, with the names in them resolved to indices.

use proc_macro2::Ident;

use super::record::Surroundings;
use crate::common::{Errors, Given};
use crate::format::directives::{self, Kept, OfField, Run};
use crate::format::expr::Expression;
use crate::format::model::{Covered, Over, Record, Role};

pub fn resolve(record: &mut Record, around: &Surroundings, errors: &mut Errors) {
    let idents: Vec<_> = record.members.iter().map(|member| member.ident.clone()).collect();
    // Offsets go first, because they say where an open run such as `first..` ends.
    let mut order: Vec<_> = (0..idents.len()).collect();
    order.sort_by_key(|&index| record.members[index].given.kept() != Some(Kept::Offset));
    for own in order {
        let placed_by: Vec<_> = record.members.iter().map(|member| member.placed_by).collect();
        let member = &mut record.members[own];
        let Some(Given { keyword, value }) = member.given.role.take() else { continue };
        let params = &around.params;
        let resolver = Resolver { idents: &idents, placed_by, params, own, keyword: &keyword };
        let role = errors.keep(resolver.role(value, &mut member.given));
        member.role = role.map(|value| Given { keyword, value });
        for placed in member.target().into_iter().flat_map(Over::indices) {
            record.members[placed].placed_by = Some(own);
        }
    }
    if errors.is_empty() {
        (0..idents.len()).for_each(|index| take_temp_as_count(record, index, errors));
    }
    // Beside a `repr` the one field of an `other` variant can only be the number.
    if let (true, [only]) = (around.has_repr && record.is_other(), &mut record.members[..]) {
        only.role = Some(Given { keyword: only.ident.clone(), value: Role::OwnTag });
    }
}

/// Resolves the names in the role of one field.
struct Resolver<'a> {
    idents: &'a [Ident],
    /// For each field, the offset that places it.
    placed_by: Vec<Option<usize>>,
    params: &'a [Ident],
    /// The index of that field.
    own: usize,
    keyword: &'a Ident,
}

impl Resolver<'_> {
    fn role(&self, role: directives::Role, given: &mut OfField) -> syn::Result<Role> {
        Ok(match role {
            directives::Role::LenOf(run) => Role::LenOf(self.over(&run)?),
            directives::Role::OffsetOf(run) => Role::OffsetOf(self.target(&run)?),
            directives::Role::CountOf(name) => Role::CountOf(self.find(&name)?),
            directives::Role::UnpackedLenOf(name) => Role::UnpackedLenOf(self.find(&name)?),
            directives::Role::Mirror(run) => Role::Mirror(self.over(&run)?),
            directives::Role::TagOf(name) => Role::TagOf(self.find(&name)?),
            directives::Role::Calc(calc) => Role::Calc(calc),
            directives::Role::OwnTag => Role::OwnTag,
            directives::Role::Checksum(algorithm) => {
                let parts = given.over.take().ok_or_else(|| {
                    self.error(
                        "say which bytes it covers: add `over = field` or `over = first..=last`",
                    )
                })?;
                let parts = parts.value.into_iter().map(|part| self.covered(part));
                Role::Checksum(algorithm, parts.collect::<syn::Result<_>>()?)
            }
        })
    }

    fn error(&self, message: &str) -> syn::Error {
        syn::Error::new_spanned(self.keyword, message)
    }

    fn find(&self, name: &Ident) -> syn::Result<usize> {
        self.idents.iter().position(|ident| ident == name).ok_or_else(|| {
            let known: Vec<_> = self.idents.iter().map(|ident| format!("`{ident}`")).collect();
            let message = format!("there is no field `{name}`; name one of {}", known.join(", "));
            syn::Error::new_spanned(name, message)
        })
    }

    fn over(&self, run: &Run) -> syn::Result<Over> {
        let first = run.first.as_ref().map(|name| self.find(name)).transpose()?;
        let last = match (&run.last, first) {
            (Some(last), _) => self.find(last)?,
            (None, Some(first)) => {
                let later = self.placed_by[first + 1..].iter();
                first + later.take_while(|pointer| **pointer == self.placed_by[first]).count()
            }
            (None, None) => self.own.checked_sub(1).ok_or_else(|| {
                self.error(
                    "`..` means the fields before this one, and there are none; name the fields",
                )
            })?,
        };
        if first > Some(last) {
            return Err(self.error("this run ends before it starts; swap its ends"));
        }
        Ok(Over { first, last })
    }

    fn target(&self, run: &Run) -> syn::Result<Over> {
        let over = self.over(run)?;
        if over.first <= Some(self.own) {
            return Err(self
                .error("an offset comes before what it points to; move those fields to the end"));
        }
        if self.placed_by[over.indices()].iter().any(Option::is_some) {
            return Err(
                self.error("another offset places one of these fields; repeat it with `mirror`")
            );
        }
        Ok(over)
    }

    fn covered(&self, part: directives::Covered) -> syn::Result<Covered> {
        let is_value = |name: &Ident| {
            let is_constant = name.to_string().starts_with(char::is_uppercase);
            !self.idents.contains(name) && (is_constant || self.params.contains(name))
        };
        let value = match part {
            directives::Covered::Run(Run { first: Some(name), last: Some(last) })
                if name == last && is_value(&name) =>
            {
                Box::new(Expression::new(syn::parse_quote!(#name))?)
            }
            directives::Covered::Run(run) => return self.over(&run).map(Covered::Run),
            directives::Covered::Other(value) => value,
        };
        if let Some(field) = value.argument_of("decoded") {
            return self.find(field).map(Covered::Decoded);
        }
        match value.field_path() {
            Some((root, path)) if self.idents.contains(root) => {
                Ok(Covered::Nested(self.find(root)?, path))
            }
            _ if value.has_no_width() => {
                let message = "say how many bytes this takes, as in `(…) as u16`";
                Err(syn::Error::new_spanned(value, message))
            }
            _ => Ok(Covered::Value(value)),
        }
    }
}

/// A `temp` field is dropped, so it must be possible to work it out again. Without a `calc`, that is
/// so only if it is the very count of a later list.
fn take_temp_as_count(record: &mut Record, index: usize, errors: &mut Errors) {
    let member = &record.members[index];
    let Some(temp) = member.given.temp.clone().filter(|_| member.role.is_none()) else { return };
    let list = record.members.iter().position(|list| {
        let count = list.given.count.as_ref().and_then(|count| count.value.sole_name());
        count == Some(&member.ident) && !list.optional
    });
    match list {
        Some(list) => {
            record.members[index].role =
                Some(Given { keyword: temp.keyword, value: Role::CountOf(list) });
        }
        None => errors.add(
            temp.keyword,
            "this value would be lost; add `#[bw(calc = …)]`, use `len_of`, or keep the field",
        ),
    }
}
