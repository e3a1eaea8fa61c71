import type { Command } from 'commander'
import { ANGULAR_ERROR, CONFUSIONS, type DirectionTrial } from '../../../shared/listening/scoring/directions'
import { tablesByListener } from '../../../shared/listening/scoring/listeners'
import { pointingFigures, scorePointing } from '../../../shared/listening/scoring/pointing'
import type { ResultTable, TestResult } from '../../../shared/listening/scoring/result'
import { groupBy } from '../../../shared/listening/scoring/statistics'
import { Refusal } from '../../../shared/refusal'
import { quote } from '../../../shared/stages/stack/schema-problem'
import { listOf } from '../../../shared/words'
import { plainName, PLAYED, PLAYED_COLUMNS, readTrialsFiles, type TrialsFile } from '../../files/trials-file'
import { type JsonOptions, printResult, warn, withExamples, withJson, withNotes } from '../options/options'
import { expandWildcards } from '../options/wildcards'

interface Options extends JsonOptions {
  reference?: string
}

export function register(program: Command): void {
  const command = withJson(program.command('score'))
    .summary('pool and score listening trials')
    .description('Pool and score the pointing trials of listening tests.')
    .argument('<trials...>', 'CSV files, as the Test workspace exports them')
    .option(
      '--reference <condition>',
      'the condition that the others are compared with (default: as in the test, or the first)',
    )
    .action((paths: string[], options: Options) => run(expandWildcards(paths), options))
  withNotes(
    command,
    'Columns may come in any order and letter case. Commas, semicolons, tabs, decimal commas, a title above the header, UTF-8, UTF-16 and Windows-1252 are all read. A bad row is refused by file and line.',
    "Ratings, ABX answers and a spreadsheet's closing Total or Mean row are left out. Listeners whose names differ only in letter case are one. A condition whose trials did not all play the same is still scored. Each of these gets a warning.",
  )
  withExamples(command, 'auricle score monday.csv tuesday.csv --reference Original')
}

function run(paths: string[], options: Options): void {
  const files = readTrialsFiles(paths)
  const found = groupBy(
    files.flatMap(({ trials }) => trials),
    ({ condition }) => condition,
  )
  const names = [...found.keys()]
  const asTested = files.find(({ reference }) => found.has(reference))?.reference
  const reference = plainName(options.reference ?? asTested ?? names[0])
  const base = found.get(reference)
  if (!base)
    throw new Refusal(
      `No trial has the condition ${quote(reference)}; there are ${listOf(names.map(quote), 'and')}.`,
    )
  const conditions = new Map([[reference, base], ...found])
  const contents = files.map(({ trials }) => JSON.stringify(trials))
  const warnings = [
    ...files.flatMap((file) => file.warnings),
    ...contents.flatMap((content, index) => {
      const first = contents.indexOf(content)
      return first < index
        ? [`${paths[index]} has the same trials as ${paths[first]}; they count twice.`]
        : []
    }),
    ...[...groupBy(names, spellingOf).values()]
      .filter((alike) => alike.length > 1)
      .map((alike) => `${listOf(alike.map(quote), 'and')} are spelled almost alike, but are scored apart.`),
    ...mixtureWarnings(files),
  ]
  for (const warning of warnings) warn(warning)
  const result = scorePointing(conditions)
  const json = {
    trials: result.trials,
    conditions: conditionsJson(conditions),
    listeners: Object.fromEntries(
      [...groupBy([...conditions.values()].flat(), ({ listener }) => listener)].map(([listener, trials]) => [
        listener,
        conditionsJson(groupBy(trials, ({ condition }) => condition)),
      ]),
    ),
    headline: result.headline,
    comparisons: result.comparisons,
    warnings,
  }
  const tables = [...result.tables, ...tablesByListener(conditions, [ANGULAR_ERROR, CONFUSIONS])]
  printResult(options, json, textOf({ ...result, tables }))
}

/** For each condition whose trials did not all play the same. The checksum tells what the words leave out. */
function mixtureWarnings(files: readonly TrialsFile[]): string[] {
  const played = files.flatMap((file) => file.played)
  return [...groupBy(played, ({ condition }) => condition)].flatMap(([name, rows]) => {
    const differing = PLAYED_COLUMNS.filter(
      (column) => new Set(rows.map((row) => row[column]).filter(Boolean)).size > 1,
    )
    const named = differing.length > 1 ? differing.filter((column) => column !== 'playedChecksum') : differing
    const aspects = listOf(
      named.map((column) => PLAYED[column]),
      'and',
    )
    return aspects ? [`The trials of ${quote(name)} differ in ${aspects}, but are scored together.`] : []
  })
}

/** Unlike assignment, fromEntries makes an ordinary key of __proto__. */
function conditionsJson(conditions: ReadonlyMap<string, readonly DirectionTrial[]>): object {
  return Object.fromEntries([...conditions].map(([name, trials]) => [name, jsonOf(trials)]))
}

function spellingOf(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s|\.$/g, '')
}

function jsonOf(trials: readonly DirectionTrial[]): object {
  const figures = Object.entries(pointingFigures(trials))
  return {
    trials: trials.length,
    ...Object.fromEntries(figures.map(([name, { value }]) => [name, value])),
    intervals: Object.fromEntries(
      figures.map(([name, { low, high }]) => [name, low === null ? null : [low, high]]),
    ),
  }
}

/** A name cannot break a line or steer the terminal. */
function oneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ')
}

function tableLines({ title, columns, rows }: ResultTable): string[] {
  const grid = [
    columns,
    ...rows.map((row) => row.map(({ text, interval }) => oneLine(interval ? `${text} (${interval})` : text))),
  ]
  const widths = columns.map((_, column) => grid.reduce((most, row) => Math.max(most, row[column].length), 0))
  return [
    '',
    title,
    ...grid.map((row) => `  ${row.map((cell, at) => cell.padEnd(widths[at])).join('  ')}`.trimEnd()),
  ]
}

function textOf({ headline, comparisons, tables, notes }: TestResult): string {
  return [
    headline,
    ...comparisons.map(({ sentence }) => `  ${sentence}`),
    ...tables.flatMap(tableLines),
    '',
    ...notes,
  ]
    .map(oneLine)
    .join('\n')
}
