//! Assertions, and the values of fields that are worked out.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::{Scope, Task};
use crate::common::{Side, local, private};
use crate::format::directives::{Assertion, Calc, Message};
use crate::format::expand::literal;
use crate::format::expr::{self, Expression};
use crate::format::model::{Member, Role, Unstored};
use crate::format::types;

impl Scope<'_> {
    /// Code of type `Result<()>` for an assertion, whose error has no place yet.
    pub fn assertion(&self, assertion: &Assertion) -> TokenStream {
        let private = private();
        let holds = local("holds");
        let Assertion { condition, message, side, .. } = assertion;
        if self.cannot_know(condition) {
            // The writer reads its output back, and a reader then checks it.
            let writer = local("writer");
            let assume = (self.task == Task::Write).then(|| quote!(#writer.assume(0);));
            return quote!({ #assume ::savespec::Result::<()>::Ok(()) });
        }
        let text = &condition.text;
        let error = match message {
            Message::Default => quote!(#private::broken_assertion(#text, #private::None)),
            Message::Text(format) => {
                quote!(#private::broken_assertion(#text, #private::Some(#private::format_args!(#format))))
            }
            Message::Error(error) => {
                let fields = self.as_binrw_binds(&expr::names_in(error.clone()), *side);
                quote!({ #fields #private::custom_error(#error) })
            }
        };
        let result = self.result(condition, Expression::condition);
        quote!(#result.and_then(|#holds| if #holds { #private::Ok(()) } else { #private::Err(#error) }))
    }

    /// binrw's readers hold fields by value, and its writers by reference.
    fn as_binrw_binds(&self, names: &[Ident], side: Side) -> TokenStream {
        let bindings = self.bindings(names);
        if side == Side::Write { bindings.borrow(names) } else { bindings.copy(names) }
    }

    /// Code of type `Result<ty>` for a `calc`.
    pub fn calc(&self, calc: &Calc, ty: &syn::Type) -> TokenStream {
        let private = private();
        let Calc { expression, can_fail, is_copy, side } = calc;
        if !can_fail && types::is_primitive(ty) && expression.is_arithmetic() {
            return self
                .result(expression, |expression, bindings| expression.primitive(bindings, ty));
        }
        if *is_copy {
            return self.result(expression, |expression, bindings| expression.cloned(bindings, ty));
        }
        let fields = self.as_binrw_binds(&expression.names(), *side);
        let text = &expression.text;
        let value = match can_fail {
            true => {
                quote!(::core::result::Result::<#ty, _>::map_err(#expression, #private::custom_error))
            }
            false => quote!(::savespec::Result::<#ty>::Ok(#expression)),
        };
        quote!(#private::evaluate(#text, || { #fields #private::Some(#value) }).flatten())
    }

    /// `Field::carry`, if the type has one.
    pub fn carry(&self) -> Option<TokenStream> {
        let private = private();
        let [previous, outer] = ["previous", "outer"].map(local);
        let carry = &self.declaration.carry.as_ref()?.value;
        let ty = syn::parse_quote!(::core::primitive::i64);
        let value = self.result(carry, |carry, bindings| carry.primitive(bindings, &ty));
        let pattern = literal(self.record);
        Some(quote! {
            fn carry(&self, #previous: #ty) -> ::savespec::Result<#ty> {
                let mut #outer = #private::Site::root::<Self>();
                #outer.previous = #previous;
                let #pattern = self;
                #value
            }
        })
    }

    /// Binds the fields that are not in the file and stand after `position` members.
    pub fn unstored_at(&self, position: usize) -> TokenStream {
        let blame = self.blame(None);
        let fields = self.record.unstored.iter().filter(|field| field.position == position);
        fields.map(|field| self.unstored(field, &quote!(#blame ?))).collect()
    }

    /// Binds one such field. `exit` follows the `Result` of its value.
    pub fn unstored(&self, field: &Unstored, exit: &TokenStream) -> TokenStream {
        let private = private();
        let error = local("error");
        let Unstored { ident, ty, calc, .. } = field;
        let name = ident.unraw().to_string();
        // A writer goes by what a reader would have, and not by what the value happens to hold.
        let borrow = (self.task == Task::Write).then(|| quote!(&));
        let value = match calc {
            Some(calc) => {
                let result = self.calc(calc, ty);
                quote!(#result.map_err(|#error| #error.within(#name))#exit)
            }
            None => quote!(<#ty as #private::Default>::default()),
        };
        quote!(let #ident = #borrow #value;)
    }

    /// Code of type `Result<_>` for a field that is worked out before it is written.
    pub fn computed_value(&self, index: usize) -> Option<TokenStream> {
        let private = private();
        let record = local("record");
        let member = &self.record.members[index];
        let ty = &member.ty;
        Some(match member.role()? {
            Role::CountOf(target) => {
                let items = self.items(*target);
                let measure =
                    quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Number>::measure);
                quote!(#measure(&#record.members[#index], #items, &#record.members[#target], "items"))
            }
            Role::TagOf(target) => {
                let Member { ident, ty: body, .. } = &self.record.members[*target];
                let blame = self.blame(Some(*target));
                quote!(<#ty as #private::TagField>::from_tag(&<#body as #private::Tagged>::tag(&#ident))#blame)
            }
            Role::Calc(calc) => {
                let result = self.calc(calc, &member.written_ty);
                let blame = self.blame(Some(index));
                quote!(#result #blame)
            }
            _ => return None,
        })
    }
}
