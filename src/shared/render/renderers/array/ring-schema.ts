import { z } from 'zod'
import { type Ring, RING_RANGES } from './ring'

function ranged(key: keyof Ring): z.ZodNumber {
  return z.number().min(RING_RANGES[key].min).max(RING_RANGES[key].max)
}

/** Each value alone. `checkRing` says whether they go together. */
export const ringSchema = z.object({
  microphones: ranged('microphones').int(),
  ringRadiusM: ranged('ringRadiusM'),
  sphereRadiusM: ranged('sphereRadiusM'),
  order: ranged('order').int(),
  limitDb: ranged('limitDb'),
})
