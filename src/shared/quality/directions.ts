import { type Direction, signedAzimuthDeg } from '../hrtf/direction'
import { centresOf, regionWeight } from '../hrtf/region'
import { type Layout, parseLayout } from '../render/layouts'
import { type LoudspeakerSetup, loudspeakersOf } from '../render/loudspeaker-setup'
import type { Stage } from '../stages/stack/stage-list'

const SEVEN = parseLayout('FC,FL,FR,SL,SR,BL,BR')

function signed({ azimuthDeg, elevationDeg }: Direction): Direction {
  return { azimuthDeg: signedAzimuthDeg(azimuthDeg), elevationDeg }
}

type Setup = Omit<LoudspeakerSetup, 'map'>

/**
 * The readout's standard choice: the loudspeakers in use, where they stand, and those of 7.1 that they lack, so that a
 * stereo programme does not leave the back ungraded. Each place is listed once.
 */
export function standardLoudspeakers(
  setup: Setup,
  programmeLayout: Layout = SEVEN,
): { label: string; direction: Direction }[] {
  const whole = { ...setup, map: 'source' as const }
  const all = [
    ...loudspeakersOf(SEVEN, { ...whole, layout: null }),
    ...loudspeakersOf(programmeLayout, whole),
  ]
  const placed = [...new Map(all.map(({ label, direction }) => [label, direction]))].flatMap(
    ([label, direction]) => (direction ? { label, direction: signed(direction) } : []),
  )
  return [...new Map(placed.map((each) => [JSON.stringify(each.direction), each])).values()]
}

/** Adds the centre of each of the EQ's regions, on either side, that holds none of the directions. */
export function withRegionCentres(directions: readonly Direction[], stack: readonly Stage[]): Direction[] {
  const graded = [...directions]
  const filters = stack.flatMap((stage) => (stage.type === 'eq' && stage.enabled ? stage.filters : []))
  for (const { region, enabled } of filters) {
    if (!region || !enabled) continue
    for (const centre of centresOf(region)) {
      const side = { ...region, ...centre, mirror: false }
      if (!graded.some((direction) => regionWeight(side, direction) === 1)) graded.push(signed(centre))
    }
  }
  return graded
}

/** What the readout grades for a project: the user's choice or the loudspeakers, and inside every region. */
export function gradedDirections(
  project: { quality: { directions: Direction[] | null }; loudspeakers: Setup },
  stack: readonly Stage[],
  programmeLayout?: Layout,
): Direction[] {
  const chosen =
    project.quality.directions ??
    standardLoudspeakers(project.loudspeakers, programmeLayout).map(({ direction }) => direction)
  return withRegionCentres(chosen, stack)
}
