import { isFloat32Array, isFloat64Array } from 'node:util/types'
import { z } from 'zod'
import { dbToGain, gainToDb } from '../../shared/dsp/decibels'
import { viewOf } from '../../shared/hrtf/hrtf-set'
import { LIMITS } from '../../shared/limits'
import { WrongCall } from '../../shared/refusal'
import type { Reading } from '../../shared/render/assumptions'
import { CHANNEL_ORDER_NAMES } from '../../shared/render/channel-orders'
import {
  arrange,
  type LoudspeakerSetup,
  refuseMap,
  STANDARD_SETUP,
} from '../../shared/render/loudspeaker-setup'
import { renderOffline } from '../../shared/render/offline'
import type { Conversion } from '../../shared/render/plan'
import { type ProgrammeRender, programmeRender } from '../../shared/render/programme-render'
import { mixedSource } from '../../shared/render/sources/mixed-source'
import { LARGEST_SAMPLE, memorySource, type Source } from '../../shared/render/sources/source'
import { peakWarnings } from '../cli/options/audio-output'
import { misnamedWarnings } from '../files/disk/misnamed'
import { Pacer } from '../files/pacer'
import {
  type Describable,
  describableOf,
  describeFor,
  isSlowToPrepare,
  openProgramme,
  prepareProgramme,
  programmeOfFiles,
} from '../files/programme/programmes'
import { renderToFile } from '../files/programme/render-file'
import { refuseToReplaceInput } from '../files/disk/same-file'
import type * as Api from './api'
import { call, checked, parsed, pathOf } from './call'

/** Of the progress, where a file must be decoded or indexed first. */
const PREPARING_SHARE = 0.4

const mixSchema = z.object({
  layout: z.string().optional(),
  map: z.enum(CHANNEL_ORDER_NAMES).optional(),
  gainDb: z.number().min(-120).max(120).default(0),
  asHeard: z.boolean().default(false),
})

const renderSchema = mixSchema.extend({
  stream: z.int().nonnegative().optional(),
  bits: z.literal([16, 24, 32]).default(32),
})

const samplesSchema = z.object({
  sampleRateHz: z.number().min(LIMITS.minSampleRateHz).max(LIMITS.maxSampleRateHz),
  channels: z.array(z.unknown()).min(1).max(LIMITS.audioChannels),
})

function asOptions(reading: Reading): string {
  return Object.entries(reading)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
    .join(', ')
}

function jobOf(
  set: Api.HrtfSet,
  programme: Describable,
  open: (conversion?: Conversion) => Source,
  { layout: asked, map, asHeard }: z.output<typeof mixSchema>,
): ProgrammeRender {
  const view = viewOf(checked(set))
  const input = asked === undefined ? programme.describe(null) : describeFor(programme, asked)
  const setup: LoudspeakerSetup = { ...STANDARD_SETUP, layout: asked ?? null, map: map ?? 'source' }
  refuseMap(input.name, input.layout, setup.map)
  const arranged = { input, layout: arrange(input.layout, setup), setup, source: open(input.conversion) }
  return programmeRender(view, arranged, { level: asHeard ? 'matched' : 'plain' })
}

export const render: typeof Api.render = (set, input, outputPath, options) =>
  call(options, async ({ report, warn }) => {
    const asked = parsed(renderSchema, options ?? {})
    const [paths, output] = [[input].flat().map(pathOf), pathOf(outputPath)]
    if (paths.length === 0) throw new WrongCall('The input must be a file, or its stems.')
    refuseToReplaceInput(output, ...paths)
    const programme = programmeOfFiles(paths, asked)
    const share = isSlowToPrepare(programme) ? PREPARING_SHARE : 0
    const prepared = await prepareProgramme(programme, (done) => report(share * done))
    let source: Source | undefined
    try {
      const job = jobOf(
        set,
        prepared,
        (conversion) => (source = openProgramme(prepared.playable, conversion)),
        asked,
      )
      const { bits, gainDb } = asked
      const summary = await renderToFile(output, job.plan, job.source, { bits, gainDb }, (done) =>
        report(share + (1 - share) * done),
      )
      warn([
        ...job.warnings(asOptions),
        ...peakWarnings(summary.peakDbfs),
        ...misnamedWarnings(output, 'WAV'),
      ])
      return { layout: job.layoutName, ...summary }
    } finally {
      source?.close()
      prepared.discard()
    }
  })

function sourceOf(input: Api.Samples): Source {
  parsed(samplesSchema, input, 'input')
  const { channels, sampleRateHz } = input
  for (const [at, samples] of channels.entries()) {
    if (!isFloat32Array(samples) && !isFloat64Array(samples))
      throw new WrongCall(`input.channels[${at}] must be a Float32Array or a Float64Array.`)
    if (samples.length === 0 || samples.length !== channels[0].length)
      throw new WrongCall(
        `input.channels[${at}] has ${samples.length} frames; the channels must be equally long, and not empty.`,
      )
    for (let frame = 0; frame < samples.length; frame++)
      if (!(Math.abs(samples[frame]) <= LARGEST_SAMPLE))
        throw new WrongCall(`input.channels[${at}][${frame}] is ${samples[frame]}, and full scale is 1.`)
  }
  return memorySource(channels, sampleRateHz)
}

export const renderSamples: typeof Api.renderSamples = (set, input, options) =>
  call(options, async ({ report, warn }) => {
    const asked = parsed(mixSchema, options ?? {})
    const source = sourceOf(input)
    const open = (conversion?: Conversion): Source =>
      conversion && 'matrix' in conversion ? mixedSource(source, conversion.matrix) : source
    const job = jobOf(set, describableOf('The input', source), open, asked)
    const {
      blocks,
      frames: total,
      latencyFrames,
    } = renderOffline(job.plan, job.source, { gain: dbToGain(asked.gainDb) })
    const frames = total - latencyFrames
    const [left, right] = [new Float32Array(frames), new Float32Array(frames)]
    const pacer = new Pacer(report)
    let [frame, peak] = [-latencyFrames, 0]
    for (const block of blocks) {
      for (let at = 0; at < block.length; at += 2, frame++) {
        if (frame < 0) continue
        left[frame] = block[at]
        right[frame] = block[at + 1]
        peak = Math.max(peak, Math.abs(block[at]), Math.abs(block[at + 1]))
      }
      if (pacer.isDue) await pacer.takeTurn(frame / frames)
    }
    warn(job.warnings(asOptions))
    const peakDbfs = peak === 0 ? -Infinity : gainToDb(peak)
    return { layout: job.layoutName, sampleRateHz: source.sampleRateHz, frames, peakDbfs, left, right }
  })
