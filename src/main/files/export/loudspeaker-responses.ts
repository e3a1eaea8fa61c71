import type { HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import type { ExportedLoudspeakers } from '../../../shared/export/loudspeakers'
import { type TargetId, TARGETS } from '../../../shared/export/targets'
import { angleBetweenDeg } from '../../../shared/hrtf/direction'
import { type HrirPair, type HrtfSet, type HrtfView, viewOf } from '../../../shared/hrtf/hrtf-set'
import { Refusal } from '../../../shared/refusal'
import { formatOf, type LoudspeakerSetup } from '../../../shared/render/loudspeaker-setup'
import { longestOf } from '../../../shared/render/renderers/loudspeakers/filters'
import { heardLfeGain, loudspeakerPlan } from '../../../shared/render/renderers/loudspeakers/plan'
import { responsesOf } from '../../../shared/render/responses'
import type { Room } from '../../../shared/render/room/room'
import { HESUVI_CHANNELS, INPUT_ORDER } from './channels'
import { lfePathOf } from './companions'
import type { ExportFile } from './write'

export interface LoudspeakerExport extends Omit<ExportedLoudspeakers, 'notes'> {
  readonly setup: LoudspeakerSetup
  readonly room?: Room
  readonly headphoneEq: HeadphoneEq | null
}

export interface LoudspeakerResponses {
  /** A pair for each input that the format holds a response for, all equally long. */
  readonly view: HrtfView
  /** Of each pair. */
  readonly labels: readonly string[]
  /** What the player must multiply LFE by. Null where LFE has a response of its own. */
  readonly lfeGain: number | null
}

/**
 * The graph's responses for a format's inputs. A matrix has the monitor's level. The other formats keep the set's
 * own, and bring LFE to the balance that the monitor plays.
 */
export function loudspeakerResponses(
  dry: HrtfView,
  target: TargetId,
  sampleRateHz: number,
  { layout, heardLayout, setup, room, headphoneEq }: LoudspeakerExport,
): LoudspeakerResponses {
  const { format } = TARGETS[target]
  const level = format === 'matrix' ? 'matched' : 'plain'
  const plan = loudspeakerPlan(dry, formatOf(layout, setup, sampleRateHz), { level, room, headphoneEq })
  const lfeGain =
    level === 'matched'
      ? plan.renderer.lfeGain
      : heardLfeGain(dry, formatOf(heardLayout, setup, sampleRateHz), room)
  const isFiltered = setup.lfeLowPassHz !== null || headphoneEq !== null
  const holdsLfe = format === 'matrix' || (isFiltered && (target === 'pipewire' || target === 'ffmpeg'))
  const inputs = responsesOf({ ...plan, renderer: { ...plan.renderer, lfeGain } })
    .map((pair, at) => ({ ...layout.channels[at], pair }))
    .filter(({ direction }) => direction ?? holdsLfe)
    .filter(
      ({ direction }, at, all) =>
        format !== 'sofa' ||
        all.findIndex(
          (other) => other.direction && direction && angleBetweenDeg(other.direction, direction) < 1e-6,
        ) === at,
    )
  if (!inputs.some(({ direction }) => direction))
    throw new Refusal('The layout has no loudspeaker to export.')
  const radiusM = room?.measured?.positions[0].radiusM ?? room?.settings.distanceM ?? dry.positions[0].radiusM
  const view = {
    sampleRateHz,
    taps: longestOf(inputs.map(({ pair }) => pair)),
    addedDelayFrames: dry.addedDelayFrames,
    positions: inputs.map(({ direction }) => ({ azimuthDeg: 0, elevationDeg: 0, ...direction, radiusM })),
    pair: (index: number): HrirPair => inputs[index].pair,
  }
  return { view, labels: inputs.map(({ label }) => label), lfeGain: holdsLfe ? null : lfeGain }
}

/** `set` holds the pairs of `labels`, in that order. */
export function wavFilesOf(
  path: string,
  target: TargetId,
  set: HrtfSet,
  labels: readonly string[],
): ExportFile[] {
  const view = viewOf(set)
  const pairOf = (label: string): HrirPair => view.pair(labels.indexOf(label))
  const earsOf = ({ left, right }: HrirPair): Float64Array[] => [left, right]
  const hasLfe = labels.includes('LFE')
  switch (TARGETS[target].format) {
    case 'hesuvi':
      return [
        { path, channels: HESUVI_CHANNELS.map(([speaker, ear]) => pairOf(speaker)[ear]) },
        ...(hasLfe ? [{ path: lfePathOf(path), channels: earsOf(pairOf('LFE')) }] : []),
      ]
    case 'ffmpeg':
      // FFmpeg needs a pair in LFE's place even where it does not convolve with it.
      return [
        {
          path,
          channels: INPUT_ORDER.flatMap((label) => earsOf(pairOf(label === 'LFE' && !hasLfe ? 'FC' : label))),
        },
      ]
    default:
      return [{ path, channels: labels.flatMap((_, at) => earsOf(view.pair(at))) }]
  }
}
