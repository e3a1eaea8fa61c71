import { gainToDb } from '../../../shared/dsp/decibels'
import type { HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import { LoudnessMeter } from '../../../shared/dsp/meters/loudness-meter'
import { peakOf } from '../../../shared/dsp/sample-blocks'
import type { BounceChoice } from '../../../shared/export/bounce'
import type { ExportSettings } from '../../../shared/export/targets'
import type { HrtfView } from '../../../shared/hrtf/hrtf-set'
import type { ReportProgress } from '../../../shared/progress'
import { Refusal } from '../../../shared/refusal'
import type { LoudspeakerSetup } from '../../../shared/render/loudspeaker-setup'
import { type OfflineRender, renderOffline } from '../../../shared/render/offline'
import type { RendererPlan, RenderPlan, SourcePlan } from '../../../shared/render/plan'
import { programmePlan } from '../../../shared/render/programme-plan'
import { plainRenderer, type RendererDesign } from '../../../shared/render/renderers/design'
import { newStereoBlock } from '../../../shared/render/renderers/renderer'
import { latencyOf } from '../../../shared/render/renderers/scene/encoder'
import { prepareRoomFilters, type RoomFormat } from '../../../shared/render/room/room-filters'
import type { RoomSettings } from '../../../shared/render/room/settings'
import { excerptOf } from '../../../shared/render/sources/source'
import type { HeadPose } from '../../../shared/render/tracking/head-pose'
import type { LoopRegion } from '../../../shared/render/transport'
import { designEqKernels } from '../../../shared/stages/design/eq-kernels'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { exportSet, type ExportSummary } from '../../files/export/export-set'
import { copyBeside } from '../../files/lab/copy-beside'
import { openSceneSounds } from '../../files/lab/scene-sounds'
import { renderSceneToFile } from '../../files/lab/scene-to-file'
import { openSourcePlan } from '../../files/programme/open-source-plan'
import { type RenderSummary, renderToFile } from '../../files/programme/render-file'
import { openRoom } from '../../files/sets/room-file'
import { sourceSet } from '../../workers/source-set'
import { reporterFor, throwIfCancelled, type Ticket } from '../../workers/ticket'
import type { Companions } from './companions'

export interface ExportRequest {
  readonly path: string
  readonly stack: Stage[]
  readonly settings: ExportSettings
  readonly loudspeakers: LoudspeakerSetup
  readonly room: RoomSettings | null
}

export interface BounceRequest
  extends Pick<BounceChoice, 'level' | 'bits' | 'target'>, Pick<RenderPlan, 'placements' | 'mix'> {
  readonly path: string
  readonly source: SourcePlan
  readonly region: LoopRegion | null
  /** Null is the original set. */
  readonly stack: Stage[] | null
  readonly format: RoomFormat
  /** The Lab's, as it is heard. */
  readonly renderer?: RendererPlan
  /** The Lab's, to design at the set's own level. With neither, the filters for `format` are designed here. */
  readonly design?: RendererDesign
  readonly companions: Companions | null
  readonly room: RoomSettings | null
  readonly headphoneEq: HeadphoneEq | null
  readonly head: HeadPose
}

function viewFor({ stack }: BounceRequest): HrtfView {
  return stack ? sourceSet().whole(stack).view : sourceSet().original
}

/** The room must be as late as the renderer, which need not be the one that is heard. */
function roomFormatFor({ format, design }: BounceRequest, renderer: RendererPlan): RoomFormat {
  if (renderer.kind === 'format') return { ...format, placed: { latencyFrames: latencyOf(renderer.format) } }
  return design?.kind === 'direct' ? { ...format, placed: { latencyFrames: 0 } } : format
}

async function planOf(request: BounceRequest): Promise<RenderPlan> {
  const { format, design, level, headphoneEq, placements, mix, head } = request
  const view = viewFor(request)
  const room = await openRoom(request.room)
  const renderer = design ? plainRenderer(design, view, format.sampleRateHz) : request.renderer
  if (!renderer) return { ...programmePlan(view, format, { level, room, headphoneEq }), mix }
  return {
    renderer,
    placements,
    mix,
    room: room && prepareRoomFilters(view, roomFormatFor(request, renderer), room, level)(head),
    headphoneEq: headphoneEq && designEqKernels(headphoneEq, format.sampleRateHz),
  }
}

/** A first pass, which finds the gain for the target and refuses one that would clip. */
function gainDbFor(
  { blocks, frames }: OfflineRender,
  { source, target, bits }: BounceRequest,
  report: ReportProgress,
): number {
  const meter = new LoudnessMeter(2, source.sampleRateHz)
  let [peak, done] = [0, 0]
  for (const block of blocks) {
    const count = block.length / 2
    const ears = newStereoBlock(count)
    for (let at = 0; at < block.length; at++) ears[at & 1][at >> 1] = block[at]
    meter.process(ears, count)
    peak = Math.max(peak, peakOf(block, block.length))
    report((done += count) / frames)
  }
  const { integratedLufs, truePeakDbtp } = meter.read()
  const gainDb =
    target.by === 'none' ? 0 : target.db - (target.by === 'loudness' ? integratedLufs : truePeakDbtp)
  if (!Number.isFinite(gainDb))
    throw new Refusal(
      `The bounce is too quiet or too short to measure its ${target.by}, so choose no target.`,
    )
  const overDb = gainToDb(peak) + gainDb
  if (bits !== 32 && overDb > 0)
    throw new Refusal(
      `The bounce would peak at +${overDb.toFixed(2)} dBFS and clip at ${bits} bits: choose a lower target, a peak target or 32-bit float.`,
    )
  return gainDb
}

async function writeEncoded(
  request: BounceRequest,
  { sources, paths: [encoded, filters] }: Extract<Companions, { kind: 'encoded' }>,
  { renderer }: RenderPlan,
  gainDb: number,
  report: ReportProgress,
): Promise<RenderSummary> {
  const { path: output, bits, source } = request
  const format = renderer?.kind === 'format' ? renderer.format : null
  const sounds = openSceneSounds(sources, source.sampleRateHz)
  try {
    const scene = { sources: [...sources] }
    const job = { scene, sounds, view: viewFor(request), format, gainDb, bits, output, encoded, filters }
    return await renderSceneToFile(job, report)
  } finally {
    sounds.close()
  }
}

export const exportCalls = {
  async exportSet(
    { path, stack, settings, loudspeakers, room }: ExportRequest,
    ticket: Ticket,
  ): Promise<ExportSummary> {
    const { set } = sourceSet()
    return exportSet(path, set, stack, settings, {
      loudspeakers,
      room: await openRoom(room),
      report: reporterFor(ticket),
    })
  },

  async bounce(request: BounceRequest, ticket: Ticket): Promise<RenderSummary & { gainDb: number }> {
    const { path, region, bits, target, head, companions } = request
    const report = reporterFor(ticket)
    const plan = await planOf(request)
    const whole = openSourcePlan(request.source)
    try {
      const source = region ? excerptOf(whole, region.startSeconds, region.endSeconds) : whole
      const measured = target.by === 'none' && bits === 32 ? 0 : 0.5
      const gainDb =
        measured &&
        gainDbFor(renderOffline(plan, source, { head }), request, (done) => report(measured * done))
      source.seek(0)
      const reportRest = (done: number): void => report(measured + (1 - measured) * done)
      const render = (): Promise<RenderSummary> =>
        renderToFile(path, plan, source, { bits, gainDb, head }, reportRest)
      const summary = await (!companions
        ? render()
        : companions.kind === 'encoded'
          ? writeEncoded(request, companions, plan, gainDb, reportRest)
          : copyBeside(companions.from, companions.paths[0], () => throwIfCancelled(ticket), render))
      return { ...summary, gainDb }
    } finally {
      whole.close()
    }
  },
}
