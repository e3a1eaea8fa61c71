/** Headphone EQs from seatings. The microphones cancel only because both ears share one reference level. */
import { mean } from '../dsp/averages'
import { dbToGain } from '../dsp/decibels'
import { convolve, nextPowerOfTwo } from '../dsp/fft'
import type { HeadphoneEq } from '../dsp/headphone-eq'
import { inverseChannels } from '../dsp/headphone-inverse'
import { minimumPhaseOf } from '../dsp/minimum-phase'
import { EARS, type HrirPair, mapEars } from '../hrtf/hrtf-set'
import { bandGainDbAt } from '../models/fit/shaping-bands'
import { BAND_CENTRES_HZ, BANDS } from '../models/listener/bands'
import { Refusal } from '../refusal'
import { countOf } from '../words'

const AIMS = {
  room: 'It aims at flat, for the room responses measured with the same microphones.',
  ears: 'It aims at the common part of your ears, for the whole sphere measured with the same microphones.',
}

/** The seatings divided by the common part, so that making them flat aims at it. It is held beyond the outer bands. */
export function overCommonPart(
  seatings: readonly HrirPair[],
  commonDb: Float64Array,
  sampleRateHz: number,
): HrirPair[] {
  const [size, meanDb] = [nextPowerOfTwo(sampleRateHz / 12), mean(commonDb)]
  const inverse = mapEars((ear) => {
    const earDb = commonDb.subarray(EARS.indexOf(ear) * BANDS)
    const gains = new Float64Array(size / 2 + 1).map((_, bin) => {
      const hz = Math.max(
        BAND_CENTRES_HZ[0],
        Math.min(BAND_CENTRES_HZ[BANDS - 1], (bin * sampleRateHz) / size),
      )
      return dbToGain(meanDb - bandGainDbAt(earDb, hz))
    })
    return minimumPhaseOf(gains, size / 4)
  })
  return seatings.map((pair) =>
    mapEars((ear) => convolve(pair[ear], inverse[ear]).slice(0, pair[ear].length)),
  )
}

export function headphoneEqOf(
  seatings: readonly HrirPair[],
  sampleRateHz: number,
  aim: keyof typeof AIMS,
): HeadphoneEq {
  const channels = inverseChannels(
    EARS.map((ear) => seatings.map((pair) => pair[ear])),
    sampleRateHz,
  )
  if (!channels) throw new Refusal('The headphones are silent in one ear or both, so they give no EQ.')
  const notes = [`Measured from ${countOf(seatings.length, 'seating')}. ${AIMS[aim]}`]
  return { name: `My headphones, for my ${aim}`, channels, notes }
}
