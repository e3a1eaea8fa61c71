/** One figure of a benchmark. docs/validation.md quotes the main ones. */
export interface Row {
  work: string
  value: number
  /** Such as `ms`, or `× sofalizer` for a ratio. */
  unit: string
  /** The value must not pass this limit. */
  must?: number
  aim?: number
  /** The limits are ceilings unless this is set. */
  higherIsBetter?: boolean
  /** Shown after the value, such as the two times behind a ratio. */
  detail?: string
}

/** Three significant digits. */
export function figure(value: number): string {
  return value.toLocaleString('en', { maximumSignificantDigits: 3 }).replace('-', '−')
}

function reaches({ value, higherIsBetter }: Row, limit: number): boolean {
  return higherIsBetter ? value >= limit : value <= limit
}

export function misses(row: Row): boolean {
  return row.must !== undefined && !reaches(row, row.must)
}

function result(row: Row): string {
  if (misses(row)) return '**missed**'
  if (row.aim !== undefined && reaches(row, row.aim)) return 'aim met'
  return row.must === undefined ? '' : 'met'
}

export function markdownRow(row: Row): string {
  const limit = (value?: number): string =>
    value === undefined ? '' : `${row.higherIsBetter ? '≥' : '≤'} ${figure(value)}`
  const measured = `${figure(row.value)} ${row.unit}`.trim() + (row.detail ? ` (${row.detail})` : '')
  return `| ${[row.work, measured, limit(row.must), limit(row.aim), result(row)].join(' | ')} |`
}
