import { dbToGain, gainToDb, powerToDb } from '../../../shared/dsp/decibels'
import {
  hasHeadphoneCorrection,
  HEADPHONE_CORRECTION_REMARK,
} from '../../../shared/export/headphone-correction'
import { exportedLoudspeakers } from '../../../shared/export/loudspeakers'
import { problemsOf, refusalOf, remarksOf } from '../../../shared/export/problems'
import { fitResponse, tapsOf, viewOnGrid } from '../../../shared/export/shape'
import { type ExportSettings, plainSettings, TARGETS } from '../../../shared/export/targets'
import { holdsRoom } from '../../../shared/hrtf/direct-sound'
import { EARS, type HrtfSet, type HrtfView, viewOf } from '../../../shared/hrtf/hrtf-set'
import { resampleView } from '../../../shared/hrtf/resample-view'
import { LIMITS } from '../../../shared/limits'
import type { ReportProgress } from '../../../shared/progress'
import { asHeard } from '../../../shared/project/heard-eq'
import { Refusal } from '../../../shared/refusal'
import type { Layout } from '../../../shared/render/layouts'
import { formatOf, type LoudspeakerSetup, STANDARD_SETUP } from '../../../shared/render/loudspeaker-setup'
import { heardLfeGain } from '../../../shared/render/renderers/loudspeakers/plan'
import type { Room } from '../../../shared/render/room/room'
import { describeRoom } from '../../../shared/render/room/settings'
import { StackEvaluator } from '../../../shared/stages/stack/stack'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { roundedUp } from '../../../shared/words'
import { misnamedWarnings } from '../disk/misnamed'
import { Pacer } from '../pacer'
import { commandOf } from './commands'
import { companionOf } from './companions'
import { needsQuotes } from './convolver-configurations'
import { loudspeakerResponses, wavFilesOf } from './loudspeaker-responses'
import { historyStepsOf } from './stage-summary'
import { writeCheckedFiles, writeCheckedSofa } from './write'

export interface ExportOptions {
  /** Also writes the target's configuration or script, if it has one, beside the responses. */
  readonly withCompanion?: boolean
  /** From `exportSetupOf`. The default is the standard 7.1. */
  readonly loudspeakers?: LoudspeakerSetup
  /** Puts the room in the responses. A SOFA file then has only the loudspeakers' directions. */
  readonly room?: Room
  /** May throw to stop the export, and the files are then as they were. */
  readonly report?: ReportProgress
}

export interface ExportSummary {
  readonly directions: number
  readonly taps: number
  readonly sampleRateHz: number
  readonly gainDb: number
  /** The path of the configuration or script, if one was written. */
  readonly companion: string | null
  /** What to type next, where the target has a command. */
  readonly command: string | null
  /** What the stages have to say about this set, what a cut lost, and why the target would refuse or mangle the file. */
  readonly notices: string[]
  /** Limits of programs and headphones that the file was not made for. */
  readonly remarks: string[]
}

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
      `${path} would hold responses of ${roundedUp(taps / sampleRateHz)} s and the limit is ${LIMITS.responseSeconds} s; trim the source first.`,
    )
}

async function evaluateAll(
  view: HrtfView,
  taps: number,
  pacer: Pacer,
): Promise<{ responses: Float64Array; worstCut: number }> {
  const count = view.positions.length
  const responses = new Float64Array(count * 2 * taps)
  let worstCut = 0
  for (let index = 0; index < count; index++) {
    if (pacer.isDue) await pacer.takeTurn((EVALUATING_SHARE * index) / count)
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

function checkSettings(
  { target, grid }: ExportSettings,
  sampleRateHz: number,
  { channels }: Layout,
  inRoom: boolean,
): void {
  const { format } = TARGETS[target]
  if (format !== 'sofa' && !Number.isInteger(sampleRateHz))
    throw new Refusal(`A WAV file cannot have a rate of ${sampleRateHz} Hz; choose a whole number.`)
  if (format === 'sofa' && inRoom && typeof grid === 'number')
    throw new Refusal(
      "A room is exported for the loudspeakers' directions only, so it cannot go on a regular grid.",
    )
  if (format === 'matrix' && 2 * channels.length > LIMITS.audioChannels)
    throw new Refusal(
      `A convolver's file holds up to ${LIMITS.audioChannels / 2} inputs, and this layout has ${channels.length}.`,
    )
}

/** The source's own history, then a line for each stage and each further step. */
function historyOf(
  set: HrtfSet,
  stack: readonly Stage[],
  further: readonly (string | false | undefined)[],
): string {
  const steps = [...historyStepsOf(stack), ...further.filter(Boolean)]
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
  { withCompanion = true, loudspeakers: setup = STANDARD_SETUP, room, report }: ExportOptions = {},
): Promise<ExportSummary> {
  const { target, rate, grid } = settings
  const { format } = TARGETS[target]
  const sampleRateHz = rate === 'source' ? set.sampleRateHz : rate
  const inRoom = room !== undefined
  const { notes, ...layouts } = exportedLoudspeakers(target, setup, inRoom)
  checkSettings(settings, sampleRateHz, layouts.layout, inRoom)
  const evaluator = new StackEvaluator(viewOf(set))
  const personal = evaluator.apply(stack)
  const { view: dry, headphoneEq } = asHeard(evaluator, stack)
  const { view, labels, lfeGain } =
    format === 'sofa' && !room
      ? {
          view: viewOnGrid(resampleView(personal.view, sampleRateHz), grid),
          labels: [],
          lfeGain:
            target === 'libmysofa' ? heardLfeGain(dry, formatOf(layouts.layout, setup, sampleRateHz)) : 1,
        }
      : loudspeakerResponses(dry, target, sampleRateHz, { ...layouts, setup, room, headphoneEq })
  const { positions } = view
  const taps = tapsOf(view.taps, settings.taps)
  checkSize(path, { ...view, taps })
  const isRegular = typeof grid === 'number'
  const size = {
    directions: positions.length - labels.filter((label) => label === 'LFE').length,
    taps,
    sampleRateHz,
  }
  const shape = { ...size, isRegular, inRoom }
  const sourceHoldsRoom = holdsRoom(viewOf(set))
  const refusal = refusalOf(target, shape, sourceHoldsRoom)
  if (refusal) throw new Refusal(refusal)
  const pacer = new Pacer(report)
  const { responses, worstCut } = await evaluateAll(view, taps, pacer)
  const gainDb = setLevel(path, responses, settings.level)
  const History = historyOf(set, stack, [
    sampleRateHz !== set.sampleRateHz && `resampled from ${set.sampleRateHz} Hz to ${sampleRateHz} Hz`,
    room && `room added (${describeRoom(room.settings)})`,
    isRegular && `interpolated onto a ${grid} degree grid`,
    !isRegular && !room && positions.length < set.positions.length && 'repeated directions removed',
    taps !== view.taps && `${taps < view.taps ? 'cut' : 'padded'} from ${view.taps} to ${taps} taps`,
    gainDb !== 0 && `level changed by ${gainDb.toFixed(2)} dB`,
  ])
  const result = { sampleRateHz, taps, positions, responses, metadata: { ...set.metadata, History } }
  const exported = {
    path,
    sampleRateHz,
    taps,
    layout: layouts.layout,
    lfeGain: lfeGain && lfeGain * dbToGain(gainDb),
  }
  const companion = withCompanion ? companionOf(target, exported) : null
  await pacer.takeTurn(EVALUATING_SHARE)
  // The last chance to cancel is just before the file takes its place.
  const beforeCommit = (): Promise<void> => pacer.takeTurn(1)
  await (format === 'sofa'
    ? writeCheckedSofa(path, result, beforeCommit)
    : writeCheckedFiles(
        [...wavFilesOf(path, target, result, labels), ...(companion ? [companion] : [])],
        sampleRateHz,
        beforeCommit,
      ))

  const notices = [
    ...personal.notices.flat(),
    ...problemsOf(target, { ...shape, inRoom: inRoom || (sourceHoldsRoom && target === 'sparta') }),
    ...(format === 'sofa' ? [] : notes),
    ...misnamedWarnings(path, format === 'sofa' ? 'SOFA' : 'WAV'),
  ]
  if (target === 'convolver' && needsQuotes(path))
    notices.push(
      'mcfx_convolver cannot read a name with spaces or quotes from this configuration; choose a name without them.',
    )
  if (worstCut > TOLERATED_CUT)
    notices.push(
      `Cutting ${view.taps} taps to ${taps} leaves an error only ${Math.abs(powerToDb(worstCut)).toFixed(1)} dB below the worst response; choose more taps.`,
    )
  const remarks = [...remarksOf(target, shape), ...(format === 'sofa' ? notes : [])]
  if (hasHeadphoneCorrection(stack)) remarks.push(HEADPHONE_CORRECTION_REMARK)
  const beside = companion?.path ?? null
  const command = commandOf(target, exported, beside, { trimmed: inRoom, lfeLowPassHz: setup.lfeLowPassHz })
  return { ...size, gainDb, companion: beside, command, notices, remarks }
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
