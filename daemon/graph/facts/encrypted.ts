/** How the files of age, GnuPG, Ansible Vault and OpenSSL begin. */
const HEADER = /^(age-encryption\.org\/v1|-----BEGIN (AGE|PGP) |\$ANSIBLE_VAULT;|Salted__)/;
const SHORTEST_BASE64 = 16;

/** Whether a text is what a filter such as transcrypt stores. Base64 may well parse: it is one long name a line. */
export function isEncrypted(text: string): boolean {
  if (HEADER.test(text)) return true;
  if (/[^A-Za-z0-9+/=\r\n]/.test(text)) return false;
  const joined = text.replace(/[\r\n]/g, '');
  // A list of words, as in an ignore file, has short lines.
  return (
    text.search(/[\r\n]|$/) >= SHORTEST_BASE64 &&
    joined.length % 4 === 0 &&
    !joined.startsWith('/') &&
    /\d|=$/.test(joined)
  );
}
