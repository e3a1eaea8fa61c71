/** Headphone EQs from seatings. The microphones cancel only because both ears share one reference level. */
import { median } from '../dsp/averages'
import { dbToGain } from '../dsp/decibels'
import { convolve, nextPowerOfTwo } from '../dsp/fft'
import type { EqChannel, HeadphoneEq } from '../dsp/headphone-eq'
import { inverseChannels } from '../dsp/headphone-inverse'
import { minimumPhaseOf } from '../dsp/minimum-phase'
import { EARS, type HrirPair } from '../hrtf/hrtf-set'
import { bandGainDbAt } from '../models/fit/shaping/bands'
import { BAND_CENTRES_HZ, BANDS } from '../models/listener/bands'
import { Refusal } from '../refusal'
import { countOf } from '../words'

/** Up to 2 kHz, like the reference level of the inverse. */
const REFERENCE_BANDS = 8

function inverseOf(ears: readonly Float64Array[][], sampleRateHz: number): EqChannel[] {
  const channels = inverseChannels(ears, sampleRateHz)
  if (!channels) throw new Refusal('The headphones are silent in one ear or both, so they give no EQ.')
  return channels
}

/** For the room responses, which hold the same microphones. */
export function flatEqOf(seatings: readonly HrirPair[], sampleRateHz: number): HeadphoneEq {
  return {
    name: 'My headphones, for my room',
    channels: inverseOf(
      EARS.map((ear) => seatings.map((pair) => pair[ear])),
      sampleRateHz,
    ),
    notes: [
      `Measured from ${countOf(seatings.length, 'seating')}. It aims at flat, for the room responses measured with the same microphones.`,
    ],
  }
}

/**
 * For the whole sphere: it aims at `commonDb`, which is held beyond its outer bands. The inverse limits its boost, and that
 * limit is for the headphones' own dips. So the aim's dips, such as a dull microphone's, are divided out before it, and the
 * aim's peaks, such as the concha's, are added after it.
 */
export function aimedEqOf(
  seatings: readonly HrirPair[],
  commonDb: Float64Array,
  sampleRateHz: number,
): HeadphoneEq {
  const referenceDb = median(commonDb.filter((_, at) => at % BANDS < REFERENCE_BANDS))
  const aimDbAt = (side: number, hz: number): number =>
    bandGainDbAt(
      commonDb.subarray(side * BANDS),
      Math.max(BAND_CENTRES_HZ[0], Math.min(BAND_CENTRES_HZ[BANDS - 1], hz)),
    ) - referenceDb
  const size = nextPowerOfTwo(sampleRateHz / 12)
  const withoutDips = EARS.map((ear, side) => {
    const gains = new Float64Array(size / 2 + 1).map((_, bin) =>
      dbToGain(Math.max(0, -aimDbAt(side, (bin * sampleRateHz) / size))),
    )
    const filter = minimumPhaseOf(gains, size / 4)
    return seatings.map((pair) => convolve(pair[ear], filter))
  })
  const curves = inverseOf(withoutDips, sampleRateHz).map(({ curves: [points] }, side) =>
    points.map(([hz, db]): [number, number] => [
      hz,
      Math.round(100 * (db + Math.max(0, aimDbAt(side, hz)))) / 100,
    ]),
  )
  const preampDb = -Math.max(0, ...curves.flat().map(([, db]) => db))
  return {
    name: 'My headphones, for my ears',
    channels: curves.map((points) => ({ preampDb, filters: [], curves: [points] })),
    notes: [
      `Measured from ${countOf(seatings.length, 'seating')}. It aims at the common part of your ears, for the whole sphere measured with the same microphones.`,
    ],
  }
}
