import { viewOf } from '../src/shared/hrtf/hrtf-set'
import { STANDARD_DIRECTIONS } from '../src/shared/quality/readout'
import { designFilters } from '../src/shared/render/renderers/loudspeakers/filters'
import { StackEvaluator } from '../src/shared/stages/stack/stack'
import { STAGE_TYPES, stageSchema } from '../src/shared/stages/stack/stage-list'
import { ACTIVE } from '../test/support/stage-examples'
import { denseSet } from './support/dense-set'
import { figure, type Row } from './support/rows'
import { median, timeCall } from './support/timing'

/** Every stage that has a slider, with a small move of it. */
const EDITS: Record<string, (step: number) => object> = {
  cues: (step) => ({ gainDb: 5 + step / 2 }),
  contrast: (step) => ({ exponent: 0.2 + step / 50 }),
  elevation: (step) => ({ shiftDeg: -5 - step }),
  bands: (step) => ({ front1: step / 2 }),
  'head-size': (step) => ({ itdScale: 1 + step / 100 }),
  'ear-size': (step) => ({ frequencyScale: 1 + step / 100 }),
  'diffuse-field': (step) => ({ limitDb: 8 + step }),
  bass: (step) => ({ crossoverHz: 150 + 5 * step }),
}
const ORDER = ['mirror', 'symmetry', 'fit', 'head-size', 'ear-size', 'diffuse-field', 'bass']

/** Until the loudspeakers' filters are ready. The output's queue and the sound server come after that. */
export default async function (): Promise<Row[]> {
  const evaluator = new StackEvaluator(viewOf(await denseSet()))
  const types = [...ORDER, ...STAGE_TYPES.filter((type) => !ORDER.includes(type))]
  const design = (edited: string, step: number): unknown => {
    const stack = types.map((type) =>
      stageSchema.parse({ type, ...ACTIVE[type], ...(type === edited && EDITS[type](step)) }),
    )
    return designFilters(evaluator[step === 1 ? 'apply' : 'draft'](stack).view, {
      directions: STANDARD_DIRECTIONS,
      sampleRateHz: 48_000,
    })
  }
  const costs: { type: string; ms: number }[] = []
  for (const type of Object.keys(EDITS)) {
    const times: number[] = []
    for (let step = 1; step <= 6; step++)
      times.push(1000 * (await timeCall(() => design(type, step))).wallSeconds)
    costs.push({ type, ms: median(times.slice(1)) })
  }
  return [
    {
      work: 'Edit to new filters with every stage on, 12,000 directions, dearest slider',
      value: Math.max(...costs.map(({ ms }) => ms)),
      unit: 'ms',
      detail: costs.map(({ type, ms }) => `${type} ${figure(ms)}`).join(', '),
      must: 100,
    },
  ]
}
