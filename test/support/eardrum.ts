/** How near a measured set comes to its simulated owner. Also for `bench`. */
import { mean } from '../../src/shared/dsp/averages'
import { convolve } from '../../src/shared/dsp/fft'
import type { HeadphoneEq } from '../../src/shared/dsp/headphone-eq'
import type { Direction } from '../../src/shared/hrtf/direction'
import { type HrtfView, mapEars } from '../../src/shared/hrtf/hrtf-set'
import { pairAt } from '../../src/shared/hrtf/interpolation'
import { estimateItdSeconds } from '../../src/shared/hrtf/measures'
import { resampleView } from '../../src/shared/hrtf/resample-view'
import { BAND_CENTRES_HZ, BANDS, profileOf } from '../../src/shared/models/listener/bands'
import { applyStack } from '../../src/shared/stages/stack/stack'
import type { RoomListener } from './room-listener'

const UNMEASURED_SEATING = 9
const rms = (values: readonly number[]): number => Math.sqrt(mean(values.map((value) => value ** 2)))

/**
 * The set, through the EQ and the headphones put on anew, against the loudspeaker itself: RMS over the auditory bands from
 * 700 Hz to 12 kHz, with one gain for all directions and both ears. A canal adds the same to both, so this holds at the eardrum.
 */
export function eardrumErrorDb(
  person: RoomListener,
  set: HrtfView,
  eq: HeadphoneEq,
  directions: readonly Direction[],
): number {
  const { sampleRateHz } = person
  const played = applyStack(resampleView(set, sampleRateHz), [{ type: 'headphones', enabled: true, eq }])
  const headphones = person.seated(UNMEASURED_SEATING)
  const errorsDb = directions.flatMap((direction) => {
    const pair = pairAt(played, direction)
    const heardDb = profileOf(
      mapEars((ear) => convolve(pair[ear], headphones[ear])),
      sampleRateHz,
    )
    return [...profileOf(person.direct(direction), sampleRateHz)]
      .map((ownDb, at) => heardDb[at] - ownDb)
      .filter((_, at) => BAND_CENTRES_HZ[at % BANDS] <= 12_000)
  })
  const gainDb = mean(errorsDb)
  return rms(errorsDb.map((db) => db - gainDb))
}

/** RMS round the horizon. */
export function itdErrorUs(own: HrtfView, set: HrtfView): number {
  const itdUs = (view: HrtfView, step: number): number =>
    1e6 * estimateItdSeconds(pairAt(view, { azimuthDeg: 15 * step, elevationDeg: 0 }), view.sampleRateHz)
  return rms(Array.from({ length: 24 }, (_, step) => itdUs(set, step) - itdUs(own, step)))
}
