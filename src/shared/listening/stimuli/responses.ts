import { addScaled } from '../../dsp/vectors'
import { convolve } from '../../dsp/fft'
import type { Direction } from '../../hrtf/direction'
import { type HrirPair, type HrtfView, mapEars } from '../../hrtf/hrtf-set'
import { designArrayFilters, microphoneFilters } from '../../render/renderers/array/filters'
import { horizontalPlane } from '../../render/renderers/array/horizontal'
import type { Ring } from '../../render/renderers/array/ring'
import { type PlaneWaves, simulateBlocks } from '../../render/renderers/array/simulation'
import { loudspeakerPairs } from '../../render/renderers/loudspeakers/loudspeaker-renderer'
import { newStereoBlock } from '../../render/renderers/renderer'
import { decompose, formatAtRate, splitSet, type SplitSet } from '../../render/renderers/scene/format'
import { FormatRenderer } from '../../render/renderers/scene/format-renderer'
import type { FormatSettings } from '../../render/renderers/scene/settings'
import { applyStack } from '../../stages/stack/stack'
import { stageSchema } from '../../stages/stack/stage-list'
import type { Condition } from '../protocol'
import { pairInRoom } from '../../render/room/room'
import { TEST_RATE_HZ } from './signals'

/** From a still source to the two ears, at the test's rate. */
export type ResponseAt = (direction: Direction) => HrirPair

const PARTITION_FRAMES = 256
/** Room before the impulse for the sphere's response, which begins before the wave passes its centre. */
const ARRAY_LEAD_FRAMES = 192

const splits = new WeakMap<HrtfView, SplitSet>()

function direct(view: HrtfView): ResponseAt {
  return (direction) => loudspeakerPairs(view, [direction], TEST_RATE_HZ)[0] as HrirPair
}

function throughFormat(view: HrtfView, settings: FormatSettings): ResponseAt {
  const split = splits.get(view) ?? splitSet(view)
  splits.set(view, split)
  const format = formatAtRate(decompose(split, settings), TEST_RATE_HZ)
  return (direction) => {
    const renderer = new FormatRenderer(format, [direction], PARTITION_FRAMES)
    const frames = renderer.latencyFrames + renderer.tailFrames + 1
    const [impulse, ears] = [new Float32Array(frames), newStereoBlock(frames)]
    impulse[0] = 1
    renderer.process([impulse], ears, frames)
    return { left: Float64Array.from(ears[0]), right: Float64Array.from(ears[1]) }
  }
}

function throughArray(view: HrtfView, ring: Ring): ResponseAt {
  const filters = microphoneFilters(designArrayFilters(horizontalPlane(view), ring, TEST_RATE_HZ))
  return (direction) => {
    const impulse: PlaneWaves = {
      frames: ARRAY_LEAD_FRAMES + 1,
      gains: [1],
      read: (start, [block]): void => {
        block.fill(0)
        if (start === 0) block[ARRAY_LEAD_FRAMES] = 1
      },
      directionAt: (): Direction => direction,
    }
    const recorded: number[][] = filters.map(() => [])
    for (const block of simulateBlocks(impulse, { ring, sampleRateHz: TEST_RATE_HZ }))
      block.forEach((sample, at) => recorded[at % filters.length].push(sample))
    return mapEars((ear) =>
      recorded
        .map((signal, microphone) => convolve(signal, filters[microphone][ear]))
        .reduce((sum, part) => {
          addScaled(sum, part, 1)
          return sum
        }),
    )
  }
}

/** A still source meets a fixed filter in every renderer, so each is reduced to its impulse responses. A measured room needs its `measured` responses. */
export function responsesOf(
  view: HrtfView,
  renderer: Condition['renderer'],
  measured: HrtfView | null = null,
): ResponseAt {
  switch (renderer.kind) {
    case 'direct':
      return direct(view)
    case 'format':
      return throughFormat(view, renderer.settings)
    case 'room':
      return (direction) => pairInRoom(view, direction, { settings: renderer.room, measured }, TEST_RATE_HZ)
    case 'array':
      return throughArray(view, renderer.ring)
    case 'elevation':
      return ({ azimuthDeg, elevationDeg }) => {
        const stage = stageSchema.parse({ type: 'elevation', shiftDeg: elevationDeg, scale: renderer.scale })
        return direct(applyStack(view, [stage]))({ azimuthDeg, elevationDeg: 0 })
      }
  }
}
