// Compiles against the first release's declarations, and runs. It must go on compiling.
import { applyStages, grade, readSet, Refusal, render, writeSet } from 'auricle'
import type { Grade, HrtfSet, Options, RenderOptions, Stage } from 'auricle'

declare const text: string
declare const isOn: boolean
declare const value: unknown
declare const settings: Record<string, number>

const options: Options = { onWarning: (warning) => warning.length }
const set: HrtfSet = await readSet(undefined, options)

const widened = [{ type: 'cues' }]
await applyStages(set, widened)
const mixed = ['bass', { type: 'cues', gainDb: 7 }, { type: 'contrast', axis: 'up-down' }]
await applyStages(set, mixed)
const halfWidened = [{ type: 'contrast' as const, axis: 'up-down' }, { type: 'bass' as const }]
await applyStages(set, halfWidened)
await applyStages(set, [{ type: 'cues', sections: { front: [{ frequencyHz: 3800 }] } }, 'Bass'] as const)
await applyStages(set, [])
await applyStages(set, [...widened, { type: 'mirror', enabled: isOn }])
await applyStages(set, JSON.parse(text))
await applyStages(set, [JSON.parse(text), ...JSON.parse(text)])
await applyStages(set, JSON.parse(text) as { type: string; gainDb?: number }[])
await applyStages(set, [{ type: 'cues', gainDb: JSON.parse(text), sections: JSON.parse(text) }])
await applyStages(set, [{ type: text, gainDb: 3 }, { type: 'cues', gainDb: value }, `cues:gainDb=${text}`])
await applyStages(set, [
  { ...settings, type: 'cues' },
  { type: 'cues', [text]: 1 },
])
await applyStages(set, [
  { type: 'bass', gainDb: undefined },
  { type: 'cues', gainDb: value as number | null },
])
await applyStages(set, [{ type: isOn ? 'cues' : 'bass' }, isOn ? 'bass' : { type: 'cues' }])
await applyStages(set, [
  { type: 'headphones', file: 'eq.txt' },
  { type: 'elevation', model: 'rules.json' },
])
await applyStages(set, [{ type: 'fit', target: value as object, trials: [] }])
await applyStages(
  set,
  [5, 10].map((gainDb) => ({ type: 'cues', gainDb })),
)

enum Kind {
  Cues = 'cues',
}
await applyStages(set, [{ type: Kind.Cues, gainDb: 3 }, { type: text as string & { brand: 1 } }])

const stored: Stage[] = [{ type: 'cues', gainDb: 7 }, 'bass', { type: text }, ...widened]
for (const stage of stored) if (typeof stage !== 'string' && stage.gainDb) text.includes(stage.type)
const { odg, rawOdg }: Grade = await grade(set, stored)

export const ofList = <List extends readonly Stage[]>(list: List) => applyStages(set, list)
export const ofEach = <Each extends Stage>(list: Each[]) => grade(set, list)
export const ofType = <Type extends string>(type: Type) => applyStages(set, [{ type }])
export const ofGain = <Gain extends number>(gainDb: Gain) => applyStages(set, [{ type: 'cues', gainDb }])
export const wrapped: typeof applyStages = (own, stages, more) => applyStages(own, [...stages, 'bass'], more)
export const passedOn: typeof grade = (own, stages, more) => grade(own, stages, more)
export const spread = (...args: Parameters<typeof applyStages>) => applyStages(...args)
export const listed: Parameters<typeof grade>[1] = widened
export const plain: (set: HrtfSet, stages: readonly Stage[]) => Promise<HrtfSet> = applyStages

interface MyOptions extends RenderOptions {
  readonly label: string
}
const mine: MyOptions = { label: '', layout: '5.1', gainDb: -6, bits: 24 }
export const summary: { layout: string; frames: number; peakDbfs: number } = await render(set, 'a', 'b', mine)
export const nothing: void = await writeSet({ ...set, metadata: {} }, 'a.sofa')

export class MyRefusal extends Refusal {
  override name = `Mine ${odg} ${rawOdg}`
}
