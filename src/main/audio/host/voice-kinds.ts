import { openStimulusVoice } from '../../../shared/render/stimulus-voice'
import type {
  OpenVoice,
  TransportVoice,
  VoiceEvents,
  VoiceMessage,
} from '../../../shared/render/transport-voice'
import { openArrayVoice } from './open-array-voice'
import { openSceneVoice } from './open-scene-voice'

/** What can play in the programme's place. Each is an `OpenVoice`. */
const VOICE_KINDS = { array: openArrayVoice, scene: openSceneVoice, stimulus: openStimulusVoice }

type Kinds = typeof VOICE_KINDS
export type VoiceKind = keyof Kinds
export type SetupOf<Kind extends VoiceKind> = Parameters<Kinds[Kind]>[0]
export type MessageOf<Kind extends VoiceKind> = VoiceMessage &
  (Kinds[Kind] extends OpenVoice<never, infer Message> ? Message : never)

export function openVoice(
  kind: VoiceKind,
  setup: unknown,
  sampleRateHz: number,
  events: VoiceEvents,
): TransportVoice {
  return (VOICE_KINDS[kind] as OpenVoice<unknown, VoiceMessage>)(setup, sampleRateHz, events)
}
