//! Checks the shape of the enum. Numbers are checked as they are assigned.

use std::collections::{HashMap, HashSet};

use syn::Data;

use crate::attr;
use crate::mistakes::Mistakes;
use crate::parse::Item;

pub(crate) fn item(item: &Item<'_>, mistakes: &mut Mistakes) {
    const ONLY_ENUMS: &str =
        "log ids can be derived only for an enum, with one variant for each error or event";
    match &item.input.data {
        Data::Struct(data) => mistakes.at(data.struct_token, ONLY_ENUMS),
        Data::Union(data) => mistakes.at(data.union_token, ONLY_ENUMS),
        Data::Enum(_) => {}
    }

    for variant in &item.variants {
        let fields = variant.input.fields.iter();
        for attr in fields.flat_map(|field| attr::ours(&field.attrs)) {
            mistakes.at(attr, "a field takes no `#[logid]`; move it to the variant");
        }
    }

    const_names(item, mistakes);
}

fn const_names(item: &Item<'_>, mistakes: &mut Mistakes) {
    let variant_names: HashSet<_> = item.variants.iter().map(|it| &it.name).collect();
    let mut owners = HashMap::new();
    for variant in &item.variants {
        let (name, constant) = (&variant.name, &variant.const_name);
        let owner = *owners.entry(constant).or_insert(name);
        if owner != name {
            let message =
                format!("`{owner}` and `{name}` would share the constant `{constant}`; rename one");
            mistakes.at(&variant.input.ident, message);
        } else if variant_names.contains(constant) {
            let message = format!(
                "the constant for `{name}` would be hidden by the variant `{constant}`; rename one"
            );
            mistakes.at(&variant.input.ident, message);
        }
    }
}
