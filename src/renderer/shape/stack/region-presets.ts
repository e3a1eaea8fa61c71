import { angleBetweenDeg, type Direction } from '../../../shared/hrtf/direction'
import { centresOf, type Region } from '../../../shared/hrtf/region'
import { regionSchema } from '../../../shared/stages/design/eq-filters'

export interface RegionPreset {
  readonly label: string
  readonly title: string
  /** None is the whole sphere. */
  readonly region?: Region
}

interface Loudspeaker {
  readonly label: string
  readonly direction: Direction
}

/** Front and back end at the sides, and back holds the surrounds of 5.1. The heights begin 25° up, and spare ear level. */
export const AREA_PRESETS: readonly RegionPreset[] = [
  { label: 'All', title: 'Everywhere' },
  { label: 'Front', title: 'The front', region: regionSchema.parse({ radiusDeg: 60, fadeDeg: 30 }) },
  {
    label: 'Back',
    title: 'The back',
    region: regionSchema.parse({ azimuthDeg: 180, radiusDeg: 70, fadeDeg: 20 }),
  },
  {
    label: 'Heights',
    title: 'The heights',
    region: regionSchema.parse({ elevationDeg: 90, radiusDeg: 65, fadeDeg: 15 }),
  },
]

/** The usual size, or smaller where that would reach another loudspeaker. */
function around(direction: Direction, mirror: boolean, others: readonly Loudspeaker[]): Region {
  const region = regionSchema.parse({ ...direction, mirror })
  const gapsDeg = others.flatMap((other) =>
    centresOf(region).map((centre) => angleBetweenDeg(centre, other.direction)),
  )
  const share = Math.min(1, ...gapsDeg.filter((deg) => deg > 1).map((deg) => deg / 30))
  return {
    ...region,
    radiusDeg: Math.round(share * region.radiusDeg),
    fadeDeg: Math.round(share * region.fadeDeg),
  }
}

/** Each loudspeaker alone, then each left one with its right one, if they stand opposite each other. */
export function loudspeakerPresets(loudspeakers: readonly Loudspeaker[]): RegionPreset[] {
  const without = (...chosen: Loudspeaker[]): Loudspeaker[] =>
    loudspeakers.filter((each) => !chosen.includes(each))
  const singles = loudspeakers.map((one) => ({
    label: one.label,
    title: `${one.label} alone`,
    region: around(one.direction, false, without(one)),
  }))
  const pairs = loudspeakers.flatMap((left) => {
    const right = loudspeakers.find(
      ({ label }) => label !== left.label && label === left.label.replace('L', 'R'),
    )
    if (!right) return []
    const region = around(left.direction, true, without(left, right))
    const reflection = { ...left.direction, azimuthDeg: -left.direction.azimuthDeg }
    return angleBetweenDeg(reflection, right.direction) > region.radiusDeg
      ? []
      : { label: `${left.label}+${right.label}`, title: `${left.label} and ${right.label}`, region }
  })
  return [...singles, ...pairs]
}
