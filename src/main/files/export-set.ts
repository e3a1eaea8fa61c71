import { type HrtfSet, type HrtfView, viewOf } from '../../shared/hrtf/hrtf-set'
import { resampleView } from '../../shared/hrtf/resample-view'
import { LIMITS } from '../../shared/limits'
import type { ReportProgress } from '../../shared/progress'
import { Refusal } from '../../shared/refusal'
import { StackEvaluator } from '../../shared/stages/stack'
import type { Stage } from '../../shared/stages/stage-list'
import { writeSofa } from './sofa-writer'
import type { Direction } from '../../shared/hrtf/direction'
import { bakedView } from '../../shared/rendering/room/baked-view'
import type { Room } from '../../shared/rendering/room/room'
import { describeRoom } from '../../shared/rendering/room/settings'
import { summariseStage } from './stage-summary'

export interface ExportOptions {
  /** The source's rate unless given. Stages run at the source's rate, and the result is resampled. */
  readonly sampleRateHz?: number
  /** Exports only these directions, with the room in their responses. */
  readonly baked?: { readonly room: Room; readonly directions: readonly (Direction | null)[] }
  readonly report?: ReportProgress
  /** Called once the set is computed, before anything is on the disk. */
  readonly beforeWrite?: () => void
}

export interface ExportSummary {
  readonly directions: number
  readonly taps: number
  readonly sampleRateHz: number
  /** What the stages have to say about this set. */
  readonly notices: string[]
}

const DIRECTIONS_PER_REPORT = 64
/** Writing the file takes about the rest. */
const EVALUATING_SHARE = 0.7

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

function evaluateAll(view: HrtfView, report?: ReportProgress): Float64Array {
  const { positions, taps } = view
  const responses = new Float64Array(positions.length * 2 * taps)
  for (let index = 0; index < positions.length; index++) {
    if (index % DIRECTIONS_PER_REPORT === 0) report?.((EVALUATING_SHARE * index) / positions.length)
    const { left, right } = view.pair(index)
    responses.set(left, 2 * index * taps)
    responses.set(right, (2 * index + 1) * taps)
  }
  return responses
}

/** The source's own history, then a line for each step taken here. */
function historyOf(set: HrtfSet, stack: readonly Stage[], sampleRateHz: number, room?: Room): string {
  const steps = stack.filter(({ enabled }) => enabled).map((stage) => `stage ${summariseStage(stage)}`)
  if (sampleRateHz !== set.sampleRateHz)
    steps.push(`resampled from ${set.sampleRateHz} Hz to ${sampleRateHz} Hz`)
  if (room) steps.push(`room added (${describeRoom(room.settings)})`)
  if (steps.length === 0) steps.push('converted, with no stage')
  return [set.metadata.History?.trim(), ...steps.map((step) => `Auricle: ${step}`)].filter(Boolean).join('\n')
}

/** Keeps the directions, their order, the level and the source's attributes, its licence among them. */
export async function exportSofa(
  path: string,
  set: HrtfSet,
  stack: readonly Stage[],
  { sampleRateHz = set.sampleRateHz, baked, report, beforeWrite }: ExportOptions = {},
): Promise<ExportSummary> {
  const personal = new StackEvaluator(viewOf(set)).apply(stack)
  const dry = resampleView(personal.view, sampleRateHz)
  const view = baked ? bakedView(dry, baked.directions, baked.room) : dry
  checkSize(path, view)
  const { positions, taps } = view
  const responses = evaluateAll(view, report)
  const metadata = { ...set.metadata, History: historyOf(set, stack, sampleRateHz, baked?.room) }
  report?.(EVALUATING_SHARE)
  beforeWrite?.()
  // The last chance to cancel is just before the file takes its place.
  await writeSofa(path, { sampleRateHz, taps, positions, responses, metadata }, () => report?.(1))
  return { directions: positions.length, taps, sampleRateHz, notices: personal.notices.flat() }
}
