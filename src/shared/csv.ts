/** A missing value, or a number that is not finite, is an empty cell. */
export type CsvCell = string | number | null

/** Spreadsheets run text that starts like a formula, and turn text that looks like a number or a date into one. */
const NOT_READ_AS_TEXT = /^(\s*[=+\-@＝＋－＠]|[\t\r\n']|\s*[\d.][\d\s.,:/%eE+-]*$|(true|false)$)/i

function formatCell(cell: CsvCell): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : ''
  const text = NOT_READ_AS_TEXT.test(cell) ? `'${cell}` : cell
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/**
 * RFC 4180, with the byte-order mark that Excel needs to read UTF-8. Text that a spreadsheet would take for a
 * formula or a number gets an apostrophe in front. So does text that starts with one, so that a reader can
 * always drop the first.
 */
export function formatCsv(rows: readonly (readonly CsvCell[])[]): string {
  return `\uFEFF${rows.map((row) => `${row.map(formatCell).join()}\r\n`).join('')}`
}
