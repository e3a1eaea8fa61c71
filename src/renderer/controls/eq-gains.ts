import { type EqChannel, eqGainsDb } from '../../shared/dsp/headphone-eq'
import { insightFrequenciesHz } from '../../shared/stages/stack/insight'

const DRAWN_RATE_HZ = 48_000
export const FREQUENCIES_HZ = [...insightFrequenciesHz(DRAWN_RATE_HZ)]

/** `[ear][frequency]` */
export function drawnGainsDb(channels: readonly EqChannel[]): number[][] {
  return channels.map((channel) => eqGainsDb(channel, FREQUENCIES_HZ, DRAWN_RATE_HZ))
}
