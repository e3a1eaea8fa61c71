import type { Direction } from '../hrtf/direction'
import { spreadSample } from '../hrtf/grid'
import type { HrirPair, HrtfView } from '../hrtf/hrtf-set'
import { pairAt } from '../hrtf/interpolation'
import { regionWeight } from '../hrtf/region'
import { CASCADES, type CascadeName, cueHandlesAt, type CueSettings } from '../stages/design/cue-cascades'
import { changesSound } from '../stages/design/eq-filters'
import { orderProblems } from '../stages/stack/order'
import { applyStack } from '../stages/stack/stack'
import { definitionOf, type Stage } from '../stages/stack/stage-list'
import { capitalize } from '../words'
import { spectralChangeDb } from './cell-responses'

/** Less than this is no action: interpolation lets a trace of a stage reach neighbouring directions. */
const ACTING_DB = 0.2
const CASCADE_PLACES: Record<CascadeName, string> = { front: 'in front', above: 'overhead', behind: 'behind' }

interface Coverage {
  readonly reference: HrtfView
  readonly test: HrtfView
  readonly stack: readonly Stage[]
  readonly directions: readonly Direction[]
}

/** Says where a good grade would only mean that nothing was listening. */
export function coverageNotices({ reference, test, stack, directions }: Coverage): string[] {
  const stages = stack.filter((stage) => stage.enabled && definitionOf(stage.type).role === 'enhance')
  if (stages.length === 0)
    return [
      'There is no enhance stage to grade, so the reference is compared with itself. Add or switch on one, such as Cues.',
    ]

  const everywhere = spreadSample(reference.positions).map(({ index }) => reference.positions[index])
  const notices = stages.flatMap((stage) => {
    if (stage.type === 'cues')
      return unheardCascades(stage, reference.sampleRateHz, directions, everywhere).map(
        (name) =>
          `The grade leaves out the ${capitalize(name)} cascade. Add a direction ${CASCADE_PLACES[name]} to grade it.`,
      )
    if (stage.type === 'eq')
      return stage.filters.flatMap((filter, index) =>
        changesSound(filter) && directions.every((direction) => regionWeight(filter.region, direction) === 0)
          ? `The grade leaves out filter ${index + 1} of the EQ. Add a direction in its region to grade it.`
          : [],
      )
    const alone = stages.length === 1 ? test : applyStack(reference, [stage])
    return actsOnlyElsewhere(reference, alone, directions)
      ? [
          `The grade leaves out the ${stage.type} stage, which acts only at other directions. Add one to grade it.`,
        ]
      : []
  })
  // What a later stage undoes costs nothing, and is not heard either.
  const undone = orderProblems(stack).flatMap((problem) => (problem?.remedy === 'move' ? problem.text : []))
  return [...new Set([...undone, ...notices])]
}

/** Whether `after` differs from `before` somewhere, yet at none of the graded directions. */
export function actsOnlyElsewhere(before: HrtfView, after: HrtfView, graded: readonly Direction[]): boolean {
  const differ = (a: HrirPair, b: HrirPair): boolean => spectralChangeDb(a, b) > ACTING_DB
  return (
    !graded.some((direction) => differ(pairAt(before, direction), pairAt(after, direction))) &&
    spreadSample(before.positions).some(({ index }) => differ(before.pair(index), after.pair(index)))
  )
}

function unheardCascades(
  settings: CueSettings,
  sampleRateHz: number,
  graded: readonly Direction[],
  everywhere: readonly Direction[],
): CascadeName[] {
  return CASCADES.filter((name) => {
    const actsAt = (direction: Direction): boolean =>
      cueHandlesAt(settings, direction, sampleRateHz).some(
        ({ cascade, gainDb }) => cascade === name && Math.abs(gainDb) > ACTING_DB,
      )
    return !graded.some(actsAt) && everywhere.some(actsAt)
  })
}
