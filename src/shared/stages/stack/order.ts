/** Which stages undo the ones before them, and so where a stage belongs. */
import { changesSound, filtersCurveDb } from '../design/eq-filters'
import { definitionOf, type Stage, type StageType } from './stage-list'

export interface OrderProblem {
  /** The place of the stage that undoes this one. */
  readonly undoneBy: number
  /** Whole sentences, with the remedy. */
  readonly text: string
  readonly remedy: 'move' | 'bypass'
}

const isEnhancing = ({ type }: Stage): boolean => definitionOf(type).role === 'enhance'

/** The headphone EQ corrects what comes out of all the others, wherever it stands. */
export const actsLast = ({ type }: Pick<Stage, 'type'>): boolean => type === 'headphones'

/** A second fit would erase the first, and a second headphone EQ is refused. */
export const canBeDoubled = (stage: Stage): boolean => stage.type !== 'fit' && !actsLast(stage)

/** The places of the stages, in the order in which they act. */
export function actingOrder(stack: readonly Stage[]): number[] {
  return [...stack.keys()].sort(
    (first, second) => Number(actsLast(stack[first])) - Number(actsLast(stack[second])),
  )
}

function isOneSided(stage: Stage): boolean {
  if (stage.type === 'cues') return (stage.leftGainDb ?? stage.gainDb) !== (stage.rightGainDb ?? stage.gainDb)
  return (
    stage.type === 'eq' &&
    stage.filters
      .filter(changesSound)
      .some(
        ({ ear, region }) => ear !== 'both' || (region && !region.mirror && region.azimuthDeg % 180 !== 0),
      )
  )
}

/** Judged at a usual rate and in full, since the order must not depend on the set. */
function shapesBass(stage: Stage, crossoverHz: number): boolean {
  if (stage.type !== 'eq') return false
  const filters = stage.filters.map((filter) => ({ ...filter, ear: 'both' as const, region: undefined }))
  const where = { direction: { azimuthDeg: 0, elevationDeg: 0 }, ear: 'left', sampleRateHz: 48_000 } as const
  const frequenciesHz = [
    crossoverHz,
    20,
    ...filters.map(({ frequencyHz }) => Math.min(frequencyHz, crossoverHz)),
  ]
  return filtersCurveDb(filters, where, frequenciesHz).some(
    (db, _, [atCrossover]) => Math.abs(db - atCrossover) > 0.5,
  )
}

/** What `later` does to the work of `earlier`, as the end of a sentence. */
function harmOf(earlier: Stage, later: Stage): string | false {
  switch (later.type) {
    case 'fit':
      return (
        (isEnhancing(earlier) || earlier.type === 'ear-size' || earlier.type === 'fit') &&
        'replaces the spectral cues, and so erases it'
      )
    case 'diffuse-field':
      return isEnhancing(earlier) && 'takes out whatever it does to all directions alike'
    case 'bass':
      return shapesBass(earlier, later.crossoverHz) && 'flattens what it does below the crossover'
    case 'ear-size':
      return (
        isEnhancing(earlier) &&
        later.frequencyScale !== 1 &&
        'moves its peaks and notches to other frequencies'
      )
    case 'symmetry':
      return isOneSided(earlier) && 'evens out what it does to one side'
    case 'mirror':
      return (
        earlier.type === 'eq' &&
        earlier.filters.some((filter) => changesSound(filter) && filter.ear !== 'both') &&
        'gives its filters to the other ear'
      )
    default:
      return false
  }
}

/** For each stage, the last one after it that undoes it, if any does. */
export function orderProblems(stack: readonly Stage[]): (OrderProblem | null)[] {
  return stack.map((stage, place) => {
    for (let undoneBy = stack.length - 1; stage.enabled && undoneBy > place; undoneBy--) {
      const harm = stack[undoneBy].enabled && harmOf(stage, stack[undoneBy])
      if (!harm) continue
      const [own, other] = [stage, stack[undoneBy]].map(({ type }) => definitionOf(type).title)
      // A fit holds the size of the listener's ears already, and only one fit can be right.
      const remedy = isEnhancing(stage) ? 'move' : 'bypass'
      const advice = remedy === 'move' ? `Move ${own} after ${other}.` : 'Bypass the earlier one.'
      return { undoneBy, remedy, text: `${own} comes before ${other}, which ${harm}. ${advice}` }
    }
    return null
  })
}

function rankOf(type: StageType): number {
  if (actsLast({ type })) return 4
  const { role } = definitionOf(type)
  return role === 'base' ? 0 : role === 'enhance' ? 3 : type === 'diffuse-field' ? 1 : 2
}

/**
 * Where a new stage works: base stages, diffuse field, bass, enhance stages, headphone EQ. In a stack of another order,
 * the nearest place where it neither undoes a stage nor is undone.
 */
export function placeFor(stack: readonly Stage[], stage: Stage): number {
  const before = stack.findIndex(({ type }) => rankOf(type) > rankOf(stage.type))
  const usual = before < 0 ? stack.length : before
  // What a fit erases there, an ear size or another fit, would spoil it if it came later.
  if (stage.type === 'fit') return usual
  const harmsAt = (place: number): number =>
    stack.filter((other, at) => (at < place ? harmOf(other, stage) : harmOf(stage, other))).length
  const places = Array.from({ length: stack.length + 1 }, (_, place) => ({ place, harms: harmsAt(place) }))
  places.sort((a, b) => a.harms - b.harms || Math.abs(a.place - usual) - Math.abs(b.place - usual))
  return places[0].place
}
