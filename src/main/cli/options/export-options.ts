import { type Command, Option } from 'commander'
import { withoutHeadphoneCorrection } from '../../../shared/export/headphone-correction'
import {
  EXPORT_FORMATS,
  type ExportFormat,
  type ExportSettings,
  GRID_STEPS_DEG,
  MAX_EXPORT_LEVEL_DB,
  MAX_EXPORT_TAPS,
  plainSettings,
  presetOf,
  TARGET_IDS,
  type TargetId,
  TARGETS,
} from '../../../shared/export/targets'
import { LIMITS } from '../../../shared/limits'
import { WrongCall } from '../../../shared/refusal'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { withRange } from './help-text'
import { numberOption, wholeOption } from './options'

export interface ExportFlags extends Partial<Pick<ExportSettings, 'rate' | 'taps'>> {
  readonly format?: Exclude<ExportFormat, 'matrix'>
  readonly target?: TargetId
  readonly grid?: string
  readonly layout?: string
  readonly gain?: number
  readonly peak?: number
}

function parseRate(text: string): ExportSettings['rate'] {
  return text === 'source'
    ? text
    : numberOption('--rate', LIMITS.minSampleRateHz, LIMITS.maxSampleRateHz)(text)
}

function parseTaps(text: string): ExportSettings['taps'] {
  if (text === 'full' || text === 'power-of-two') return text
  return wholeOption('--taps', 1, MAX_EXPORT_TAPS)(text)
}

export interface CorrectionFlag {
  readonly headphoneCorrection: boolean
}

export function withCorrectionOption(command: Command): Command {
  return command.option(
    '--no-headphone-correction',
    "leave out the fit's correction of the headphones that it was made on",
  )
}

export function stackAsAsked(stack: readonly Stage[], { headphoneCorrection }: CorrectionFlag): Stage[] {
  return headphoneCorrection ? [...stack] : withoutHeadphoneCorrection(stack)
}

export function withExportOptions(command: Command): Command {
  const level = (name: string): ((text: string) => number) =>
    numberOption(name, -MAX_EXPORT_LEVEL_DB, MAX_EXPORT_LEVEL_DB)
  const grids = ['source', 'distinct', ...GRID_STEPS_DEG.map(String)]
  return command
    .addOption(new Option('--format <format>', 'what to write (default: sofa)').choices(EXPORT_FORMATS))
    .addOption(
      new Option('--target <program>', 'presets the format, rate, length and grid').choices(TARGET_IDS),
    )
    .option(
      '--rate <Hz>',
      "resample the result, or 'source' (default: the source's rate)",
      withRange(LIMITS.minSampleRateHz, LIMITS.maxSampleRateHz, parseRate),
    )
    .option('--taps <count>', "cut or pad the responses, or 'power-of-two' or 'full' (default)", parseTaps)
    .addOption(
      new Option('--grid <grid>', "a SOFA file's directions; a number is a step in degrees").choices(grids),
    )
    .option('--gain <dB>', 'change the level (default: 0)', level('--gain'))
    .option('--peak <dBFS>', 'put the largest sample at this level', level('--peak'))
}

/** A format alone changes nothing else. A target brings its preset, and each flag overrides that. */
export function settingsAsAsked({
  format,
  target,
  rate,
  taps,
  grid,
  layout,
  gain,
  peak,
}: ExportFlags): ExportSettings {
  const base = target ? presetOf(target) : plainSettings(format ?? 'sofa')
  const written = TARGETS[base.target].format
  if (format && format !== written)
    throw new WrongCall(
      `--target ${target} needs ${written === 'matrix' ? 'a format of its own' : `the format ${written}`}, so leave --format out.`,
    )
  if (grid !== undefined && written !== 'sofa')
    throw new WrongCall(
      `--grid is for SOFA files; ${written === 'matrix' ? `--target ${target} holds the layout's` : `the format ${written} holds seven`} loudspeakers.`,
    )
  if (gain !== undefined && peak !== undefined) throw new WrongCall('Give --gain or --peak, not both.')
  if (layout !== undefined && written !== 'sofa' && written !== 'matrix')
    throw new WrongCall(
      '--layout is for SOFA files and convolvers; the other WAV formats always hold the loudspeakers of 7.0.',
    )
  return {
    target: base.target,
    rate: rate ?? base.rate,
    taps: taps ?? base.taps,
    grid:
      grid === 'source' || grid === 'distinct'
        ? grid
        : (GRID_STEPS_DEG.find((step) => String(step) === grid) ?? base.grid),
    level: peak === undefined ? { by: 'gain', db: gain ?? base.level.db } : { by: 'peak', db: peak },
  }
}
