// The package's export. api.d.ts declares and documents it.
import { z } from 'zod'
import { type HrtfView, viewOf } from '../../shared/hrtf/hrtf-set'
import { pairAt } from '../../shared/hrtf/interpolation'
import { setReadingSchema } from '../../shared/hrtf/reading'
import { LIMITS } from '../../shared/limits'
import { Grader } from '../../shared/quality/grader'
import type { Readout } from '../../shared/quality/readout'
import { Refusal, WrongCall } from '../../shared/refusal'
import { applyStack, StackEvaluator, withoutEnhancement } from '../../shared/stages/stack/stack'
import { historyStepsOf } from '../files/export/stage-summary'
import { Pacer } from '../files/pacer'
import { loadProgrammeClips } from '../files/programme/programme-clips'
import { loadSource, openSource } from '../files/sets/source-file'
import type * as Api from './api'
import { call, checked, parsed, pathOf, stackOf } from './call'

export { EXPORT_PRESETS, exportSet, writeSet } from './exporting'
export { render, renderSamples } from './rendering'
export { Refusal, WrongCall }

const directionSchema = z.object({
  azimuthDeg: z.number(),
  elevationDeg: z.number().min(-90).max(90).default(0),
})

export const readSet: typeof Api.readSet = (path, options) =>
  call(options, async ({ report, warn }) => {
    const reading = parsed(setReadingSchema.strip(), options ?? {})
    const { set, warnings } = await (path === undefined
      ? loadSource({ kind: 'bundled' })
      : openSource(pathOf(path), reading))
    await new Pacer(report).takeTurn(1)
    warn(warnings)
    return set
  })

export const applyStages: typeof Api.applyStages = (set, stages, options) =>
  call(options, async (context) => {
    const stack = await stackOf(stages, context)
    const { view, notices } = new StackEvaluator(viewOf(checked(set))).apply(stack)
    const { sampleRateHz, taps, positions } = view
    const samples = positions.length * 2 * taps
    if (samples * Float64Array.BYTES_PER_ELEMENT > LIMITS.decodedResponseBytes)
      throw new Refusal('These stages would make the set too large to hold; choose filters that ring less.')
    const responses = new Float64Array(samples)
    const pacer = new Pacer(context.report)
    for (const index of positions.keys()) {
      if (pacer.isDue) await pacer.takeTurn(index / positions.length)
      const { left, right } = view.pair(index)
      responses.set(left, 2 * index * taps)
      responses.set(right, (2 * index + 1) * taps)
    }
    context.warn(notices.flat())
    const steps = historyStepsOf(stack).map((step) => `Auricle: ${step}`)
    const History = [set.metadata.History?.trim(), ...steps].filter(Boolean).join('\n')
    return { sampleRateHz, taps, positions, responses, metadata: { ...set.metadata, History } }
  })

export const grade: typeof Api.grade = (set, stages, options) =>
  call(options, async (context) => {
    const stack = await stackOf(stages, context)
    const source = viewOf(checked(set))
    const readouts = new Grader(loadProgrammeClips(), 0).grade({
      reference: applyStack(source, withoutEnhancement(stack)),
      test: applyStack(source, stack),
      stack,
      settings: { version: 'basic', clips: null, directions: null },
    })
    const pacer = new Pacer(context.report)
    const soFar: Readout[] = []
    for (const readout of readouts)
      await pacer.takeTurn(soFar.push(readout) / (readout.clips.length * readout.directions.length))
    const { odg, rawOdg, cells, notices } = soFar[soFar.length - 1]
    if (odg === null)
      throw new Refusal(`No cell can be graded: ${cells[0].flag?.replace('Not graded: ', '')}`)
    context.warn(notices)
    return { odg, rawOdg }
  })

/** A set is checked once, and interpolation keeps its analyses for as long as the view lives. */
const views = new WeakMap<Api.HrtfSet, HrtfView>()

export const responseAt: typeof Api.responseAt = (set, direction) => {
  const view = views.get(set) ?? viewOf(checked(set))
  views.set(set, view)
  const { left, right } = pairAt(view, parsed(directionSchema, direction, 'direction'))
  return { sampleRateHz: view.sampleRateHz, left: left.slice(), right: right.slice() }
}
