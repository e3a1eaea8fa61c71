import { dbToGain, gainToDb } from '../../../shared/dsp/decibels'
import { EARS } from '../../../shared/hrtf/hrtf-set'
import { regionWeight } from '../../../shared/hrtf/region'
import {
  changesSound,
  FILTER_SPECS,
  filtersCurveDb,
  HIGHEST_FILTER_SHARE,
  isCut,
  MOST_FILTERS,
  type StageFilter,
  stageFilterSchema,
} from '../../../shared/stages/design/eq-filters'
import type { StageOf } from '../../../shared/stages/stack/stage-list'
import type { Series } from '../../plots/chart'
import { EAR_STYLES } from '../../plots/ear-styles'
import { formatFrequency, formatSigned } from '../../plots/format'
import { clamp } from '../../plots/scale'
import {
  DRAG_HINT,
  type FilterPlot,
  type FilterPoint,
  frequencyLimits,
  type Handle,
  movedFrequencyHz,
  type PlotFrame,
  rangeOf,
  roundTo,
} from './filter-plot'

export const NEW_FILTER: StageFilter = stageFilterSchema.parse({})
/** One and a third octaves. */
export const NEW_BELL_Q = 1

/** A handle lies at the filter's gain, at the treble end of a tilt, or where a cut passes its frequency, which is its Q. */
function heightDbOf(filter: StageFilter): number {
  return isCut(filter) ? gainToDb(filter.q) : filter.shape === 'tilt' ? filter.gainDb / 2 : filter.gainDb
}

function withQ(filter: StageFilter, q: number): StageFilter {
  return { ...filter, q: clamp(roundTo(q, 3), rangeOf(FILTER_SPECS.q)) }
}

function atHeight(filter: StageFilter, heightDb: number): StageFilter {
  if (isCut(filter)) return withQ(filter, dbToGain(heightDb))
  const gainDb = roundTo(filter.shape === 'tilt' ? 2 * heightDb : heightDb, 1)
  return { ...filter, gainDb: clamp(gainDb, rangeOf(FILTER_SPECS.gainDb)) }
}

/** Every filter has a handle at its own gain, and the curve is what they all do at the direction. A handle's id is its place. */
export function eqPlot(stage: StageOf<'eq'>, frame: PlotFrame): FilterPlot {
  const { filters } = stage
  const { direction, sampleRateHz } = frame
  const limitsHz = frequencyLimits(
    frame.frequencyHz,
    FILTER_SPECS.frequencyHz,
    HIGHEST_FILTER_SHARE * sampleRateHz,
  )

  function moved(filter: StageFilter, { frequencyHz, gainDb }: FilterPoint): StageFilter {
    const raised = gainDb === heightDbOf(filter) ? filter : atHeight(filter, clamp(gainDb, frame.gainDb))
    return { ...raised, frequencyHz: movedFrequencyHz(filter.frequencyHz, frequencyHz, limitsHz) }
  }

  function edited(id: string, edit: (filter: StageFilter) => StageFilter | []): StageOf<'eq'> {
    return {
      ...stage,
      filters: filters.flatMap((filter, index) => (String(index) === id ? edit(filter) : filter)),
    }
  }

  function handleOf(filter: StageFilter, index: number): Handle {
    const { shape, frequencyHz, gainDb, q, ear } = filter
    const share = filter.enabled ? regionWeight(filter.region, direction) : 0
    const words = [
      formatFrequency(frequencyHz),
      !isCut(filter) && `${formatSigned(gainDb, 1)} dB`,
      `Q ${q.toFixed(2)}`,
      share < 1 && (filter.enabled ? `${Math.round(100 * share)}% here` : 'off'),
    ]
    return {
      id: String(index),
      name: `EQ ${index + 1}`,
      badge: String(index + 1),
      text: words.filter(Boolean).join(' · '),
      frequencyHz,
      gainDb: heightDbOf(filter),
      octaves: shape === 'bell' ? (2 * Math.asinh(1 / (2 * q))) / Math.LN2 : 0,
      minor: share < 0.5,
      colour: ear === 'both' ? undefined : EAR_STYLES[ear].colour,
    }
  }

  function curves(x: number[]): Series[] {
    const earsAlike = filters.every((filter) => filter.ear === 'both' || !changesSound(filter))
    return (earsAlike ? EARS.slice(0, 1) : EARS).map((ear) => ({
      name: earsAlike ? 'EQ' : `EQ ${EAR_STYLES[ear].letter}`,
      x,
      y: filtersCurveDb(filters, { direction, ear, sampleRateHz }, x),
      colour: earsAlike ? '--accent' : EAR_STYLES[ear].colour,
      line: 'solid',
      widthPx: 1,
    }))
  }

  const isFull = filters.length >= MOST_FILTERS
  const hints: [boolean, string][] = [
    [!stage.enabled, 'The EQ stage is bypassed.'],
    [filters.length === 0, 'Double-click to add a filter.'],
    [isFull, `An EQ holds ${MOST_FILTERS} filters at most.`],
  ]
  return {
    handles: filters.map(handleOf),
    hint: hints.find(([holds]) => holds)?.[1] ?? DRAG_HINT,
    curves,
    moved: (id, to) => edited(id, (filter) => moved(filter, to)),
    widened: (id, steps) => edited(id, (filter) => withQ(filter, filter.q * 2 ** (-steps / 6))),
    reset: (id) =>
      edited(id, (filter) => (isCut(filter) ? { ...filter, q: NEW_FILTER.q } : { ...filter, gainDb: 0 })),
    removed: (id) => edited(id, () => []),
    added: (at) =>
      isFull ? stage : { ...stage, filters: [...filters, moved({ ...NEW_FILTER, q: NEW_BELL_Q }, at)] },
  }
}
