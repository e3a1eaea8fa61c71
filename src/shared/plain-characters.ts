/**
 * Turns wide digits, special spaces and the like into their plain forms. Raised and lowered digits stay as they are,
 * or "30⁰" would read as 300.
 */
export function plainCharacters(text: string): string {
  return text.replace(/\P{No}+/gu, (run) => run.normalize('NFKC'))
}
