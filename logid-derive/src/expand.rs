//! Writes the generated code.
//!
//! Every path is absolute and every token has the derive's own span. That keeps lints silent
//! without an `#[allow]`, which a `#![forbid]` would reject.

use std::collections::HashSet;

use logid_core::LogId;
use proc_macro2::{Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Data, Fields};

use crate::doc::Doc;
use crate::parse::{Item, Variant};

pub(crate) fn item(item: &Item<'_>, ids: &[LogId]) -> TokenStream {
    let krate = &item.krate;
    let numbered = || item.variants.iter().zip(ids.iter().copied());
    let idents: Vec<Ident> = item.variants.iter().map(|it| raw_ident(&it.name)).collect();
    let bits: Vec<Literal> = ids.iter().map(|id| bits(*id)).collect();

    let constants = numbered().map(|(variant, id)| constant(item, variant, id));
    let log_id = if idents.is_empty() {
        // A call around this would be linted as unreachable.
        quote!(match *self {})
    } else {
        quote!(#krate::LogId::__derived(match *self { #(Self::#idents { .. } => #bits,)* }))
    };
    let to_variant = if idents.is_empty() {
        quote!(__logid_unknown)
    } else {
        // The enum's name is cheaper to check than `Self`, and one `Ok` than one in each arm.
        let ident = raw_ident(&item.name);
        quote!(#krate::__private::Ok(match __logid_id.as_u64() {
            #(#bits => #ident::#idents,)*
            _ => return __logid_unknown,
        }))
    };
    let impls = impls(
        item,
        constants.collect(),
        quote! {
            #[inline]
            fn log_id(&self) -> #krate::LogId {
                #log_id
            }

            #[inline]
            fn __records(&self) -> &'static [#krate::catalogue::Record] {
                &__LOGID_RECORDS
            }
        },
        to_variant,
    );

    let mut by_id: Vec<_> = numbered().collect();
    by_id.sort_by_key(|&(_, id)| id);
    let records = by_id.iter().map(|&(variant, id)| record(item, variant, id));
    let (package, count) = (&item.package, by_id.len());

    quote! {
        const _: () = {
            use #krate::{LogId as __LogId, catalogue::Record as __LogidRecord};

            const __LOGID_ORIGIN: &#krate::catalogue::Origin = &#krate::catalogue::Origin {
                package: #package,
                module: #krate::__private::module_path!(),
            };
            static __LOGID_RECORDS: [__LogidRecord; #count] = [#(#records),*];
            #krate::__link_records!(&__LOGID_RECORDS);

            #impls
        };
    }
}

/// The errors, with enough of the usual items that code which uses the enum adds no more.
pub(crate) fn stubs(item: &Item<'_>, errors: TokenStream) -> TokenStream {
    let krate = &item.krate;
    let mut seen = HashSet::new();
    let distinct = item
        .variants
        .iter()
        .filter(|it| seen.insert(&it.const_name));
    let placeholders = (1..).filter_map(|bits| LogId::try_from(bits).ok());
    let constants = distinct
        .zip(placeholders)
        .map(|(variant, id)| constant(item, variant, id));
    let log_id = quote!(fn log_id(&self) -> #krate::LogId { #krate::LogId::__derived(1) });
    let impls = impls(item, constants.collect(), log_id, quote!(__logid_unknown));
    quote! {
        #errors
        const _: () = {
            use #krate::LogId as __LogId;
            #impls
        };
    }
}

fn impls(
    item: &Item<'_>,
    constants: TokenStream,
    as_log_id: TokenStream,
    to_variant: TokenStream,
) -> TokenStream {
    let (krate, name) = (&item.krate, &item.name);
    let ident = raw_ident(name);
    let (generics, arguments, bounds) = item.input.generics.split_for_impl();
    let this = quote!(#ident #arguments);
    let [generics, bounds] = [quote!(#generics), quote!(#bounds)].map(|it| replace_self(it, &this));

    let is_unit = |variant: &Variant<'_>| matches!(variant.input.fields, Fields::Unit);
    let only_units = matches!(item.input.data, Data::Enum(_)) && item.variants.iter().all(is_unit);
    let try_from = only_units.then(|| {
        quote! {
            #[automatically_derived]
            impl #generics #krate::__private::TryFrom<#krate::LogId> for #this #bounds {
                type Error = #krate::UnknownLogId;

                #[inline]
                fn try_from(
                    __logid_id: #krate::LogId,
                ) -> #krate::__private::Result<Self, #krate::UnknownLogId> {
                    let __logid_unknown =
                        #krate::__private::Err(#krate::UnknownLogId::__new(__logid_id, #name));
                    #to_variant
                }
            }
        }
    });

    let from = [(quote!(), quote!(&)), (quote!(&), quote!())].map(|(reference, borrow)| {
        quote! {
            #[automatically_derived]
            impl #generics #krate::__private::From<#reference #this> for #krate::LogId #bounds {
                #[inline]
                fn from(__logid_variant: #reference #this) -> Self {
                    #krate::AsLogId::log_id(#borrow __logid_variant)
                }
            }
        }
    });

    quote! {
        impl #generics #this #bounds { #constants }

        #[automatically_derived]
        impl #generics #krate::AsLogId for #this #bounds { #as_log_id }

        #(#from)*
        #try_from
    }
}

/// In the impls for `LogId`, a `Self` among the enum's bounds would mean `LogId`.
fn replace_self(tokens: TokenStream, this: &TokenStream) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(ident) if ident == "Self" => this.clone(),
        TokenTree::Group(group) => {
            Group::new(group.delimiter(), replace_self(group.stream(), this)).into_token_stream()
        }
        other => other.into(),
    };
    tokens.into_iter().map(replace).collect()
}

fn constant(item: &Item<'_>, variant: &Variant<'_>, id: LogId) -> TokenStream {
    let visibility = &item.input.vis;
    let name = Ident::new(&variant.const_name, Span::call_site());
    let doc = format!("`{id}`, the id of `{}`.", variant.name);
    let bits = bits(id);
    quote! {
        #[doc = #doc]
        #visibility const #name: __LogId = __LogId::__derived(#bits);
    }
}

fn record(item: &Item<'_>, variant: &Variant<'_>, id: LogId) -> TokenStream {
    let krate = &item.krate;
    let bits = bits(id);
    let name = format!("{}::{}", item.name, variant.name);
    let doc = match &variant.doc {
        Doc::Text(text) => quote!(#text),
        Doc::Lines(lines) => quote!(#krate::__private::concat!(#(#lines, "\n"),*)),
    };
    let help = variant.help.as_deref().unwrap_or_default();
    let is_conditional = item.is_conditional || variant.has_cfg;
    quote! {
        __LogidRecord {
            __bits: #bits,
            __name: #name,
            __doc: #doc,
            __help: #help,
            __conditional: #is_conditional,
            __origin: __LOGID_ORIGIN,
        }
    }
}

/// Raw, because a name from an older edition may be a keyword in ours.
fn raw_ident(name: &str) -> Ident {
    Ident::new_raw(name, Span::call_site())
}

fn bits(id: LogId) -> Literal {
    Literal::u64_suffixed(id.as_u64())
}
