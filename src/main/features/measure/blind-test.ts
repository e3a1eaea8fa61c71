import { isDeepStrictEqual } from 'node:util'
import { EQ_RANGES, eqGainsDb, type HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import type { Direction } from '../../../shared/hrtf/direction'
import type { MeasuredResult } from '../../../shared/ipc/measure-page'
import { type Condition, type Protocol, protocolSchema } from '../../../shared/listening/protocol'
import { abx } from '../../../shared/listening/protocols/abx'
import { frontOrBack } from '../../../shared/listening/protocols/front-or-back'
import { outsideTheHead } from '../../../shared/listening/protocols/outside-the-head'
import { TEST_RATE_HZ } from '../../../shared/listening/stimuli/signals'
import { withoutHeadphoneEq } from '../../../shared/project/heard-eq'
import { Refusal } from '../../../shared/refusal'
import { heardRoomOf } from '../../../shared/render/room/settings'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { plottedFrequenciesHz } from './curves'
import type { Design } from './designs'

const TESTS: Record<MeasuredResult, { name: string; model: Protocol }> = {
  room: { name: 'My room', model: outsideTheHead },
  headphones: { name: 'My headphones', model: abx },
  ears: { name: 'My ears', model: frontOrBack },
}

/** A design, and the headphone EQ that the monitor would play it through. */
export type HeardDesign = Design & { readonly eq: HeadphoneEq | null }

/** The monitor's EQ acts on every condition. This stage turns it into the wanted one, as both are minimum-phase. */
function eqDifference(wanted: HeadphoneEq | null, heard: HeadphoneEq | null): Stage[] {
  if (isDeepStrictEqual(wanted, heard)) return []
  const hz = plottedFrequenciesHz(TEST_RATE_HZ)
  const gainsDb = (eq: HeadphoneEq | null, ear: number): number[] =>
    eq
      ? eqGainsDb({ ...(eq.channels[ear] ?? eq.channels[0]), preampDb: 0 }, hz, TEST_RATE_HZ)
      : hz.map(() => 0)
  const [least, most] = EQ_RANGES.gainDb
  const channels = [0, 1].map((ear) => {
    const [to, from] = [gainsDb(wanted, ear), gainsDb(heard, ear)]
    const curve = hz.map((each, at): [number, number] => [
      each,
      Math.max(least, Math.min(most, to[at] - from[at])),
    ])
    return { preampDb: 0, filters: [], curves: [curve] }
  })
  const name = heard
    ? `${wanted?.name ?? 'No EQ'} in place of ${heard.name}`.slice(0, 300)
    : (wanted?.name ?? '')
  return [{ type: 'headphones', enabled: true, eq: { name, channels, notes: [] } }]
}

function conditionOf(name: string, design: HeardDesign, heard: HeadphoneEq | null): Condition {
  const room = heardRoomOf(design.room)
  const stages = withoutHeadphoneEq(design.stack).filter(({ enabled }) => enabled)
  return {
    name,
    source: design.source,
    base: 'none',
    stages: [...stages, ...eqDifference(design.eq, heard)],
    renderer: room ? { kind: 'room', room } : { kind: 'direct' },
  }
}

/**
 * One of the built-in tests, with both designs copied into its conditions. `heard` is the monitor's EQ now.
 * `positions` are those of a measured room on either side, which may have none behind.
 */
export function blindTestOf(
  result: MeasuredResult,
  designs: { before: HeardDesign; after: HeardDesign },
  heard: HeadphoneEq | null,
  positions?: readonly Direction[],
): Protocol {
  const { name } = TESTS[result]
  const model = positions ? outsideTheHead : TESTS[result].model
  const parsed = protocolSchema.safeParse({
    ...model,
    id: `measured-${result}`,
    title: `${name}: ${model.title}`,
    summary: `${name}, against what was there before. It holds for the headphone EQ that was on when it was set up.`,
    conditions: [conditionOf('Before', designs.before, heard), conditionOf(name, designs.after, heard)],
    ...(positions && {
      positions,
      repeats: Math.ceil((model.repeats * model.positions.length) / positions.length),
    }),
  })
  if (!parsed.success)
    throw new Refusal(
      'The stack has more stages switched on than a test’s condition holds. Switch some off first.',
    )
  return parsed.data
}
