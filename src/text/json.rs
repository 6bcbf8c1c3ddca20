//! The other ways in which JSON may spell the same string.

/// An escape that the `json` alphabet does not write, from after its backslash.
#[derive(Default)]
pub(crate) struct Escape(String);

impl Escape {
    pub fn starts_with(character: char) -> bool {
        matches!(character, '/' | 'u')
    }

    /// Takes a character. Once the escape is whole, returns how the alphabet spells the same.
    pub fn add(&mut self, character: char) -> Result<Option<String>, String> {
        self.0.push(character);
        if self.0 != "/" && self.0.len() < "u0000".len() {
            return Ok(None);
        }
        let escape = format!("\\{}", self.0);
        let meant = serde_json::from_str::<String>(&format!("\"{escape}\""));
        let usual = meant.and_then(|meant| serde_json::to_string(&meant)).unwrap_or_default();
        match usual.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(usual) if usual.is_ascii() && usual.len() <= 2 && usual != "\x7F" => {
                Ok(Some(usual.into()))
            }
            _ => Err(format!("the escape \\{} is no letter of json", self.0.escape_debug())),
        }
    }
}
