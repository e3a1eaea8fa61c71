import { definitionOf, type Stage, type StageOf } from './stage-list'
import { withStages } from './with-stages'

function enhances({ type, enabled }: Stage): boolean {
  return enabled && definitionOf(type).role === 'enhance'
}

/** The titles of the enhancing stages that are on, each once. */
export function enhancementsIn(stack: readonly Stage[]): string[] {
  return [...new Set(stack.filter(enhances).map(({ type }) => definitionOf(type).title))]
}

export function withEnhancementOff(stack: readonly Stage[]): Stage[] {
  return stack.map((stage) => (enhances(stage) ? { ...stage, enabled: false } : stage))
}

/** The stack that keeping a fit leaves, and what that changes, in words. */
export function withFit(
  before: readonly Stage[],
  fit: StageOf<'fit'>,
  head: StageOf<'head-size'> | null,
): { stack: Stage[]; changes: string[] } {
  const stack = withStages(before, head ? [fit, head] : [fit])
  const place = stack.indexOf(fit)
  const changes = [
    before.some(({ type }) => type === 'fit')
      ? "Replaces the stack's Fit stage."
      : `Adds a Fit stage at place ${place + 1} of the stack.`,
  ]
  if (head) changes.push('Sets the Head size stage.')
  for (const [at, stage] of stack.entries()) {
    if (at <= place || !stage.enabled || (stage.type !== 'ear-size' && stage.type !== 'fit')) continue
    stack[at] = { ...stage, enabled: false }
    changes.push(
      `Switches off the later ${definitionOf(stage.type).title} stage, which would move the fitted cues.`,
    )
  }
  return { stack, changes }
}
