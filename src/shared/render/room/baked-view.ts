import { angleBetweenDeg, type Direction } from '../../hrtf/direction'
import { type HrtfView, mapEars } from '../../hrtf/hrtf-set'
import { Refusal } from '../../refusal'
import { pairInRoom, type Room } from './room'

/** A set of the loudspeakers' directions alone, each once and in their order, with the room in its responses. */
export function bakedView(view: HrtfView, channels: readonly (Direction | null)[], room: Room): HrtfView {
  const directions = channels
    .filter((direction) => direction !== null)
    .filter((direction, at, all) => all.findIndex((other) => angleBetweenDeg(other, direction) < 1e-6) === at)
  if (directions.length === 0) throw new Refusal('The layout has no loudspeaker to put in the room.')
  const pairs = directions.map((direction) => pairInRoom(view, direction, room, view.sampleRateHz))
  const taps = Math.max(...pairs.map(({ left }) => left.length))
  const radiusM = room.measured?.positions[0].radiusM ?? room.settings.distanceM
  return {
    sampleRateHz: view.sampleRateHz,
    taps,
    addedDelayFrames: view.addedDelayFrames,
    positions: directions.map(({ azimuthDeg, elevationDeg }) => ({ azimuthDeg, elevationDeg, radiusM })),
    pair: (index) =>
      mapEars((ear) => {
        const padded = new Float64Array(taps)
        padded.set(pairs[index][ear])
        return padded
      }),
  }
}
