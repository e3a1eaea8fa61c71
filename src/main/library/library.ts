// The package's export. api.d.ts declares and documents it.
import { z } from 'zod'
import { responsesIn, viewOf } from '../../shared/hrtf/hrtf-set'
import { readingSchema } from '../../shared/hrtf/reading'
import { LIMITS } from '../../shared/limits'
import { Grader } from '../../shared/quality/grader'
import { Refusal, WrongCall } from '../../shared/refusal'
import { layoutOfFile, parseLayout } from '../../shared/render/layouts'
import { formatOf, STANDARD_SETUP } from '../../shared/render/loudspeaker-setup'
import { loudspeakerPlan } from '../../shared/render/renderers/loudspeakers/plan'
import { applyStack, StackEvaluator, withoutEnhancement } from '../../shared/stages/stack/stack'
import type { Stage } from '../../shared/stages/stack/stage-list'
import { historyStepsOf } from '../files/export/stage-summary'
import { loadProgrammeClips } from '../files/programme-clips'
import { renderToFile } from '../files/render-file'
import { refuseToReplaceInput } from '../files/same-file'
import { writeSofa } from '../files/sofa/writer'
import { loadSource, openSource } from '../files/source-file'
import { loadStages } from '../files/stage-files'
import { openWav } from '../files/wav/reader'
import type * as Api from './api'

export { Refusal }

const levelSchema = z.object({
  gainDb: z.number().min(-120).max(120).default(0),
  bits: z.literal([16, 24, 32]).default(32),
})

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
  const reading = readingSchema.strip().safeParse(options ?? {})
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

export const render: typeof Api.render = async (set, inputPath, outputPath, options = {}) => {
  const level = levelSchema.safeParse(options)
  if (!level.success) throw new WrongCall('gainDb must be a number from -120 to 120, and bits 16, 24 or 32.')
  refuseToReplaceInput(outputPath, inputPath)
  const source = openWav(inputPath)
  try {
    const { layout, warning } =
      options.layout === undefined
        ? layoutOfFile(inputPath, source, null)
        : { layout: parseLayout(options.layout), warning: null }
    if (layout.channels.length !== source.channels)
      throw new Refusal(
        `The layout ${layout.name} has ${layout.channels.length} channels, but ${inputPath} has ${source.channels}.`,
      )
    warn(options, warning ? [warning] : [])
    const format = formatOf(layout, STANDARD_SETUP, source.sampleRateHz)
    const plan = loudspeakerPlan(viewOf(checked(set)), format, { level: 'plain' })
    const summary = await renderToFile(outputPath, plan, source, level.data, () => undefined)
    return { layout: layout.name, ...summary }
  } finally {
    source.close()
  }
}

export const writeSet: typeof Api.writeSet = async (set, path) => {
  await writeSofa(path, checked(set))
}
