//! Doc comments as Markdown, less the parts that could run code or fetch something.

use pulldown_cmark::{BrokenLink, CowStr, Event, LinkType, Options, Parser, Tag, TagEnd};

const OPTIONS: Options = Options::ENABLE_TABLES.union(Options::ENABLE_STRIKETHROUGH);

/// HTML becomes text. Images, and links to anything but the web, leave only their text.
pub(super) fn events(markdown: &str) -> impl Iterator<Item = Event<'_>> {
    // Rustdoc would resolve [`Name`]. Here it loses its brackets, like any link that leads nowhere.
    let to_nowhere = |link: BrokenLink<'_>| {
        let is_code = link.reference.starts_with('`');
        is_code.then_some((CowStr::from(""), CowStr::from("")))
    };
    let mut kept_links = Vec::new();
    let parser = Parser::new_with_broken_link_callback(markdown, OPTIONS, Some(to_nowhere));
    parser.filter_map(move |event| match event {
        Event::Html(text) | Event::InlineHtml(text) => Some(Event::Text(text)),
        Event::Start(Tag::HtmlBlock) => Some(Event::Start(Tag::Paragraph)),
        Event::End(TagEnd::HtmlBlock) => Some(Event::End(TagEnd::Paragraph)),
        Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => None,
        Event::Start(Tag::Link { .. }) => {
            kept_links.push(is_harmless(&event));
            is_harmless(&event).then_some(event)
        }
        Event::End(TagEnd::Link) => kept_links.pop()?.then_some(event),
        _ => Some(event),
    })
}

/// Whether `markdown` can go into a page as it is.
pub(super) fn is_plain(markdown: &str) -> bool {
    let mut parser = Parser::new_ext(markdown, OPTIONS);
    // A definition would reach into the other entries of the page.
    let definitions = parser.reference_definitions();
    let are_links_safe = definitions
        .iter()
        .all(|(_, link)| is_on_the_web(&link.dest));
    are_links_safe && parser.all(|event| is_harmless(&event))
}

fn is_harmless(event: &Event<'_>) -> bool {
    match event {
        Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Image { .. }) => false,
        Event::Start(Tag::Link {
            link_type,
            dest_url,
            ..
        }) => *link_type == LinkType::Email || is_on_the_web(dest_url),
        _ => true,
    }
}

fn is_on_the_web(address: &str) -> bool {
    let schemes = ["https://", "http://", "mailto:"];
    schemes.iter().any(|scheme| address.starts_with(scheme))
}
