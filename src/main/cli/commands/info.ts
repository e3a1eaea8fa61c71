import type { Command } from 'commander'
import { checkSet, type Remedy, remedyOf } from '../../../shared/hrtf/check-set'
import { viewOf } from '../../../shared/hrtf/hrtf-set'
import type { Reading } from '../../../shared/hrtf/reading'
import { StackEvaluator } from '../../../shared/stages/stack/stack'
import { stageAsGiven } from '../../files/export/stage-summary'
import {
  HRTF_HELP,
  type JsonOptions,
  loadWork,
  printResult,
  type StackOptions,
  warn,
  withExamples,
  withJson,
  withStackOptions,
  type Work,
} from '../options/options'

interface Range {
  readonly min: number
  readonly max: number
}

interface Description {
  readonly name: string
  readonly convention: string
  /** What the file leaves unsaid, as it was judged or chosen. */
  readonly reading: Reading
  readonly directions: number
  readonly taps: number
  readonly sampleRateHz: number
  readonly elevationDeg: Range
  readonly radiusM: Range
  readonly stages: string[]
  readonly metadata: Readonly<Record<string, string>>
  readonly warnings: string[]
  /** The stages that the warnings offer. */
  readonly remedies: Remedy[]
}

const SHOWN_ATTRIBUTES = {
  Title: 'Title',
  Database: 'DatabaseName',
  Listener: 'ListenerShortName',
  Organization: 'Organization',
  Licence: 'License',
  History: 'History',
}
const MAX_SHOWN_CHARACTERS = 300

/** With stages, the figures and the checks are those of the result. */
function describe({ loaded, stack }: Work): Description {
  const stages = stack.filter(({ enabled }) => enabled).map((stage) => stageAsGiven(stage))
  const source = viewOf(loaded.set)
  const { view, notices } = new StackEvaluator(source).apply(stack)
  let { warnings } = loaded
  if (stages.length > 0) {
    const ofSource = checkSet(source)
    const ofReading = warnings.filter((warning) => !ofSource.includes(warning))
    warnings = [...ofReading, ...notices.flat(), ...checkSet(view)]
  }
  return {
    name: loaded.name,
    convention: loaded.convention,
    reading: Object.fromEntries(loaded.assumptions.map(({ key, value }) => [key, value])),
    directions: view.positions.length,
    taps: view.taps,
    sampleRateHz: view.sampleRateHz,
    elevationDeg: rangeOf(view.positions.map(({ elevationDeg }) => elevationDeg)),
    radiusM: rangeOf(view.positions.map(({ radiusM }) => radiusM)),
    stages,
    metadata: loaded.set.metadata,
    warnings,
    remedies: [...new Set(warnings.flatMap((warning) => remedyOf(warning) ?? []))],
  }
}

function rangeOf(values: readonly number[]): Range {
  return { min: values.reduce((a, b) => Math.min(a, b)), max: values.reduce((a, b) => Math.max(a, b)) }
}

function formatRange({ min, max }: Range, decimals: number, unit: string): string {
  const [from, to] = [min, max].map((value) => `${Number(value.toFixed(decimals))}${unit}`)
  return from === to ? from : `${from} to ${to}`
}

/** A file's own text can neither break the table nor steer the terminal. */
function oneLine(text: string): string {
  const characters = [...text.replace(/[\s\p{Cc}]+/gu, ' ').trim()]
  return (
    characters.slice(0, MAX_SHOWN_CHARACTERS).join('') + (characters.length > MAX_SHOWN_CHARACTERS ? '…' : '')
  )
}

function formatDescription(description: Description): string {
  const { taps, sampleRateHz, metadata, warnings } = description
  const rows = [
    ['Set', description.name],
    ['Convention', description.convention],
    ['Directions', String(description.directions)],
    ['Elevations', formatRange(description.elevationDeg, 1, '°')],
    ['Distance', formatRange(description.radiusM, 2, ' m')],
    ['Responses', `${taps} taps (${((1000 * taps) / sampleRateHz).toFixed(1)} ms) at ${sampleRateHz} Hz`],
    ...description.stages.map((stage, index) => [`Stage ${index + 1}`, stage]),
    ...Object.entries(SHOWN_ATTRIBUTES).map(([label, name]) => [label, metadata[name] ?? '']),
    ['Warnings', String(warnings.length || 'none')],
    ['Mend with', description.remedies.map((type) => `--stage ${type}`).join(' ')],
  ]
  return rows
    .filter(([, text]) => oneLine(text) !== '')
    .map(([label, text]) => `${label.padEnd(14)}${oneLine(text)}`)
    .join('\n')
}

export function register(program: Command): void {
  const command = program
    .command('info')
    .summary('describe and check a set')
    .description(
      'Describe a set, and warn if it seems mirrored, lopsided, wrong or silent in places, or incomplete.',
    )
    .argument('[hrtf]', HRTF_HELP)
    .action(async (hrtfPath: string | undefined, options: StackOptions & JsonOptions) => {
      const description = describe(await loadWork(hrtfPath, options))
      printResult(options, description, formatDescription(description))
      for (const warning of description.warnings) warn(warning)
    })
  withExamples(
    withJson(withStackOptions(command)),
    'auricle info mine.sofa',
    'auricle info --project mine.auricle --json',
  )
}
