import { Ramp, smoothStep } from '../dsp/ramp'
import { Refusal } from '../refusal'
import { fadeFramesAt } from './renderers/renderer'
import { LARGEST_SAMPLE, type Source } from './sources/source'

/** A programme may start or end in the middle of a note, so its ends are faded too, but more briefly. */
const EDGE_SECONDS = 0.005
const READ_FRAMES = 1024

export interface LoopRegion {
  readonly startSeconds: number
  readonly endSeconds: number
}

export interface Loop {
  readonly enabled: boolean
  /** Null, or a region with next to nothing of the source in it, is the whole source. */
  readonly region: LoopRegion | null
}

/** Play, pause, seek and loop over a source. It only ever jumps while faded out, and fades out to wait for a slow disk. */
export class Transport {
  playing = false
  /** How often it has had to wait for the source in the middle of playing. */
  dropouts = 0
  private loop = false
  private starved = false
  private position = 0
  private seekTarget: number | null = null
  private readonly gate: Ramp
  /** Dips round the jump from a region's end to its start. */
  private readonly seam: Ramp
  private region: { start: number; end: number } | null = null
  private readonly edgeFrames: number
  /** Enough to finish a read and then fade out. */
  private readonly reserveFrames: number
  private readonly interleaved: Float32Array

  /** `onEnd` is called when the programme has run out and the transport has stopped and rewound. */
  constructor(
    private readonly source: Source,
    private readonly onEnd: () => void,
  ) {
    this.gate = new Ramp(0, fadeFramesAt(source.sampleRateHz))
    this.edgeFrames = EDGE_SECONDS * source.sampleRateHz
    this.reserveFrames = READ_FRAMES + fadeFramesAt(source.sampleRateHz)
    this.seam = new Ramp(1, Math.round(this.edgeFrames))
    this.interleaved = new Float32Array(READ_FRAMES * source.channels)
  }

  get positionSeconds(): number {
    return (this.seekTarget ?? this.position) / this.source.sampleRateHz
  }

  seek(seconds: number): void {
    this.seekTarget = Math.max(
      0,
      Math.min(this.source.frames, Math.round(seconds * this.source.sampleRateHz)),
    )
  }

  setLoop({ enabled, region }: Loop): void {
    this.loop = enabled
    const { frames, sampleRateHz } = this.source
    const start = Math.round((region?.startSeconds ?? 0) * sampleRateHz)
    const end = Math.min(frames, Math.round((region?.endSeconds ?? 0) * sampleRateHz))
    this.region = Number.isFinite(frames) && end - start > 4 * this.edgeFrames ? { start, end } : null
  }

  /** Fills `outputs`, which is `[channel][frame]`. Throws if the source cannot be read, and is then paused. */
  process(outputs: readonly Float32Array[], frames: number): void {
    this.source.prefetch?.(this.seekTarget ?? (this.loop ? (this.region?.start ?? 0) : 0))
    let done = 0
    while (done < frames) {
      const wanted = this.playing && this.seekTarget === null
      const readyFrames = this.source.readyFrames?.() ?? Infinity
      const starved = wanted && readyFrames < this.reserveFrames
      if (starved && !this.starved && !this.gate.silent) this.dropouts++
      this.starved = starved
      const open = wanted && !starved
      this.gate.glideTo(open ? 1 : 0)
      const region = open && this.loop ? this.region : null
      const untilSeam = region ? region.end - Math.round(this.edgeFrames) - this.position : Infinity
      this.seam.glideTo(untilSeam > 0 ? 1 : 0)
      if (this.gate.silent) {
        if (this.seekTarget === null) break
        this.jumpTo(this.seekTarget)
      } else if (region && untilSeam <= 0 && (this.seam.silent || this.position === this.source.frames)) {
        this.seam.jumpTo(0)
        this.jumpTo(region.start)
      } else if (this.position === this.source.frames) {
        this.passEnd(open)
      } else if (readyFrames === 0) {
        this.gate.jumpTo(0)
      } else {
        const untilTurn = untilSeam > 0 ? untilSeam : this.seam.remainingFrames
        const count = Math.min(
          frames - done,
          READ_FRAMES,
          readyFrames,
          untilTurn,
          this.source.frames - this.position,
        )
        done += this.read(outputs, done, open ? count : Math.min(count, this.gate.remainingFrames))
      }
    }
    for (const output of outputs) output.fill(0, done, frames)
  }

  private jumpTo(frame: number): void {
    this.seekTarget = null
    this.source.seek(frame)
    this.position = frame
  }

  private passEnd(open: boolean): void {
    if (!open) return this.gate.jumpTo(0)
    this.jumpTo(0)
    if (this.loop && this.source.frames > 0) return
    this.halt()
    this.onEnd()
  }

  private halt(): void {
    this.playing = false
    this.gate.jumpTo(0)
  }

  private read(outputs: readonly Float32Array[], offset: number, frames: number): number {
    try {
      if (this.source.read(this.interleaved, frames) < frames)
        throw new Refusal('The programme became shorter while it was playing, so open it again.')
    } catch (error) {
      this.halt()
      this.seekTarget = 0
      throw error
    }
    const { channels } = this.source
    for (let frame = 0; frame < frames; frame++, this.position++) {
      const fromEdge = Math.min(this.position, this.source.frames - 1 - this.position)
      const gain = this.gate.next() * this.seam.next() * smoothStep(fromEdge / this.edgeFrames)
      for (let channel = 0; channel < channels; channel++) {
        const sample = this.interleaved[frame * channels + channel]
        outputs[channel][offset + frame] = Math.abs(sample) <= LARGEST_SAMPLE ? gain * sample : 0
      }
    }
    return frames
  }
}
