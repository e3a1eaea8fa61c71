import type { Direction } from '../../shared/hrtf/direction'
import { nearestIndex } from '../../shared/hrtf/grid'
import { type HrtfSet, type HrtfView, viewOf } from '../../shared/hrtf/hrtf-set'
import { Refusal } from '../../shared/refusal'
import type { Insight } from '../../shared/stages/insight'
import { StackEvaluator, withoutEnhancement } from '../../shared/stages/stack'
import type { Stage } from '../../shared/stages/stage-list'

export interface Personal {
  view: HrtfView
  /** The stack that made `view`: a stage that this set cannot serve is switched off in it. */
  stack: Stage[]
  /** For each stage, its notices or the reason why it was left out. */
  notices: string[][]
}

/** A worker's source set, and what it has already prepared from it. */
export class Workbench {
  readonly original: HrtfView
  private readonly personalStack: StackEvaluator
  private readonly referenceStack: StackEvaluator

  constructor(readonly set: HrtfSet) {
    this.original = viewOf(set)
    this.personalStack = new StackEvaluator(this.original)
    this.referenceStack = new StackEvaluator(this.original)
  }

  /** The window goes on playing and plotting when one stage is refused, and shows the reason at that stage. */
  personal(wanted: readonly Stage[]): Personal {
    const stack = [...wanted]
    try {
      return { ...this.personalStack.apply(stack), stack }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
    }
    const reasons = wanted.map((stage, index) => {
      try {
        this.personalStack.apply(stack.slice(0, index + 1))
        return []
      } catch (error) {
        if (!(error instanceof Refusal)) throw error
        stack[index] = { ...stage, enabled: false }
        return [`Left out. ${error.message}`]
      }
    })
    const { view, notices } = this.personalStack.apply(stack)
    return { view, stack, notices: reasons.map((reason, index) => [...reason, ...(notices[index] ?? [])]) }
  }

  /** What one stage does at the measured direction nearest to this one. */
  explain(stack: readonly Stage[], stageIndex: number, direction: Direction): Insight[] {
    return this.personalStack.explain(stack, stageIndex, nearestIndex(this.set.positions, direction))
  }

  /** The quality readout's reference. */
  reference(stack: readonly Stage[]): HrtfView {
    return this.referenceStack.apply(withoutEnhancement(stack)).view
  }
}

let current: Workbench | null = null

export function useSource(set: HrtfSet): void {
  current = new Workbench(set)
}

/** This thread's workbench. */
export function workbench(): Workbench {
  if (!current) throw new Refusal('No HRTF is loaded. Open one first.')
  return current
}
