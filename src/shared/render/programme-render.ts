/** What the command line and the library share in rendering a programme: its plan, and what there is to say of it. */
import { gainToDb } from '../dsp/decibels'
import type { HrtfView } from '../hrtf/hrtf-set'
import { describeAssumption, type Reading, unsettled } from './assumptions'
import type { FileLayout } from './file-layout'
import { ADM_LAYOUT_NAME, type Layout } from './layouts'
import { describeFolded, describeUnheard, formatOf, type LoudspeakerSetup } from './loudspeaker-setup'
import type { RenderPlan } from './plan'
import { programmePlan } from './programme-plan'
import type { LoudspeakerFormat } from './renderers/loudspeakers/filters'
import { heardLfeGain, type LoudspeakerPlanOptions } from './renderers/loudspeakers/plan'
import { watchChannels } from './sources/signal-watch'
import type { Source } from './sources/source'

export interface ArrangedProgramme {
  readonly input: FileLayout
  /** The input's channels on the loudspeakers of `setup`. */
  readonly layout: Layout
  readonly setup: LoudspeakerSetup
  readonly source: Source
}

export interface ProgrammeRender {
  readonly plan: RenderPlan
  /** Render this one, which notes whether LFE sounds. */
  readonly source: Source
  readonly layoutName: string
  /** Call it after the render. `spell` words another reading, by default as flags. */
  warnings(spell?: (reading: Reading) => string): string[]
}

const TOLERATED_LFE_DB = 3

/** The plain sum leaves LFE at its own level, whatever level the set has. */
function lfeWarningOf(view: HrtfView, format: LoudspeakerFormat, plainGain: number): string | null {
  const excessDb = gainToDb(plainGain / heardLfeGain(view, format))
  if (!(Math.abs(excessDb) > TOLERATED_LFE_DB)) return null
  return `LFE is ${Math.abs(excessDb).toFixed(1)} dB ${excessDb > 0 ? 'louder' : 'quieter'} against the loudspeakers than the studio plays it through this set: --as-heard keeps that balance.`
}

export function programmeRender(
  view: HrtfView,
  { input, layout, setup, source }: ArrangedProgramme,
  options: LoudspeakerPlanOptions,
): ProgrammeRender {
  const format = formatOf(layout, setup, source.sampleRateHz)
  const plan = programmePlan(view, format, options)
  const lfeChannels = format.directions.flatMap((direction, channel) => (direction ? [] : channel))
  const lfe = watchChannels(source, options.level === 'plain' ? lfeChannels : [])
  return {
    plan,
    source: lfe.source,
    layoutName: input.layout.name === ADM_LAYOUT_NAME ? ADM_LAYOUT_NAME : layout.name,
    warnings: (spell) =>
      [
        ...unsettled(input.assumptions, setup).map((each) => describeAssumption(each, spell)),
        describeFolded(layout),
        describeUnheard(layout),
        lfe.hasSignal() && plan.renderer.kind === 'loudspeakers'
          ? lfeWarningOf(view, format, plan.renderer.lfeGain)
          : null,
      ].filter((text) => text !== null),
  }
}
