import type { StereoBlock } from '../../../dsp/convolver'
import { Ramp } from '../../../dsp/ramp'
import { type HrtfSet, type Position, viewOf } from '../../../hrtf/hrtf-set'
import { MONITOR_BLOCK_FRAMES } from '../../output/output-chain'
import { fadeFramesAt, newStereoBlock, type Source } from '../renderer'
import { DirectRenderer } from './direct-renderer'
import type { SceneFormat } from './format'
import { FormatRenderer } from './format-renderer'
import type { SceneRenderer } from './motion'
import { directionAt, type Placement } from './scene'
import { Transport } from '../../transport'
import type { TransportVoice, VoiceEvents } from '../../transport-voice'

type Method = 'format' | 'direct'

type Heard = 'original' | 'personal'

/** At the voice's rate. */
export interface SceneFilters {
  readonly format: SceneFormat
  readonly loudnessGain: number
}

/** For direct convolution, at the voice's rate. It is large, so it travels only when it changes. */
export interface SceneSet {
  readonly set: HrtfSet
  readonly loudnessGain: number
}

export type SceneMessage =
  | { type: 'filters'; which: Heard; filters: SceneFilters }
  | { type: 'original'; direct: SceneSet }
  | { type: 'personal'; direct: SceneSet }
  | { type: 'placements'; placements: readonly Placement[] }
  | { type: 'method'; method: Method }

interface Chain {
  readonly renderer: SceneRenderer
  readonly loudnessGain: number
  readonly gain: Ramp
}

const LONGEST_RUN_UP_FRAMES = 4096

/** What is derived from a grid is cached by its array, and takes longer than a block to derive again. */
function onKnownGrid<Part extends { positions: readonly Position[] }>(part: Part, old?: Part): Part {
  const same =
    old?.positions.length === part.positions.length &&
    old.positions.every(({ azimuthDeg, elevationDeg, radiusM }, at) => {
      const other = part.positions[at]
      return (
        azimuthDeg === other.azimuthDeg && elevationDeg === other.elevationDeg && radiusM === other.radiusM
      )
    })
  return same ? { ...part, positions: old.positions } : part
}

/** A scene through the format or by direct convolution. It waits for its first filters. */
export class SceneVoice implements TransportVoice<SceneMessage> {
  readonly transport: Transport
  private readonly inputs: Float32Array[]
  private readonly ears = newStereoBlock(MONITOR_BLOCK_FRAMES)
  private readonly chains: Chain[] = []
  private filters: SceneFilters | null = null
  private readonly sets: Partial<Record<Heard, SceneSet>> = {}
  private heard: Heard | null = null
  private method: Method = 'format'
  /** The newest chain runs unheard until it has a past, or it would begin with a step. */
  private runUpFrames = 0

  constructor(
    private readonly source: Source,
    private placements: readonly Placement[],
    private readonly events: VoiceEvents,
  ) {
    this.transport = new Transport(source, () => events.onEnd())
    this.inputs = placements.map(() => new Float32Array(MONITOR_BLOCK_FRAMES))
  }

  update(message: SceneMessage): void {
    if (message.type === 'placements') {
      this.placements = message.placements
      return this.placements.forEach((_, index) => this.steer(index))
    }
    if (message.type === 'method') this.method = message.method
    else if (message.type === 'filters') {
      this.filters = { ...message.filters, format: onKnownGrid(message.filters.format, this.filters?.format) }
      this.heard = message.which
    } else {
      const known = this.sets.personal ?? this.sets.original
      this.sets[message.type] = { ...message.direct, set: onKnownGrid(message.direct.set, known?.set) }
      if (this.method !== 'direct' || message.type !== this.heard) return
    }
    this.addChain()
  }

  process(outputs: StereoBlock, frames: number): void {
    for (const output of outputs) output.fill(0)
    if (this.chains.length === 0) return
    try {
      this.transport.process(this.inputs, frames)
    } catch (error) {
      for (const samples of this.inputs) samples.fill(0)
      this.events.onError(error)
    }
    for (let index = 0; index < this.placements.length; index++)
      if (this.placements[index].path?.length) this.steer(index)
    for (let index = this.chains.length - 1; index >= 0; index--) {
      const { renderer, gain } = this.chains[index]
      renderer.process(this.inputs, this.ears, frames)
      for (let frame = 0; frame < frames; frame++) {
        const share = gain.next()
        outputs[0][frame] += share * this.ears[0][frame]
        outputs[1][frame] += share * this.ears[1][frame]
      }
      if (gain.silent && index < this.chains.length - 1) this.chains.splice(index, 1)
    }
    if (this.runUpFrames <= 0 || (this.runUpFrames -= frames) > 0) return
    this.chains.forEach(({ gain, loudnessGain }, index) =>
      gain.glideTo(index === this.chains.length - 1 ? loudnessGain : 0),
    )
  }

  close(): void {
    this.source.close()
  }

  private addChain(): void {
    const wanted = this.method === 'format' ? this.filters : this.heard && this.sets[this.heard]
    if (!wanted) return
    const { sampleRateHz } = this.source
    const places = this.placements.map((_, index) => this.placeOf(index))
    const renderer =
      'format' in wanted
        ? new FormatRenderer(wanted.format, places, MONITOR_BLOCK_FRAMES)
        : new DirectRenderer(viewOf(wanted.set), sampleRateHz, places, MONITOR_BLOCK_FRAMES)
    const { loudnessGain } = wanted
    const first = this.chains.length === 0
    this.runUpFrames = first ? 0 : Math.min(LONGEST_RUN_UP_FRAMES, renderer.tailFrames + 1)
    const gain = new Ramp(first ? loudnessGain : 0, fadeFramesAt(sampleRateHz))
    this.chains.push({ renderer, loudnessGain, gain })
  }

  private steer(index: number): void {
    const place = this.placeOf(index)
    for (const { renderer } of this.chains) renderer.setSource(index, place)
  }

  /** Paths are followed here, because a renderer's own clock knows nothing of pauses and loops. */
  private placeOf(index: number): Placement {
    const placement = this.placements[index]
    const { azimuthDeg, elevationDeg } = directionAt(placement, this.transport.positionSeconds)
    return { azimuthDeg, elevationDeg, gainDb: placement.gainDb, channels: placement.channels }
  }
}
