//! Random secrets: private codes, links, invitations and sign-ins.

use sha2::{Digest, Sha256};
use uuid::Uuid;

/// Crockford's base 32, which has no letters that look like digits.
const ALPHABET: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const LENGTH: usize = 20;

/// 100 random bits that a person can copy by hand. It has no `Display` or `Debug`, to keep it out of logs.
#[derive(Clone, PartialEq, Eq)]
pub struct Secret(String);

impl Secret {
    pub fn random() -> Self {
        let bytes = Sha256::digest(Uuid::new_v4());
        Self(bytes.iter().take(LENGTH).map(|byte| char::from(ALPHABET[usize::from(byte % 32)])).collect())
    }

    /// Forgives letter case, spaces, hyphens and look-alike letters.
    pub fn parse(typed: &str) -> Option<Self> {
        let plain = |c: char| match c.to_ascii_uppercase() {
            'O' => '0',
            'I' | 'L' => '1',
            other => other,
        };
        let code: String = typed.chars().filter(|c| *c != '-' && !c.is_whitespace()).map(plain).collect();
        (code.len() == LENGTH && code.bytes().all(|byte| ALPHABET.contains(&byte))).then_some(Self(code))
    }

    /// In groups of five.
    pub fn reveal(&self) -> String {
        [0, 5, 10, 15].map(|start| &self.0[start..start + 5]).join("-")
    }

    pub fn hash(&self) -> String {
        self.derive("stored")
    }

    /// A value that only a holder of the secret can know.
    pub fn derive(&self, purpose: &str) -> String {
        format!("{:x}", Sha256::digest(format!("{purpose}:{}", self.0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_survives_being_copied_by_hand() {
        let code = Secret::parse("01ABC-DEFGH-JKMNP-QRSTV").unwrap();
        assert!(Secret::parse(" olabc defgh jkmnp qrstv\n") == Some(code));
        assert!(Secret::parse("01ABC-DEFGH-JKMNP-QRST").is_none());
        let fresh = Secret::random();
        assert!(Secret::parse(&fresh.reveal()) == Some(fresh));
    }
}
