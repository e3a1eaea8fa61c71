// Each line below a @ts-expect-error must fail to compile, and every other must compile.
import { applyStages, exportSet, grade, readSet, type Stage, type TypedStage } from 'auricle'

declare const other: Stage
declare const url: { href: string; protocol: string; host: string }
const set = await readSet(url)

const stack: TypedStage[] = [
  { type: 'eq', filters: [{ shape: 'tilt', gainDb: 2, region: { azimuthDeg: 30 } }] },
  { type: 'headphones', file: url },
  { type: 'mirror', enabled: false },
]
await applyStages(set, stack)
await applyStages(set, [
  { type: 'headphones', file: url },
  { type: 'eq', filters: [{ shape: 'tilt' }, { q: 2 }] },
])
await exportSet(set, url, { target: 'makemhr', grid: 5, stages: [{ type: 'cues', gainDb: 3 }] })
await exportSet(set, url)

// @ts-expect-error: no such stage
await applyStages(set, [{ type: 'cuez' }])
// @ts-expect-error: among others
await grade(set, ['bass', other, { type: 'cuez' }])
// @ts-expect-error: in an export
await exportSet(set, url, { stages: [{ type: 'cuez' }] })
// @ts-expect-error: as a constant
await applyStages(set, [{ type: 'cuez' }] as const)
// @ts-expect-error: no such parameter
await applyStages(set, [{ type: 'cues', gain: 3 }])
// @ts-expect-error: another stage's parameter
await applyStages(set, [{ type: 'cues' }, { type: 'mirror', gainDb: 3 }])
// @ts-expect-error: text for a number
await applyStages(set, [{ type: 'cues', gainDb: '3' }])
// @ts-expect-error: no such choice
await applyStages(set, [{ type: 'contrast', axis: 'sideways' }])
// @ts-expect-error: in a list
await applyStages(set, [{ type: 'eq', filters: [{ q: 1 }, { shape: 'bel' }] }])
// @ts-expect-error: in an object in a list
await applyStages(set, [{ type: 'eq', filters: [{ region: { azimuth: 0 } }] }])
// @ts-expect-error: stored
export const stored: TypedStage = { type: 'cuez' }
// @ts-expect-error: no such target
await exportSet(set, url, { target: 'winamp' })
