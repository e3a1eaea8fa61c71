import type { DirectionTrial } from '../../shared/listening/scoring/directions'
import { plainCharacters } from '../../shared/plain-characters'
import { Refusal } from '../../shared/refusal'
import { quote } from '../../shared/stages/stack/schema-problem'
import { parseDecimal } from '../../shared/typed-numbers'
import { listOf } from '../../shared/words'
import { findHeader, isNote, type Row, rowsFrom } from './text/csv-table'
import { readTextFile } from './text/text-file'

const REQUIRED = [
  'condition',
  'targetAzimuthDeg',
  'targetElevationDeg',
  'answerAzimuthDeg',
  'answerElevationDeg',
] as const
/** The columns that say what a condition played, and what a warning calls each. */
export const PLAYED = {
  playedSource: 'source',
  playedStack: 'stack',
  playedRenderer: 'renderer',
  playedRoom: 'room',
  playedHeadphoneEq: 'headphone EQ',
  levelsMatched: 'level matching',
  equalised: 'equalisation',
  playedChecksum: 'settings',
} as const
export type PlayedColumn = keyof typeof PLAYED
export const PLAYED_COLUMNS = Object.keys(PLAYED) as PlayedColumn[]
const COLUMNS = [...REQUIRED, 'listener', 'stimulus', 'referenceCondition', ...PLAYED_COLUMNS] as const
type Column = (typeof COLUMNS)[number]

const SUMMARY_LABEL = /^((grand|sub) ?)?(totals?|sum|mean|average|median):?$/i

export interface TrialsFile {
  readonly trials: DirectionTrial[]
  /** The condition that the first trial's test compared the others with. Empty if the file does not say. */
  readonly reference: string
  /** What each trial played. A cell is empty where the file does not say. */
  readonly played: Record<PlayedColumn | 'condition', string>[]
  readonly warnings: string[]
}

function columnOf(heading: string): Column | undefined {
  const letters = heading.toLowerCase().replace(/[^a-z0-9]/g, '')
  return COLUMNS.find((name) => name.toLowerCase() === letters)
}

function rowsOf(path: string, text: string): Row[] {
  const lines = text.split('\n')
  const header = findHeader(lines, REQUIRED, columnOf)
  const { missing } = header
  if (missing.length > 0)
    throw new Refusal(
      `${path} lacks the column${missing.length > 1 ? 's' : ''} ${listOf(missing, 'and')}, which a trials file needs.`,
    )
  return rowsFrom(path, lines, header)
}

/** Names that look alike must pool, so accents are composed, special spaces made plain and invisible ones dropped. */
export function plainName(name: string): string {
  return name
    .normalize('NFC')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\p{Zs}/gu, ' ')
    .trim()
}

/** Drops the apostrophe that `formatCsv` puts before text that a spreadsheet would run or convert. */
function textOf(cell: string): string {
  return plainName(cell.replace(/^'/, ''))
}

/** No angle reaches a thousand, so a comma is always a decimal one. */
function angleOf(cell: string, name: Column, place: string): number {
  const value = parseDecimal(
    plainCharacters(textOf(cell))
      .replace(/\s*(°|deg)$/i, '')
      .replace(',', '.'),
  )
  const limit = name.includes('Elevation') ? 90 : 720
  if (cell === '') throw new Refusal(`${place}: ${name} is empty; fill it in or delete the row.`)
  if (value === undefined || Math.abs(value) > limit)
    throw new Refusal(`${place}: ${name} must be a number from −${limit} to ${limit}, not ${quote(cell)}.`)
  return value
}

/** A spreadsheet's closing rows, such as Total. A condition or listener of that name has more than one trial. */
function takeSummaryRows(rows: Row[]): Row[] {
  const labelOf = ({ cells }: Row): string => cells.find((cell) => cell !== '') ?? ''
  const isSummary = (row: Row): boolean =>
    SUMMARY_LABEL.test(labelOf(row)) &&
    !rows.some((other) => other !== row && labelOf(other) === labelOf(row))
  const lastTrial = rows.findLastIndex((row) => !isSummary(row))
  return lastTrial < 0 ? [] : rows.splice(lastTrial + 1)
}

/** Reads the trials that were answered with a direction, as the window writes them or a spreadsheet saves them. */
export function readTrialsFile(path: string): TrialsFile {
  const text = readTextFile(path)
  if (text.trim() === '') throw new Refusal(`${path} is empty.`)
  const [header, ...below] = rowsOf(path, text)
  const rows = below.filter((row) => !isNote(row))
  const columns = header.cells.map(columnOf)
  const twice = COLUMNS.find((name) => columns.indexOf(name) !== columns.lastIndexOf(name))
  if (twice) throw new Refusal(`${path}, line ${header.line}: there are two columns named ${twice}.`)
  const width = header.cells.map((cell) => cell !== '').lastIndexOf(true) + 1
  const others = header.cells.flatMap((cell, index) => (/^(rating|choice)$/i.test(cell) ? [index] : []))

  const warnings = takeSummaryRows(rows).map(
    ({ line }) => `${path}, line ${line}: the row sums up the others, so it is left out.`,
  )

  const trials: DirectionTrial[] = []
  const played: TrialsFile['played'] = []
  let skipped = 0
  let reference = ''
  for (const { cells, line } of rows) {
    const place = `${path}, line ${line}`
    const cell = (name: Column): string => cells[columns.indexOf(name)] ?? ''
    // Files joined end to end repeat their header.
    if (REQUIRED.every((name) => columnOf(cell(name)) === name)) continue
    if (cells.slice(width).some((each) => each !== '') && cells.length > header.cells.length)
      throw new Refusal(
        `${place}: there are ${cells.length} cells under ${header.cells.length} headings; put quotes around any cell that holds the separator.`,
      )
    if (cell('answerAzimuthDeg') + cell('answerElevationDeg') === '' && others.some((at) => cells[at])) {
      skipped++
      continue
    }
    if (cell('condition') === '')
      throw new Refusal(`${place}: condition is empty; fill it in or delete the row.`)
    const angle = (name: Column): number => angleOf(cell(name), name, place)
    reference ||= textOf(cell('referenceCondition'))
    const told = [...PLAYED_COLUMNS, 'condition' as const].map((name) => [name, textOf(cell(name))])
    played.push(Object.fromEntries(told) as TrialsFile['played'][number])
    trials.push({
      condition: textOf(cell('condition')),
      listener: textOf(cell('listener')),
      stimulus: textOf(cell('stimulus')),
      target: { azimuthDeg: angle('targetAzimuthDeg'), elevationDeg: angle('targetElevationDeg') },
      answer: { azimuthDeg: angle('answerAzimuthDeg'), elevationDeg: angle('answerElevationDeg') },
    })
  }
  if (trials.length === 0)
    throw new Refusal(
      skipped > 0
        ? `${path} holds ratings or ABX answers, and only directions can be scored here.`
        : `${path} has a header but no trials.`,
    )
  if (skipped > 0) warnings.push(`${path}: ratings and ABX answers are left out (${skipped}).`)
  return { trials, reference, played, warnings }
}

/** Listeners whose names differ only in letter case or spacing are one, under the commonest spelling in any file. */
export function readTrialsFiles(paths: readonly string[]): TrialsFile[] {
  const files = paths.map(readTrialsFile)
  const keyOf = (name: string): string => name.toLowerCase().replace(/\s+/g, ' ')
  const counts = new Map<string, number>()
  for (const { listener } of files.flatMap(({ trials }) => trials))
    counts.set(listener, (counts.get(listener) ?? 0) + 1)
  const usual = new Map<string, string>()
  for (const [name] of [...counts].sort(([, a], [, b]) => b - a))
    if (!usual.has(keyOf(name))) usual.set(keyOf(name), name)
  const usualOf = (name: string): string => usual.get(keyOf(name)) ?? name
  return files.map((file, at) => {
    const others = [...new Set(file.trials.map(({ listener }) => listener))].filter(
      (name) => usualOf(name) !== name,
    )
    const remarks = others.map(
      (name) =>
        `${paths[at]}: the listener ${quote(name)} is taken to be ${quote(usualOf(name))}; if they are two people, rename one.`,
    )
    const trials = file.trials.map((trial) => ({ ...trial, listener: usualOf(trial.listener) }))
    return { ...file, trials, warnings: [...file.warnings, ...remarks] }
  })
}
