/** What the takes' interaural delays say together: the head's size, and whether each take is where its name says. */
import { median } from '../dsp/averages'
import { dot } from '../dsp/vectors'
import { angleBetweenDeg, type Direction, lateralDegOf } from '../hrtf/direction'
import { fromInteraural, toInteraural } from '../models/listener/interaural'
import { meanItdUs, type MeasurePrior } from '../models/measured/prior'
import { listOf } from '../words'
import { type Fault, placeOf, refusal, warning } from './faults'
import type { Recording, Take } from './take'

/** In µs². It weighs as much as one take at the side, and holds the scale near 1 when there is none. */
const PULL_TO_MEAN = 625_000
const MOST_ITD_ERROR_US = 100
/** Nearer the median plane, poor aim alone can change the sign. */
const LEAST_LATERAL_DEG = 20

/** The listener's delays against the population's mean. */
export function itdScaleOf(takes: readonly (Direction & { itdUs: number })[], prior: MeasurePrior): number {
  const usual = takes.map((take) => meanItdUs(prior, take))
  const found = takes.map(({ itdUs }) => itdUs)
  return (dot(usual, found) + PULL_TO_MEAN) / (dot(usual, usual) + PULL_TO_MEAN)
}

function aimFault(take: Take, scale: number, prior: MeasurePrior): Fault[] {
  const errorUs = take.itdUs - scale * meanItdUs(prior, take)
  if (Math.abs(errorUs) <= MOST_ITD_ERROR_US) return []
  const { lateralDeg, polarDeg } = toInteraural(take)
  const missUs = (deg: number): number =>
    Math.abs(take.itdUs - scale * meanItdUs(prior, fromInteraural({ lateralDeg: deg, polarDeg })))
  let seemsDeg = lateralDeg
  for (let deg = -90; deg <= 90; deg++) if (missUs(deg) < missUs(seemsDeg) - 1) seemsDeg = deg
  const offDeg = Math.round(Math.abs(seemsDeg - lateralDeg))
  const finding =
    missUs(seemsDeg) > MOST_ITD_ERROR_US / 4 || Math.abs(lateralDeg) > 60
      ? `has ${Math.round(Math.abs(take.itdUs))} µs between the ears, where ${Math.round(Math.abs(take.itdUs - errorUs))} were expected`
      : `seems ${offDeg}° to the ${errorUs > 0 ? 'left' : 'right'}`
  const message = `${take.file}: ${take.name} ${finding}.`
  return [warning('aim', take.file, message, 'Check the pose, and record it again.')]
}

function directionFaults(takes: readonly Take[], prior: MeasurePrior): Fault[] {
  const filesOf = (some: readonly Take[]): string => listOf([...new Set(some.map(({ file }) => file))], 'and')
  if (median(takes.map((take) => take.troughOverPeak)) > 1)
    return [
      refusal(
        'inverted',
        null,
        `${filesOf(takes.filter((take) => take.troughOverPeak > 1))}: One microphone is inverted.`,
        "Check its wiring and its input's polarity switch.",
      ),
    ]
  const lateral = takes.filter((take) => Math.abs(lateralDegOf(take)) >= LEAST_LATERAL_DEG)
  const wrong = lateral.filter((take) => take.itdUs * lateralDegOf(take) < 0)
  if (wrong.length > 0 && wrong.length === lateral.length)
    return [refusal('exchanged', null, `${filesOf(wrong)}: The ears are exchanged.`, 'Use --swap-ears.')]
  const right = takes.filter((take) => !wrong.includes(take))
  const scale = itdScaleOf(right, prior)
  return [
    ...wrong.map(({ file, name, itdUs }) =>
      refusal(
        'side',
        file,
        `${file}: ${name} sounds from the ${itdUs > 0 ? 'left' : 'right'}.`,
        'Check its name.',
      ),
    ),
    ...right.flatMap((take) => aimFault(take, scale, prior)),
  ]
}

/** The first take of this direction. */
export function firstAt(takes: readonly Take[], direction: Direction): Take | undefined {
  return takes.find((take) => angleBetweenDeg(take, direction) < 0.01)
}

/** Every fault but the misfit, refusals first. */
export function faultsOf(recordings: readonly Recording[], prior: MeasurePrior): Fault[] {
  const takes = recordings.flatMap((recording) => recording.takes)
  const twice = takes.flatMap((take) => {
    const first = firstAt(takes, take)!
    const message = `${placeOf(take)} has the direction of ${placeOf(first)}, which alone serves the room.`
    return first === take ? [] : [warning('twice', take.file, message, 'Remove the one that is not wanted.')]
  })
  const together = directionFaults(takes, prior)
  const own = recordings.flatMap((recording) => recording.faults)
  // Exchanged microphones make the headphones seem reversed too, and are the better explanation.
  const all = together[0]?.kind === 'exchanged' ? [...together, ...own] : [...own, ...together]
  return [...all, ...twice].sort((a, b) => Number(b.refuses) - Number(a.refuses))
}
