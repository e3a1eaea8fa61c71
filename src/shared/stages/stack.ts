import type { HrirPair, HrtfView } from '../hrtf/hrtf-set'
import { refuseSecondEq } from './headphones'
import { changeInsight, type Insight } from './insight'
import { type Stage, definitionOf } from './stage-list'

/** Holds the 256 directions that a later stage prepares from, at usual lengths. */
const CACHE_BYTES_PER_STAGE = 12 * 2 ** 20
/** However long the responses, the loudspeakers and the direction on screen stay cached. */
const FEWEST_CACHED_PAIRS = 16
/** Beyond the stack's own, so that a bypass, an undo or the readout's reference finds its stages prepared. */
const SPARE_STEPS = 4

interface Step {
  readonly view: HrtfView
  readonly notices: readonly string[]
  explain(index: number): Insight[]
}

/** Looks a key up or makes its value, and forgets the least recently used keys beyond `capacity`. */
function remember<Key, Value>(cache: Map<Key, Value>, capacity: number, key: Key, make: () => Value): Value {
  const value = cache.get(key) ?? make()
  cache.delete(key)
  cache.set(key, value)
  for (const oldest of cache.keys()) {
    if (cache.size <= capacity) break
    cache.delete(oldest)
  }
  return value
}

function prepareStep(stage: Stage, input: HrtfView): Step {
  const prepared = definitionOf(stage.type).prepare(stage, input)
  const pairBytes = 2 * prepared.taps * Float64Array.BYTES_PER_ELEMENT
  const capacity = Math.max(FEWEST_CACHED_PAIRS, Math.floor(CACHE_BYTES_PER_STAGE / pairBytes))
  const pairs = new Map<number, HrirPair>()
  const view: HrtfView = {
    sampleRateHz: input.sampleRateHz,
    positions: input.positions,
    taps: prepared.taps,
    addedDelayFrames: input.addedDelayFrames + prepared.addedDelayFrames,
    pair: (index) => remember(pairs, capacity, index, () => prepared.evaluate(index)),
  }
  const explain = (index: number): Insight[] => [
    ...(prepared.explain?.(index) ?? []),
    changeInsight(input, view, index),
  ]
  return { view, notices: prepared.notices, explain }
}

/**
 * Applies stacks to one source. An edit prepares only the stage that changed and those after it, and a
 * recent stack gives the very same view again. Views stay valid after later calls.
 */
export class StackEvaluator {
  private readonly steps = new Map<string, Step>()

  constructor(private readonly source: HrtfView) {}

  /** `notices` has an entry for every stage of the stack, bypassed ones included. */
  apply(stack: readonly Stage[]): { view: HrtfView; notices: string[][] } {
    const steps = this.stepsOf(stack)
    const view = steps.findLast((step) => step !== null)?.view ?? this.source
    return { view, notices: steps.map((step) => [...(step?.notices ?? [])]) }
  }

  /** The plots of one stage of the stack, at `positions[index]`. None if it is bypassed. */
  explain(stack: readonly Stage[], stageIndex: number, index: number): Insight[] {
    return this.stepsOf(stack).at(stageIndex)?.explain(index) ?? []
  }

  private stepsOf(stack: readonly Stage[]): (Step | null)[] {
    refuseSecondEq(this.source, stack)
    let view = this.source
    let prefix = ''
    return stack.map((stage) => {
      if (!stage.enabled) return null
      prefix += JSON.stringify(stage)
      const step = remember(this.steps, stack.length + SPARE_STEPS, prefix, () => prepareStep(stage, view))
      view = step.view
      return step
    })
  }
}

export function applyStack(source: HrtfView, stack: readonly Stage[]): HrtfView {
  return new StackEvaluator(source).apply(stack).view
}

/** The quality readout's reference. */
export function withoutEnhancement(stack: readonly Stage[]): Stage[] {
  return stack.filter(({ type }) => definitionOf(type).role !== 'enhance')
}
