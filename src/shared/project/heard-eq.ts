import type { HeadphoneEq } from '../dsp/headphone-eq'
import type { Stage } from '../stages/stack/stage-list'
import type { Project } from './project'

export interface HeardEq {
  readonly from: 'source' | 'stack' | 'monitor'
  /** What the monitor applies. */
  readonly eq: HeadphoneEq | null
}

/**
 * One headphone EQ is heard, the same in Original and Personal. If the source has one baked in, the monitor adds
 * none. Otherwise a `headphones` stage takes the place of the monitor's own.
 */
export function heardEqOf(
  { stack, monitor }: Pick<Project, 'stack' | 'monitor'>,
  inSource: boolean,
): HeardEq {
  if (inSource) return { from: 'source', eq: null }
  for (const stage of stack)
    if (stage.type === 'headphones' && stage.enabled && stage.eq) return { from: 'stack', eq: stage.eq }
  return { from: 'monitor', eq: monitor.headphoneEq?.enabled ? monitor.headphoneEq.eq : null }
}

/** The stack for anything that is played through the monitor, which applies the headphone EQ itself. */
export function withoutHeadphoneEq(stack: readonly Stage[]): Stage[] {
  return stack.filter(({ type }) => type !== 'headphones')
}
