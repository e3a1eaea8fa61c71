import type { ProgrammeView, TransportView } from '../../../shared/ipc/transport-views'
import type { VoiceMessage } from '../../../shared/render/transport-voice'
import type { HostCommand } from '../protocol'
import type { MessageOf, SetupOf, VoiceKind } from '../host/voice-kinds'

export type Heard = Exclude<TransportView['heard'], 'downmix'>

export interface VoiceRequest<Kind extends VoiceKind = VoiceKind> {
  readonly kind: Kind
  readonly setup: SetupOf<Kind>
  /** For the transport bar. */
  readonly name: string
  readonly sampleRateHz: number
  readonly durationSeconds: number
}

/** Does nothing once it has been released, or another voice has taken over. */
export interface VoiceHandle<Kind extends VoiceKind> {
  update(message: MessageOf<Kind>): void
  /** A message that is sent while that set is the one heard. Play waits for the heard set's first. */
  setFilters(which: Heard, message: MessageOf<Kind>): void
  /** Hands back to the programme, paused where it was. */
  release(): void
}

/** All that a new audio host needs to play a voice in the programme's place. */
export class TakeOver {
  filters: Partial<Record<Heard, VoiceMessage>> = {}
  readonly messages = new Map<string, VoiceMessage>()

  constructor(
    readonly request: VoiceRequest,
    public programmeSeconds: number,
  ) {}

  get commands(): HostCommand[] {
    const { kind, setup } = this.request
    const updates = [...this.messages.values()].map((message) => ({ type: 'update' as const, message }))
    return [{ type: 'voice', kind, setup }, ...updates]
  }

  get view(): ProgrammeView {
    const { name, durationSeconds } = this.request
    return { id: 'voice', name, layout: '', durationSeconds, channels: [] }
  }
}
