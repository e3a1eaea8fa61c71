import { type HrtfSet, type HrtfView, viewOf } from '../../shared/hrtf/hrtf-set'
import { asHeard } from '../../shared/project/heard-eq'
import { Refusal } from '../../shared/refusal'
import { type AppliedStack, StackEvaluator, withoutEnhancement } from '../../shared/stages/stack/stack'
import type { Stage } from '../../shared/stages/stack/stage-list'

/** A stage's notices begin with the reason, if it was left out. */
export interface Personal extends AppliedStack {
  /** The stack that made `view`: a stage that this set cannot serve is switched off in it. */
  stack: Stage[]
}

/** A worker's source set, and what it has already prepared from it. */
export class SourceSet {
  readonly original: HrtfView
  private readonly personalStack: StackEvaluator
  private readonly referenceStack: StackEvaluator

  constructor(readonly set: HrtfSet) {
    this.original = viewOf(set)
    this.personalStack = new StackEvaluator(this.original)
    this.referenceStack = new StackEvaluator(this.original)
  }

  /** The window goes on playing and plotting when one stage is refused, and shows the reason at that stage. */
  personal(wanted: readonly Stage[], how: 'apply' | 'draft' = 'apply'): Personal {
    const stack = [...wanted]
    try {
      return { ...this.personalStack[how](stack), stack }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
    }
    const reasons = wanted.map((stage, index) => {
      try {
        this.personalStack[how](stack.slice(0, index + 1))
        return []
      } catch (error) {
        if (!(error instanceof Refusal)) throw error
        stack[index] = { ...stage, enabled: false }
        return [`Left out. ${error.message}`]
      }
    })
    const applied = this.personalStack[how](stack)
    return {
      ...applied,
      stack,
      notices: reasons.map((reason, index) => [...reason, ...applied.notices[index]]),
    }
  }

  /** For whatever is written or tested, where no stage may be left out. */
  whole(stack: readonly Stage[]): ReturnType<typeof asHeard> {
    return asHeard(this.personalStack, stack)
  }

  /** With no stack, the source itself. */
  viewOf(stack: readonly Stage[] | null): HrtfView {
    return stack ? this.personal(stack).view : this.original
  }

  /** Makes the drafts of this stack exact. A refusal is left for `personal` to find and explain. */
  *settle(stack: readonly Stage[]): Generator<void> {
    try {
      yield* this.personalStack.settle(stack)
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
    }
    this.personal(stack)
  }

  /** The quality readout's reference. */
  reference(stack: readonly Stage[]): HrtfView {
    return this.referenceStack.apply(withoutEnhancement(stack)).view
  }
}

let current: SourceSet | null = null

export function useSource(set: HrtfSet): void {
  current = new SourceSet(set)
}

/** This thread's. */
export function sourceSet(): SourceSet {
  if (!current) throw new Refusal('No HRTF is loaded. Open one first.')
  return current
}
