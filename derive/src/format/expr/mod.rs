//! Expressions in attributes.
//!
//! The portable subset becomes a tree, which is computed without a panic for any input and is
//! described in the schema. Anything else stays Rust, in which fields are references.

mod code;
mod schema;
mod tree;

pub use code::Bindings;
use proc_macro2::{Group, Ident, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Expr;
pub use tree::is_variant;
use tree::{Node, Place, Step};

use crate::common::local;

/// The names that mean something without being declared, unless a field or parameter takes them.
pub const BYTES_LEFT: &str = "bytes_left";
pub const INDEX: &str = "index";
pub const POSITION: &str = "position";
pub const ITEM: &str = "item";

#[derive(Clone)]
pub struct Expression {
    /// As it was written, spaced as people write it.
    pub text: String,
    /// As it was written, but with a variable in place of `self`.
    pub source: Expr,
    node: Node,
    /// The built-in names that it uses, which `resolve` finds.
    builtins: Vec<Ident>,
    /// The fields outside the file that it uses. The schema has no such fields, so it is given
    /// their definitions in their place.
    definitions: Vec<Definition>,
    /// The fields in it whose values a writer learns only after their place.
    late_fields: Vec<Ident>,
    /// Whether its names are the fields of an item, and not those of the item's holder.
    pub is_within_item: bool,
}

/// A field that is calculated and not stored.
#[derive(Clone)]
pub struct Definition {
    name: Ident,
    /// `name = …`
    text: String,
    node: Node,
}

/// What an expression is used for.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Number,
    Condition,
    Args,
    Last,
    Counter,
    First,
    Next,
}

impl Use {
    /// The built-in names that it has beside `bytes_left`.
    fn builtins(self) -> &'static [&'static str] {
        match self {
            Self::Args => &[INDEX],
            Self::Last | Self::Counter => &[ITEM],
            Self::First | Self::Next => &[ITEM, INDEX],
            Self::Number | Self::Condition => &[],
        }
    }
}

impl syn::parse::Parse for Expression {
    fn parse(input: syn::parse::ParseStream<'_>) -> syn::Result<Self> {
        Self::new(input.parse()?)
    }
}

impl ToTokens for Expression {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.source.to_tokens(tokens);
    }
}

impl Expression {
    pub fn new(written: Expr) -> syn::Result<Self> {
        let mut text = written.to_token_stream().to_string().replace('\n', " ");
        for (loose, tight) in
            [(" . ", "."), (" :: ", "::"), (" ()", "()"), ("! ", "!"), (" [", "[")]
        {
            text = text.replace(loose, tight);
        }
        if let Some(dereferenced) = text.strip_prefix("* ") {
            text = format!("*{dereferenced}");
        }
        let source = syn::parse2(without_self(written.into_token_stream()))?;
        let node = Node::of(&source);
        let builtins = Vec::new();
        let late_fields = Vec::new();
        Ok(Self {
            text,
            node,
            source,
            builtins,
            late_fields,
            definitions: Vec::new(),
            is_within_item: false,
        })
    }

    /// This expression as the definition of a field, unless its value depends on where it stands.
    pub fn as_definition_of(&self, name: &Ident, ty: &syn::Type) -> Option<Definition> {
        let mut node = self.defined_node();
        if let Some(integer) = super::types::integer_name(ty) {
            node = Node::Cast(integer.clone(), Box::new(node));
        }
        let text = format!("{name} = {}", self.defined_text());
        self.builtins.is_empty().then(|| Definition { name: name.clone(), text, node })
    }

    pub fn note_definitions(&mut self, known: &[Definition]) {
        let roots = self.roots();
        self.definitions = known.iter().filter(|it| roots.contains(&it.name)).cloned().collect();
    }

    pub fn note_late_fields(&mut self, late: &[Ident]) {
        self.late_fields = self.names().into_iter().filter(|name| late.contains(name)).collect();
    }

    pub fn late_fields(&self) -> &[Ident] {
        &self.late_fields
    }

    /// Whether it goes by `bytes_left` or by a late field, which only a reader knows at its place.
    pub fn needs_a_reader(&self) -> bool {
        self.builtin(BYTES_LEFT).is_some() || !self.late_fields.is_empty()
    }

    fn defined_node(&self) -> Node {
        let mut node = self.node.clone();
        for definition in &self.definitions {
            node.substitute(&definition.name, &definition.node);
        }
        node
    }

    fn defined_text(&self) -> String {
        let definitions: Vec<_> = self.definitions.iter().map(|it| &*it.text).collect();
        match definitions.join(" and ") {
            none if none.is_empty() => self.text.clone(),
            definitions => format!("{}, where {definitions}", self.text),
        }
    }

    /// Settles what depends on the surroundings: the built-in names, and the meaning of each `!`.
    pub fn resolve(&mut self, used_as: Use, fields: &[Ident], params: &[Ident], untyped: &[Ident]) {
        let is_free = |name: &Ident| !fields.contains(name) && !params.contains(name);
        let own = used_as.builtins().iter().chain(&[BYTES_LEFT]);
        let is_builtin = |name: &Ident| own.clone().any(|own| name == own) && is_free(name);
        self.builtins = self.names().into_iter().filter(is_builtin).collect();
        self.builtins.dedup();
        // In Rust that is outside the subset, this name may well be a function or a variable.
        if !used_as.builtins().contains(&ITEM) {
            let position = self.roots().into_iter().find(|root| root == POSITION && is_free(root));
            self.builtins.extend(position);
        }
        let names_its_subject = self.builtin(ITEM).or(self.builtin(INDEX)).is_some();
        self.is_within_item = used_as.builtins().contains(&ITEM) && !names_its_subject;
        if self.is_within_item {
            self.take_names_as_fields_of_item(params);
        }
        self.node.settle_nots(
            matches!(used_as, Use::Condition | Use::Last | Use::First),
            false,
            untyped,
        );
    }

    fn take_names_as_fields_of_item(&mut self, params: &[Ident]) {
        let item = local(ITEM);
        self.node.visit_mut(&mut |node| {
            if let Node::Place(place) | Node::UnwrapOr(place, _) = node
                && !params.contains(&place.root)
            {
                let field = std::mem::replace(&mut place.root, item.clone());
                place.steps.insert(0, Step::Field(syn::Member::Named(field)));
            }
        });
    }

    /// The variable of a built-in name, if the expression uses it.
    pub fn builtin(&self, name: &str) -> Option<&Ident> {
        self.builtins.iter().find(|builtin| *builtin == name)
    }

    /// The variable that holds the item in `last`.
    pub fn item(&self) -> Ident {
        self.builtin(ITEM).cloned().unwrap_or_else(|| local(ITEM))
    }

    pub fn uses_position(&self) -> bool {
        self.builtin(POSITION).is_some()
    }

    pub fn uses_self(&self) -> bool {
        self.names().iter().any(|name| *name == this())
    }

    /// Every name in it that could be a field.
    pub fn names(&self) -> Vec<Ident> {
        names_in(self.source.to_token_stream())
    }

    /// The names that can only be fields or parameters.
    pub fn roots(&self) -> Vec<Ident> {
        let mut roots = Vec::new();
        self.node.clone().visit_mut(&mut |node| {
            if let Node::Place(place) | Node::UnwrapOr(place, _) = node {
                roots.push(place.root.clone());
            }
        });
        roots.retain(|root| {
            !self.builtins.contains(root) && *root != this() && *root != local(ITEM)
        });
        roots
    }

    /// The names in the parts that stay Rust.
    pub fn names_in_rust(&self) -> Vec<Ident> {
        let mut names = Vec::new();
        self.node.clone().visit_mut(&mut |node| {
            if let Node::Opaque(expr) = node {
                names.extend(names_in(expr.to_token_stream()));
            }
        });
        names
    }

    /// The name that it consists of, apart from casts.
    pub fn sole_name(&self) -> Option<&Ident> {
        let mut node = &self.node;
        while let Node::Cast(_, operand) = node {
            node = operand;
        }
        match node {
            Node::Place(Place { root, steps }) if steps.is_empty() => Some(root),
            _ => None,
        }
    }

    /// `name`, if it is `function(name)`.
    pub fn argument_of(&self, function: &str) -> Option<&Ident> {
        let Expr::Call(call) = &self.source else { return None };
        let is_wanted = bare_name(&call.func)? == function && call.args.len() == 1;
        is_wanted.then(|| bare_name(&call.args[0]))?
    }

    /// The first name and the others, if it is a path such as `header.name`.
    pub fn field_path(&self) -> Option<(&Ident, Vec<Ident>)> {
        let Node::Place(Place { root, steps }) = &self.node else { return None };
        let names = steps.iter().map(|step| match step {
            Step::Field(syn::Member::Named(name)) => Some(name.clone()),
            _ => None,
        });
        Some((root, names.collect::<Option<_>>()?)).filter(|_| !steps.is_empty())
    }

    /// The integer type that a cast or the suffix of a literal gives it.
    fn stated_type(&self) -> Option<syn::Type> {
        match &self.node {
            Node::Cast(target, _) => Some(syn::parse_quote!(#target)),
            Node::Literal(_, Some(suffix)) if suffix != "char" => syn::parse_str(suffix).ok(),
            _ => None,
        }
    }

    /// Whether it is arithmetic whose result is exact, and so has no number of bytes.
    pub fn has_no_width(&self) -> bool {
        let is_typed = self.node.may_be_no_number() || self.node.is_variant();
        !is_typed && self.stated_type().is_none() && !matches!(self.node, Node::Text(_))
    }

    /// Whether it uses no field and no parameter.
    pub fn is_constant(&self) -> bool {
        self.roots().is_empty() && self.builtins.is_empty() && self.names_in_rust().is_empty()
    }

    /// Its value, if it is a literal number.
    pub fn literal(&self) -> Option<u128> {
        if let Node::Literal(value, _) = self.node { Some(value) } else { None }
    }

    /// Whether it is arithmetic rather than Rust that gives a value of its own type.
    pub fn is_arithmetic(&self) -> bool {
        match &self.node {
            Node::Place(place) => {
                place.steps.iter().all(|step| !matches!(step, Step::Call(name) if name != "len"))
            }
            Node::Opaque(_) | Node::Text(_) => false,
            _ => true,
        }
    }
}

fn bare_name(expr: &Expr) -> Option<&Ident> {
    if let Expr::Path(path) = expr { path.path.get_ident() } else { None }
}

/// The variable that stands for `self`, which a reader does not have yet.
pub fn this() -> Ident {
    local("this")
}

pub fn without_self(tokens: TokenStream) -> TokenStream {
    let mut tokens = tokens.into_iter().peekable();
    let mut replaced = TokenStream::new();
    while let Some(token) = tokens.next() {
        let starts_path =
            matches!(tokens.peek(), Some(TokenTree::Punct(next)) if next.as_char() == ':');
        replaced.extend([match token {
            TokenTree::Ident(name) if name == "self" && !starts_path => this().into(),
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), without_self(group.stream()));
                inner.set_span(group.span());
                inner.into()
            }
            other => other,
        }]);
    }
    replaced
}

/// The identifiers that are not selected from something else by `.` or `::`.
pub fn names_in(tokens: TokenStream) -> Vec<Ident> {
    let mut names = Vec::new();
    let mut operator = String::new();
    let mut is_joined = false;
    for token in tokens {
        match &token {
            TokenTree::Punct(punct) => {
                if !is_joined {
                    operator.clear();
                }
                operator.push(punct.as_char());
                is_joined = punct.spacing() == Spacing::Joint;
                continue;
            }
            TokenTree::Group(group) => names.extend(names_in(group.stream())),
            TokenTree::Ident(name) if !matches!(&*operator, "." | "?." | "::") => {
                names.push(name.clone());
            }
            _ => {}
        }
        operator.clear();
        is_joined = false;
    }
    names
}
