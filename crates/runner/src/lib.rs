//! The scenario runner of onelook.
