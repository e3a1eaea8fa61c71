import type { MeterView, TransportView } from '../../../shared/ipc/transport-views'
import type { LoudspeakerFormat } from '../../../shared/render/renderers/loudspeakers/filters'

export interface PlayerEvents {
  onTransport(view: TransportView): void
  onMeters(view: MeterView): void
  /** Something that the user should read, such as why the sound stopped. */
  onNotice(text: string): void
  /** A programme was chosen. Answer with `setFilters` for both sets. */
  onFormat(format: LoudspeakerFormat): void
  /** A voice took over or handed back, so `sampleRateHz` may be another. */
  onVoice?(): void
}
