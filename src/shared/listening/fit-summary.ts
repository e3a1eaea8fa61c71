/** What a fit learned, in plain words. */
import { mean } from '../dsp/averages'
import {
  coneOf,
  decodeTarget,
  FIT_POLARS_DEG,
  type FitResult,
  MEDIAN_CONE,
  SPECTRUM_LENGTH,
} from '../models/fit/data'
import { certaintySentence, habitSentences } from '../models/fit/findings-text'
import { overFlatDb } from '../models/fit/shaping/bands'
import {
  audibleBands,
  BAND_CENTRES_HZ,
  fromErbNumber,
  HIGHEST_HZ,
  toErbNumber,
} from '../models/listener/bands'
import { levelsAtAngles, type PlaneLevels } from '../models/listener/dtf'

/** Where the pinna's notches lie for a sound from ahead. */
const NOTCH_RANGE_HZ = [5000, 14_000] as const
const LEAST_NOTCH_DB = 3
/** A notch's depth is taken from the highest of this many bands on its lower side. */
const SHOULDER_BANDS = 3
const LEAST_DIFFERENCE_DB = 2
/** The greatest of many differences must clear this many of the estimate's standard deviations. */
const SURE_DEVIATIONS = 2
/** Every set that can be fitted covers these. */
const PLACES = [
  { name: 'ahead', polarDeg: 0 },
  { name: 'high in front', polarDeg: 45 },
  { name: 'above', polarDeg: 90 },
  { name: 'high behind', polarDeg: 135 },
  { name: 'behind', polarDeg: 180 },
] as const

/** A source's median plane with a flat diffuse field, as a target has it. */
export interface SourceCues {
  readonly plane: PlaneLevels
  readonly highestHz: number
}

export interface FitSummary {
  readonly cues: string[]
  /** These two are empty for the best guess. */
  readonly habits: string[]
  readonly certainty: string[]
}

/** `[place][band]`: the mean of both ears, over a flat response. */
function spectraOf(plane: PlaneLevels, bands: number): number[][] {
  return PLACES.map(({ polarDeg }) => {
    const levelsDb = levelsAtAngles(plane, [polarDeg]).subarray(0, SPECTRUM_LENGTH)
    const [left, right] = [overFlatDb(levelsDb, 0), overFlatDb(levelsDb, 1)]
    return Array.from({ length: bands }, (_, band) => (left[band] + right[band]) / 2)
  })
}

/** The bands lie about a tenth apart, so no finer figure would be true. */
function kiloHertz(hz: number): string {
  return `${hz < 3000 ? (hz / 1000).toFixed(1) : Math.round(hz / 500) / 2} kHz`
}

/** The deepest dip, placed between the bands by a parabola. */
function notchHzOf(levelsDb: readonly number[]): number | null {
  let deepest: { hz: number; depthDb: number } | null = null
  for (let band = SHOULDER_BANDS; band < levelsDb.length - 1; band++) {
    const [centreHz, below, db, above] = [BAND_CENTRES_HZ[band], ...levelsDb.slice(band - 1, band + 2)]
    if (centreHz < NOTCH_RANGE_HZ[0] || centreHz > NOTCH_RANGE_HZ[1] || db >= below || db > above) continue
    const shoulders = [
      levelsDb.slice(band - SHOULDER_BANDS, band),
      levelsDb.slice(band + 1, band + 1 + SHOULDER_BANDS),
    ]
    const depthDb = Math.min(...shoulders.map((side) => Math.max(...side))) - db
    const shift = (below - above) / (2 * (below - 2 * db + above))
    if (depthDb >= (deepest?.depthDb ?? LEAST_NOTCH_DB))
      deepest = { hz: fromErbNumber(toErbNumber(centreHz) + shift), depthDb }
  }
  return deepest && deepest.hz
}

function notchSentence(name: string, fitHz: number | null, sourceHz: number | null): string {
  const ahead = 'For a sound from ahead,'
  if (fitHz === null)
    return sourceHz === null
      ? `${ahead} neither ${name} nor the source has a clear notch.`
      : `${ahead} ${name} has no clear notch. The source's deepest is near ${kiloHertz(sourceHz)}.`
  const own = `${ahead} ${name} has its deepest notch near ${kiloHertz(fitHz)}`
  if (sourceHz === null) return `${own}. The source has no clear one.`
  const bandsApart = toErbNumber(fitHz) - toErbNumber(sourceHz)
  return Math.abs(bandsApart) < 0.5 || kiloHertz(fitHz) === kiloHertz(sourceHz)
    ? `${own}, much as the source does.`
    : `${own}, ${bandsApart > 0 ? 'above' : 'below'} the source's at ${kiloHertz(sourceHz)}.`
}

/** What all places share is tone and no cue, so it is left out. */
function differenceSentence(name: string, fit: number[][], source: number[][], leastDb: number): string {
  const differences = fit[0].flatMap((_, band) => {
    const gapsDb = PLACES.map((_, place) => fit[place][band] - source[place][band])
    return gapsDb.map((db, place) => ({ band, place, db: db - mean(gapsDb) }))
  })
  const { band, place, db } = differences.reduce((a, b) => (Math.abs(b.db) > Math.abs(a.db) ? b : a))
  if (Math.abs(db) < leastDb) return "No difference from the source's cues is large enough to be sure of."
  return (
    `The cues differ most for sounds from ${PLACES[place].name}, near ${kiloHertz(BAND_CENTRES_HZ[band])}, ` +
    `where ${name} is about ${Math.abs(db).toFixed(0)} dB ${db > 0 ? 'stronger' : 'weaker'}.`
  )
}

/** Nothing is said of bands above the listener's hearing, or above the source's rate. */
export function summarizeFit(
  { target, findings, highestHz = HIGHEST_HZ }: Pick<FitResult, 'target' | 'findings' | 'highestHz'>,
  source: SourceCues,
): FitSummary {
  const bands = audibleBands(Math.min(highestHz, source.highestHz))
  const levelsDb = coneOf(decodeTarget(target), MEDIAN_CONE)
  const ofFit = spectraOf({ lateralDeg: 0, polarDeg: FIT_POLARS_DEG, levelsDb }, bands)
  const ofSource = spectraOf(source.plane, bands)
  const name = findings ? 'the fit' : 'the best guess'
  const leastDb = Math.max(LEAST_DIFFERENCE_DB, SURE_DEVIATIONS * (findings?.uncertaintyDb.after ?? 0))
  const cues = [
    notchSentence(name, notchHzOf(ofFit[0]), notchHzOf(ofSource[0])),
    differenceSentence(name, ofFit, ofSource, leastDb),
  ]
  if (bands < BAND_CENTRES_HZ.length)
    cues.push(`This covers the cues up to ${kiloHertz(Math.min(highestHz, source.highestHz))}.`)
  return {
    cues,
    habits: findings ? habitSentences(findings) : [],
    certainty: findings ? [certaintySentence(findings)] : [],
  }
}
