//! `Field::write`.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::scope::{self, Scope, Task};
use super::{as_field, bind_variant, kept, literal, window};
use crate::common::{local, option, private};
use crate::format::directives::Kept;
use crate::format::expr;
use crate::format::model::{Declaration, Member, Over, Record, Role};

pub fn of_struct(declaration: &Declaration, record: &Record) -> TokenStream {
    let private = private();
    let scope = Scope { declaration, record, task: Task::Write };
    let (whole, pattern, fields) =
        (window::write_whole(declaration, record), literal(record), fields(&scope));
    framed(&scope, quote!(#whole let #pattern = self; #fields #private::Ok(())))
}

pub fn of_enum(declaration: &Declaration, variants: &[Record]) -> TokenStream {
    let private = private();
    let [writer, choice, record, start, flags, error, endian] =
        ["writer", "choice", "record", "start", "enabled", "error", "endian"].map(local);
    let scope = |record| Scope { declaration, record, task: Task::Write };
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let (pattern, bind, order) =
            (literal(variant), bind_variant(index), scope(variant).variant_order());
        let fields = fields(&scope(variant));
        quote! {
            #pattern => {
                #bind
                (|| {
                    { let #endian = #order; #fields }
                    #private::choice::confirm(#writer, #choice, #index, #start, &#flags, #endian)
                })()
                .map_err(|#error| #error.within(#record.name))
            }
        }
    });
    let enabled =
        variants.iter().enumerate().map(|(index, variant)| scope(variant).is_enabled(index));
    let body = quote! {
        let #start = #writer.position();
        let #flags = [#(#enabled),*];
        match self { #(#arms)* }
    };
    framed(&scope(&variants[0]), body)
}

pub fn framed(scope: &Scope<'_>, body: TokenStream) -> TokenStream {
    let (enter, writer) = (scope.enter_type(), local("writer"));
    match scope.declaration.terminator.map(|byte| Literal::byte_string(&[byte])) {
        Some(terminator) => quote!(#enter #writer.terminated(#terminator, |#writer| { #body })),
        None => quote!(#enter #body),
    }
}

fn fields(scope: &Scope<'_>) -> TokenStream {
    let [writer, schema, marks, endian] = ["writer", "record", "marks", "endian"].map(local);
    let record = scope.record;
    let count = record.members.len();
    let head = window::head_len(scope.declaration, record).unwrap_or(0);
    let write = |index| {
        let field = scope.watched(index, field(scope, index));
        quote!(#field #marks[#index + 2] = #writer.position();)
    };
    let first_writes = (0..head).map(write);
    let mut start =
        quote!(#writer.begin(#schema, #endian)?; #marks[1] = #writer.position(); #(#first_writes)*);
    if head > 0 {
        start = window::write_head(scope.declaration, record, start);
    }
    let variables = scope.covered_variables();
    let recalled =
        (0..count).filter(|&index| record.has_ticket(index)).map(|index| recall(scope, index));
    let first_values = (0..head).map(|index| value(scope, index));
    let first_checks = (0..head).map(|index| assertions(scope, index));
    let steps = (head..count).map(|index| {
        let [enter, leave] = target_bounds(scope, index);
        [
            scope.unstored_at(index),
            enter,
            value(scope, index),
            write(index),
            assertions(scope, index),
            leave,
        ]
    });
    let steps = steps.flatten();
    // Lengths go first, because checksums and mirrors may cover them.
    let is_length = |&index: &usize| {
        matches!(record.members[index].role(), Some(Role::LenOf(_) | Role::UnpackedLenOf(_)))
    };
    let fills = (0..count).filter(is_length).chain(record.fill_order().unwrap_or_default());
    let fills = fills.filter_map(|index| fill(scope, index));
    let (last_unstored, this) = (scope.unstored_at(count), expr::this());
    let assertions = record.assertions.iter().map(|assertion| scope.assertion(assertion));
    let checks = assertions.chain(fills).map(tolerated);
    let detach = detach_targets(scope);
    let body = quote! {
        let mut #marks = [#writer.position(); #count + 2];
        #variables
        #(#recalled)*
        #(#first_values)*
        #start
        #(#first_checks)*
        #(#steps)*
        #last_unstored
        let #this = self;
        #(#checks)*
        #detach
        ::savespec::Result::<()>::Ok(())
    };
    let body = scope.holding(body);
    quote!({ #body }?;)
}

/// The statements that start and end a target, if field `index` is its first or its last.
fn target_bounds(scope: &Scope<'_>, index: usize) -> [TokenStream; 2] {
    let [writer, outside, reserve] = ["writer", "outside", "reserve"].map(local);
    let (Some(pointer), Some(over)) =
        (scope.record.members[index].placed_by, scope.record.target_around(index))
    else {
        return Default::default();
    };
    let (ticket, kept) = (ticket(pointer), kept(pointer));
    let enter = quote!(let #outside = #writer.enter_target(#ticket, #kept)?; let #reserve = 0;);
    let leave = quote!(#writer.leave_target(#outside););
    [(over.first == Some(index), enter), (over.last == index, leave)]
        .map(|(is_due, code)| if is_due { code } else { quote!() })
}

/// The variable that holds the `Pointer` of the offset in field `index`.
fn pointer(index: usize) -> Ident {
    local(&format!("pointer_{index}"))
}

/// A `bool` that says whether the value has the fields `over`.
fn has_target(record: &Record, over: Over) -> TokenStream {
    let ident = &record.members[over.last].ident;
    if record.is_optional_target(over.last) { quote!(#ident.is_some()) } else { quote!(true) }
}

/// Hands each target to its region, once the lengths and checksums in and over it are filled in.
fn detach_targets(scope: &Scope<'_>) -> Option<TokenStream> {
    let [writer, marks] = ["writer", "marks"].map(local);
    let record = scope.record;
    let targets = record.targets().into_iter().map(|(index, over)| {
        let (pointer, ticket, kept, has_target) =
            (pointer(index), ticket(index), kept(index), has_target(record, over));
        let aligned_to = record.members[index].given.aligned_to.as_ref();
        let aligned_to = aligned_to.map_or(quote!(1), |given| scope.number(&given.value, index));
        quote!(if #has_target { #writer.detach(#pointer, #ticket, #kept, #aligned_to, &#marks); })
    });
    let first = record.inline_len();
    (first < record.members.len())
        .then(|| quote!(#(#targets)* #writer.cut_off_targets(#marks[#first + 1]);))
}

/// Binds the offset in field `index`.
fn offset(scope: &Scope<'_>, index: usize, over: Over) -> TokenStream {
    let Member { ident, ty, .. } = &scope.record.members[index];
    let (writer, evaluated, has_target) =
        (local("writer"), scope.pointer(index), has_target(scope.record, over));
    let (pointer, ticket, kept) = (pointer(index), ticket(index), kept(index));
    let checked = quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Number>::checked);
    quote! {
        let #pointer = #evaluated;
        let #ident = &#writer.offset::<#ty>(#pointer, #ticket, #kept, #has_target, #checked)?;
    }
}

/// A statement that runs `check`, whose error need not be real before the last pass.
fn tolerated(check: TokenStream) -> TokenStream {
    let [writer, outcome] = ["writer", "outcome"].map(local);
    quote!(let #outcome = #check; #writer.tolerate(#outcome)?;)
}

/// The variable that holds the ticket of field `index`.
fn ticket(index: usize) -> Ident {
    local(&format!("ticket_{index}"))
}

/// The ticket under which a field with `stored_in` notes its value. That of an offset is taken, by
/// the place of its target.
fn lent_ticket(member: &Member, index: usize) -> Ident {
    if member.target().is_some() { local(&format!("lent_ticket_{index}")) } else { ticket(index) }
}

/// Draws the ticket of field `index`, and hands on its value from the previous pass.
fn recall(scope: &Scope<'_>, index: usize) -> TokenStream {
    let [writer, schema] = ["writer", "record"].map(local);
    let member = &scope.record.members[index];
    let (ident, ty, ticket) = (&member.ident, &member.ty, ticket(index));
    let mut code = quote!(let #ticket = #writer.ticket(&#schema.members[#index]););
    if scope.record.is_remembered(index) {
        code.extend(quote!(let #ident = &#writer.recall::<#ty>(#ticket)?;));
        code.extend(prefer_kept(member, index));
    }
    if let Some(place) = member.stored_in() {
        let lent = lent_ticket(member, index);
        if member.target().is_some() {
            code.extend(quote!(let #lent = #writer.ticket(&#schema.members[#index]);));
        }
        code.extend(quote!(::savespec::Shared::<#ty>::take_from(&#place, #lent, #writer);));
    }
    code
}

/// Binds a field with `computed_if` to the value that is kept of it, if there is one.
fn prefer_kept(member: &Member, index: usize) -> Option<TokenStream> {
    let (ident, kept) = (&member.ident, kept(index));
    member.computed_if().map(|_| quote!(let #ident = #kept.as_ref().unwrap_or(#ident);))
}

/// Binds a field that is worked out before it is written.
fn value(scope: &Scope<'_>, index: usize) -> TokenStream {
    let private = private();
    let member = &scope.record.members[index];
    if let Some(over) = member.target() {
        return offset(scope, index, over);
    }
    let Some(result) = scope.computed_value(index) else { return TokenStream::new() };
    let (ident, field, kept) = (&member.ident, as_field(member), kept(index));
    let value = match member.given.kept() {
        Some(Kept::Spelling) => quote!(#field::with_spelling(#result?, *#kept)),
        Some(Kept::Value) => quote! {
            match #kept {
                #private::Some(#kept) => #private::Clone::clone(#kept),
                #private::None => #result?,
            }
        },
        Some(Kept::Offset) | None => quote!(#result?),
    };
    quote!(let #ident = &#value;)
}

fn assertions(scope: &Scope<'_>, index: usize) -> TokenStream {
    let blame = scope.blame(Some(index));
    let results = scope.record.members[index].given.assertions.iter().map(|it| scope.assertion(it));
    let mut code: TokenStream = results.map(|result| tolerated(quote!(#result #blame))).collect();
    if scope.record.members[index].computed_if().is_some() {
        let [writer, schema] = ["writer", "record"].map(local);
        let (is_computed, kept) = (scope.is_computed(index), kept(index));
        code.extend(
            quote!(#writer.check_kept(&#schema.members[#index], #is_computed, #kept.is_some())?;),
        );
    }
    code
}

/// Declares the `__site` of field `index`, whose value is in `__item`.
fn site(scope: &Scope<'_>, index: usize) -> TokenStream {
    let private = private();
    let [writer, site, value, tag, plan] = ["writer", "site", "item", "tag", "plan"].map(local);
    let member = &scope.record.members[index];
    let ty = &member.ty;
    let mut code = scope.site(index);
    if member.given.count.as_ref().is_some_and(|count| scope.cannot_know(&count.value)) {
        let items = quote!(<#ty as #private::List>::items(#value));
        code.extend(quote!(#site.count = #private::Some(#items); #writer.assume(#items);));
    }
    if scope.record.next_measured_by(index).is_some() {
        code.extend(quote!(#site.is_measured_later |= #plan[#index].ends_by_late_length;));
    }
    if scope.record.tagged_by(index).is_some_and(|field| field > index) {
        let has_extent = member.given.extent.is_some() || scope.record.sized_by(index).is_some();
        code.extend(quote! {
            let #tag = <#ty as #private::Tagged>::tag(#value);
            #site.tag = #private::Some(&#tag);
            #site.is_measured_later = true;
            #site.takes_rest = !#has_extent && #plan[#index].value.size.is_none();
        });
    }
    code
}

fn field(scope: &Scope<'_>, index: usize) -> TokenStream {
    let (private, record) = (private(), scope.record);
    let [writer, site_name, marks, value] = ["writer", "site", "marks", "item"].map(local);
    let member = &record.members[index];
    let (ident, ty, bare_site) = (&member.ident, &member.ty, scope.bare_site(index));
    match member.role() {
        Some(Role::OwnTag) => return TokenStream::new(),
        Some(_) if member.stored_in().is_none() => {}
        Some(_) if member.is_filled_in_later() => return TokenStream::new(),
        Some(_) => {
            let ticket = lent_ticket(member, index);
            return quote!(#writer.note::<#ty>(#ticket, #ident)?;);
        }
        None => {}
    }
    let write_value = scope.write_function(index);
    let write = match member.bits {
        Some(range) => {
            quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Number>::write_bits(#value, #writer, #site_name, #range))
        }
        None => {
            let start = scope.start_around(index);
            quote!(#writer.member::<#ty>(#value, #site_name, #start, #write_value))
        }
    };
    let write = scope.look_within(index, write);
    let site = site(scope, index);
    if member.is_filled_in_later() {
        let (is_filled, kept) = (is_filled(scope, index), kept(index));
        let ticket = option(record.has_ticket(index).then(|| ticket(index)));
        let otherwise = member
            .computed_if()
            .map(|_| quote!(else if let #private::Some(#value) = #kept { #site #write?; }));
        return quote!(if #is_filled { #writer.reserve::<#ty>(#bare_site, #ticket)?; } #otherwise);
    }
    let mut code = if record.is_behind_null(index) {
        quote!(if let #private::Some(#value) = #ident { #site #write?; })
    } else if member.optional {
        let condition = member.given.condition.as_ref().filter(|it| !scope.cannot_know(&it.value));
        let wanted = option(condition.map(|condition| scope.holds(&condition.value, Some(index))));
        quote!(#writer.optional(#ident.as_ref(), #bare_site, #wanted, |#writer, #value| { #site #write })?;)
    } else if let Some(mapping) = scope::mapping(member) {
        let blame = scope.blame(Some(index));
        quote!({ let #value = &#mapping.stored(#ident)#blame?; #site #write?; })
    } else {
        quote!({ let #value = #ident; #site #write?; })
    };
    let assume_len =
        quote!(#writer.assume((#writer.position() - #marks[#index + 1]) as #private::Int););
    if member.size().is_some_and(|size| scope.cannot_know(size)) {
        code.extend(assume_len);
    } else if record.next_measured_by(index).is_some() {
        let plan = local("plan");
        code.extend(quote!(if #plan[#index].ends_by_late_length { #assume_len }));
    }
    code
}

/// A `bool` that says whether field `index`, which is filled in later, is there to be filled.
fn is_filled(scope: &Scope<'_>, index: usize) -> TokenStream {
    let (member, kept) = (&scope.record.members[index], kept(index));
    match (&member.given.condition, member.computed_if()) {
        (Some(condition), _) => scope.holds(&condition.value, Some(index)),
        (None, Some(_)) => quote!(#kept.is_none()),
        (None, None) => quote!(true),
    }
}

fn fill(scope: &Scope<'_>, index: usize) -> Option<TokenStream> {
    let private = private();
    let [writer, marks, schema] = ["writer", "marks", "record"].map(local);
    let member = &scope.record.members[index];
    let (ty, order, kept) = (&member.ty, scope.member_order(index), kept(index));
    let spelling = match member.given.keeps_spelling {
        Some(_) => quote!(*#kept),
        None => quote!(::savespec::number::Spelling::USUAL),
    };
    let ticket = option(scope.record.has_ticket(index).then(|| ticket(index)));
    let field = quote! {
        #private::Reserved {
            record: #schema,
            index: #index,
            endian: #order,
            spelling: #spelling,
            ticket: #ticket,
            marks: &mut #marks,
        }
    };
    let number = quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Number>);
    let conversions = quote!(#number::measure, #number::number);
    let fill = match member.role()? {
        Role::LenOf(over) => quote!(#writer.fill_len::<#ty>(#field, #over, #conversions)),
        Role::UnpackedLenOf(target) => {
            let unpacked = scope::unpacked(*target);
            quote!(#writer.fill_unpacked_len::<#ty>(#field, &#unpacked, #target, #conversions))
        }
        Role::Checksum(algorithm, _) => {
            let (method, covered) = match member.plain_checksum_run() {
                Some(over) => (quote!(fill_checksum), quote!(#over)),
                None => (quote!(fill_checksum_of), scope.covered(index)),
            };
            quote!(#writer.#method::<#algorithm, #ty>(#field, #covered))
        }
        Role::Mirror(over) => quote!(#writer.fill_mirror::<#ty>(#field, #over)),
        Role::OffsetOf(_) | Role::CountOf(_) | Role::TagOf(_) | Role::Calc(_) | Role::OwnTag => {
            return None;
        }
    };
    let is_filled = is_filled(scope, index);
    Some(quote!(if #is_filled { #fill } else { #private::Ok(()) }))
}
