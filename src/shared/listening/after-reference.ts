/** Trials that are graded against the first condition, which sounds before them. */
import { mapEars } from '../hrtf/hrtf-set'
import type { StereoSound } from '../render/plan'
import type { Protocol } from './protocol'
import type { Trial } from './run'
import { framesOf } from './stimuli/signals'

/** Beyond the silence with which every sound begins. */
const PAUSE_SECONDS = 0.5

/** How much later than usual the trial's own sound begins. 0 if it has no reference. */
export function referenceSecondsOf({ answer, stimuli }: Protocol, trial: Pick<Trial, 'stimulus'>): number {
  if (answer.kind !== 'rating' || !answer.afterReference) return 0
  const stimulus = stimuli[trial.stimulus]
  return stimulus.seconds + ('silenceSeconds' in stimulus ? stimulus.silenceSeconds : 0) + PAUSE_SECONDS
}

/** The two sounds share their noise and their rove. A room's tail that outlasts the pause rings on under the second. */
export function afterReference(
  protocol: Protocol,
  trial: Trial,
  render: (trial: Trial) => StereoSound,
): StereoSound {
  const start = framesOf(referenceSecondsOf(protocol, trial))
  const graded = render(trial)
  if (start === 0) return graded
  const reference = trial.condition === 0 ? graded : render({ ...trial, condition: 0 })
  return mapEars((ear) => {
    const both = new Float32Array(Math.max(reference[ear].length, start + graded[ear].length))
    both.set(reference[ear])
    graded[ear].forEach((sample, frame) => (both[start + frame] += sample))
    return both
  })
}
