// The package's export. api.d.ts declares and documents it.
import { z } from 'zod'
import { responsesIn, viewOf } from '../../shared/hrtf/hrtf-set'
import { setReadingSchema } from '../../shared/hrtf/reading'
import { LIMITS } from '../../shared/limits'
import { Grader } from '../../shared/quality/grader'
import { Refusal, WrongCall } from '../../shared/refusal'
import { describeAssumption, type Reading, unsettled } from '../../shared/render/assumptions'
import { CHANNEL_ORDER_NAMES } from '../../shared/render/channel-orders'
import { ADM_LAYOUT_NAME } from '../../shared/render/layouts'
import {
  arrange,
  describeFolded,
  describeUnheard,
  formatOf,
  type LoudspeakerSetup,
  refuseMap,
  STANDARD_SETUP,
} from '../../shared/render/loudspeaker-setup'
import { programmePlan } from '../../shared/render/programme-plan'
import type { Source } from '../../shared/render/sources/source'
import { applyStack, StackEvaluator, withoutEnhancement } from '../../shared/stages/stack/stack'
import type { Stage } from '../../shared/stages/stack/stage-list'
import { historyStepsOf } from '../files/export/stage-summary'
import { loadProgrammeClips } from '../files/programme-clips'
import { describeFor, openProgramme, prepareProgramme, programmeOfFiles } from '../files/programmes'
import { renderToFile } from '../files/render-file'
import { refuseToReplaceInput } from '../files/same-file'
import { writeSofa } from '../files/sofa/writer'
import { loadSource, openSource } from '../files/source-file'
import { loadStages } from '../files/stage-files'
import type * as Api from './api'

export { Refusal }

const levelSchema = z.object({
  gainDb: z.number().min(-120).max(120).default(0),
  bits: z.literal([16, 24, 32]).default(32),
})

const readingSchema = z.object({
  layout: z.string().optional(),
  map: z.enum(CHANNEL_ORDER_NAMES).optional(),
  stream: z.int().nonnegative().optional(),
})

function asOptions(reading: Reading): string {
  return Object.entries(reading)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
    .join(', ')
}

function stackOf(stages: readonly Api.Stage[]): Promise<Stage[]> {
  if (!Array.isArray(stages)) throw new WrongCall('The stages must be an array.')
  return loadStages(stages.map((stage) => (typeof stage === 'string' ? stage : JSON.stringify(stage))))
}

function warn(options: Api.Options | undefined, warnings: readonly string[]): void {
  for (const text of warnings) options?.onWarning?.(text)
}

/** A caller may build a set of its own, which no reader has checked. */
function checked(set: Api.HrtfSet): Api.HrtfSet {
  const { positions, taps, responses } = set
  if (!responses?.length || responses.length !== 2 * taps * positions?.length)
    throw new WrongCall('A set needs two responses of `taps` samples for each of its positions.')
  if (!responses.every(Number.isFinite)) throw new WrongCall('The set has a sample that is not a number.')
  return set
}

export const readSet: typeof Api.readSet = async (path, options) => {
  const reading = setReadingSchema.strip().safeParse(options ?? {})
  if (!reading.success) throw new WrongCall(`${String(reading.error.issues[0].path[0])} has no such choice.`)
  const { set, warnings } = await (path === undefined
    ? loadSource({ kind: 'bundled' })
    : openSource(path, reading.data))
  warn(options, warnings)
  return set
}

export const applyStages: typeof Api.applyStages = async (set, stages, options) => {
  const stack = await stackOf(stages)
  const { view, notices } = new StackEvaluator(viewOf(checked(set))).apply(stack)
  const { sampleRateHz, taps, positions } = view
  const samples = positions.length * 2 * taps
  if (samples * Float64Array.BYTES_PER_ELEMENT > LIMITS.decodedResponseBytes)
    throw new Refusal('These stages would make the set too large to hold; choose filters that ring less.')
  const responses = responsesIn(view)
  warn(options, notices.flat())
  const steps = historyStepsOf(stack).map((step) => `Auricle: ${step}`)
  const History = [set.metadata.History?.trim(), ...steps].filter(Boolean).join('\n')
  return { sampleRateHz, taps, positions, responses, metadata: { ...set.metadata, History } }
}

export const grade: typeof Api.grade = async (set, stages, options) => {
  const stack = await stackOf(stages)
  const source = viewOf(checked(set))
  const { odg, rawOdg, cells, notices } = new Grader(loadProgrammeClips(), 0).gradeAll({
    reference: applyStack(source, withoutEnhancement(stack)),
    test: applyStack(source, stack),
    stack,
    settings: { version: 'basic', clips: null, directions: null },
  })
  if (odg === null) throw new Refusal(`No cell can be graded: ${cells[0].flag?.replace('Not graded: ', '')}`)
  warn(options, notices)
  return { odg, rawOdg }
}

export const render: typeof Api.render = async (set, input, outputPath, options = {}) => {
  const level = levelSchema.safeParse(options)
  if (!level.success) throw new WrongCall('gainDb must be a number from -120 to 120, and bits 16, 24 or 32.')
  const { data: reading } = readingSchema.safeParse(options)
  if (!reading)
    throw new WrongCall(
      `layout must be text, stream a whole number from 0 up, and map one of ${CHANNEL_ORDER_NAMES.join(', ')}.`,
    )
  const { layout: asked, map = 'source' } = reading
  const paths = [input].flat()
  if (paths.length === 0) throw new WrongCall('The input must be a file, or its stems.')
  refuseToReplaceInput(outputPath, ...paths)
  const prepared = await prepareProgramme(programmeOfFiles(paths, reading), () => undefined)
  let source: Source | undefined
  try {
    const own = asked === undefined ? prepared.describe(null) : describeFor(prepared, asked)
    const setup: LoudspeakerSetup = { ...STANDARD_SETUP, layout: asked ?? null, map }
    refuseMap(own.name, own.layout, map)
    const layout = arrange(own.layout, setup)
    const assumed = unsettled(own.assumptions, setup).map((each) => describeAssumption(each, asOptions))
    warn(
      options,
      [...assumed, describeFolded(layout), describeUnheard(layout)].filter((text) => text !== null),
    )
    source = openProgramme(prepared.playable, own.conversion)
    const format = formatOf(layout, setup, source.sampleRateHz)
    const plan = programmePlan(viewOf(checked(set)), format, { level: 'plain' })
    const summary = await renderToFile(outputPath, plan, source, level.data, () => undefined)
    return { layout: own.layout.name === ADM_LAYOUT_NAME ? ADM_LAYOUT_NAME : layout.name, ...summary }
  } finally {
    source?.close()
    prepared.discard()
  }
}

export const writeSet: typeof Api.writeSet = async (set, path) => {
  await writeSofa(path, checked(set))
}
