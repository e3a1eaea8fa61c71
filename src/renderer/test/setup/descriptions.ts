import { type Condition, sourceName, type Stimulus, withoutFolder } from '../../../shared/listening/protocol'
import { describeRoom } from '../../../shared/render/room/settings'
import { formatFrequency } from '../../plots/format'

const BASES = {
  present: 'The present stack',
  unenhanced: 'Stack without enhancement',
  none: 'No stack',
}

function describeRenderer({ renderer }: Condition): string {
  if (renderer.kind === 'format') return 'multi-channel format'
  if (renderer.kind === 'room') return `room: ${describeRoom(renderer.room)}`
  if (renderer.kind === 'array') return 'ring of microphones'
  return renderer.kind === 'elevation' ? 'moved from ear height' : ''
}

export function describeCondition(condition: Condition): string {
  const { source, base, stages } = condition
  const set = source && sourceName(source)
  const stack = [BASES[base], ...stages.map(({ type }) => type)].join(' + ')
  return [set, stack, describeRenderer(condition)].filter(Boolean).join(' · ')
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
