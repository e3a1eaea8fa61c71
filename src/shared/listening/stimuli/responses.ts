import type { Direction } from '../../hrtf/direction'
import type { HrirPair, HrtfView } from '../../hrtf/hrtf-set'
import { renderInMemory } from '../../render/offline'
import { designArrayFilters } from '../../render/renderers/array/filters'
import { horizontalPlane } from '../../render/renderers/array/horizontal'
import type { Ring } from '../../render/renderers/array/ring'
import { type PlaneWaves, simulateBlocks } from '../../render/renderers/array/simulation'
import {
  channelPair,
  filtersOf,
  type Level,
  type LoudspeakerFormat,
  responseAt,
} from '../../render/renderers/loudspeakers/filters'
import { type LoudspeakerPlan, loudspeakerPlan } from '../../render/renderers/loudspeakers/plan'
import { decompose, formatAtRate, type SplitSet, splitSet } from '../../render/renderers/scene/format'
import type { FormatSettings } from '../../render/renderers/scene/settings'
import { responsesOf } from '../../render/responses'
import { applyStack } from '../../stages/stack/stack'
import { stageSchema } from '../../stages/stack/stage-list'
import type { Condition } from '../protocol'
import { TEST_RATE_HZ } from './signals'

/** The plan of one condition of a test, for still sounds at a format's directions. */
export type ConditionPlan = (format: LoudspeakerFormat, level: Level) => LoudspeakerPlan

type ResponseAt = (direction: Direction) => HrirPair

/** Before the impulse, for the sphere's response, which begins before the wave passes its centre. */
const ARRAY_LEAD_FRAMES = 192

const splits = new WeakMap<HrtfView, SplitSet>()

function throughFormat(view: HrtfView, settings: FormatSettings): ResponseAt {
  const split = splits.get(view) ?? splitSet(view)
  splits.set(view, split)
  const renderer = { kind: 'format', format: formatAtRate(decompose(split, settings), TEST_RATE_HZ) } as const
  return (direction) =>
    renderInMemory({ renderer, placements: [direction] }, [Float32Array.of(1)], TEST_RATE_HZ)
}

function throughArray(view: HrtfView, ring: Ring): ResponseAt {
  const renderer = {
    kind: 'array',
    filters: designArrayFilters(horizontalPlane(view), ring, TEST_RATE_HZ),
  } as const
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
    const recorded = Array.from({ length: ring.microphones }, (): number[] => [])
    for (const block of simulateBlocks(impulse, { ring, sampleRateHz: TEST_RATE_HZ }))
      block.forEach((sample, at) => recorded[at % ring.microphones].push(sample))
    return renderInMemory(
      { renderer },
      recorded.map((signal) => Float32Array.from(signal)),
      TEST_RATE_HZ,
    )
  }
}

function throughElevation(view: HrtfView, scale: string): ResponseAt {
  return ({ azimuthDeg, elevationDeg }) => {
    const stage = stageSchema.parse({ type: 'elevation', shiftDeg: elevationDeg, scale })
    return responseAt(applyStack(view, [stage]), { azimuthDeg, elevationDeg: 0 }, TEST_RATE_HZ)
  }
}

/**
 * Direct sound and rooms have the monitor's own plan. In any other renderer a still sound meets a fixed filter, so it
 * becomes a loudspeaker with that response. A measured room needs its `measured` responses.
 */
export function conditionPlan(
  view: HrtfView,
  renderer: Condition['renderer'],
  measured: HrtfView | null = null,
): ConditionPlan {
  if (renderer.kind === 'direct' || renderer.kind === 'room') {
    const room = renderer.kind === 'room' ? { settings: renderer.room, measured } : undefined
    return (format, level) => loudspeakerPlan(view, format, { level, room })
  }
  const at =
    renderer.kind === 'format'
      ? throughFormat(view, renderer.settings)
      : renderer.kind === 'array'
        ? throughArray(view, renderer.ring)
        : throughElevation(view, renderer.scale)
  return (format, level) => ({
    renderer: filtersOf(
      format.directions.map((direction) => direction && channelPair(direction, at)),
      format,
      level,
    ),
  })
}

/** From each direction to the two ears, at the test's rate and the set's own level. */
export function responsesAt(plan: ConditionPlan, directions: readonly Direction[]): HrirPair[] {
  return responsesOf(plan({ directions, sampleRateHz: TEST_RATE_HZ }, 'plain'))
}
