import type { Run } from './run'

function designOf({ protocol: { scoring, answer, conditions, stimuli, positions } }: Run): string {
  return JSON.stringify([scoring, answer, conditions, stimuli, positions])
}

/** Listeners, stacks and numbers of trials may differ. What was compared, where and on which sounds may not. */
export function canPool(first: Run, second: Run): boolean {
  return designOf(first) === designOf(second)
}
