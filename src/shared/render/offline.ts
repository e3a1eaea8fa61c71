import type { StereoBlock } from '../dsp/convolution/convolver-types'
import { nextPowerOfTwo } from '../dsp/fft'
import { newSampleBlocks } from '../dsp/sample-blocks'
import { type HrirPair, mapEars } from '../hrtf/hrtf-set'
import { RenderGraph } from './graph'
import { kernelBlocks } from './offline-kernel'
import type { RenderPlan } from './plan'
import { longestOf, type LoudspeakerFilters } from './renderers/loudspeakers/filters'
import { controlFramesAt, type Renderer } from './renderers/renderer'
import { fixedFiltersOf } from './responses'
import { memorySource, type Source } from './sources/source'
import { AHEAD, type HeadPose } from './tracking/head-pose'
import { Steering } from './tracking/steering'

const LONGEST_BLOCK_FRAMES = 16_384
/** A block of 7.1 stays in the processor's cache from reading to writing. */
const BLOCK_FRAMES = 4096

export interface OfflineOptions {
  readonly head?: HeadPose
  /** Of the whole output. */
  readonly gain?: number
}

/** The graph for a plan that never changes. It keeps the time itself, and steers exactly once in each block. */
export class OfflineGraph {
  readonly graph: RenderGraph
  readonly blockFrames: number
  private readonly steering: Steering
  private readonly sampleRateHz: number
  private frame = 0

  constructor(
    plan: RenderPlan,
    shape: Pick<Source, 'channels' | 'sampleRateHz'>,
    private readonly head = AHEAD,
  ) {
    const { sampleRateHz } = shape
    this.sampleRateHz = sampleRateHz
    this.blockFrames =
      plan.renderer?.kind === 'loudspeakers' ? partitionFor(plan.renderer) : controlFramesAt(sampleRateHz)
    this.steering = new Steering(sampleRateHz)
    this.graph = new RenderGraph(shape, this.blockFrames)
    this.graph.setPose(head)
    this.graph.set({ ...plan, renderer: this.steering.start(plan, head, 0) })
    this.graph.skipFades()
  }

  /** Takes `blockFrames` each time, or a part of them at the end. */
  process(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void {
    const seconds = (this.frame += this.blockFrames) / this.sampleRateHz
    const responses = this.steering.steer(this.head, seconds)
    this.graph.moveTo(seconds)
    if (responses) this.graph.setPose(this.head, responses)
    this.graph.process(inputs, outputs, frames)
  }
}

function partitionFor({ pairs }: LoudspeakerFilters): number {
  return Math.max(BLOCK_FRAMES, Math.min(LONGEST_BLOCK_FRAMES, nextPowerOfTwo(longestOf(pairs))))
}

export interface OfflineRender {
  /** `[frame][ear]`, tail included. Every block is the same memory, so use each before asking for the next. */
  readonly blocks: Iterable<Float32Array>
  readonly frames: number
  /** The first frames, which come before the source's start. */
  readonly latencyFrames: number
  /** Null where the offline kernel does the work. */
  readonly renderer: Renderer | null
}

/** A whole source through a plan. Fixed filters with nothing else in their way take the quicker offline kernel. */
export function renderOffline(
  given: RenderPlan,
  source: Source,
  { head = AHEAD, gain = 1 }: OfflineOptions = {},
): OfflineRender {
  const filters = fixedFiltersOf(given, head, gain)
  const { mono, downmix, sumEars } = given.mix ?? {}
  const isBare = !mono && !downmix && !sumEars && !given.headphoneEq
  const blocks = filters && isBare ? kernelBlocks(source, filters) : null
  if (filters && blocks) {
    const frames = source.frames + longestOf(filters.pairs) - 1
    return { blocks, frames, latencyFrames: filters.latencyFrames ?? 0, renderer: null }
  }
  const folds = filters && !mono && !downmix
  const offline = new OfflineGraph(folds ? { ...given, renderer: filters, room: null } : given, source, head)
  const { renderer, tailFrames } = offline.graph
  const frames = source.frames + tailFrames
  return {
    blocks: graphBlocks(offline, source, frames, folds ? 1 : gain),
    frames,
    latencyFrames: renderer?.latencyFrames ?? 0,
    renderer,
  }
}

function* graphBlocks(
  graph: OfflineGraph,
  source: Source,
  total: number,
  gain: number,
): Generator<Float32Array> {
  const { blockFrames } = graph
  const { interleaved, inputs, ears, output, split, join } = newSampleBlocks(source.channels, blockFrames)
  for (let left = total; left > 0; left -= blockFrames) {
    const frames = Math.min(left, blockFrames)
    if (source.readChannels) source.readChannels(inputs, frames)
    else {
      interleaved.fill(0, source.read(interleaved, frames) * source.channels)
      split(frames)
    }
    graph.process(inputs, ears, frames)
    join(frames)
    if (gain !== 1) for (let at = 0; at < 2 * frames; at++) output[at] *= gain
    yield output.subarray(0, 2 * frames)
  }
}

/** For short sounds: all of the output, with the renderer's latency left in. */
export function renderInMemory(
  plan: RenderPlan,
  channels: readonly (Float32Array | Float64Array)[],
  sampleRateHz: number,
): HrirPair {
  const { blocks, frames } = renderOffline(plan, memorySource(channels, sampleRateHz))
  const { left, right } = mapEars(() => new Float64Array(frames))
  let frame = 0
  for (const block of blocks)
    for (let at = 0; at < block.length; frame++) {
      left[frame] = block[at++]
      right[frame] = block[at++]
    }
  return { left, right }
}
