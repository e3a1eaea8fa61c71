import type { probeIntentSchemas } from '../../../shared/ipc/probe-view'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'

export function probeFeature(_services: Services): Feature<keyof typeof probeIntentSchemas, 'probe'> {
  return { intents: { toggleProbe: () => undefined }, views: { probe: () => ({ isOn: false }) } }
}
