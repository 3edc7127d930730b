//! What describes a key of the config: where it may stand, and the type of its value.

/// Where a key stands: at the top of the file, under a target, or under one of a target's devices.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum KeyLevel {
    File,
    Target,
    Device,
}

/// The type of a key's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ValueType {
    Text,
    Flag,
    Duration,
    Url,
    Size,
    /// A program and its arguments, split before their variables are filled in.
    Command,
    /// One of these words, in any case.
    OneOf(&'static [&'static str]),
    List,
    Mapping,
    /// A mapping of names to text, where `1.10` is not `1.1` and `no` is not `false`.
    Texts,
    /// A mapping of these keys.
    Record(&'static [(&'static str, ValueType)]),
    /// Lists of steps under these names, or under any if none is given. Their variables are expanded as they run.
    Steps(&'static [&'static str]),
    /// A device's name, a size, or a mapping.
    Emulation,
    /// Further keys, which are checked at their own level.
    Section,
}

/// One key of the config.
pub(crate) struct ConfigKey {
    pub name: &'static str,
    pub value_type: ValueType,
    pub(super) levels: &'static [KeyLevel],
    /// The built-in backend that alone reads it.
    pub backend: Option<&'static str>,
    /// What an editor shows for it, through the JSON Schema.
    pub(super) description: &'static str,
}

impl ConfigKey {
    /// A field of a record, as a key of its own.
    pub fn field(&self, name: &str) -> Option<Self> {
        let ValueType::Record(fields) = self.value_type else {
            return None;
        };
        fields
            .iter()
            .find(|(known, _)| *known == name)
            .map(|&(name, value_type)| Self {
                name,
                value_type,
                ..*self
            })
    }
}
