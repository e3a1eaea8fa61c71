import type { HrtfView } from '../../hrtf/hrtf-set'
import type { RendererPlan } from '../plan'
import { designArrayFilters } from './array/filters'
import { horizontalPlane } from './array/horizontal'
import type { Ring } from './array/ring'
import { designFormat } from './scene/format'
import type { FormatSettings } from './scene/settings'

/** What decides one of the Lab's renderers, beside the set. */
export type RendererDesign =
  | { readonly kind: 'direct' }
  | { readonly kind: 'format'; readonly settings: FormatSettings }
  | { readonly kind: 'array'; readonly ring: Ring }

/** At the set's own level, as `auricle scene` and `auricle array` design it. */
export function plainRenderer(design: RendererDesign, view: HrtfView, sampleRateHz: number): RendererPlan {
  if (design.kind === 'direct') return { kind: 'direct', set: view }
  if (design.kind === 'format')
    return { kind: 'format', format: designFormat(view, design.settings, sampleRateHz) }
  return { kind: 'array', filters: designArrayFilters(horizontalPlane(view), design.ring, sampleRateHz) }
}
