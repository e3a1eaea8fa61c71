/** Tables as programs write them and spreadsheets save them: any usual separator, and perhaps a title above. */
import { CsvError, parse } from 'csv-parse/sync'
import { Refusal } from '../../../shared/refusal'

const DELIMITERS = [',', ';', '\t', '|']
/** How far down a title or notes may push the header. */
const HEADER_LINES = 50

export interface Row {
  readonly cells: string[]
  readonly line: number
}

export interface Header<Column> {
  readonly index: number
  readonly delimiter: string
  readonly missing: Column[]
}

/** The line and the delimiter that give the most of the required columns. */
export function findHeader<Column>(
  lines: readonly string[],
  required: readonly Column[],
  columnOf: (heading: string) => Column | undefined,
): Header<Column> {
  const candidates = lines.slice(0, HEADER_LINES).flatMap((line, index) =>
    DELIMITERS.map((delimiter) => {
      const found = line.split(delimiter).map(columnOf)
      return { index, delimiter, missing: required.filter((name) => !found.includes(name)) }
    }),
  )
  return candidates.reduce((a, b) => (b.missing.length < a.missing.length ? b : a))
}

/** The header and every row below it that is not empty. */
export function rowsFrom(
  path: string,
  lines: readonly string[],
  { index, delimiter }: Header<unknown>,
): Row[] {
  const rows: Row[] = []
  let line = index + 1
  try {
    parse(lines.slice(index).join('\n'), {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record: (cells: string[], context) => {
        rows.push({ cells: cells.map((cell) => cell.trim()), line })
        line = index + context.lines + 1
        return null
      },
    })
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    throw new Refusal(`${path}, line ${line}: a quotation mark is out of place or never closed.`)
  }
  return rows.filter(({ cells }) => cells.some((cell) => cell !== ''))
}

/** A comment, or the fence round a pasted table. */
export function isNote({ cells }: Row): boolean {
  return /^(#|```)/.test(cells[0]) && cells.slice(1).every((each) => each === '')
}
