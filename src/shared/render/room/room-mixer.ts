import {
  type Convolver,
  createConvolver,
  type FilterTaps,
  type StereoBlock,
} from '../../dsp/convolution/convolver'
import { Ramp } from '../../dsp/ramp'
import { longestOf } from '../renderers/loudspeakers/filters'
import { addBlock, fadeFramesAt, newStereoBlock, type Pose, type Renderer } from '../renderers/renderer'
import type { RoomFilters } from './room-filters'
import { RoomSends } from './room-sends'

const SILENT: FilterTaps = { left: new Float32Array(), right: new Float32Array() }
/** A room of 0.25 s for 11 loudspeakers loads in eight blocks of 256 frames. */
const LOAD_TAPS_PER_FRAME = 64

/** Adds a room to a renderer's direct sound, in a convolver of its own. Until there is a room it costs nothing. */
export class RoomMixer {
  tailFrames = 0
  private convolver: Convolver | null = null
  private feeds = 0
  private sends: RoomSends | null = null
  private readonly wet: StereoBlock
  private dry: Float32Array[] = []
  private readonly directGains: Ramp[]
  /** These wait for `loading` to fade in, so that a stream of changes cannot hold every one of them back. */
  private next: { filters: RoomFilters | null } | null = null
  private loading: { filters: RoomFilters | null } | null = null

  constructor(
    channels: number,
    private readonly sampleRateHz: number,
    private readonly blockFrames: number,
  ) {
    this.wet = newStereoBlock(blockFrames)
    this.directGains = Array.from({ length: channels }, () => new Ramp(1, fadeFramesAt(sampleRateHz)))
  }

  /** Null is no room. Every room that one mixer gets must have as many pairs. */
  setFilters(filters: RoomFilters | null): void {
    const { blockFrames, directGains } = this
    if (filters && !this.convolver) {
      const fadeFrames = fadeFramesAt(this.sampleRateHz)
      this.feeds = filters.pairs.length
      this.dry = directGains.map(() => new Float32Array(blockFrames))
      this.sends = filters.directions
        ? new RoomSends(directGains.length, filters.directions, fadeFrames, blockFrames)
        : null
      this.convolver = createConvolver(this.pairsOf(null), {
        partitionFrames: blockFrames,
        fadeFrames,
        loadTapsPerFrame: LOAD_TAPS_PER_FRAME,
      })
    }
    this.tailFrames = longestOf(filters?.pairs ?? []) - 1
    if (this.convolver) this.next = { filters }
  }

  setPlaces(places: Pose['places']): void {
    this.sends?.setPlaces(places)
  }

  skipFades(): void {
    if (!this.convolver || !this.next) return
    this.loadNext(this.convolver)
    this.convolver.reset()
    this.followLoaded(this.convolver)
    for (const gain of this.directGains) gain.finish()
    this.sends?.skipFades()
  }

  /** Takes at most `blockFrames`. */
  process(
    channels: readonly Float32Array[],
    direct: Renderer['process'],
    outputs: StereoBlock,
    frames: number,
  ): void {
    const { convolver, wet, directGains } = this
    if (!convolver) return direct(channels, outputs, frames)
    convolver.process(this.sends?.process(channels, frames) ?? channels, wet, frames)
    if (this.loading && !convolver.hasWaitingFilters) this.followLoaded(convolver)
    // Only after a block: a convolver that has had no input would not wait for a past that it has missed.
    if (this.next && !this.loading) this.loadNext(convolver)
    for (let channel = 0; channel < directGains.length; channel++) {
      const samples = channels[channel]
      const scaled = this.dry[channel]
      const gain = directGains[channel]
      for (let frame = 0; frame < frames; frame++) scaled[frame] = samples[frame] * gain.next()
    }
    direct(this.dry, outputs, frames)
    addBlock(outputs, wet, frames)
  }

  /** The direct sound goes down as the room fades in. LFE has no room, and stays. */
  private followLoaded(convolver: Convolver): void {
    const filters = this.loading?.filters
    this.directGains.forEach((gain, channel) =>
      gain.glideTo(filters && (this.sends || filters.pairs[channel]) ? filters.directGain : 1),
    )
    this.loadNext(convolver)
  }

  private loadNext(convolver: Convolver): void {
    const loading = (this.loading = this.next)
    this.next = null
    if (loading) convolver.setFilters(this.pairsOf(loading.filters))
  }

  private pairsOf(filters: RoomFilters | null): FilterTaps[] {
    return Array.from({ length: this.feeds }, (_, feed) => filters?.pairs[feed] ?? SILENT)
  }
}
