import { type Gains, LOUDSPEAKERS, noGains, PANNED, piecewise, type Point, toUnitPower } from './loudspeakers'

/** A loudspeaker's place along one axis, between its neighbours in its row, its plane or the room. */
interface Span {
  readonly below: number
  readonly at: number
  readonly above: number
  /** The logarithm of its factor at each of the axis's samples. */
  readonly logFactors: Float64Array
  /** The sum over the samples, and over the two at the walls, for the sound being panned. */
  whole: number
  ends: number
}

const evenly = (from: number, count: number): Float64Array =>
  Float64Array.from({ length: count }, (_, step) => from + ((1 - from) * step) / (count - 1))

/** A sized sound is sampled at these places on each axis. */
const AXES = [
  { samples: evenly(-1, 40), steepness: 0.75, logTaper: new Float64Array(40), least: 2 / 39 },
  { samples: evenly(-1, 40), steepness: 0.75, logTaper: new Float64Array(40), least: 2 / 39 },
  {
    samples: evenly(0, 20),
    steepness: 1.5,
    logTaper: evenly(0, 20).map((z) => Math.log(Math.cos((3 * Math.PI * z) / 7))),
    least: 2 / 19,
  },
]
const FLOOR_DECADES = 6.5
const SIZES = [0, 0.2, 0.5, 0.75, 1]
const SPREADS = [0, 0.3, 1, 1.8, 2.8]
/** By how many axes the loudspeakers span: what the largest spread counts for, then the others. */
const SPREAD_SHARES = [[1], [1], [3 / 4, 1 / 4], [6 / 9, 2 / 9, 1 / 9]]
/** A term this small, as a natural logarithm, changes no gain by a millionth. */
const NEGLIGIBLE = -100

function factorOf({ below, at, above }: Pick<Span, 'below' | 'at' | 'above'>, value: number): number {
  const neighbour = value < at ? below : above
  if (!Number.isFinite(neighbour)) return 1
  const share = (value - at) / (neighbour - at)
  return share >= 1 ? 0 : Math.cos((Math.PI / 2) * share)
}

/** ITU-R BS.2127's allocentric panner and cartesian extent, for some of the loudspeakers. */
export class CartesianPanner {
  /** `[axis]`. Loudspeakers share most of their spans. */
  private readonly spans: Span[][] = [[], [], []]
  /** `[loudspeaker][axis]` */
  private readonly spansOf: Span[][]
  private readonly dimensions: number
  private readonly spreadAxes: number
  private readonly logWeights = new Float64Array(40)

  constructor(readonly channels: readonly number[] = PANNED) {
    const places = channels.map((channel) => LOUDSPEAKERS[channel].inRoom)
    this.spansOf = places.map((place) => [0, 1, 2].map((axis) => this.spanOf(place, places, axis)))
    const varies = [0, 1, 2].map((axis) => places.some((place) => place[axis] !== places[0][axis]))
    this.dimensions = varies.filter(Boolean).length
    this.spreadAxes = Math.max(1, varies.lastIndexOf(true) + 1)
  }

  point([x, y, z]: Point): Gains {
    const gains = noGains()
    this.spansOf.forEach((spans, at) => {
      gains[this.channels[at]] = factorOf(spans[0], x) * factorOf(spans[1], y) * factorOf(spans[2], z)
    })
    return gains
  }

  /** `size` is from 0 to 1 along X, Y and Z. */
  sized([x, y, z]: Point, size: Point): Gains {
    const place: Point = [x, y, Math.max(0, z)]
    const spreads = size.map((each, axis) => Math.max(piecewise(each, SIZES, SPREADS), AXES[axis].least))
    const overall = spreads
      .slice(0, this.spreadAxes)
      .sort((first, second) => second - first)
      .reduce((sum, spread, rank) => sum + SPREAD_SHARES[this.spreadAxes][rank] * spread, 0)
    const exponent = 6 - (4 * Math.max(0, overall - 0.5)) / 2.3
    for (let axis = 0; axis < 3; axis++) this.sumAlong(axis, place[axis], spreads[axis], exponent)

    const [inside, spread] = [noGains(), noGains()]
    this.spansOf.forEach((spans, at) => {
      inside[this.channels[at]] = spans[0].whole * spans[1].whole * spans[2].whole
    })
    toUnitPower(inside)
    const insideShare = this.insideShareOf(place, spreads)
    this.spansOf.forEach((spans, at) => {
      const [a, b, c, channel] = [spans[0], spans[1], spans[2], this.channels[at]]
      const walls = a.ends * b.whole * c.whole + a.whole * b.ends * c.whole + a.whole * b.whole * c.ends
      spread[channel] = (walls + insideShare * inside[channel]) ** (1 / exponent)
    })
    toUnitPower(spread)
    if (overall >= 0.2) return spread
    const angle = ((Math.PI / 2) * overall) / 0.2
    return toUnitPower(
      this.point(place).map((gain, channel) => Math.cos(angle) * gain + Math.sin(angle) * spread[channel]),
    )
  }

  private sumAlong(axis: number, centre: number, spread: number, exponent: number): void {
    const { samples, steepness, logTaper } = AXES[axis]
    const { logWeights } = this
    const last = samples.length - 1
    for (let step = 0; step <= last; step++) {
      const distance = (steepness * (samples[step] - centre)) / spread
      const square = distance * distance
      logWeights[step] = logTaper[step] - Math.LN10 * Math.min(FLOOR_DECADES, square * square)
    }
    for (const span of this.spans[axis]) {
      let [whole, ends] = [0, 0]
      for (let step = 0; step <= last; step++) {
        const logTerm = exponent * (span.logFactors[step] + logWeights[step])
        if (logTerm < NEGLIGIBLE) continue
        const term = Math.exp(logTerm)
        whole += term
        if (step === 0 || step === last) ends += term
      }
      span.whole = whole < 10 ** -FLOOR_DECADES ? 0 : whole
      span.ends = ends
    }
  }

  /** The inside of the room fades out as the sound nears a wall. */
  private insideShareOf(place: Point, spreads: readonly number[]): number {
    const axes = this.dimensions || 3
    let [toWall, product] = [1, 1]
    for (let axis = 0; axis < axes; axis++) toWall = Math.min(toWall, 1 - Math.abs(place[axis]))
    for (let axis = 0; axis < axes; axis++) {
      const reach = Math.max(2 * spreads[axis], 0.4)
      product *= toWall >= reach ? reach ** 3 / (0.32 * spreads[axis]) : toWall ** 3 / 0.32
    }
    return product ** (1 / axes)
  }

  private spanOf(place: Point, places: readonly Point[], axis: number): Span {
    const inLine = places
      .filter((other) => other.every((value, each) => each <= axis || value === place[each]))
      .map((other) => other[axis])
    const at = place[axis]
    const below = Math.max(...inLine.filter((value) => value < at))
    const above = Math.min(...inLine.filter((value) => value > at))
    const known = this.spans[axis].find(
      (span) => span.at === at && span.below === below && span.above === above,
    )
    if (known) return known
    const logFactors = AXES[axis].samples.map((value) => Math.log(factorOf({ below, at, above }, value)))
    const span = { below, at, above, logFactors, whole: 0, ends: 0 }
    this.spans[axis].push(span)
    return span
  }
}
