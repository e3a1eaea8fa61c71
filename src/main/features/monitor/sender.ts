import {
  hasEarlierInversions,
  type SenderView,
  type TrackingSettings,
} from '../../../shared/ipc/tracking-view'
import {
  type Inversions,
  NOT_INVERTED,
  OSC_PRESET_IDS,
  type Preset,
  type PresetId,
  PRESETS,
  type Reading,
} from '../../../shared/render/tracking/presets'
import type { Stream } from './packets'

type Guess = Pick<SenderView, 'preset' | 'basis'>

/** The first match counts. An address is `assumed` where senders are known to use it in different ways. */
const ADDRESSES: readonly (Guess & { pattern: RegExp })[] = [
  { pattern: /\/SceneRotator\/(quat\w*|qw)$/i, preset: 'iemQuaternion', basis: 'named' },
  { pattern: /\/Virtuoso\/quat$/i, preset: 'virtuoso', basis: 'named' },
  { pattern: /\/bridge\/quat$/i, preset: 'opentrackOsc', basis: 'named' },
  { pattern: /\/SceneRotator\/ypr$/i, preset: 'iemAngles', basis: 'assumed' },
  { pattern: /\/SceneRotator\/yaw$/i, preset: 'iemBridgehead', basis: 'assumed' },
  { pattern: /\/quaternion$/i, preset: 'genericQuaternion', basis: 'assumed' },
  // The default port is SPARTA's, and its yaw has the sign that `/ypr` had before there were presets.
  { pattern: /\/ypr$/i, preset: 'sparta', basis: 'assumed' },
]

/** These take the numbers as they come. */
const AS_SENT = { angles: 'plain', quaternion: 'virtuoso' } as const

export function automaticPreset({ address, form }: Stream): Guess {
  if (address === null) return { preset: 'opentrack', basis: 'named' }
  const { preset = AS_SENT[form], basis = 'assumed' } =
    ADDRESSES.find(({ pattern }) => pattern.test(address)) ?? {}
  return { preset, basis }
}

/** Inversions from before presets were set against the numbers as sent, so a preset must not repeat them. */
function earlierReading(stream: Stream, inversions: Inversions): Reading {
  const { invertYaw, invertPitch, invertRoll } = inversions
  const { preset } = automaticPreset(stream)
  // An inverted yaw shows an opentrack with its usual signs, so its roll is mended too. All else stays as it was heard.
  if (preset === 'opentrack')
    return {
      preset,
      inversions: { invertYaw: !invertYaw, invertPitch, invertRoll: !invertYaw && !invertRoll },
    }
  // No inversion could mend the first. The second's preset reverses every axis, and is right for combined turns too.
  if (preset === 'opentrackOsc' || (preset === 'iemQuaternion' && invertYaw))
    return { preset, inversions: NOT_INVERTED }
  const inverted = [invertYaw, invertPitch, invertRoll]
  const isSame = (other: Preset): boolean =>
    stream.form === 'angles' &&
    other.form === 'angles' &&
    other.signs.every((sign, axis) => sign < 0 === inverted[axis])
  const same = OSC_PRESET_IDS.find((id) => isSame(PRESETS[id]))
  return same ? { preset: same, inversions: NOT_INVERTED } : { preset: AS_SENT[stream.form], inversions }
}

/** How a stream is read. A chosen preset for angles says nothing about quaternions, nor the other way round. */
export function senderOf(stream: Stream, settings: TrackingSettings): SenderView {
  const { address, form } = stream
  const { preset = 'auto', invertYaw, invertPitch, invertRoll } = settings
  const inversions = { invertYaw, invertPitch, invertRoll }
  if (hasEarlierInversions(settings))
    return { address, basis: 'earlier', ...earlierReading(stream, inversions) }
  if (address !== null && preset !== 'auto' && PRESETS[preset].form === form)
    return { address, basis: 'chosen', preset, inversions }
  return { address, inversions, ...automaticPreset(stream) }
}

function choiceOf(preset: PresetId, settings: TrackingSettings): TrackingSettings['preset'] {
  return preset === 'opentrack' ? (settings.preset ?? 'auto') : preset
}

/** Settings that read a stream in the given way. They stay automatic where its address says the same. */
export function settingsFor(
  stream: Stream,
  { preset, inversions }: Reading,
  settings: TrackingSettings,
): TrackingSettings {
  const automatic = automaticPreset(stream)
  const isNamed = stream.address !== null && automatic.basis === 'named' && automatic.preset === preset
  return { ...settings, ...inversions, preset: isNamed ? 'auto' : choiceOf(preset, settings) }
}

/** The same reading, in settings where each inversion flips just its own axis. Earlier inversions need a sender for that. */
export function withPresetStated(settings: TrackingSettings, sender: SenderView | null): TrackingSettings {
  if (!hasEarlierInversions(settings)) return { ...settings, preset: settings.preset ?? 'auto' }
  return sender ? { ...settings, ...sender.inversions, preset: choiceOf(sender.preset, settings) } : settings
}
