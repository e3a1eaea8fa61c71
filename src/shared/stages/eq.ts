import { z } from 'zod'
import { biquadsGainDb } from '../dsp/biquad'
import { applyBiquads } from '../dsp/biquad-cascade'
import { NEPERS_PER_DB } from '../dsp/decibels'
import { designLoops } from '../dsp/design-loops'
import { nextPowerOfTwo } from '../dsp/fft'
import { minimumPhaseOf } from '../dsp/minimum-phase'
import { nearestIndex } from '../hrtf/grid'
import { type Ear, EARS, type HrtfView, mapEars } from '../hrtf/hrtf-set'
import { centresOf, regionWeight } from '../hrtf/region'
import { CommonFilter, fadedOut } from './design/common-filter'
import {
  changesSound,
  filterBiquad,
  isBelowNyquist,
  isCut,
  MOST_FILTERS,
  reachesEar,
  type StageFilter,
  stageFilterSchema,
} from './design/eq-filters'
import { cascadeTail, filterTail, LONGEST_TAIL_SECONDS } from './design/eq-ringing'
import { defineStage, timesStrength, unchanged } from './stack/stage'

/** Keeps the logarithm of a cut's zero finite. */
const FLOOR_DB = -200

function noticeOf(filter: StageFilter, { sampleRateHz, positions }: HrtfView): string | null {
  const { region } = filter
  if (!isBelowNyquist(filter, sampleRateHz))
    return `is skipped: it is too high for a set sampled at ${sampleRateHz} Hz.`
  if (filterTail(filter, sampleRateHz) === Infinity)
    return `rings for more than ${LONGEST_TAIL_SECONDS} s and is cut short, so it is not exact. Lower its Q.`
  if (!region) return null
  const weights = centresOf(region).map((centre) =>
    regionWeight(region, positions[nearestIndex(positions, centre)]),
  )
  const weight = Math.min(...weights)
  if (weight > 0.99) return null
  return `has no measured direction within its radius, so it acts ${weight > 0 ? 'only in part' : 'nowhere there'}. Widen its region.`
}

/** Makes the minimum-phase filter for cuts whose curves are scaled in dB, which no biquad can follow. */
function scaledCutDesigner(
  input: HrtfView,
  tailFrames: number,
): (cuts: readonly { filter: StageFilter; weight: number }[]) => CommonFilter {
  const { sampleRateHz } = input
  const size = nextPowerOfTwo(4 * tailFrames)
  const curvesDb = new Map<StageFilter, Float64Array>()
  function curveDbOf(filter: StageFilter): Float64Array {
    const biquads = [filterBiquad(filter, sampleRateHz)]
    // A point just inside each end stands for the zero there.
    const levelDbAt = (bin: number): number =>
      biquadsGainDb(
        biquads,
        (Math.min(size / 2 - 0.2, Math.max(0.2, bin)) * sampleRateHz) / size,
        sampleRateHz,
      )
    const curveDb =
      curvesDb.get(filter) ??
      new Float64Array(size / 2 + 1).map((_, bin) => Math.max(FLOOR_DB, levelDbAt(bin)))
    curvesDb.set(filter, curveDb)
    return curveDb
  }
  return (cuts) => {
    const sumDb = new Float64Array(size / 2 + 1)
    for (const { filter, weight } of cuts) {
      const curveDb = curveDbOf(filter)
      for (let bin = 0; bin < sumDb.length; bin++)
        sumDb[bin] = Math.max(FLOOR_DB, sumDb[bin] + weight * curveDb[bin])
    }
    const kernel = minimumPhaseOf(designLoops().exp(sumDb, NEPERS_PER_DB), tailFrames + 1)
    return new CommonFilter(fadedOut(kernel, 0.5), input.taps)
  }
}

export const eq = defineStage({
  type: 'eq',
  role: 'enhance',
  title: 'EQ',
  purpose: 'Adds bells, shelves, tilts and cuts, for both ears or one, everywhere or in a region.',
  parameters: {
    filters: z
      .array(stageFilterSchema)
      .max(MOST_FILTERS)
      .default([])
      .describe('The filters, shaped as in the Audio EQ Cookbook'),
  },
  atStrength: ({ filters }, strength) => ({
    filters: filters.map((filter) => ({ ...filter, gainDb: timesStrength(filter.gainDb, strength) })),
  }),
  prepare({ filters }, input) {
    const { sampleRateHz } = input
    // The slowest goes first. After a quick one the signal would sink into denormal numbers, which are slow.
    const acting = filters
      .filter((filter) => changesSound(filter) && isBelowNyquist(filter, sampleRateHz))
      .sort((first, second) => filterTail(second, sampleRateHz) - filterTail(first, sampleRateHz))
    const notices = filters.flatMap((filter, index) => {
      const notice = changesSound(filter) && noticeOf(filter, input)
      return notice ? `Filter ${index + 1} of the EQ, at ${filter.frequencyHz} Hz, ${notice}` : []
    })
    if (acting.length === 0) return { ...unchanged(input), notices }

    const earsAlike = acting.every(({ ear }) => ear === 'both')
    const cascades = earsAlike ? [acting] : EARS.map((ear) => acting.filter((each) => reachesEar(each, ear)))
    const neededFrames = Math.max(...cascades.map((cascade) => cascadeTail(cascade, sampleRateHz)))
    const tailFrames = Math.min(Math.floor(LONGEST_TAIL_SECONDS * sampleRateHz), neededFrames)
    if (neededFrames > tailFrames && notices.length === 0)
      notices.push(
        `Together the EQ's filters ring for more than ${LONGEST_TAIL_SECONDS} s and are cut short, so they are not exact.`,
      )
    const taps = input.taps + tailFrames
    const designScaledCuts = scaledCutDesigner(input, tailFrames)

    function filterAt(index: number, ear: Ear): (response: Float64Array) => Float64Array {
      const parts = acting
        .filter((filter) => reachesEar(filter, ear))
        .map((filter) => ({ filter, weight: regionWeight(filter.region, input.positions[index]) }))
        .filter(({ weight }) => weight > 0)
      const scaled = parts.filter(({ filter, weight }) => isCut(filter) && weight < 1)
      const biquads = parts
        .filter((part) => !scaled.includes(part))
        .map(({ filter, weight }) => filterBiquad(filter, sampleRateHz, weight))
      const cuts = scaled.length > 0 ? designScaledCuts(scaled) : null
      return (response) => applyBiquads(biquads, cuts?.apply(response) ?? response, taps)
    }

    return {
      taps,
      addedDelayFrames: 0,
      keepsTail: true,
      notices,
      evaluate(index) {
        const [pair, left] = [input.pair(index), filterAt(index, 'left')]
        return mapEars((ear) => (ear === 'left' || earsAlike ? left : filterAt(index, ear))(pair[ear]))
      },
    }
  },
})
