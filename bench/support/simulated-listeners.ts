/** Simulated listeners with the habits, headphones and hearing of real ones. Their scores are predictions. */
import { gaussian } from '../../src/shared/dsp/random'
import { addScaled } from '../../src/shared/dsp/vectors'
import { RADIANS_PER_DEGREE } from '../../src/shared/hrtf/direction'
import type { HrtfView } from '../../src/shared/hrtf/hrtf-set'
import { neighbourWeights } from '../../src/shared/hrtf/neighbours'
import { bandLevelsDb, BAND_CENTRES_HZ, BANDS, PROFILE_SIZE } from '../../src/shared/models/listener/bands'
import {
  commonPartOf,
  levelsAtAngles,
  type PlaneLevels,
  planeLevelsOf,
  profilesAt,
  toneGapDb,
} from '../../src/shared/models/listener/dtf'
import {
  ANSWER_ANGLES_DEG,
  answerIndexOf,
  ANSWERS,
  Listener,
  type ListenerTraits,
} from '../../src/shared/models/listener/listener'
import { fromInteraural, toInteraural } from '../../src/shared/models/listener/interaural'
import { listenerUnder, type Theory } from '../../src/shared/models/listener/theories'

/** The 7.1 loudspeakers that have a front and a back. */
export const LOUDSPEAKERS = [0, 30, -30, 135, -135].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 }))
const CONE_POLARS_DEG = Array.from({ length: 49 }, (_, step) => -30 + 5 * step)

/** All that a simulation needs of a measured person. */
export interface Ears {
  /** The cone of each of `LOUDSPEAKERS`. The first is the median plane as measured, and the others are interpolated. */
  readonly planes: readonly PlaneLevels[]
  readonly toneDb: Float64Array
}

export function earsOf(view: HrtfView): Ears {
  const common = commonPartOf(view)
  const coneOf = (lateralDeg: number): PlaneLevels => {
    const levelsDb = new Float64Array(CONE_POLARS_DEG.length * PROFILE_SIZE)
    for (const [row, polarDeg] of CONE_POLARS_DEG.entries())
      for (const { index, weight } of neighbourWeights(
        view.positions,
        fromInteraural({ lateralDeg, polarDeg }),
      ))
        addScaled(levelsDb.subarray(row * PROFILE_SIZE), profilesAt(view, [index], common), weight)
    return { lateralDeg, polarDeg: CONE_POLARS_DEG, levelsDb }
  }
  const sides = LOUDSPEAKERS.slice(1).map((direction) => coneOf(toInteraural(direction).lateralDeg))
  return { planes: [planeLevelsOf(view, { common }), ...sides], toneDb: toneGapDb(view, common) }
}

export interface Kind {
  readonly theory: Theory | 'shapes'
  /** The share of frontal answers that are given behind. */
  readonly behind?: number
  /** Uneven headphones, hearing that ends at 14 kHz, a pull to the horizon and 5% lapses. */
  readonly ordinary?: boolean
  readonly traits?: Partial<ListenerTraits>
}

export const KINDS = {
  'First model': { theory: 'slopes' },
  'Ideal observer': { theory: 'levels' },
  'Ideal observer, half behind': { theory: 'levels', behind: 0.5 },
  'Ideal observer, ordinary': { theory: 'levels', behind: 0.25, ordinary: true },
  'First model, ordinary': { theory: 'slopes', behind: 0.25, ordinary: true },
  'First model, vague': { theory: 'slopes', traits: { selectivityPerDb: 3, scatterDeg: 25 } },
  'Shape matcher': { theory: 'shapes' },
} as const satisfies Record<string, Kind>
export type KindName = keyof typeof KINDS

const ORDINARY = { highestHz: 14_000, pullDeg: 35, lapses: 0.05 }
const radiansOf = (deg: number): number => deg * RADIANS_PER_DEGREE

/** After Langendijk and Bronkhorst (2002, JASA 112, 1583). The fitter knows nothing of this theory. */
export class ShapeMatcher extends Listener {
  private static readonly BANDS = [...BAND_CENTRES_HZ.keys()].filter(
    (band) => BAND_CENTRES_HZ[band] >= 2000 && BAND_CENTRES_HZ[band] <= 16_000,
  )
  private readonly percepts = ANSWER_ANGLES_DEG.filter(
    (deg) => deg >= this.template.polarDeg[0] && deg <= Math.max(...this.template.polarDeg),
  ).map((deg) => {
    const concentration = (Math.cos(radiansOf(this.template.lateralDeg)) / radiansOf(12)) ** 2
    const scatter = ANSWER_ANGLES_DEG.map((answerDeg) =>
      Math.exp(concentration * (Math.cos(radiansOf(answerDeg - deg)) - 1)),
    )
    return { scatter, levelsDb: levelsAtAngles(this.template, [deg]) }
  })

  probabilities(profileDb: ArrayLike<number>): Float64Array {
    const chances = new Float64Array(ANSWERS)
    for (const { scatter, levelsDb } of this.percepts)
      for (const start of [0, BANDS]) {
        const errorsDb = ShapeMatcher.BANDS.map((band) => profileDb[start + band] - levelsDb[start + band])
        const meanDb = errorsDb.reduce((sum, db) => sum + db) / errorsDb.length
        const variance = errorsDb.reduce((sum, db) => sum + (db - meanDb) ** 2, 0) / errorsDb.length
        const belief = Math.exp(-variance / (2 * 2 ** 2))
        for (let answer = 0; answer < ANSWERS; answer++) chances[answer] += belief * scatter[answer]
      }
    return normalised(chances)
  }
}

function normalised(chances: Float64Array): Float64Array {
  const total = chances.reduce((sum, chance) => sum + chance, 0)
  return chances.map((chance) => chance / total)
}

/** `[ear][band]`: four peaks or dips of 3 to 6 dB from 5 to 16 kHz, a little apart at the two ears. */
function unevenHeadphonesDb(random: () => number): Float64Array {
  const between = (from: number, to: number): number => from + (to - from) * random()
  const bumps = [0, 1, 2, 3].map((quarter) => ({
    octave: Math.log2(5000) + (Math.log2(16_000 / 5000) * (quarter + random())) / 4,
    db: between(3, 6) * (random() < 0.5 ? -1 : 1),
    width: between(1 / 4, 1 / 2),
  }))
  const flat = new Float64Array(1025).fill(1)
  const flatDb = bandLevelsDb(flat, 48_000)
  return Float64Array.from(
    [0, 1].flatMap(() => {
      const own = bumps.map((bump) => ({ ...bump, octave: bump.octave + 0.043 * gaussian(random) }))
      const dbAt = (hz: number): number =>
        own.reduce(
          (sum, { octave, db, width }) => sum + db * 2 ** (-4 * ((Math.log2(hz) - octave) / width) ** 2),
          0,
        )
      const power = flat.map((_, bin) => 10 ** (dbAt((bin * 48_000) / 2048) / 10))
      return [...bandLevelsDb(power, 48_000).map((db, band) => db - flatDb[band])]
    }),
  )
}

/** One person of one kind, in their headphones. Habits shape their answers in a fit, and not their scores. */
export class SimulatedListener extends Listener {
  readonly highestHz?: number
  /** For each of `Ears.planes`. */
  readonly judges: Listener[]
  private readonly addedDb: Float64Array

  constructor(
    ears: Ears,
    private readonly kind: Kind,
    random: () => number,
  ) {
    super(ears.planes[0])
    const { theory, ordinary } = kind
    this.highestHz = ordinary ? ORDINARY.highestHz : undefined
    this.judges = ears.planes.map((plane) =>
      theory === 'shapes'
        ? new ShapeMatcher(plane)
        : listenerUnder(theory, plane, { ...kind.traits, highestHz: this.highestHz ?? Infinity }),
    )
    const unevenDb = ordinary ? unevenHeadphonesDb(random) : null
    this.addedDb = ears.toneDb.map((db, at) => db + (unevenDb?.[at] ?? 0))
  }

  /** What reaches the ear of `[…][ear][band]` levels that are played. */
  heard(playedDb: ArrayLike<number>): Float64Array {
    return Float64Array.from(playedDb, (db, at) => db + this.addedDb[at % PROFILE_SIZE])
  }

  probabilities(playedDb: ArrayLike<number>): Float64Array {
    const { behind = 0, ordinary } = this.kind
    const pullAt = (answer: number): number =>
      ordinary
        ? Math.cosh(Math.cos(radiansOf(ANSWER_ANGLES_DEG[answer])) / radiansOf(ORDINARY.pullDeg) ** 2)
        : 1
    const chances = normalised(
      this.judges[0].probabilities(this.heard(playedDb)).map((chance, answer) => chance * pullAt(answer)),
    )
    for (const [answer, deg] of ANSWER_ANGLES_DEG.entries()) {
      if (Math.abs(deg) >= 90) continue
      chances[answerIndexOf(180 - deg)] += behind * chances[answer]
      chances[answer] *= 1 - behind
    }
    const lapses = ordinary ? ORDINARY.lapses : 0
    return chances.map((chance) => (1 - lapses) * chance + lapses / ANSWERS)
  }
}

/** People who do not listen, and where they like to point. */
export const GUESSERS: Record<string, (random: () => number) => number> = {
  anywhere: (random) => 360 * random(),
  'mostly behind': (random) => 180 + 35 * gaussian(random),
  'ahead or behind': (random) => (random() < 0.5 ? 0 : 180),
  'nearly always ahead': (random) => (random() < 0.9 ? 0 : 360 * random()),
  'in the upper half': (random) => 180 * random(),
}
