//! Gives each variant its number, and so its id.

use std::collections::HashMap;

use logid_core::__private::MAX_NUMBER;
use logid_core::LogId;
use quote::ToTokens;
use syn::{Error, Expr, ExprLit, Lit, UnOp};

use crate::mistakes::Mistakes;
use crate::parse::{Item, Variant, ungroup};

/// The id of each variant, in order. The list is whole only if no mistake was noted.
pub(crate) fn assign(item: &Item<'_>, mistakes: &mut Mistakes) -> Vec<LogId> {
    let mut count = Count { next: Some(1) };
    let mut owners = HashMap::new();
    let mut ids = Vec::new();
    for variant in &item.variants {
        let number = match count.take(variant) {
            Ok(Some(number)) => number,
            Ok(None) => continue,
            Err(error) => {
                mistakes.push(error);
                continue;
            }
        };
        let name = &variant.name;
        let place: &dyn ToTokens = match &variant.pin {
            Some(pin) => pin,
            None => &variant.input.ident,
        };
        if let Some(owner) = owners.insert(number, name) {
            let message = format!(
                "`{owner}` and `{name}` both have number {number}; \
                 give one a free number with `#[logid(number = ..)]`"
            );
            mistakes.at(place, message);
            count.lose_track(variant);
        }
        match LogId::from_parts(item.prefix, variant.level, number) {
            Ok(id) => ids.push(id),
            Err(flaw) => mistakes.at(place, format!("{flaw}; start at 1, or set a prefix")),
        }
    }
    ids
}

struct Count {
    /// `None` from a mistake until the next pin: a guess would only cause more errors.
    next: Option<u16>,
}

impl Count {
    fn take(&mut self, variant: &Variant<'_>) -> syn::Result<Option<u16>> {
        let number = self.number_of(variant);
        match number {
            Ok(Some(number)) if !variant.has_cfg => self.next = Some(number + 1),
            Ok(_) => {}
            Err(_) => self.lose_track(variant),
        }
        number
    }

    fn lose_track(&mut self, variant: &Variant<'_>) {
        if !variant.has_cfg {
            self.next = None;
        }
    }

    fn number_of(&self, variant: &Variant<'_>) -> syn::Result<Option<u16>> {
        let name = &variant.name;
        let message = match (&variant.pin, self.next) {
            (Some(pin), _) => return pinned(pin).map(Some),
            (None, _) if variant.has_cfg => format!(
                "`{name}` has a `#[cfg]`, so its position differs between builds; \
                 pin it to a free number with `#[logid(number = ..)]`"
            ),
            (None, Some(number)) if number > MAX_NUMBER => format!(
                "`{name}` would be number {number}, and the highest is {MAX_NUMBER}; \
                 pin it to a free number with `#[logid(number = ..)]`"
            ),
            (None, next) => return Ok(next),
        };
        Err(Error::new_spanned(&variant.input.ident, message))
    }
}

fn pinned(pin: &Expr) -> syn::Result<u16> {
    let problem = match ungroup(pin) {
        Expr::Lit(ExprLit {
            lit: Lit::Int(literal),
            ..
        }) => match literal.base10_parse() {
            Ok(number @ ..=MAX_NUMBER) => return Ok(number),
            _ if literal.base10_digits().starts_with('-') => "is negative",
            _ => "is too large",
        },
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => "is negative",
        _ => "is not an integer literal, so the derive cannot read it",
    };
    let message = format!(
        "this number {problem}; pin the variant with `#[logid(number = ..)]` and a literal \
         from 0 to {MAX_NUMBER}"
    );
    Err(Error::new_spanned(pin, message))
}
