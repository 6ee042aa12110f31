//! The names of the fields whose values no output may show.

pub(super) const REDACTED: &str = "[redacted]";

#[derive(Debug, Clone, Default)]
pub(super) struct Redaction(Vec<String>);

impl Redaction {
    pub(super) fn add(&mut self, name: String) {
        self.0.push(name);
    }

    /// `token` covers `Token` and `auth.token`, but not `tokens`.
    #[inline]
    pub(super) fn covers(&self, field: &str) -> bool {
        self.0.iter().any(|name| {
            let start = field.len().saturating_sub(name.len());
            field.split_at_checked(start).is_some_and(|(path, last)| {
                last.eq_ignore_ascii_case(name) && (path.is_empty() || path.ends_with('.'))
            })
        })
    }
}
