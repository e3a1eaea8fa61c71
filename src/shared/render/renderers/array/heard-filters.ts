import { signalOf } from '../../../dsp/fft'
import { resampleResponse } from '../../../dsp/resampling/resample'
import { type HrtfSet, type HrtfView, mapEars } from '../../../hrtf/hrtf-set'
import { pairAt } from '../../../hrtf/interpolation'
import { loudnessGainOf, scalePair } from '../loudspeakers/filters'
import type { Placement } from '../scene/placement'
import { type Approximation, spectraAt } from './accuracy'
import { type ArrayFilters, designArrayFilters, designSize, rotated } from './filters'
import type { HorizontalPlane } from './horizontal'
import type { Ring } from './ring'

/** Plain data, with the loudness gains already in. */
export interface HeardArrayFilters {
  readonly ring: ArrayFilters
  /** For direct convolution, at the recording's rate. Null where the sources are unknown. */
  readonly direct: HrtfSet | null
}

export interface RingThroughSet {
  readonly view: HrtfView
  readonly plane: HorizontalPlane
  readonly ring: Ring
  readonly approximation: Approximation
}

const LOUDNESS_POSITIONS = Array.from({ length: 12 }, (_, index) => ({
  azimuthDeg: 30 * index,
  elevationDeg: 0,
  radiusM: 1,
}))
const MOST_EXACT_ELEVATIONS = 6
const ELEVATION_STEP_DEG = 10
const MATCH_RATE_HZ = 8000

function gainOf(view: HrtfView, sampleRateHz: number): number {
  return loudnessGainOf(view, LOUDNESS_POSITIONS, sampleRateHz)
}

/** The sources' own elevations where they are few and fixed, or else even steps across their span. */
function elevationsOf(sources: readonly Placement[]): number[] {
  const climbs = sources.some(({ path, elevationDeg }) =>
    path?.some((to) => to.elevationDeg !== elevationDeg),
  )
  const all = [
    ...new Set(sources.flatMap((each) => [each, ...(each.path ?? [])]).map((at) => at.elevationDeg)),
  ]
  if (!climbs && all.length <= MOST_EXACT_ELEVATIONS) return all
  all.sort((a, b) => a - b)
  const first = Math.floor(all[0] / ELEVATION_STEP_DEG)
  const last = Math.ceil(all[all.length - 1] / ELEVATION_STEP_DEG)
  return Array.from({ length: last - first + 1 }, (_, step) => (first + step) * ELEVATION_STEP_DEG)
}

/** The circles of directions that the sources can reach as the head turns, as late as the ring, so that a switch keeps time. */
function directSet(
  { view, plane }: RingThroughSet,
  sources: readonly Placement[],
  { sampleRateHz, latencyFrames }: ArrayFilters,
): HrtfSet {
  const positions = elevationsOf(sources).flatMap((elevationDeg) =>
    (Math.abs(elevationDeg) === 90 ? [0] : plane.azimuthsDeg).map((azimuthDeg) => ({
      azimuthDeg,
      elevationDeg,
      radiusM: 1,
    })),
  )
  const loudnessGain = gainOf(view, sampleRateHz)
  const ears = positions.flatMap((position) => {
    const { left, right } = scalePair(pairAt(view, position), loudnessGain)
    return [left, right].map((response) => resampleResponse(response, view.sampleRateHz, sampleRateHz))
  })
  const taps = latencyFrames + ears[0].length
  const responses = new Float64Array(ears.length * taps)
  ears.forEach((response, index) => responses.set(response, index * taps + latencyFrames))
  return { sampleRateHz, taps, positions, responses, metadata: {} }
}

/** The responses that plane waves meet on their way through the ring. */
function viewThroughRing({ plane: { sampleRateHz }, approximation }: RingThroughSet): HrtfView {
  const taps = designSize(sampleRateHz)
  return {
    sampleRateHz,
    taps,
    positions: LOUDNESS_POSITIONS,
    addedDelayFrames: taps / 4,
    pair: (index) => {
      const spectra = spectraAt(approximation, LOUDNESS_POSITIONS[index].azimuthDeg)
      return mapEars((ear) => rotated(signalOf(spectra[ear]), taps / 4))
    },
  }
}

/**
 * Direct convolution gets the monitor's gain for pink noise from all round the horizontal plane, and the ring is
 * made as loud below 4 kHz. Matched over the whole band, its lost treble would make speech and music louder.
 */
export function designHeardFilters(
  through: RingThroughSet,
  sources: readonly Placement[] | null,
  sampleRateHz: number,
): HeardArrayFilters {
  const filters = designArrayFilters(through.plane, through.ring, sampleRateHz)
  const bandGain = gainOf(viewThroughRing(through), MATCH_RATE_HZ) / gainOf(through.view, MATCH_RATE_HZ)
  const loudnessGain = bandGain * gainOf(through.view, sampleRateHz)
  return {
    ring: { ...filters, beams: filters.beams.map((pair) => scalePair(pair, loudnessGain)) },
    direct: sources?.length ? directSet(through, sources, filters) : null,
  }
}
