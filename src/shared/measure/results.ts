/** The three results of a measurement, from its checked recordings. */
import { energyOf } from '../dsp/fft'
import type { HeadphoneEq } from '../dsp/headphone-eq'
import { addScaled } from '../dsp/vectors'
import { wrapAzimuthDeg } from '../hrtf/direction'
import { EARS, type HrtfSet, type HrtfView } from '../hrtf/hrtf-set'
import type { MeasurePrior } from '../models/measured/prior'
import { Refusal } from '../refusal'
import { USUAL_WINDOW_MS } from './direct-sound'
import { faultsOf, firstAt, itdScaleOf } from './directions'
import { bestWindow, earsOf, type MeasuredEars, MOST_MISFIT } from './ears'
import { type Fault, faultText, warning } from './faults'
import { aimedEqOf, flatEqOf } from './headphones'
import type { Recording, Seating, Take } from './take'

export const LEAST_DIRECTIONS = 3
/** Conditioning takes the cube of their number in time. */
export const MOST_TAKES = 36
/** The takes do not tell the distance, and SOFA needs one. */
const NOMINAL_RADIUS_M = 1.5

export interface ResultOptions {
  /** The set that the `fit` stage will shape. Without it, the whole sphere is not made. */
  readonly source?: HrtfView
  readonly windowMs?: number
}

export interface Measurement {
  readonly sampleRateHz: number
  readonly takes: readonly Take[]
  readonly seatings: readonly Seating[]
  /** Warnings only. */
  readonly faults: readonly Fault[]
  readonly windowMs: number
  /** Null with fewer than `LEAST_DIRECTIONS`. */
  readonly misfit: number | null
  /** Against the population's mean. Null with no takes. */
  readonly itdScale: number | null
  /** Direct sound included. */
  readonly room: HrtfSet | null
  readonly ears: MeasuredEars | null
  /** An EQ for each of the other two results. */
  readonly headphones: { readonly room: HeadphoneEq; readonly ears: HeadphoneEq | null } | null
}

/** One gain serves the set, and gives the strongest response the energy of a unit impulse. */
function roomOf(takes: readonly Take[], sampleRateHz: number): HrtfSet {
  const all = takes.flatMap(({ response }) => EARS.map((ear) => response[ear]))
  const taps = Math.max(...all.map(({ length }) => length))
  const gain = 1 / Math.sqrt(Math.max(...all.map(energyOf)))
  const responses = new Float64Array(all.length * taps)
  all.forEach((response, at) => addScaled(responses.subarray(at * taps), response, gain))
  const positions = takes.map(({ azimuthDeg, elevationDeg }) => ({
    azimuthDeg: wrapAzimuthDeg(azimuthDeg),
    elevationDeg,
    radiusM: NOMINAL_RADIUS_M,
  }))
  const metadata = {
    Title: 'Measured room responses',
    Comment: 'They hold the direct sound, the loudspeaker and the microphones. The distance is nominal.',
    History: 'Auricle: measured with sweeps',
  }
  return { sampleRateHz, taps, positions, responses, metadata }
}

/** Refuses with the first fault that must be mended. */
export function measurementOf(
  recordings: readonly Recording[],
  prior: MeasurePrior,
  { source, windowMs }: ResultOptions = {},
): Measurement {
  const refuseAny = (faults: Fault[]): Fault[] => {
    const refusals = faults.filter(({ refuses }) => refuses)
    if (refusals.length > 0) throw new Refusal(refusals.slice(0, 3).map(faultText).join(' '))
    return faults
  }
  if (recordings.some(({ faults }) => faults.some(({ refuses }) => refuses)))
    refuseAny(faultsOf(recordings, prior))
  const { sampleRateHz } = recordings[0]
  const recorded = recordings.flatMap((recording) => recording.takes)
  if (recorded.length > MOST_TAKES)
    throw new Refusal(`There are ${recorded.length} takes, and a measurement holds up to ${MOST_TAKES}.`)
  const distinct = recorded.filter((take) => firstAt(recorded, take) === take)
  const windowed =
    distinct.length < LEAST_DIRECTIONS ? null : bestWindow(recorded, sampleRateHz, prior, windowMs)
  const takes = windowed?.takes ?? recorded
  const itdScale = takes.length > 0 ? itdScaleOf(takes, prior) : null

  // A near reflection can move an ITD, so directions are judged through the window that was chosen.
  const again = recordings.map((each) => ({ ...each, takes: takes.filter(({ file }) => file === each.file) }))
  const faults = refuseAny(faultsOf(again, prior))
  if (windowed && windowed.misfit > MOST_MISFIT) {
    const message = `A surface is near the head, or takes are misnamed: the misfit is ${windowed.misfit.toFixed(2)}.`
    faults.push(warning('misfit', null, message, 'Move away from desks and headrests, and check the names.'))
  }
  const ears = windowed && source ? earsOf(windowed, itdScale ?? 1, prior, source) : null
  const seatings = recordings.flatMap(({ seating }) => seating ?? [])
  const seated = seatings.map(({ response }) => response)
  return {
    sampleRateHz,
    takes,
    seatings,
    faults,
    windowMs: windowed?.windowMs ?? windowMs ?? USUAL_WINDOW_MS,
    misfit: windowed?.misfit ?? null,
    itdScale,
    room: distinct.length > 0 ? roomOf(distinct, sampleRateHz) : null,
    ears,
    headphones:
      seated.length === 0
        ? null
        : {
            room: flatEqOf(seated, sampleRateHz),
            ears: ears && aimedEqOf(seated, ears.commonDb, sampleRateHz),
          },
  }
}
