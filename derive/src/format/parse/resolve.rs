//! The last step of parsing, which needs the whole declaration.

use proc_macro2::Ident;
use quote::format_ident;
use syn::spanned::Spanned;

use crate::format::directives::{Assertion, Extent, Order, ParamStyle};
use crate::format::expr::{Definition, Expression, Use};
use crate::format::model::{Body, Covered, Declaration, Member, Record, Role};
use crate::format::types;

/// The names that the expressions of one record can mean.
struct Names<'a> {
    fields: Vec<Ident>,
    params: &'a [Ident],
    untyped: &'a [Ident],
    definitions: Vec<Definition>,
    /// The fields whose values a writer learns only after their place.
    late: Vec<Ident>,
}

pub fn declaration(declaration: &mut Declaration) {
    let params = declaration.param_names();
    let untyped = if declaration.params.style == ParamStyle::Untyped { &params[..] } else { &[] };
    let names = |fields| Names {
        fields,
        params: &params,
        untyped,
        definitions: Vec::new(),
        late: Vec::new(),
    };
    names(Vec::new()).order(&mut declaration.order);
    let fields = declaration.records().first().map(Record::field_names).unwrap_or_default();
    if let Some(carry) = &mut declaration.carry {
        names(fields).resolve(&mut carry.value, Use::Number);
    }
    let records = match &mut declaration.body {
        Body::Struct(record) => std::slice::from_mut(&mut **record),
        Body::Enum { variants, .. } => variants,
        Body::Bitfield(_) => &mut [],
    };
    for (position, record) in records.iter_mut().enumerate() {
        names(record.field_names()).record(record);
        for (index, member) in record.members.iter_mut().enumerate() {
            // An alias lets a wrong type cause one error. It cannot name a generic parameter.
            let ty = &member.written_ty;
            if !types::is_binary_number(ty) && !types::is_generic(ty, &declaration.generics) {
                let alias = format_ident!("__Field{position}_{index}", span = ty.span());
                member.ty = syn::parse_quote!(#alias);
            }
        }
    }
}

impl Names<'_> {
    fn resolve(&self, expression: &mut Expression, used_as: Use) {
        expression.resolve(used_as, &self.fields, self.params, self.untyped);
        expression.note_definitions(&self.definitions);
        if !expression.is_within_item {
            expression.note_late_fields(&self.late);
        }
    }

    /// A `calc` that uses a late field is late itself. A name that a parameter has too is not.
    fn find_late_fields(&mut self, record: &Record) {
        let is_calc = |member: &&Member| matches!(member.role(), Some(Role::Calc(_)));
        let members = record.members.iter().filter(|member| !self.params.contains(&member.ident));
        let (calcs, others): (Vec<_>, Vec<_>) = members.partition(is_calc);
        for member in others.into_iter().chain(calcs) {
            let is_late = match member.role() {
                _ if member.computed_if().is_some() => true,
                Some(Role::Calc(calc)) => {
                    calc.expression.names().iter().any(|name| self.late.contains(name))
                }
                _ => member.is_filled_in_later() || member.target().is_some(),
            };
            self.late.extend(is_late.then(|| member.ident.clone()));
        }
    }

    fn order(&self, order: &mut Option<Order>) {
        if let Some(Order::If(_, condition)) = order {
            self.resolve(condition, Use::Condition);
        }
    }

    fn assertions(&self, assertions: &mut [Assertion]) {
        for assertion in assertions {
            self.resolve(&mut assertion.condition, Use::Condition);
        }
    }

    fn record(mut self, record: &mut Record) {
        self.find_late_fields(record);
        for field in &mut record.unstored {
            let Some(calc) = &mut field.calc else { continue };
            self.resolve(&mut calc.expression, Use::Number);
            self.definitions.extend(calc.expression.as_definition_of(&field.ident, &field.ty));
        }
        self.order(&mut record.order);
        self.assertions(&mut record.assertions);
        if let Some(condition) = &mut record.condition {
            self.resolve(&mut condition.value, Use::Condition);
        }

        record.members.iter_mut().for_each(|member| self.member(member));
    }

    fn member(&self, member: &mut Member) {
        self.order(&mut member.order);
        let given = &mut member.given;
        self.assertions(&mut given.assertions);
        let single = [
            (&mut given.condition, Use::Condition),
            (&mut given.count, Use::Number),
            (&mut given.last, Use::Last),
            (&mut given.counter, Use::Counter),
            (&mut given.first, Use::First),
            (&mut given.next, Use::Next),
            (&mut given.base, Use::Number),
            (&mut given.aligned_to, Use::Number),
            (&mut given.table, Use::Number),
            (&mut given.key, Use::Number),
            (&mut given.computed_if, Use::Condition),
            (&mut given.stored_in, Use::Number),
        ];
        for (expression, used_as) in single {
            expression.iter_mut().for_each(|given| self.resolve(&mut given.value, used_as));
        }
        if let Some(Extent::Size(size) | Extent::PadTo(size)) =
            given.extent.as_mut().map(|it| &mut it.value)
        {
            self.resolve(size, Use::Number);
        }
        for value in given.args.iter_mut().flat_map(|args| &mut args.value.values) {
            self.resolve(value, Use::Args);
        }
        match member.role.as_mut().map(|role| &mut role.value) {
            Some(Role::Calc(calc)) => self.resolve(&mut calc.expression, Use::Number),
            Some(Role::Checksum(_, parts)) => {
                for part in parts {
                    if let Covered::Value(value) = part {
                        self.resolve(value, Use::Number);
                    }
                }
            }
            _ => {}
        }
    }
}
