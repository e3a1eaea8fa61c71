import { mean } from '../dsp/averages'
import { seededRandom } from '../dsp/random'
import { angleBetweenDeg } from '../hrtf/direction'
import { referenceSecondsOf } from './after-reference'
import { MOST_TRIALS, type Protocol } from './protocol'
import type { Response, Run, Trial } from './run'

/** A guess at an unhurried listener, beyond the time that the sound takes. */
const ANSWER_SECONDS = { choice: 1.5, elevation: 3, pointing: 5, rating: 3, abx: 3 } as const
/** A, B and X are seldom heard to their end, but are heard more than once. */
const ABX_HEARINGS = 3
/** Keeps the places of returning trials independent of the order itself. */
const TAKE_BACK_SALT = 0x5bd1e995

export function trialCount({ conditions, stimuli, positions, repeats, answer }: Protocol): number {
  return (answer.kind === 'abx' ? 1 : conditions.length) * stimuli.length * positions.length * repeats
}

export function secondsPerTrial(protocol: Protocol): number {
  const { stimuli, answer } = protocol
  const reference = mean(stimuli.map((_, stimulus) => referenceSecondsOf(protocol, { stimulus })))
  const lengths = stimuli.map((each) => each.seconds + ('silenceSeconds' in each ? each.silenceSeconds : 0))
  return reference + mean(lengths) * (answer.kind === 'abx' ? ABX_HEARINGS : 1) + ANSWER_SECONDS[answer.kind]
}

/** Why a protocol that fits its schema still cannot be run, or null. */
export function problemOf(protocol: Protocol): string | null {
  const { conditions, stimuli, positions, answer } = protocol
  const count = trialCount(protocol)
  if (count > MOST_TRIALS) return `That makes ${count} trials, and a test has ${MOST_TRIALS} at most.`
  const twice = conditions.find(({ name }, at) => conditions.findIndex((other) => other.name === name) < at)
  if (twice) return `Two conditions are named "${twice.name}". Rename or remove one.`
  if (answer.kind === 'abx' && conditions.length !== 2) return 'ABX compares exactly two conditions.'
  if (answer.kind === 'choice' && positions.length < 2) return 'Add a second position to choose from.'
  if (positions.some((one, at) => positions.slice(0, at).some((other) => angleBetweenDeg(one, other) < 0.01)))
    return 'Two positions are the same. Remove one, and raise the repeats instead.'
  if (answer.kind === 'elevation' && positions.some(({ azimuthDeg }) => azimuthDeg % 360 !== 0))
    return 'This test asks for a height straight ahead, so every azimuth must be 0°.'
  const programme = stimuli.some(({ kind }) => kind === 'programme')
  if (programme && answer.kind !== 'abx' && answer.kind !== 'rating')
    return 'The programme plays from its own loudspeakers, so it cannot be a target to locate.'
  const array = conditions.find(({ renderer }) => renderer.kind === 'array')
  if (array && positions.some(({ elevationDeg }) => elevationDeg !== 0))
    return `"${array.name}" is a ring of microphones, which renders only positions at 0° of elevation.`
  return null
}

function shuffled<Item>(items: readonly Item[], random: () => number): Item[] {
  const result = [...items]
  for (let last = result.length - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1))
    ;[result[last], result[other]] = [result[other], result[last]]
  }
  return result
}

/** The same for the same seed. In ABX each X is a fresh coin toss, as the binomial test assumes. */
export function planTrials(protocol: Protocol, seed: number): Trial[] {
  const { conditions, stimuli, positions, repeats, order, answer } = protocol
  const random = seededRandom(seed)
  const block = (condition: () => number): Trial[] =>
    stimuli.flatMap((_, stimulus) =>
      positions.flatMap((target) =>
        Array.from({ length: repeats }, () => ({
          condition: condition(),
          stimulus,
          target,
          roveDb: Math.round(100 * protocol.roveDb * (2 * random() - 1)) / 100 || 0,
          noiseSeed: Math.floor(random() * 2 ** 32),
        })),
      ),
    )
  if (answer.kind === 'abx')
    return shuffled(
      block(() => (random() < 0.5 ? 0 : 1)),
      random,
    )
  const blocks = conditions.map((_, condition) => block(() => condition))
  if (order === 'shuffled') return shuffled(blocks.flat(), random)
  return shuffled(blocks, random).flatMap((trials) => shuffled(trials, random))
}

/**
 * The trials still to be asked, the present one first. A trial whose answer was taken back moves to a random place
 * behind the one that followed it, and stays within its block while the block lasts. Even without `takenBackAt`, no
 * trial is lost or asked twice.
 */
export function pendingTrials(
  { protocol, seed, answers }: Pick<Run, 'protocol' | 'seed' | 'answers'>,
  takenBackAt: readonly number[] = [],
): Trial[] {
  const order = planTrials(protocol, seed)
  const random = seededRandom((seed ^ TAKE_BACK_SALT) >>> 0)
  const inBlocks = protocol.order === 'blocks' && protocol.answer.kind !== 'abx'
  for (const at of takenBackAt.filter((place) => place < order.length)) {
    const [trial] = order.splice(at, 1)
    const last = order.findLastIndex(({ condition }) => !inBlocks || condition === trial.condition)
    order.splice(at + 1 + Math.floor(random() * Math.max(0, last + 1 - at)), 0, trial)
  }
  const answered = new Set(answers.map(({ trial }) => trial.noiseSeed))
  const open = order.filter(({ noiseSeed }) => !answered.has(noiseSeed))
  return open.length + answers.length === order.length ? open : order.slice(answers.length)
}

/** Drawn from all conditions, so that practice favours none. */
export function planPractice(protocol: Protocol, seed: number): Trial[] {
  return planTrials({ ...protocol, order: 'shuffled' }, ~seed >>> 0).slice(0, protocol.practiceTrials)
}

export function isAnswerTo({ answer, positions }: Protocol, response: Response): boolean {
  switch (answer.kind) {
    case 'abx':
      return response.kind === 'abx'
    case 'rating':
      return response.kind === 'rating' && response.rating - answer.lowest in answer.labels
    case 'choice':
      return (
        response.kind === 'direction' &&
        positions.some((one) => angleBetweenDeg(one, response.direction) < 0.01)
      )
    default:
      return response.kind === 'direction'
  }
}
