import { cross, dot, minus, plus, scaled } from '../../hrtf/vector'
import {
  channelOf,
  type Gains,
  LOUDSPEAKERS,
  noGains,
  type Point,
  pointOf,
  toUnitPower,
} from './loudspeakers'

/** A loudspeaker, or a virtual one whose sound goes to real ones. */
interface Corner {
  readonly place: Point
  readonly feeds: readonly number[]
}

/** The corners' gains, or null for a direction outside the region. */
type Region = { readonly corners: readonly Corner[]; gainsAt(direction: Point): number[] | null }

const SLACK = 1e-9

function triangle(...corners: [Corner, Corner, Corner]): Region {
  const [a, b, c] = corners.map(({ place }) => place)
  const volume = dot(a, cross(b, c))
  const rows = [cross(b, c), cross(c, a), cross(a, b)].map((row) => scaled(row, 1 / volume))
  return {
    corners,
    gainsAt(direction): number[] | null {
      const gains = rows.map((row) => dot(row, direction))
      return gains.every((gain) => gain > -SLACK) ? gains.map((gain) => Math.max(0, gain)) : null
    },
  }
}

/** How far from the edge a–d towards b–c a direction lies: the root of a quadratic, or NaN outside. */
function shareAcross(a: Point, b: Point, c: Point, d: Point): (direction: Point) => number {
  const [near, far] = [minus(b, a), minus(c, d)]
  const terms = [cross(near, far), plus(cross(a, far), cross(near, d)), cross(a, d)]
  return (direction) => {
    const [square, linear, constant] = terms.map((term) => dot(term, direction))
    const half = -(linear + (linear < 0 ? -1 : 1) * Math.sqrt(linear * linear - 4 * square * constant)) / 2
    const root = [constant / half, half / square].find((each) => each > -SLACK && each < 1 + SLACK)
    return Math.min(1, Math.max(0, root ?? NaN))
  }
}

function quadrilateral(...corners: [Corner, Corner, Corner, Corner]): Region {
  const [a, b, c, d] = corners.map(({ place }) => place)
  const [across, up] = [shareAcross(a, b, c, d), shareAcross(b, c, d, a)]
  return {
    corners,
    gainsAt(direction): number[] | null {
      const [x, y] = [across(direction), up(direction)]
      const gains = [(1 - x) * (1 - y), x * (1 - y), x * y, (1 - x) * y]
      const along = gains.reduce((sum, gain, at) => sum + gain * dot(corners[at].place, direction), 0)
      return along > 0 ? gains : null
    },
  }
}

function real(label: string): Corner {
  return { place: LOUDSPEAKERS[channelOf(label)].onSphere, feeds: [channelOf(label)] }
}

/** The virtual loudspeaker 30° under a real one. */
function under({ feeds }: Corner): Corner {
  return { place: pointOf(LOUDSPEAKERS[feeds[0]].azimuthDeg, -30), feeds }
}

function cap(z: number, rim: readonly Corner[]): Region[] {
  const pole: Corner = { place: [0, 0, z], feeds: rim.flatMap(({ feeds }) => feeds) }
  return rim.map((corner, at) => triangle(corner, rim[(at + 1) % rim.length], pole))
}

/** The faces of the convex hull of 4+7+0 with its virtual loudspeakers. */
function hull(): Region[] {
  const ring = ['M+000', 'M+030', 'M+090', 'M+135', 'M-135', 'M-090', 'M-030'].map(real)
  const sides = ['+', '-'].flatMap((sign) => {
    const [front, side, back, topFront, topBack] = ['M 030', 'M 090', 'M 135', 'U 045', 'U 135'].map(
      (label) => real(label.replace(' ', sign)),
    )
    return [
      triangle(ring[0], front, topFront),
      triangle(front, side, topFront),
      triangle(side, topBack, topFront),
      triangle(side, back, topBack),
    ]
  })
  return [
    ...sides,
    triangle(ring[0], real('U+045'), real('U-045')),
    ...cap(1, ['U+045', 'U+135', 'U-135', 'U-045'].map(real)),
    ...cap(-1, ring.map(under)),
    quadrilateral(real('M+135'), real('M-135'), real('U-135'), real('U+135')),
    ...ring.map((corner, at) => {
      const next = ring[(at + 1) % ring.length]
      return quadrilateral(corner, next, under(next), under(corner))
    }),
  ]
}

let regions: Region[] | undefined

/** ITU-R BS.2127's point source panner. The direction is a unit vector. */
export function panPolar(direction: Point): Gains {
  for (const region of (regions ??= hull())) {
    const shares = region.gainsAt(direction)
    if (!shares) continue
    const gains = noGains()
    region.corners.forEach(({ feeds }, at) => {
      for (const channel of feeds) gains[channel] += shares[at] / Math.sqrt(feeds.length)
    })
    return toUnitPower(gains)
  }
  throw new Error(`No region of the panner holds ${direction.join(', ')}`)
}
