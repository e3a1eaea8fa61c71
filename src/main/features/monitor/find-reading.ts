import { RADIANS_PER_DEGREE, type Vector } from '../../../shared/hrtf/direction'
import type { CheckStep } from '../../../shared/ipc/tracking-view'
import { turnBetween } from '../../../shared/render/tracking/head-pose'
import {
  type Inversions,
  invertedAxes,
  NOT_INVERTED,
  OSC_PRESET_IDS,
  PRESETS,
  type Reading,
  readPose,
} from '../../../shared/render/tracking/presets'
import type { SentPose, Stream } from './packets'
import { automaticPreset } from './sender'

/** One movement of the check, from rest to its farthest point. */
export interface Movement {
  readonly step: Exclude<CheckStep, 'ahead'>
  readonly from: SentPose
  readonly to: SentPose
}

/** What each movement turns about, right-handed in SOFA's axes. */
const AXES: Record<Movement['step'], Vector> = { left: [0, 0, 1], up: [0, -1, 0], tilt: [1, 0, 0] }

/** Any two readings put some axis at least 90° apart, so below 45° only one can fit. */
const MOST_OFF_AXIS_DEG = 40

const INVERSIONS: readonly Inversions[] = [1, 2, 3, 4, 5, 6, 7].map((bits) => ({
  invertYaw: (bits & 1) > 0,
  invertPitch: (bits & 2) > 0,
  invertRoll: (bits & 4) > 0,
}))

function fits(reading: Reading, { step, from, to }: Movement): boolean {
  const { axis } = turnBetween(readPose(from.values, reading), readPose(to.values, reading))
  const cosine = AXES[step].reduce((sum, part, at) => sum + part * axis[at], 0)
  return cosine >= Math.cos(MOST_OFF_AXIS_DEG * RADIANS_PER_DEGREE)
}

/**
 * The preset under which every movement is the one asked for, or else the address's own preset with inversions. Those
 * mend a quaternion only in pairs, which is a tracker worn back to front or upside down.
 */
export function findReading(stream: Stream, movements: readonly Movement[]): Reading | undefined {
  const { preset } = automaticPreset(stream)
  const others =
    stream.address === null ? [] : OSC_PRESET_IDS.filter((id) => PRESETS[id].form === stream.form)
  const mending = INVERSIONS.filter(
    (inversions) => stream.form === 'angles' || invertedAxes(inversions).length === 2,
  )
  return [
    ...[preset, ...others].map((id) => ({ preset: id, inversions: NOT_INVERTED })),
    ...mending.map((inversions) => ({ preset, inversions })),
  ].find((reading) => movements.every((movement) => fits(reading, movement)))
}
