//! Offsets with their expressions evaluated, and the marks of the fields that they place.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Scope, Task, place};
use crate::common::{local, option, private};
use crate::format::expr::{Expression, POSITION};

impl Scope<'_> {
    /// The index of the mark at which field `index` starts. A writer puts targets in a row at first,
    /// so only a reader needs further marks.
    pub fn start_mark(&self, index: usize) -> usize {
        let starts_target =
            self.record.target_around(index).is_some_and(|over| over.first == Some(index));
        if starts_target && self.task == Task::Read {
            self.record.members.len() + 2 + index
        } else {
            index + 1
        }
    }

    /// Where the record or the target starts that field `index` is in.
    pub fn start_around(&self, index: usize) -> TokenStream {
        let first = self.record.target_around(index).and_then(|over| over.first);
        let marks = local("marks");
        let mark = first.map_or(0, |first| self.start_mark(first));
        quote!(#marks[#mark])
    }

    /// An `Int` for one of the expressions of field `index`.
    pub fn number(&self, expression: &Expression, index: usize) -> TokenStream {
        let number = self.result(expression, Expression::number);
        let blame = self.blame(Some(index));
        quote!(#number #blame ?)
    }

    /// The `Pointer` of the offset in field `index`.
    pub fn pointer(&self, index: usize) -> TokenStream {
        let private = private();
        let record = local("record");
        let given = &self.record.members[index].given;
        let base = given.base.as_ref().map_or(quote!(0), |base| self.base(&base.value, index));
        let table = option(given.table.as_ref().map(|table| self.number(&table.value, index)));
        quote!(#private::Pointer { record: #record, index: #index, base: #base, table: #table })
    }

    /// A reader has gone past the offset by now, so it takes `position` from the offset's mark.
    fn base(&self, base: &Expression, index: usize) -> TokenStream {
        let position: Option<&Ident> = base.builtin(POSITION).filter(|_| self.task == Task::Read);
        let Some(position) = position else { return self.number(base, index) };
        let reader = local("reader");
        let field = place(index);
        let blame = self.blame(Some(index));
        let number = base.number(&self.bindings(&base.names()));
        quote!({ let #position = #reader.place_of(#field.start_of(#index)); #number #blame ? })
    }

    /// The statements `body`, which read or write the record, in a holder if the record has a region.
    pub fn holding(&self, body: TokenStream) -> TokenStream {
        if !self.record.may_have_region() {
            return body;
        }
        let stream = self.stream();
        let [record, plan] = ["record", "plan"].map(local);
        quote!(#stream.holding(#record, #plan, |#stream| { #body }))
    }
}
