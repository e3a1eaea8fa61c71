import { dbToGain } from '../../dsp/decibels'
import { angleBetweenDeg, type Direction } from '../../hrtf/direction'
import type { Channel, Feed } from '../layouts'

type Step = readonly [labels: string, gain: number]

const HALF_POWER = Math.SQRT1_2

/**
 * Where a loudspeaker's sound goes without it: to the first step whose loudspeakers all exist, or else on through the
 * last. Down to stereo and mono these are ITU-R BS.775's coefficients. It has no heights, which count as surrounds.
 */
const LEFT_AND_CENTRE: Record<string, readonly Step[]> = {
  FC: [['FL FR', HALF_POWER]],
  BC: [['BL BR', HALF_POWER]],
  TC: [['TSL TSR', HALF_POWER]],
  TBC: [['TBL TBR', HALF_POWER]],
  TFC: [
    ['TFL TFR', HALF_POWER],
    ['FC', HALF_POWER],
  ],
  FL: [['FC', HALF_POWER]],
  FLC: [['FL', 1]],
  WL: [['FL', 1]],
  SL: [
    ['BL', 1],
    ['FL', HALF_POWER],
  ],
  BL: [['SL', 1]],
  TFL: [
    ['TSL', 1],
    ['FL', HALF_POWER],
  ],
  TSL: [
    ['TFL TBL', HALF_POWER],
    ['TFL', 1],
    ['SL', 1],
  ],
  TBL: [
    ['TSL', 1],
    ['BL', 1],
  ],
}

const mirrored = (labels: string): string => labels.replaceAll('L', 'R')

const STEPS = new Map(
  Object.entries(LEFT_AND_CENTRE).flatMap(([label, steps]) => [
    [label, steps] as const,
    ...(label.includes('L')
      ? [[mirrored(label), steps.map(([to, gain]): Step => [mirrored(to), gain])] as const]
      : []),
  ]),
)

/** Null if the steps lead nowhere, as without any front loudspeaker. */
function sharesOf(
  label: string,
  present: readonly string[],
  passed: string[] = [],
): [string, number][] | null {
  if (present.includes(label)) return [[label, 1]]
  const steps = STEPS.get(label) ?? []
  const step = steps.find(([to]) => to.split(' ').every((each) => present.includes(each))) ?? steps.at(-1)
  if (!step || passed.includes(label)) return null
  const parts = step[0].split(' ').map((each) => sharesOf(each, present, [...passed, label]))
  return parts.every((part) => part !== null) ? parts.flat().map(([to, gain]) => [to, gain * step[1]]) : null
}

/** What carries a channel that has no loudspeaker of its own: the nearest, where no rule applies. Trims are in the gains. */
export function foldOf(label: string, from: Direction, loudspeakers: readonly Channel[]): Feed[] {
  const placed = loudspeakers.flatMap(({ label: name, direction, trimDb = 0 }) =>
    direction ? { label: name, direction, gain: dbToGain(trimDb) } : [],
  )
  const shares = sharesOf(
    label,
    placed.map((each) => each.label),
  )
  const distanceOf = ({ direction }: Feed): number => angleBetweenDeg(from, direction)
  if (!shares) return placed.sort((first, second) => distanceOf(first) - distanceOf(second)).slice(0, 1)
  return placed.flatMap((feed) => {
    const share = shares.reduce((sum, [to, gain]) => sum + (to === feed.label ? gain : 0), 0)
    return share > 0 ? { ...feed, gain: share * feed.gain } : []
  })
}
