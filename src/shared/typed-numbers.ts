const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i

/** Stricter than `Number`, which takes "" and "0x10". A typographic minus, as pasted from a manual, is fine. */
export function parseDecimal(text: string): number | undefined {
  const plain = text.trim().replace(/^−/, '-')
  return DECIMAL.test(plain) ? Number(plain) : undefined
}

/** Also takes a decimal comma, except in a number like 48,000, where it may group thousands. */
export function parseTypedNumber(text: string): number | undefined {
  return /^\s*[+−-]?[1-9]\d{0,2},\d{3}\s*$/.test(text) ? undefined : parseDecimal(text.replace(',', '.'))
}
