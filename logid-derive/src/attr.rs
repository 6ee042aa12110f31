//! Reads `#[logid(..)]` attributes.

use logid_core::{EventLevel, Prefix};
use proc_macro2::TokenTree;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Error, Expr, Ident, LitStr, Meta, Path, Token};

use crate::mistakes::Mistakes;

/// What the attributes stand on.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    Enum,
    Variant,
}

impl Place {
    fn allowed(self) -> &'static str {
        match self {
            Self::Enum => {
                "an enum takes `error`, `warn`, `info`, `debug`, `prefix = \"..\"`, `conditional` \
                 and `crate = path`"
            }
            Self::Variant => {
                "a variant takes `error`, `warn`, `info`, `debug`, `number = ..` and `help = \"..\"`"
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct Attrs {
    pub(crate) level: Option<EventLevel>,
    pub(crate) prefix: Option<Prefix>,
    pub(crate) krate: Option<Path>,
    pub(crate) conditional: Option<()>,
    pub(crate) number: Option<Expr>,
    pub(crate) help: Option<String>,
}

pub(crate) fn ours(attrs: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attrs.iter().filter(|attr| attr.path().is_ident("logid"))
}

pub(crate) fn parse(attrs: &[Attribute], place: Place, mistakes: &mut Mistakes) -> Attrs {
    let mut found = Attrs::default();
    for attr in ours(attrs) {
        let Meta::List(list) = &attr.meta else {
            let allowed = place.allowed();
            mistakes.at(attr, format!("expected `#[logid(..)]`; {allowed}"));
            continue;
        };
        let parsed = list.parse_args_with(|input: ParseStream<'_>| {
            while !input.is_empty() {
                if let Err(error) = found.parse_setting(input, place) {
                    mistakes.push(error);
                    while !at_end_of_setting(input) {
                        input.parse::<TokenTree>()?;
                    }
                }
                input.parse::<Option<Token![,]>>()?;
            }
            Ok(())
        });
        parsed.unwrap_or_else(|error| mistakes.push(error));
    }
    found
}

fn at_end_of_setting(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![,])
}

impl Attrs {
    fn parse_setting(&mut self, input: ParseStream<'_>, place: Place) -> syn::Result<()> {
        let allowed = place.allowed();
        let key = Ident::parse_any(input)
            .map_err(|error| Error::new(error.span(), format!("expected a name; {allowed}")))?;
        let name = key.to_string();
        let level = EventLevel::ALL.into_iter().find(|it| it.as_str() == name);

        match (level, place, name.as_str()) {
            (Some(level), ..) => {
                if let Some(first) = self.level.replace(level) {
                    let message = format!(
                        "the level is already `{first}`; keep one of `error`, `warn`, `info` and `debug`"
                    );
                    return Err(Error::new(key.span(), message));
                }
            }
            (_, Place::Enum, "prefix") => {
                let text = value(input, &key, "\"DB\"", |input| input.parse())?;
                set_once(&mut self.prefix, &key, prefix(&text)?)?;
            }
            (_, Place::Enum, "crate") => {
                let path = value(input, &key, "my_logid", crate_path)?;
                set_once(&mut self.krate, &key, path)?;
            }
            (_, Place::Enum, "conditional") => set_once(&mut self.conditional, &key, ())?,
            (_, Place::Variant, "number") => {
                let number = value(input, &key, "40", |input| input.parse())?;
                set_once(&mut self.number, &key, number)?;
            }
            (_, Place::Variant, "help") => {
                let text: LitStr = value(input, &key, "\"Try this.\"", |input| input.parse())?;
                set_once(&mut self.help, &key, text.value())?;
            }
            _ => {
                let message = format!("`{name}` is not allowed here; {allowed}");
                return Err(Error::new(key.span(), message));
            }
        }

        if at_end_of_setting(input) {
            Ok(())
        } else {
            Err(input.error(format!("expected `,` or `)` after `{name}`")))
        }
    }
}

/// Parses the `= value` after `key`.
fn value<T>(
    input: ParseStream<'_>,
    key: &Ident,
    example: &str,
    parse: fn(ParseStream<'_>) -> syn::Result<T>,
) -> syn::Result<T> {
    let expected = |span| Error::new(span, format!("expected a value, as in `{key} = {example}`"));
    if input.parse::<Token![=]>().is_err() || at_end_of_setting(input) {
        return Err(expected(key.span()));
    }
    parse(input).map_err(|error| expected(error.span()))
}

fn set_once<T>(slot: &mut Option<T>, key: &Ident, value: T) -> syn::Result<()> {
    if slot.is_some() {
        let message = format!("`{key}` is given twice; remove one");
        return Err(Error::new(key.span(), message));
    }
    *slot = Some(value);
    Ok(())
}

/// Takes the path in quotes too, as serde's users write it.
fn crate_path(input: ParseStream<'_>) -> syn::Result<Path> {
    match input.parse::<Option<LitStr>>()? {
        Some(quoted) => quoted.parse_with(Path::parse_mod_style),
        None => Path::parse_mod_style(input),
    }
}

fn prefix(literal: &LitStr) -> syn::Result<Prefix> {
    let text = literal.value();
    match text.parse::<Prefix>() {
        Ok(prefix) if prefix == text.as_str() => Ok(prefix),
        Ok(prefix) => Err(format!("a prefix is in upper case; write {prefix:?}")),
        Err(flaw) => Err(flaw.to_string()),
    }
    .map_err(|message| Error::new(literal.span(), message))
}
