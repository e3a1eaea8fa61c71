import { isDeepStrictEqual } from 'node:util'
import { computed } from '@vue/reactivity'
import type { AmbisonicFilters } from '../../../shared/render/ambisonics/filters'
import type {
  LoudspeakerFilters,
  LoudspeakerFormat,
} from '../../../shared/render/renderers/loudspeakers/filters'
import { AHEAD, type HeadPose, isAhead } from '../../../shared/render/tracking/head-pose'
import type { TurnGrid } from '../../../shared/render/tracking/turn-grid'
import type { Services } from '../../shell/services'
import { derive } from '../../state/derive'
import { type Design, designFor, type HeardSet } from './heard-set'
import type { HeardStack } from './monitor-calls'

/** Within a drag, designing the next filters sooner would take the processor from the plots. */
const FILTERS_THROTTLE_MS = 20
const DECODER_THROTTLE_MS = 100
const GRID_DEBOUNCE_MS = 150
/** Both snapshots and a few edits. */
const KEPT_GRIDS = 5

interface Heard {
  renderer: LoudspeakerFilters | AmbisonicFilters
  /** The grid that turns them, if it was there when they were designed. */
  grid: TurnGrid | null
}

export interface SetFilters {
  readonly heard: Heard | null
  readonly isPreparingGrid: boolean
}

/** Whether filters for one format can play the other's channels. */
export function hasSameChannels(first: LoudspeakerFormat, second: LoudspeakerFormat): boolean {
  return (
    first.sampleRateHz === second.sampleRateHz &&
    first.directions.length === second.directions.length &&
    first.ambisonicOrder === second.ambisonicOrder
  )
}

/**
 * One set's filters for the programme's loudspeakers. The audio host turns them with a grid, which takes seconds to
 * make. Until it is there the filter worker turns them, so an edit is heard at once and the head is still followed.
 */
export function deriveFilters(
  { source, filterWorker, jobWorker, notices }: Services,
  set: HeardSet,
  programmeFormat: () => LoudspeakerFormat | undefined,
  /** Null while tracking is off. */
  head: () => HeadPose | null,
): SetFilters {
  const format = (): LoudspeakerFormat | undefined =>
    programmeFormat()?.ambisonicOrder ? undefined : programmeFormat()
  type GridInputs = Design & { sampleRateHz: number }
  let kept: { inputs: GridInputs; grid: TurnGrid }[] = []
  const keptFor = (inputs: GridInputs): TurnGrid | undefined =>
    kept.find((each) => isDeepStrictEqual(each.inputs, inputs))?.grid
  const isTracking = computed(() => head() !== null)

  const grid = derive({
    priority: 'background',
    inputs(): GridInputs | null {
      const [design, sampleRateHz] = [designFor(source, set), format()?.sampleRateHz]
      return isTracking.value && design && sampleRateHz ? { ...design, sampleRateHz } : null
    },
    debounceMs: ({ now }) => (keptFor(now) ? 0 : GRID_DEBOUNCE_MS),
    async run(inputs, ticket): Promise<TurnGrid> {
      const made =
        keptFor(inputs) ?? (await jobWorker.calls.turnGrid(inputs.stack, inputs.sampleRateHz, ticket))
      const others = kept.filter((each) => each.grid !== made && each.inputs.source === inputs.source)
      kept = [{ inputs, grid: made }, ...others].slice(0, KEPT_GRIDS)
      return made
    },
  })

  const preparedFor = (inputs: {
    stack: HeardStack
    format: LoudspeakerFormat
    head: HeadPose
  }): LoudspeakerFilters | undefined =>
    inputs.stack !== 'other' && isAhead(inputs.head)
      ? source.preparedFilters(inputs.stack, inputs.format)
      : undefined

  const filters = derive({
    priority: 'audible',
    throttleMs: FILTERS_THROTTLE_MS,
    inputs() {
      const [design, wanted, turns] = [designFor(source, set), format(), grid.current]
      const settled = set === 'personal' && source.settled
      return design && wanted
        ? { ...design, format: wanted, settled, grid: turns, head: (!turns && head()) || AHEAD }
        : null
    },
    // Prepared filters take over in the same step, and so wait neither for the throttle nor for a run under way.
    keep: (now, before) => hasSameChannels(now.format, before.format) && !preparedFor(now),
    run(inputs): Heard | Promise<Heard> {
      const heard = (renderer: LoudspeakerFilters): Heard => ({ renderer, grid: inputs.grid })
      const prepared = preparedFor(inputs)
      if (prepared) return heard(prepared)
      return inputs.stack === 'other'
        ? filterWorker.calls.comparedFilters(inputs.format, inputs.head).then(heard)
        : filterWorker.calls.loudspeakerFilters(inputs.stack, inputs.format, inputs.head).then(heard)
    },
  })

  // Ambisonics needs the whole set, so it follows an edit later. The head turns the field, and never these filters.
  const decoder = derive({
    priority: 'audible',
    throttleMs: DECODER_THROTTLE_MS,
    inputs() {
      const [design, { ambisonicOrder: order, sampleRateHz } = {}] = [
        designFor(source, set),
        programmeFormat(),
      ]
      return design && order && sampleRateHz ? { ...design, order, sampleRateHz } : null
    },
    keep: (now, before) => now.order === before.order && now.sampleRateHz === before.sampleRateHz,
    run: async ({ stack, order, sampleRateHz }, ticket): Promise<Heard> => ({
      renderer: await jobWorker.calls.decoder(stack, order, sampleRateHz, ticket),
      grid: null,
    }),
  })

  notices.follow('error', () => filters.problem ?? grid.problem ?? decoder.problem)
  return {
    get heard(): SetFilters['heard'] {
      return filters.value ?? decoder.value
    },
    get isPreparingGrid(): boolean {
      return grid.status === 'working'
    },
  }
}
