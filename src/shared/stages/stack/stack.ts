import { spreadSample } from '../../hrtf/grid'
import { type HrirPair, type HrtfView, mapEars } from '../../hrtf/hrtf-set'
import { repeatNotice } from './baked-stages'
import { changeInsight, type Insight } from './insight'
import { actingOrder, actsLast, orderProblems } from './order'
import { type Stage, definitionOf } from './stage-list'
import { tapsWithoutTail } from './tails'

/** Holds the 256 directions that a later stage prepares from, at usual lengths. */
const CACHE_BYTES_PER_STAGE = 12 * 2 ** 20
/** However long the responses, the loudspeakers and the direction on screen stay cached. */
const FEWEST_CACHED_PAIRS = 16
/** Beyond the stack's own, so that a bypass, an undo or the readout's reference finds its stages prepared. */
const SPARE_STEPS = 4

const DIRECTIONS_PER_SLICE = 4

export interface AppliedStack {
  readonly view: HrtfView
  /** False for a draft that rests on an earlier survey. */
  readonly exact: boolean
  /** An entry for every stage of the stack, bypassed ones included. */
  readonly notices: string[][]
  /** The plots of one stage, at `positions[index]`. None if it is bypassed. */
  explain(stageIndex: number, index: number): Insight[]
}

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

function prepareStep(stage: Stage, source: HrtfView, input: HrtfView, surveyed: HrtfView): Step {
  const prepared = definitionOf(stage.type).prepare(stage, input, surveyed)
  const judged = new Map<number, HrirPair>()
  const judge = (index: number): HrirPair => remember(judged, Infinity, index, () => prepared.evaluate(index))
  const leastTaps = input.taps + prepared.addedDelayFrames
  const taps =
    prepared.keepsTail || prepared.taps <= leastTaps
      ? prepared.taps
      : Math.max(leastTaps, tapsWithoutTail(source, judge, prepared.taps))
  function evaluate(index: number): HrirPair {
    const pair = judged.get(index) ?? prepared.evaluate(index)
    return taps < prepared.taps ? mapEars((ear) => pair[ear].subarray(0, taps)) : pair
  }
  const pairBytes = 2 * prepared.taps * Float64Array.BYTES_PER_ELEMENT
  const capacity = Math.max(FEWEST_CACHED_PAIRS, Math.floor(CACHE_BYTES_PER_STAGE / pairBytes))
  const pairs = new Map<number, HrirPair>()
  const view: HrtfView = {
    sampleRateHz: input.sampleRateHz,
    positions: input.positions,
    taps,
    addedDelayFrames: input.addedDelayFrames + prepared.addedDelayFrames,
    marks: { ...input.marks, ...prepared.marks },
    pair: (index) => remember(pairs, capacity, index, () => evaluate(index)),
  }
  const explain = (index: number): Insight[] => [
    ...(prepared.explain?.(index) ?? []),
    changeInsight(input, view, index),
  ]
  return { view, notices: [...repeatNotice(stage, source), ...prepared.notices], explain }
}

/**
 * Applies stacks to one source. An edit prepares only the stage that changed and those after it, and a
 * recent stack gives the very same view again. Views stay valid after later calls.
 */
export class StackEvaluator {
  private readonly steps = new Map<string, Step>()
  /** The last exact input of each surveying stage, by the types of the stages up to it. */
  private readonly surveyed = new Map<string, HrtfView>()

  constructor(private readonly source: HrtfView) {}

  apply(stack: readonly Stage[]): AppliedStack {
    return this.run(stack, false)
  }

  /**
   * For a slider in motion. A stage that surveys the whole set keeps what it measured before the edit, so the
   * edit costs a dozen directions and not 256. Never export or grade a draft.
   */
  draft(stack: readonly Stage[]): AppliedStack {
    return this.run(stack, true)
  }

  /** Does the work of `apply` a few directions at a time. Afterwards `draft` is exact for this stack. */
  *settle(stack: readonly Stage[]): Generator<void> {
    for (const [position, { type, enabled }] of stack.entries()) {
      if (!enabled || !definitionOf(type).surveys) continue
      const { view } = this.apply(stack.slice(0, position).filter((stage) => !actsLast(stage)))
      for (const [count, { index }] of spreadSample(view.positions).entries()) {
        view.pair(index)
        if (count % DIRECTIONS_PER_SLICE === 0) yield
      }
    }
    this.apply(stack)
  }

  private run(stack: readonly Stage[], mayDraft: boolean): AppliedStack {
    const capacity = Math.max(this.steps.size, (mayDraft ? 2 : 1) * stack.length + SPARE_STEPS)
    let [view, prefix, types, exact] = [this.source, '', '', true]
    const steps = stack.map((): Step | null => null)
    for (const place of actingOrder(stack)) {
      const stage = stack[place]
      if (!stage.enabled) continue
      prefix += JSON.stringify(stage)
      types += `${stage.type} `
      let surveyed = view
      if (definitionOf(stage.type).surveys) {
        if (mayDraft && !(exact && this.steps.has(prefix))) surveyed = this.surveyed.get(types) ?? view
        if (surveyed !== view) [prefix, exact] = [`${prefix} draft`, false]
        else if (exact) {
          this.surveyed.delete(types)
          remember(this.surveyed, SPARE_STEPS, types, () => view)
        }
      }
      const step = remember(this.steps, capacity, prefix, () =>
        prepareStep(stage, this.source, view, surveyed),
      )
      view = step.view
      steps[place] = step
    }
    const problems = orderProblems(stack)
    return {
      view,
      exact,
      notices: steps.map((step, place) => [problems[place]?.text ?? [], step?.notices ?? []].flat()),
      explain: (stageIndex, index) => steps.at(stageIndex)?.explain(index) ?? [],
    }
  }
}

export function applyStack(source: HrtfView, stack: readonly Stage[]): HrtfView {
  return new StackEvaluator(source).apply(stack).view
}

/** The quality readout's reference. */
export function withoutEnhancement(stack: readonly Stage[]): Stage[] {
  return stack.filter(({ type }) => definitionOf(type).role !== 'enhance')
}
