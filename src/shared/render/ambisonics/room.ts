import { addScaled } from '../../dsp/vectors'
import { type Direction, toVector } from '../../hrtf/direction'
import { type HrirPair, mapEars } from '../../hrtf/hrtf-set'
import { channelsOfOrder, harmonicsAt } from './harmonics'

/** A cardioid's power is a third of an omni's, over all directions. */
const CARDIOID_POWER = 1 / 3

/**
 * A room's responses for each AmbiX channel, from those of its loudspeakers. Each loudspeaker plays a cardioid that
 * faces it, so only the first order excites the room, and a plane wave does so as one loudspeaker would on average.
 */
export function fieldRoomPairs(
  pairs: readonly (HrirPair | null)[],
  directions: readonly (Direction | null)[],
  order: number,
): HrirPair[] {
  const gain = 0.5 / Math.sqrt(CARDIOID_POWER * directions.length)
  const taps = Math.max(...pairs.map((pair) => pair?.left.length ?? 0))
  return Array.from({ length: channelsOfOrder(order) }, (_, channel) =>
    mapEars((ear) => {
      const sum = new Float64Array(channel < channelsOfOrder(1) ? taps : 1)
      directions.forEach((direction, at) => {
        const pair = pairs[at]
        if (direction && pair && channel < channelsOfOrder(1))
          addScaled(sum, pair[ear], gain * harmonicsAt(toVector(direction), 1)[channel])
      })
      return sum
    }),
  )
}
