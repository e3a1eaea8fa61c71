import { dbToGain, gainToDb, powerToDb } from '../../../shared/dsp/decibels'
import type { Direction } from '../../../shared/hrtf/direction'
import { problemsOf, remarksOf } from '../../../shared/hrtf/export-problems'
import { fitResponse, tapsOf, viewAt, viewOnGrid } from '../../../shared/hrtf/export-shape'
import { type ExportSettings, plainSettings, TARGETS } from '../../../shared/hrtf/export-targets'
import { EARS, type HrtfSet, type HrtfView, viewOf } from '../../../shared/hrtf/hrtf-set'
import { resampleView } from '../../../shared/hrtf/resample-view'
import { LIMITS } from '../../../shared/limits'
import type { ReportProgress } from '../../../shared/progress'
import { Refusal } from '../../../shared/refusal'
import { bakedView } from '../../../shared/render/room/baked-view'
import type { Room } from '../../../shared/render/room/room'
import { describeRoom } from '../../../shared/render/room/settings'
import { StackEvaluator } from '../../../shared/stages/stack/stack'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { SPEAKER_DIRECTIONS } from './channels'
import { companionOf } from './companions'
import { writeCheckedSofa, writeCheckedWav } from './write'
import { misnamedWarnings } from '../misnamed'
import { summariseStage } from './stage-summary'

export interface ExportOptions {
  /** Also writes the target's configuration or script, if it has one, beside the responses. */
  readonly withCompanion?: boolean
  /** Puts the room in the responses. A SOFA file then has only these directions. */
  readonly baked?: { readonly room: Room; readonly directions: readonly (Direction | null)[] }
  readonly report?: ReportProgress
  /** Called once the set is computed, before anything is on the disk. */
  readonly beforeWrite?: () => void
}

export interface ExportSummary {
  readonly directions: number
  readonly taps: number
  readonly sampleRateHz: number
  readonly gainDb: number
  /** The path of the configuration or script, if one was written. */
  readonly companion: string | null
  /** What the stages have to say about this set, what a cut lost, and why the target would refuse or mangle the file. */
  readonly notices: string[]
  /** Limits of programs that the file was not made for. */
  readonly remarks: string[]
}

const DIRECTIONS_PER_REPORT = 64
/** Writing the file takes about the rest. */
const EVALUATING_SHARE = 0.7
/** A cut that changes a response by more than this share of its energy is reported. */
const TOLERATED_CUT = 0.01

/** A file that Auricle would refuse to read is not written. */
function checkSize(path: string, { positions, taps, sampleRateHz }: HrtfView): void {
  const bytes = positions.length * 2 * taps * Float64Array.BYTES_PER_ELEMENT
  const mebibytes = (count: number): number => Math.ceil(count / 2 ** 20)
  if (bytes > LIMITS.decodedResponseBytes)
    throw new Refusal(
      `${path} would hold ${mebibytes(bytes)} MiB of responses and the limit is ${mebibytes(LIMITS.decodedResponseBytes)} MiB; choose a lower rate or filters that ring less.`,
    )
  if (taps > LIMITS.responseSeconds * sampleRateHz)
    throw new Refusal(
      `${path} would hold responses of ${(taps / sampleRateHz).toFixed(2)} s and the limit is ${LIMITS.responseSeconds} s; trim the source first.`,
    )
}

function evaluateAll(
  view: HrtfView,
  taps: number,
  report?: ReportProgress,
): { responses: Float64Array; worstCut: number } {
  const count = view.positions.length
  const responses = new Float64Array(count * 2 * taps)
  let worstCut = 0
  for (let index = 0; index < count; index++) {
    if (index % DIRECTIONS_PER_REPORT === 0) report?.((EVALUATING_SHARE * index) / count)
    const pair = view.pair(index)
    for (const [side, ear] of EARS.entries()) {
      const start = (2 * index + side) * taps
      worstCut = Math.max(worstCut, fitResponse(pair[ear], responses.subarray(start, start + taps)))
    }
  }
  return { responses, worstCut }
}

/** Scales in place, and returns the gain in dB. */
function setLevel(path: string, responses: Float64Array, { by, db }: ExportSettings['level']): number {
  if (by === 'gain' && db === 0) return 0
  const peak = by === 'peak' ? responses.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0) : 1
  if (peak === 0) throw new Refusal(`${path} would be silent, so it has no peak to set.`)
  const gain = dbToGain(db) / peak
  for (let at = 0; at < responses.length; at++) responses[at] *= gain
  return db - gainToDb(peak)
}

function directionsToExport(
  dry: HrtfView,
  { target, grid }: ExportSettings,
  baked: ExportOptions['baked'],
): HrtfView {
  if (TARGETS[target].format !== 'sofa')
    return baked ? bakedView(dry, SPEAKER_DIRECTIONS, baked.room) : viewAt(dry, SPEAKER_DIRECTIONS)
  if (!baked) return viewOnGrid(dry, grid)
  if (typeof grid === 'number')
    throw new Refusal(
      "A room is exported for the loudspeakers' directions only, so it cannot go on a regular grid.",
    )
  return bakedView(dry, baked.directions, baked.room)
}

/** The source's own history, then a line for each stage and each further step. */
function historyOf(
  set: HrtfSet,
  stack: readonly Stage[],
  further: readonly (string | false | undefined)[],
): string {
  const stages = stack.filter(({ enabled }) => enabled).map((stage) => `stage ${summariseStage(stage)}`)
  const steps = [...stages, ...further.filter(Boolean)]
  if (steps.length === 0) steps.push('converted, with no stage')
  return [set.metadata.History?.trim(), ...steps.map((step) => `Auricle: ${step}`)].filter(Boolean).join('\n')
}

/**
 * Applies the stack at the source's rate, then sets rate, directions, length and level, in that order. A SOFA file
 * keeps the source's attributes, its licence among them.
 */
export async function exportSet(
  path: string,
  set: HrtfSet,
  stack: readonly Stage[],
  settings: ExportSettings,
  { withCompanion = true, baked, report, beforeWrite }: ExportOptions = {},
): Promise<ExportSummary> {
  const { target, rate, grid } = settings
  const { format } = TARGETS[target]
  const sampleRateHz = rate === 'source' ? set.sampleRateHz : rate
  if (format !== 'sofa' && !Number.isInteger(sampleRateHz))
    throw new Refusal(`A WAV file cannot have a rate of ${sampleRateHz} Hz; choose a whole number.`)
  const companion = withCompanion ? companionOf(target, path, sampleRateHz) : null
  const personal = new StackEvaluator(viewOf(set)).apply(stack)
  const view = directionsToExport(resampleView(personal.view, sampleRateHz), settings, baked)
  const { positions } = view
  const taps = tapsOf(view.taps, settings.taps)
  checkSize(path, { ...view, taps })
  const { responses, worstCut } = evaluateAll(view, taps, report)
  const gainDb = setLevel(path, responses, settings.level)
  const isRegular = typeof grid === 'number'
  const History = historyOf(set, stack, [
    sampleRateHz !== set.sampleRateHz && `resampled from ${set.sampleRateHz} Hz to ${sampleRateHz} Hz`,
    baked && `room added (${describeRoom(baked.room.settings)})`,
    isRegular && `interpolated onto a ${grid} degree grid`,
    !isRegular && !baked && positions.length < set.positions.length && 'repeated directions removed',
    taps !== view.taps && `${taps < view.taps ? 'cut' : 'padded'} from ${view.taps} to ${taps} taps`,
    gainDb !== 0 && `level changed by ${gainDb.toFixed(2)} dB`,
  ])
  const result = { sampleRateHz, taps, positions, responses, metadata: { ...set.metadata, History } }
  report?.(EVALUATING_SHARE)
  beforeWrite?.()
  // The last chance to cancel is just before the file takes its place.
  const beforeCommit = (): void => report?.(1)
  await (format === 'sofa'
    ? writeCheckedSofa(path, result, beforeCommit)
    : writeCheckedWav(path, result, format, companion, beforeCommit))

  const size = { directions: positions.length, taps, sampleRateHz }
  const notices = [
    ...personal.notices.flat(),
    ...problemsOf(target, { ...size, isRegular }),
    ...misnamedWarnings(path, format === 'sofa' ? 'SOFA' : 'WAV'),
  ]
  if (worstCut > TOLERATED_CUT)
    notices.push(
      `Cutting ${view.taps} taps to ${taps} leaves an error only ${Math.abs(powerToDb(worstCut)).toFixed(1)} dB below the worst response; choose more taps.`,
    )
  const remarks = remarksOf(target, { ...size, isRegular })
  return { ...size, gainDb, companion: companion?.path ?? null, notices, remarks }
}

/** Keeps the directions, their order and the level, and the rate unless one is given. */
export function exportSofa(
  path: string,
  set: HrtfSet,
  stack: readonly Stage[],
  { sampleRateHz, ...options }: ExportOptions & { readonly sampleRateHz?: number } = {},
): Promise<ExportSummary> {
  return exportSet(path, set, stack, { ...plainSettings('sofa'), rate: sampleRateHz ?? 'source' }, options)
}
