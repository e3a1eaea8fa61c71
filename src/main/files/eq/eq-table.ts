/** AutoEq's table of results, or any table of frequencies and gains. */
import { parse } from 'node:path'
import { EQ_MOST, EQ_RANGES, type EqCurve, type HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import { plainCharacters } from '../../../shared/plain-characters'
import { Refusal } from '../../../shared/refusal'
import { quote } from '../../../shared/stages/stack/schema-problem'
import { findHeader, isNote, rowsFrom } from '../text/csv-table'
import { FrequencyReader, numberOf } from './eq-numbers'

const REQUIRED = ['frequency', 'equalization'] as const
type Column = (typeof REQUIRED)[number]

function columnOf(heading: string): Column | undefined {
  const letters = plainCharacters(heading)
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '')
  if (/^freq(uency)?(hz)?$/.test(letters)) return 'frequency'
  return /^(equali[sz]ation|gain)(db)?$/.test(letters) ? 'equalization' : undefined
}

/** A space or an apostrophe in a number can only group thousands. */
function numberIn(cell: string): string {
  return plainCharacters(cell)
    .replace(/\s*(hz|db)$/i, '')
    .replace(/^(\d{1,3})[\s'’](?=\d{3}\b)/, '$1')
}

/** Null for text that has no column of frequencies. */
export function parseEqTable(text: string, path: string): HeadphoneEq | null {
  const lines = text.split('\n')
  const found = findHeader(lines, REQUIRED, columnOf)
  if (found.missing.includes('frequency') || /^\s*(filter|graphic ?eq)[\s\d]*:/im.test(text)) return null
  if (found.missing.length > 0)
    throw new Refusal(
      `${path} has no column named equalization or gain, so it seems to be a measurement or a target and not an EQ; choose the table among AutoEq's results.`,
    )
  const [header, ...below] = rowsFrom(path, lines, found)
  const columns = header.cells.map(columnOf)
  if (REQUIRED.some((name) => columns.filter((column) => column === name).length !== 1))
    throw new Refusal(
      `${path}, line ${header.line}: there must be one column of frequencies and one of gains.`,
    )
  const [hzAt, dbAt] = REQUIRED.map((name) => columns.indexOf(name))
  const width = header.cells.findLastIndex((cell) => cell !== '') + 1
  const rows = below.filter((row) => !isNote(row))
  if (rows.length < 2 || rows.length > EQ_MOST.points)
    throw new Refusal(`${path} needs from 2 to ${EQ_MOST.points} rows of figures, and has ${rows.length}.`)

  const notes = new Map<string, string>()
  const [hzTexts, dbTexts] = [hzAt, dbAt].map((at) => rows.map(({ cells }) => numberIn(cells[at] ?? '')))
  const hzOf = new FrequencyReader(hzTexts, dbTexts, (kind, note) => {
    if (!notes.has(kind)) notes.set(kind, note)
  }).readRising(hzTexts)
  const curve: EqCurve = rows.map(({ cells, line }, at) => {
    try {
      if (cells.length < width || cells.slice(width).some((cell) => cell !== ''))
        throw new Refusal(`the row's cells do not match the ${width} headings`)
      return [hzOf(at), numberOf('a gain', dbTexts[at], EQ_RANGES.pointDb)]
    } catch (error) {
      throw error instanceof Refusal ? new Refusal(`${path}, line ${line}: ${error.message}.`) : error
    }
  })
  curve.sort(([first], [second]) => first - second)
  const peakDb = Math.max(0, ...curve.map(([, db]) => db))
  const preamp = peakDb > 0 ? `, with a preamp of −${peakDb.toFixed(1)} dB so that nothing is boosted` : ''
  return {
    name: parse(path).name,
    channels: [{ preampDb: 0 - peakDb, filters: [], curves: [curve] }],
    notes: [`The curve is the table's ${quote(header.cells[dbAt])} column${preamp}.`, ...notes.values()],
  }
}
