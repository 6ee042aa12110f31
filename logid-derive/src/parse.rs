//! Reads the enum into the form that the later stages work on.

use logid_core::{EventLevel, Prefix};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Expr, Path, parse_quote};

use crate::attr::{self, Place};
use crate::doc::{self, Doc};
use crate::mistakes::Mistakes;
use crate::names;

pub(crate) struct Item<'a> {
    pub(crate) input: &'a DeriveInput,
    pub(crate) name: String,
    pub(crate) package: String,
    pub(crate) krate: Path,
    pub(crate) prefix: Prefix,
    pub(crate) is_conditional: bool,
    /// Empty if the input is no enum.
    pub(crate) variants: Vec<Variant<'a>>,
}

pub(crate) struct Variant<'a> {
    pub(crate) input: &'a syn::Variant,
    pub(crate) name: String,
    pub(crate) const_name: String,
    pub(crate) level: EventLevel,
    /// The `number = ..`, or else the discriminant.
    pub(crate) pin: Option<Expr>,
    pub(crate) has_cfg: bool,
    pub(crate) doc: Doc<'a>,
    pub(crate) help: Option<String>,
}

pub(crate) fn item<'a>(
    input: &'a DeriveInput,
    default_level: EventLevel,
    mistakes: &mut Mistakes,
) -> Item<'a> {
    let attrs = attr::parse(&input.attrs, Place::Enum, mistakes);
    let level = attrs.level.unwrap_or(default_level);
    let name = input.ident.unraw().to_string();
    let package = std::env::var("CARGO_PKG_NAME").unwrap_or_default();
    if package.is_empty() && attrs.prefix.is_none() {
        mistakes.at(
            &input.ident,
            "the default prefix needs `CARGO_PKG_NAME`; set it, or add `#[logid(prefix = \"..\")]`",
        );
    }
    let variants = match &input.data {
        Data::Enum(data) => data.variants.iter().collect(),
        Data::Struct(_) | Data::Union(_) => Vec::new(),
    };
    Item {
        input,
        krate: attrs.krate.unwrap_or_else(|| parse_quote!(::logid)),
        prefix: attrs
            .prefix
            .unwrap_or_else(|| names::default_prefix(&package, &name)),
        is_conditional: attrs.conditional.is_some(),
        variants: variants
            .into_iter()
            .map(|input| variant(input, level, mistakes))
            .collect(),
        name,
        package,
    }
}

fn variant<'a>(
    input: &'a syn::Variant,
    default_level: EventLevel,
    mistakes: &mut Mistakes,
) -> Variant<'a> {
    let attrs = attr::parse(&input.attrs, Place::Variant, mistakes);
    let name = input.ident.unraw().to_string();
    let discriminant = || Some(input.discriminant.as_ref()?.1.clone());
    Variant {
        input,
        const_name: names::const_name(&name),
        name,
        level: attrs.level.unwrap_or(default_level),
        pin: attrs.number.or_else(discriminant),
        has_cfg: input.attrs.iter().any(|attr| attr.path().is_ident("cfg")),
        doc: doc::parse(&input.attrs),
        help: attrs.help,
    }
}

/// Looks through parentheses, and the invisible ones around a `macro_rules!` argument.
pub(crate) fn ungroup(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(group) => ungroup(&group.expr),
        Expr::Paren(paren) => ungroup(&paren.expr),
        other => other,
    }
}
