//! The rules for the names in expressions: each must have its value in both directions.

use proc_macro2::Ident;
use quote::ToTokens;

use crate::common::Errors;
use crate::format::directives::{Direction, Extent, OfField, Order};
use crate::format::expr::{self, BYTES_LEFT, Expression, INDEX, POSITION};
use crate::format::model::{Body, Covered, Declaration, Member, Record, Role};

pub fn check(declaration: &Declaration, errors: &mut Errors) {
    let params = declaration.param_names();
    for (position, record) in declaration.records().iter().enumerate() {
        let mut checker = Checker { record, params: &params, errors };
        let is_enum = matches!(declaration.body, Body::Enum { .. });
        let of_enum = declaration.order.as_ref().filter(|_| is_enum && position == 0);
        let orders = of_enum.into_iter().chain(&record.order).filter_map(Order::condition);
        for condition in orders.chain(record.condition.as_ref().map(|given| &given.value)) {
            checker.early(condition, 0);
        }
        declaration.carry.iter().for_each(|carry| checker.carry(&carry.value, declaration));
        for field in &record.unstored {
            field.calc.iter().for_each(|calc| checker.early(&calc.expression, field.position));
        }
        for (index, member) in record.members.iter().enumerate() {
            checker.member(member, index);
        }
        for assertion in &record.assertions {
            checker.without_position(&assertion.condition);
            checker.known(&assertion.condition, record.members.len());
        }
    }
}

struct Checker<'a> {
    record: &'a Record,
    params: &'a [Ident],
    errors: &'a mut Errors,
}

impl Checker<'_> {
    fn member(&mut self, member: &Member, index: usize) {
        let is_padded =
            matches!(member.given.extent.as_ref().map(|it| &it.value), Some(Extent::PadTo(_)));
        for expression in member.extent_expressions() {
            self.without_self(expression);
            self.known(expression, index);
        }
        for expression in member.passed_expressions() {
            self.at_its_field(expression, index);
        }
        if member.args().iter().any(|value| value.builtin(INDEX).is_some()) {
            member.args().iter().for_each(|value| self.without_position(value));
        }
        // Whether a target is there is asked before it has a place.
        if let Some(condition) =
            member.given.condition.as_ref().filter(|_| self.record.is_optional_target(index))
        {
            self.without_position(&condition.value);
        }
        for expression in member.pointer_expressions() {
            self.of_offset(expression, member, index);
        }
        if let Some(condition) = member.order.as_ref().and_then(Order::condition) {
            self.early(condition, index);
        }
        if let Some(end) = member.size().filter(|_| is_padded) {
            self.without_bytes_left(end);
            self.without_late_fields(end);
        }
        for assertion in &member.given.assertions {
            self.without_self(&assertion.condition);
            self.without_position(&assertion.condition);
            self.known(&assertion.condition, index + 1);
        }
        let OfField { last, counter, first, next, .. } = &member.given;
        for given in [last, counter, first, next].into_iter().flatten() {
            self.about_item(&given.value, index);
        }
        if let Some(Role::Calc(calc)) = member.role() {
            self.calc(&calc.expression, index);
        }
        if let Some(condition) = member.computed_if() {
            self.settled(condition, index + 1);
        }
        if let Some(place) = member.stored_in() {
            self.stored_in(place, index);
        }
        for part in member.covered() {
            if let Covered::Value(value) = part {
                self.settled(value, self.record.members.len());
            }
        }
        if let Some((read, write)) = member.mapping.as_ref().and_then(|it| it.functions.as_ref()) {
            [read, write].into_iter().for_each(|direction| self.function_stands_alone(direction));
        }
    }

    /// An expression whose value a writer needs at once, after `known` members.
    fn settled(&mut self, expression: &Expression, known: usize) {
        self.without_position(expression);
        self.at_its_field(expression, known);
    }

    /// The same for one that is evaluated only where its field starts, and so has a `position`.
    fn at_its_field(&mut self, expression: &Expression, known: usize) {
        self.without_self(expression);
        self.without_bytes_left(expression);
        self.known(expression, known);
    }

    /// The same, where not even the value from a writer's previous pass will do.
    fn early(&mut self, expression: &Expression, known: usize) {
        self.settled(expression, known);
        if self.errors.is_empty() {
            self.without_late_fields(expression);
        }
    }

    fn without_position(&mut self, expression: &Expression) {
        if let Some(name) = expression.builtin(POSITION) {
            let message = "`position` is known only in a field's `if`, `count`, `size`, `key`, \
             `base`, and `args` without `index`";
            self.errors.add(name, message);
        }
    }

    /// A reader evaluates it before the target, and a writer before the offset.
    fn of_offset(&mut self, expression: &Expression, member: &Member, index: usize) {
        let is_base =
            member.given.base.as_ref().is_some_and(|base| std::ptr::eq(&base.value, expression));
        if !is_base {
            self.without_position(expression);
        }
        self.at_its_field(expression, member.target().and_then(|over| over.first).unwrap_or(index));
        self.without_fields_worked_out_from(expression, index);
    }

    fn without_late_fields(&mut self, expression: &Expression) {
        if let Some(name) = expression.late_fields().first() {
            let message = format!(
                "`{name}` is not known until the rest is written; use the field that it describes"
            );
            self.errors.add(name, message);
        }
    }

    /// The whole value exists only once all of it is read.
    fn without_self(&mut self, expression: &Expression) {
        if expression.uses_self() {
            self.errors.add(
                expression,
                "`self` is known only to an `assert` on the type; name the fields",
            );
        }
    }

    /// A writer can check afterwards what `bytes_left` decided, but cannot go by it.
    fn without_bytes_left(&mut self, expression: &Expression) {
        if let Some(name) = expression.builtin(BYTES_LEFT) {
            let message = "`bytes_left` is not known when writing; use it in a field's `if`, \
                `count`, `size` or `assert` only";
            self.errors.add(name, message);
        }
    }

    /// The first `known` members of the record have been read when `expression` is evaluated.
    fn known(&mut self, expression: &Expression, known: usize) {
        let roots = expression.roots();
        let names = expression.names();
        let mistake = names.iter().filter(|name| !self.params.contains(name)).find_map(|name| {
            let member = self.record.members.iter().position(|member| member.ident == *name);
            let unstored = self.record.unstored.iter().find(|field| field.ident == *name);
            let message = match (member, unstored) {
                (Some(index), _) if index >= known => not_read_yet(name),
                (_, Some(field)) if field.position > known => not_read_yet(name),
                (Some(index), _)
                    if matches!(self.record.members[index].role(), Some(Role::Mirror(_))) =>
                {
                    format!("`{name}` is only a copy; use the field that it repeats")
                }
                (Some(index), _) if self.record.members[index].is_optional_checksum() => {
                    format!("`{name}` may be absent; use its condition")
                }
                (None, None) if roots.contains(name) && name == "previous" => {
                    "say what `previous` is in the next item: add \
             `#[spec(carry = …)]` to the type"
                        .into()
                }
                (None, None) if roots.contains(name) => format!(
                    "there is no field `{name}`; to take it from outside, add \
                     `#[br(import({name}: Type))]` to the type"
                ),
                _ => return None,
            };
            Some((name, message))
        });
        if let Some((name, message)) = mistake {
            self.errors.add(name, message);
        }
    }

    /// It is worked out from a finished item, where only the stored fields are at hand.
    fn carry(&mut self, carry: &Expression, declaration: &Declaration) {
        self.settled(carry, self.record.members.len());
        let computed = self.record.members.iter().filter(|it| it.is_computed()).map(|it| &it.ident);
        let unstored = self.record.unstored.iter().map(|field| &field.ident);
        let params = declaration.params.list.iter().map(|param| &param.ident);
        let unknown: Vec<_> = computed.chain(unstored).chain(params).collect();
        if let Some(name) = carry.names().iter().find(|name| unknown.contains(name)) {
            self.errors
                .add(name, "`carry` can use only `previous` and fields that are not computed");
        }
    }

    /// The writer must find that very field in the Rust value.
    fn stored_in(&mut self, place: &Expression, index: usize) {
        let is_earlier = |root: &Ident| {
            self.record.members[..index].iter().any(|it| it.ident == *root && it.role.is_none())
        };
        if !place.field_path().is_some_and(|(root, _)| is_earlier(root)) {
            let message = "name a `Shared` field within an earlier field, as in `header.count`";
            self.errors.add(place, message);
        }
    }

    /// A bare name is a field of the item, so the holder's fields need `item` to stand beside them.
    fn about_item(&mut self, condition: &Expression, index: usize) {
        if !condition.is_within_item {
            return self.early(condition, index);
        }
        let fields = self.record.field_names();
        if let Some(name) = condition.names_in_rust().iter().find(|name| fields.contains(name)) {
            self.errors.add(
                name,
                format!("this could be a field of the item or of its holder; write `item.{name}`"),
            );
        }
    }

    /// A `calc` is worked out before it is written, from the Rust value and the fields before it.
    fn calc(&mut self, expression: &Expression, index: usize) {
        self.settled(expression, self.record.members.len());
        self.without_fields_worked_out_from(expression, index);
    }

    /// A writer works out counts, tags and the like in order, and has not got to field `index` yet.
    fn without_fields_worked_out_from(&mut self, expression: &Expression, index: usize) {
        let names = expression.names();
        let later = self.record.members[index..]
            .iter()
            .filter(|it| it.is_computed() && !it.is_filled_in_later());
        let later = later.map(|member| &member.ident);
        let unstored = self.record.unstored.iter().filter(|field| field.position > index);
        let mut unknown = later.chain(unstored.map(|field| &field.ident));
        if let Some(name) = unknown.find_map(|field| names.iter().find(|name| *name == field)) {
            self.errors.add(
                name,
                format!("`{name}` is itself worked out later; use the fields that it comes from"),
            );
        }
    }

    /// A mapping is also run where there are no other fields, such as for JSON.
    fn function_stands_alone(&mut self, direction: &Direction) {
        let syn::Expr::Closure(closure) = &direction.function else { return };
        let own = expr::names_in(closure.inputs.to_token_stream());
        let outer = [self.record.field_names(), self.params.to_vec()].concat();
        let used = expr::names_in(closure.body.to_token_stream());
        // In a struct literal such a name is more likely a key, and the compiler refuses any other.
        let is_literal = matches!(*closure.body, syn::Expr::Struct(_));
        if let Some(name) =
            used.iter().find(|name| outer.contains(name) && !own.contains(name) && !is_literal)
        {
            let message = format!(
                "a `map` cannot use `{name}`; keep the stored value, and add a `#[br(calc = …)]` \
                 field"
            );
            self.errors.add(name, message);
        }
    }
}

fn not_read_yet(name: &Ident) -> String {
    format!("`{name}` has not been read yet; use an earlier field or a parameter")
}
