//! The Markdown table of results.

use std::fmt;

use crate::Cost;

/// The least ratio of the peer's time to logid's that counts as success.
#[derive(Debug, Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    /// The row is only for information.
    None,
}

/// One comparison.
#[derive(Debug, Clone, Copy)]
pub struct Row<'a> {
    pub work: &'a str,
    pub logid: Cost,
    pub peer_name: &'a str,
    pub peer: Cost,
    pub target: Target,
}

pub fn print_header() {
    println!("| work | logid | against | its time | logid is faster by | target |");
    println!("|---|--:|---|--:|--:|---|");
}

impl<'a> Row<'a> {
    /// Prints one row for each peer.
    pub fn print(work: &'a str, logid: Cost, peers: &[(&'a str, Cost, Target)]) {
        for &(peer_name, peer, target) in peers {
            let row = Self {
                work,
                logid,
                peer_name,
                peer,
                target,
            };
            println!("{row}");
        }
    }
}

impl fmt::Display for Row<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ratio = self.peer.0 / self.logid.0;
        write!(f, "| {} | {} | {} ", self.work, self.logid, self.peer_name)?;
        write!(f, "| {} | {ratio:.2}x | ", self.peer)?;
        match self.target {
            Target::AtLeast(least) if ratio >= least => write!(f, "{least}x, met |"),
            Target::AtLeast(least) => write!(f, "{least}x, **missed** |"),
            Target::None => f.write_str("none |"),
        }
    }
}
