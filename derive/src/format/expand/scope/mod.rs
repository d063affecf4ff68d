//! Evaluating the expressions of one record, in any direction.

mod covered;
mod items;
mod offsets;
mod site;
mod values;

pub use covered::{path_text, unpacked};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;

use super::schema::endian;
use crate::common::{local, private};
use crate::format::directives::{Direction, Order, Param};
use crate::format::expr::{self, BYTES_LEFT, Bindings, Expression, POSITION};
use crate::format::model::{Declaration, Form, Member, Record};
use crate::format::types;

/// What the code is for. That decides how fields are held, and where an error is said to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Task {
    Read,
    /// Reading still, but with the fields borrowed from the finished value.
    Checking,
    Write,
    Generate,
    ToJson,
    FromJson,
}

pub struct Scope<'a> {
    pub declaration: &'a Declaration,
    pub record: &'a Record,
    pub task: Task,
}

/// A statement that binds parameter `index`, and leaves through `exit` if it has no value.
fn bind_param(index: usize, param: &Param, exit: &TokenStream) -> TokenStream {
    let Param { ident, ty, is_reference, .. } = param;
    let outer = local("outer");
    let name = ident.unraw().to_string();
    match (types::is_primitive(ty), is_reference) {
        (true, false) => quote!(let #ident = #outer.args.primitive::<#ty>(#index, #name)#exit;),
        (true, true) => quote!(let #ident = &#outer.args.primitive::<#ty>(#index, #name)#exit;),
        (false, _) => quote!(let #ident = #outer.args.value::<#ty>(#index, #name)#exit;),
    }
}

/// Field `index` of the record that is being read, as a `Place`.
pub fn place(index: usize) -> TokenStream {
    let private = private();
    let record = local("record");
    let marks = local("marks");
    quote!(#private::Place { record: #record, index: #index, marks: &#marks })
}

impl Scope<'_> {
    fn is_for_json(&self) -> bool {
        matches!(self.task, Task::ToJson | Task::FromJson)
    }

    /// JSON is made without a file, and often without arguments. So there a parameter is looked up
    /// only by the expression that needs it.
    fn bindings(&self, names: &[Ident]) -> Bindings {
        let mut bindings = Bindings { borrowed: vec![expr::this()], ..Bindings::default() };
        let fields = self.record.field_names();
        for (index, param) in self.declaration.params.list.iter().enumerate() {
            if fields.contains(&param.ident) {
                continue;
            }
            let is_number = types::is_primitive(&param.ty) && !param.is_reference;
            if is_number { &mut bindings.numbers } else { &mut bindings.borrowed }
                .push(param.ident.clone());
            if self.is_for_json() && names.contains(&param.ident) {
                bindings.prologue.extend(bind_param(index, param, &quote!(.ok()?)));
            }
        }
        if let Some(previous) = self.declaration.previous().filter(|it| !fields.contains(it)) {
            let outer = local("outer");
            bindings.prologue.extend(quote!(let #previous = #outer.previous;));
            bindings.numbers.push(previous);
        }
        let borrows_fields = matches!(self.task, Task::Checking | Task::Write | Task::ToJson);
        if borrows_fields { &mut bindings.borrowed } else { &mut bindings.owned }.extend(fields);
        bindings
    }

    /// Code of type `Result<_>` that `code` makes of an expression.
    fn result(
        &self,
        expression: &Expression,
        code: impl FnOnce(&Expression, &Bindings) -> TokenStream,
    ) -> TokenStream {
        let code = code(expression, &self.bindings(&expression.names()));
        let [reader, writer] = ["reader", "writer"].map(local);
        let bytes_left =
            expression.builtin(BYTES_LEFT).map(|name| quote!(let #name = #reader.bytes_left();));
        let place = match self.task {
            Task::Read => quote!(#reader.place_of(#reader.position())),
            Task::Write => quote!(#writer.place()),
            _ => quote!(0i128),
        };
        let position = expression.builtin(POSITION).map(|name| quote!(let #name = #place;));
        quote!(({ #bytes_left #position #code }))
    }

    /// Whether the expression has no value in this direction, and is checked by reading back.
    pub fn cannot_know(&self, expression: &Expression) -> bool {
        match self.task {
            Task::Read | Task::Checking => false,
            Task::Write => expression.needs_a_reader(),
            _ => expression.needs_a_reader() || expression.uses_position(),
        }
    }

    /// Follows a `Result`: gives its error the place of field `index`, or else of the record.
    pub fn blame(&self, index: Option<usize>) -> TokenStream {
        let error = local("error");
        let reader = local("reader");
        match (self.task, index) {
            (Task::Read, Some(index)) => {
                let place = place(index);
                quote!(.map_err(|#error| #place.blame(#error)))
            }
            (Task::Read, None) => quote!(.map_err(|#error| #reader.blame(#error))),
            (_, Some(index)) => {
                let member = &self.record.members[index];
                let is_looked_through = member.unnamed && self.record.members.len() == 1;
                let name = if is_looked_through { "" } else { &member.name };
                quote!(.map_err(|#error: ::savespec::Error| #error.within(#name)))
            }
            (_, None) => quote!(),
        }
    }

    /// A `bool`.
    pub fn holds(&self, expression: &Expression, index: Option<usize>) -> TokenStream {
        let result = self.result(expression, Expression::condition);
        let blame = self.blame(index);
        quote!(#result #blame ?)
    }

    /// A `bool` that says whether the `computed_if` of field `index`, if it has one, holds.
    pub fn is_computed(&self, index: usize) -> TokenStream {
        let condition = self.record.members[index].computed_if();
        condition.map_or(quote!(true), |condition| self.holds(condition, Some(index)))
    }

    /// A `bool` that says whether the tag and the condition of the record, a variant, choose it.
    pub fn is_enabled(&self, index: usize) -> TokenStream {
        let private = private();
        let choice = local("choice");
        let outer = local("outer");
        let has_tag = quote!(#private::choice::has_tag(&#choice.variants[#index], &#outer));
        let Some(condition) = &self.record.condition else { return has_tag };
        // No field has been read yet, so one of the same name does not hide a parameter.
        let bare = Record::without_fields(self.record);
        let holds =
            Scope { record: &bare, ..*self }.result(&condition.value, Expression::condition);
        quote!((#has_tag && #holds.unwrap_or(false)))
    }

    /// Binds the parameters, and `__endian` and `__reserve` for the type as a whole.
    pub fn enter_type(&self) -> TokenStream {
        let [outer, endian, reserve] = ["outer", "endian", "reserve"].map(local);
        let blame = self.blame(None);
        let params =
            self.declaration.params.list.iter().enumerate().filter(|_| !self.is_for_json());
        let params = params.map(|(index, param)| bind_param(index, param, &quote!(#blame ?)));
        let bare = Record::without_fields(self.record);
        let order = Scope { record: &bare, ..*self }.order(self.declaration.order.as_ref(), None);
        let order = order.unwrap_or_else(|| quote!(#outer.endian));
        // What comes after a terminator is not this value's to leave.
        let left =
            if self.declaration.terminator.is_some() { quote!(0) } else { quote!(#outer.reserve) };
        quote!(#(#params)* let #endian = #order; let #reserve = #left;)
    }

    /// The byte order of the record, a variant, as an `Option<Endian>`.
    pub fn variant_order(&self) -> TokenStream {
        let bare = Record::without_fields(self.record);
        let own = Scope { record: &bare, ..*self }.order(self.record.order.as_ref(), None);
        own.unwrap_or_else(|| local("endian").into_token_stream())
    }

    /// An `Option<Endian>`, unless the order is inherited. JSON is the same in any chosen order.
    fn order(&self, order: Option<&Order>, index: Option<usize>) -> Option<TokenStream> {
        let private = private();
        let order = match order? {
            Order::Fixed(fixed) => endian(*fixed),
            Order::If(..) if self.is_for_json() => return Some(quote!(#private::None)),
            Order::If(chosen, condition) => {
                let holds = self.holds(condition, index);
                let (chosen, other) = (endian(*chosen), endian(chosen.opposite()));
                quote!(if #holds { #chosen } else { #other })
            }
        };
        Some(quote!(#private::Some(#order)))
    }

    /// The byte order of field `index`, as an `Option<Endian>`.
    pub fn member_order(&self, index: usize) -> TokenStream {
        let own = self.order(self.record.members[index].order.as_ref(), Some(index));
        own.unwrap_or_else(|| local("endian").into_token_stream())
    }
}

impl Record {
    fn without_fields(like: &Self) -> Self {
        Self {
            ident: like.ident.clone(),
            form: Form::Struct,
            name: String::new(),
            doc: String::new(),
            order: None,
            magic: None,
            starts_with: None,
            condition: None,
            tag: None,
            discriminant: None,
            assertions: Vec::new(),
            members: Vec::new(),
            unstored: Vec::new(),
        }
    }
}

/// The `Mapping` of a field that has one.
pub fn mapping(member: &Member) -> Option<TokenStream> {
    let private = private();
    let [value, other] = ["value", "other"].map(local);
    let mapping = member.mapping.as_ref()?;
    let stored = &member.ty;
    let held = &mapping.held;
    let apply = |Direction { function, can_fail }: &Direction| match can_fail {
        true => quote!(#private::apply(#value, #function).map_err(#private::custom_error)),
        false => quote!(#private::Ok(#private::apply(#value, #function))),
    };
    let convert = |to| quote!(<#to as #private::TryFrom<_>>::try_from(#value).map_err(#private::custom_error));
    let (to_value, to_stored) = match &mapping.functions {
        Some((read, write)) => (apply(read), apply(write)),
        None => (convert(held), convert(stored)),
    };
    Some(quote! {
        (#private::Mapping::<#stored, #held> {
            to_value: |#value| #to_value,
            to_stored: |#value| #to_stored,
            differ: |#value, #other| { use #private::ProbeOther as _; #private::Probe(#value).differs_from(#other) },
        })
    })
}
