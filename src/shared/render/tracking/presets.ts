import { type HeadPose, poseOf } from './head-pose'

/** Angles are yaw, pitch and roll in degrees. A quaternion is w, x, y and z. */
export type PoseForm = 'angles' | 'quaternion'

type Sign = 1 | -1
type Part = 'x' | 'y' | 'z'
type SignedPart = Part | `-${Part}`

export type Preset = { readonly label: string } & (
  | {
      readonly form: 'angles'
      /** The signs of a turn to the left, a look up, and a tilt with the right ear down. */
      readonly signs: readonly [yaw: Sign, pitch: Sign, roll: Sign]
    }
  | {
      readonly form: 'quaternion'
      /** The sent parts that turn the head about SOFA's axes. Negating all three conjugates. */
      readonly axes: readonly [ahead: SignedPart, left: SignedPart, up: SignedPart]
    }
)

/**
 * What each sender means by its numbers. The keys are stored in settings. No sender was run, and the sources are:
 * - SPARTA, IEM quaternion, Unity: `presets.xml` and `Bridge.cpp` of trsonic/nvsonic-head-tracker.
 * - opentrack: its `proto-udp` and `proto-osc`, with the signs by which nvsonic reads `/bridge/quat`. They also
 *   depend on opentrack's input and its own inversions, and pitch is the least certain.
 * - IEM angles: inferred from the signs with which SceneRotator's source undoes a turn.
 * - The rest, second-hand: Supperware Bridgehead's profiles as mormegil6/mmrl-osc lists them, with the directions
 *   that Max2OSC reports. Plain angles is its a1Rotate profile.
 */
export const PRESETS = {
  sparta: { label: 'SPARTA', form: 'angles', signs: [1, -1, 1] },
  generic: { label: 'Generic, Dolby, dearVR', form: 'angles', signs: [-1, 1, 1] },
  plain: { label: 'Plain angles', form: 'angles', signs: [1, 1, 1] },
  iemAngles: { label: 'IEM angles', form: 'angles', signs: [-1, 1, -1] },
  iemBridgehead: { label: 'Bridgehead IEM angles', form: 'angles', signs: [-1, -1, -1] },
  opentrack: { label: 'opentrack', form: 'angles', signs: [-1, 1, -1] },
  genericQuaternion: { label: 'Generic quaternion', form: 'quaternion', axes: ['y', '-x', 'z'] },
  iemQuaternion: { label: 'IEM quaternion', form: 'quaternion', axes: ['-x', '-y', '-z'] },
  virtuoso: { label: 'Virtuoso', form: 'quaternion', axes: ['x', 'y', 'z'] },
  opentrackOsc: { label: 'opentrack OSC', form: 'quaternion', axes: ['z', '-x', '-y'] },
  unity: { label: 'Unity', form: 'quaternion', axes: ['-z', 'x', '-y'] },
} as const satisfies Record<string, Preset>

export type PresetId = keyof typeof PRESETS

/** opentrack's own packets are not OSC, and have their one preset. */
export const OSC_PRESET_IDS = (Object.keys(PRESETS) as PresetId[]).filter((id) => id !== 'opentrack')

export interface Inversions {
  readonly invertYaw: boolean
  readonly invertPitch: boolean
  readonly invertRoll: boolean
}

export const NOT_INVERTED: Inversions = { invertYaw: false, invertPitch: false, invertRoll: false }

/** All that it takes to make a pose of a sender's numbers. The inversions act after the preset. */
export interface Reading {
  readonly preset: PresetId
  readonly inversions: Inversions
}

export function invertedAxes({ invertYaw, invertPitch, invertRoll }: Inversions): string[] {
  return ['yaw', 'pitch', 'roll'].filter((_, axis) => [invertYaw, invertPitch, invertRoll][axis])
}

function presetPose(preset: Preset, values: readonly number[]): HeadPose {
  if (preset.form === 'angles') {
    const [yawDeg, pitchDeg, rollDeg] = preset.signs.map((sign, axis) => sign * values[axis])
    return { yawDeg, pitchDeg, rollDeg }
  }
  const [w, x, y, z] = values
  const parts: Record<SignedPart, number> = { x, y, z, '-x': -x, '-y': -y, '-z': -z }
  const [ahead, left, up] = preset.axes
  return poseOf([w, parts[ahead], parts[left], parts[up]])
}

/** `values` are in the preset's form. Recentre afterwards: rotations compose rightly only in Auricle's own axes. */
export function readPose(values: readonly number[], { preset, inversions }: Reading): HeadPose {
  const { yawDeg, pitchDeg, rollDeg } = presetPose(PRESETS[preset], values)
  return {
    yawDeg: inversions.invertYaw ? -yawDeg : yawDeg,
    pitchDeg: inversions.invertPitch ? -pitchDeg : pitchDeg,
    rollDeg: inversions.invertRoll ? -rollDeg : rollDeg,
  }
}
