import { type Protocol, type Stimulus, withoutFolder } from '../../../shared/listening/protocol'
import { stagesPlayed } from '../../../shared/listening/run'
import { stageInWords } from '../../../shared/listening/stage-words'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { listOf } from '../../../shared/words'
import { formatFrequency } from '../../plots/format'

/** Names the stages that are heard in Shape, and in none of the conditions. Null if there are none. */
export function describeUnplayed(protocol: Protocol, stack: readonly Stage[]): string | null {
  const played = protocol.conditions.flatMap((each) => stagesPlayed(each, stack, protocol).map(stageInWords))
  const unplayed = stack
    .filter(({ type, enabled }) => enabled && type !== 'headphones')
    .map(stageInWords)
    .filter((words) => !played.includes(words))
  return unplayed.length > 0 ? `No condition plays the stack's ${listOf(unplayed, 'or')}.` : null
}

export function describeStimulus(stimulus: Stimulus): string {
  if (stimulus.kind === 'programme') return 'Through its own loudspeakers'
  const { bandHz, modulationHz, silenceSeconds } = stimulus
  return [
    stimulus.kind === 'file'
      ? withoutFolder(stimulus.path)
      : { noise: 'Gaussian noise', clip: 'Recording' }[stimulus.kind],
    bandHz?.map(formatFrequency).join(' to '),
    modulationHz > 0 && `modulated at ${modulationHz} Hz`,
    silenceSeconds > 0 && `after ${silenceSeconds} s of silence`,
  ]
    .filter(Boolean)
    .join(' · ')
}
