import type { Voice } from './output/output-chain'
import type { Transport } from './transport'

export interface VoiceEvents {
  onEnd(): void
  /** The input could not be read, and has stopped. */
  onError(error: unknown): void
}

/** A message replaces the last one of its type, so each must hold the whole of what it sets. */
export interface VoiceMessage {
  readonly type: string
}

/** A voice that the transport bar starts, stops and moves. */
export interface TransportVoice<Message extends VoiceMessage = VoiceMessage> extends Voice {
  readonly transport: Pick<Transport, 'playing' | 'loop' | 'positionSeconds' | 'seek'>
  /** Called between blocks. */
  update(message: Message): void
  /** Each input channel's largest sample since the last call. */
  takePeaks?(): number[]
}

/** Builds a voice from plain data, in the audio host. A `Refusal` is shown when the user presses play. */
export type OpenVoice<Setup, Message extends VoiceMessage> = (
  setup: Setup,
  sampleRateHz: number,
  events: VoiceEvents,
) => TransportVoice<Message>
