import { type Convolver, createConvolver, type FilterTaps, type StereoBlock } from '../../dsp/convolver'
import { Ramp } from '../../dsp/ramp'
import { fadeFramesAt, newStereoBlock, type Renderer } from '../renderers/renderer'
import type { RoomFilters } from './room-filters'

const SILENT: FilterTaps = { left: new Float32Array(), right: new Float32Array() }
/** A room of 0.25 s for 11 loudspeakers loads in eight blocks of 256 frames. */
const LOAD_TAPS_PER_FRAME = 64

/** Adds a room to a renderer's direct sound, in a convolver of its own. Until there is a room it costs nothing. */
export class RoomMixer {
  private convolver: Convolver | null = null
  private readonly wet: StereoBlock
  private readonly dry: Float32Array[]
  private readonly directGains: Ramp[]
  /** These wait for `loading` to fade in, so that a stream of changes cannot hold every one of them back. */
  private next: { filters: RoomFilters | null } | null = null
  private loading: { filters: RoomFilters | null } | null = null

  constructor(
    channels: number,
    private readonly sampleRateHz: number,
    private readonly blockFrames: number,
  ) {
    this.dry = Array.from({ length: channels }, () => new Float32Array(blockFrames))
    this.wet = newStereoBlock(blockFrames)
    this.directGains = Array.from({ length: channels }, () => new Ramp(1, fadeFramesAt(sampleRateHz)))
  }

  /** Null is no room, and so is one for another rate or channel count. */
  setFilters(given: RoomFilters | null): void {
    const fits = given?.sampleRateHz === this.sampleRateHz && given.pairs.length === this.directGains.length
    const filters = fits ? given : null
    if (!filters && !this.convolver) return
    this.convolver ??= createConvolver(
      this.directGains.map(() => SILENT),
      {
        partitionFrames: this.blockFrames,
        fadeFrames: fadeFramesAt(this.sampleRateHz),
        loadTapsPerFrame: LOAD_TAPS_PER_FRAME,
      },
    )
    this.next = { filters }
  }

  /** Takes at most `blockFrames`. */
  process(
    channels: readonly Float32Array[],
    direct: Pick<Renderer, 'process'>,
    outputs: StereoBlock,
    frames: number,
  ): void {
    const { convolver, wet, directGains } = this
    if (!convolver) return direct.process(channels, outputs, frames)
    convolver.process(channels, wet, frames)
    if (this.loading && !convolver.hasWaitingFilters) {
      const { filters } = this.loading
      for (let channel = 0; channel < directGains.length; channel++)
        directGains[channel].glideTo(filters?.pairs[channel] ? filters.directGain : 1)
      this.loadNext(convolver)
    }
    // Only after a block: a convolver that has had no input would not wait for a past that it has missed.
    if (this.next && !this.loading) this.loadNext(convolver)
    for (let channel = 0; channel < directGains.length; channel++) {
      const samples = channels[channel]
      const scaled = this.dry[channel]
      const gain = directGains[channel]
      for (let frame = 0; frame < frames; frame++) scaled[frame] = samples[frame] * gain.next()
    }
    direct.process(this.dry, outputs, frames)
    for (let ear = 0; ear < 2; ear++)
      for (let frame = 0; frame < frames; frame++) outputs[ear][frame] += wet[ear][frame]
  }

  private loadNext(convolver: Convolver): void {
    const loading = (this.loading = this.next)
    this.next = null
    if (loading)
      convolver.setFilters(this.directGains.map((_, channel) => loading.filters?.pairs[channel] ?? SILENT))
  }
}
