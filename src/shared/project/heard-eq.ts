import { z } from 'zod'
import { type HeadphoneEq, headphoneEqSchema } from '../dsp/headphone-eq'
import type { HrtfView } from '../hrtf/hrtf-set'
import type { StackEvaluator } from '../stages/stack/stack'
import type { Stage } from '../stages/stack/stage-list'

export const switchedEqSchema = z.strictObject({ enabled: z.boolean(), eq: headphoneEqSchema })
export type SwitchedEq = z.output<typeof switchedEqSchema>

export interface HeardEq {
  readonly from: 'source' | 'stack' | 'monitor'
  /** What the monitor applies. */
  readonly eq: HeadphoneEq | null
}

/**
 * One headphone EQ is heard, the same in Original and Personal. If the source has one baked in, the monitor adds
 * none. Otherwise a `headphones` stage takes the place of the monitor's own.
 */
export function heardEqOf(stack: readonly Stage[], own: SwitchedEq | null, inSource: boolean): HeardEq {
  if (inSource) return { from: 'source', eq: null }
  for (const stage of stack)
    if (stage.type === 'headphones' && stage.enabled && stage.eq) return { from: 'stack', eq: stage.eq }
  return { from: 'monitor', eq: own?.enabled ? own.eq : null }
}

/** The stack for anything that is played through the monitor, which applies the headphone EQ itself. */
export function withoutHeadphoneEq(stack: readonly Stage[]): Stage[] {
  return stack.filter(({ type }) => type !== 'headphones')
}

/** A stack as the monitor plays it: the set without its headphone EQ, which acts last. A stage may refuse the set. */
export function asHeard(
  evaluator: StackEvaluator,
  stack: readonly Stage[],
): { view: HrtfView; headphoneEq: HeadphoneEq | null } {
  evaluator.apply(stack)
  return {
    view: evaluator.apply(withoutHeadphoneEq(stack)).view,
    headphoneEq: heardEqOf(stack, null, false).eq,
  }
}
