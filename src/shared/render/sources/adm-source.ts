import { instantiate } from '../../dsp/compiled/objects'
import { multiplyInto, newSpectrum, signalInto, type Spectrum, spectrumInto, spectrumOf } from '../../dsp/fft'
import { workInPlace } from '../../dsp/sample-blocks'
import { DECORRELATOR_DELAY_FRAMES, DECORRELATOR_TAPS, decorrelatorOf } from '../adm/decorrelators'
import { LOUDSPEAKERS, PANNED } from '../adm/loudspeakers'
import type { Block, Master, ReadPage } from '../adm/master'
import { objectGains } from '../adm/object-gains'
import { type Stretch, Timeline } from '../adm/timeline'
import type { Source } from './source'

const CHANNELS = LOUDSPEAKERS.length
/** A window holds a hop and all that its decorrelators reach, so it needs nothing of the window before. */
const WINDOW_FRAMES = 4096
const HOP_FRAMES = WINDOW_FRAMES - DECORRELATOR_TAPS
const EARLY_FRAMES = DECORRELATOR_TAPS - 1 - DECORRELATOR_DELAY_FRAMES

/** A time that is a whole frame but for rounding belongs to that frame. */
const firstFrameFrom = (frame: number): number => Math.ceil(frame - 1e-6)

/**
 * An ADM master's tracks panned to 7.1.4, as ITU-R BS.2127 does it. It has no latency, and gives the same samples
 * wherever reading begins.
 */
export class AdmSource implements Source {
  readonly channels = CHANNELS
  readonly sampleRateHz: number
  readonly frames: number
  private readonly timelines: Timeline[]
  private readonly kernel = instantiate()
  /** Addresses: a window of the file, the same with a row for each track, the two buses, and two blocks' gains. */
  private readonly at: Readonly<Record<'file' | 'rows' | 'direct' | 'diffuse' | 'gains', number>>
  private readonly rowBytes = 4 * (WINDOW_FRAMES + 16)
  private decorrelators: Spectrum[] | undefined
  private readonly signal = new Float64Array(WINDOW_FRAMES)
  private readonly spectrum = newSpectrum(WINDOW_FRAMES)
  private hasDiffuse = false
  private hop = -1
  private position = 0

  constructor(
    private readonly tracks: Source,
    { parts }: Pick<Master, 'parts'>,
    readPage: ReadPage,
    readonly close = (): void => tracks.close(),
  ) {
    this.sampleRateHz = tracks.sampleRateHz
    this.frames = tracks.frames
    this.timelines = parts.map((part) => new Timeline(part, readPage))
    const rows = (count: number): number => this.kernel.allocate(count * this.rowBytes)
    this.at = {
      file: rows(tracks.channels + 1),
      rows: rows(tracks.channels + 3),
      direct: rows(CHANNELS),
      diffuse: rows(CHANNELS),
      gains: this.kernel.allocate(8 * CHANNELS),
    }
    workInPlace(this.kernel)
  }

  seek(frame: number): void {
    this.position = Math.max(0, Math.min(this.frames, frame))
  }

  read(into: Float32Array, frames: number): number {
    const total = Math.min(frames, this.frames - this.position)
    for (let done = 0; done < total;) {
      const hop = Math.floor(this.position / HOP_FRAMES)
      if (hop !== this.hop) this.render(hop)
      const offset = this.position - hop * HOP_FRAMES
      const count = Math.min(total - done, HOP_FRAMES - offset)
      const start = this.at.direct / 4 + CHANNELS * (EARLY_FRAMES + offset)
      into.set(this.kernel.f32.subarray(start, start + CHANNELS * count), CHANNELS * done)
      done += count
      this.position += count
    }
    return total
  }

  private render(hop: number): void {
    const { kernel, tracks, at, sampleRateHz } = this
    this.hop = -1
    const first = hop * HOP_FRAMES - EARLY_FRAMES
    const skipped = Math.max(0, -first)
    const window = kernel.f32.subarray(at.file / 4, at.file / 4 + tracks.channels * WINDOW_FRAMES)
    const wanted = window.fill(0, 0, tracks.channels * skipped).subarray(tracks.channels * skipped)
    tracks.seek(first + skipped)
    wanted.fill(0, tracks.channels * tracks.read(wanted, WINDOW_FRAMES - skipped))
    kernel.exports.splitTracks(at.file, tracks.channels, WINDOW_FRAMES, at.rows, this.rowBytes)
    for (const bus of [at.direct, at.diffuse]) kernel.f32.fill(0, bus / 4, bus / 4 + CHANNELS * WINDOW_FRAMES)
    this.hasDiffuse = false
    for (const timeline of this.timelines)
      timeline.forEach((first - 1) / sampleRateHz, (first + WINDOW_FRAMES) / sampleRateHz, (stretch) =>
        this.mix(timeline, stretch, first),
      )
    if (this.hasDiffuse) this.addDiffuse()
    this.hop = hop
  }

  private mix({ part }: Timeline, stretch: Stretch, first: number): void {
    const { block } = stretch
    const { sampleRateHz, kernel, at } = this
    const start = stretch.startSeconds * sampleRateHz - first
    const end = stretch.endSeconds * sampleRateHz - first
    const rampFrames = Math.min(block.rampSeconds * sampleRateHz, end - start)
    const inWindow = (frame: number): number => Math.max(0, Math.min(WINDOW_FRAMES, firstFrameFrom(frame)))
    const [from, arrival, to] = [inWindow(start), inWindow(start + rampFrames), inWindow(end)]
    const before = arrival > from ? stretch.before() : null
    const row = at.rows + part.track * this.rowBytes
    for (const isDiffuse of [false, true]) {
      const level = part.gain * levelOf(block, isDiffuse)
      const levelBefore = before ? part.gain * levelOf(before, isDiffuse) : 0
      if (level === 0 && levelBefore === 0) continue
      this.hasDiffuse ||= isDiffuse
      const bus = isDiffuse ? at.diffuse : at.direct
      this.setGains(1, block, level)
      if (before) {
        this.setGains(0, before, levelBefore)
        kernel.exports.addRamped(
          row,
          bus,
          from,
          arrival,
          at.gains,
          (from - start) / rampFrames,
          1 / rampFrames,
        )
      }
      if (level !== 0)
        kernel.exports.addSteady(row, bus, before ? arrival : from, to, at.gains + 4 * CHANNELS)
    }
  }

  private setGains(slot: number, block: Block, level: number): void {
    const gains = Array.isArray(block.place) ? block.place : (block.panned ??= objectGains(block.place))
    const start = this.at.gains / 4 + slot * CHANNELS
    for (let channel = 0; channel < CHANNELS; channel++)
      this.kernel.f32[start + channel] = level * gains[channel]
  }

  private addDiffuse(): void {
    const { signal, spectrum } = this
    const { f32 } = this.kernel
    this.decorrelators ??= LOUDSPEAKERS.map((_, channel) =>
      spectrumOf(decorrelatorOf(channel), WINDOW_FRAMES),
    )
    for (const channel of PANNED) {
      const [direct, diffuse] = [this.at.direct / 4 + channel, this.at.diffuse / 4 + channel]
      for (let frame = 0; frame < WINDOW_FRAMES; frame++) signal[frame] = f32[diffuse + CHANNELS * frame]
      signalInto(multiplyInto(spectrumInto(signal, spectrum), this.decorrelators[channel]), signal)
      for (let frame = EARLY_FRAMES; frame < EARLY_FRAMES + HOP_FRAMES; frame++)
        f32[direct + CHANNELS * frame] += signal[frame + DECORRELATOR_DELAY_FRAMES]
    }
  }
}

function levelOf({ gain, diffuse }: Block, isDiffuse: boolean): number {
  return gain * Math.sqrt(isDiffuse ? diffuse : 1 - diffuse)
}
