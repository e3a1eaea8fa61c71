import { describeDirection, signedAzimuthDeg, toVector, type Direction } from '../../../shared/hrtf/direction'

export interface PlacedChoice {
  /** Its place in the list that was given. */
  readonly index: number
  readonly name: string
  readonly caption: string
  /** On the unit circle, with y downwards. */
  readonly x: number
  readonly y: number
}

export interface ChoiceLayout {
  /** Null where the directions share no circle, or would overlap on it. They are then listed by name. */
  readonly viewpoint: 'top' | 'side' | null
  /** In the order of the keys: as one reads from the top, or from low in front over the head. */
  readonly choices: readonly PlacedChoice[]
  /** Between the two closest, in radii. */
  readonly gap: number
}

const TINY = 1e-6
/** About 10°: one button's width. */
const LEAST_GAP = 0.17

function place(direction: Direction, index: number, fromSide: boolean): PlacedChoice {
  const [ahead, left] = toVector({ ...direction, elevationDeg: fromSide ? direction.elevationDeg : 0 })
  const exactDeg = fromSide ? direction.elevationDeg : signedAzimuthDeg(direction.azimuthDeg)
  const degrees = Math.sign(exactDeg) * Math.round(Math.abs(exactDeg))
  const side = degrees % 180 === 0 ? '' : degrees > 0 ? ' L' : ' R'
  return {
    index,
    name: describeDirection(direction),
    caption: fromSide ? `${degrees}°`.replace('-', '−') : `${Math.abs(degrees)}°${side}`,
    x: fromSide ? ahead : -left,
    y: fromSide ? -toVector(direction)[2] : -ahead,
  }
}

export function layOutChoices(directions: readonly Direction[]): ChoiceLayout {
  const level = directions.every(({ elevationDeg }) => elevationDeg === directions[0]?.elevationDeg)
  const fromSide = !level && directions.every((direction) => Math.abs(toVector(direction)[1]) < TINY)
  const choices = directions.map((direction, index) => place(direction, index, fromSide))
  const gap = Math.min(
    2,
    ...choices.flatMap((a, at) => choices.slice(0, at).map((b) => Math.hypot(a.x - b.x, a.y - b.y))),
  )
  if (!(level || fromSide) || gap < LEAST_GAP) return { viewpoint: null, choices, gap }

  const rank = ({ x, y }: PlacedChoice): number =>
    fromSide ? (Math.atan2(-y, x) + 2.5 * Math.PI + TINY) % (2 * Math.PI) : x + (y > TINY ? 3 : 0)
  return { viewpoint: fromSide ? 'side' : 'top', choices: choices.sort((a, b) => rank(a) - rank(b)), gap }
}
