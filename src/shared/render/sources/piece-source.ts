import { lowPassBiquad } from '../../dsp/biquad'
import { applyBiquads } from '../../dsp/biquad-cascade'
import { dbToGain } from '../../dsp/decibels'
import { smoothStep } from '../../dsp/ramp'
import { type Piece, PIECE_LAYOUT, PIECE_SAMPLE_RATE_HZ, type PieceClip } from './pieces'
import type { Source } from './source'

/** Mono, at `PIECE_SAMPLE_RATE_HZ`. */
export type PieceClips = Readonly<Record<PieceClip, Float32Array>>

interface Part {
  readonly samples: Float32Array
  readonly channel: number
  readonly startFrame: number
  readonly frames: number
  readonly gain: number
}

const FADE_IN_FRAMES = 0.01 * PIECE_SAMPLE_RATE_HZ
const FADE_OUT_FRAMES = 0.25 * PIECE_SAMPLE_RATE_HZ
const LFE_CUTOFF_HZ = 120

const toFrames = (seconds: number): number => Math.round(seconds * PIECE_SAMPLE_RATE_HZ)

/** Mixes a piece as it is read. */
export class PieceSource implements Source {
  readonly sampleRateHz = PIECE_SAMPLE_RATE_HZ
  readonly channels = PIECE_LAYOUT.channels.length
  readonly frames: number
  private readonly parts: Part[]
  private position = 0

  constructor(piece: Piece, clips: PieceClips) {
    this.frames = toFrames(piece.seconds)
    this.parts = piece.entries.map(({ clip, channel, atSeconds, seconds, gainDb }) => ({
      samples: channel === 'LFE' ? bassOf(clips[clip]) : clips[clip],
      channel: PIECE_LAYOUT.channels.findIndex(({ label }) => label === channel),
      startFrame: toFrames(atSeconds),
      frames: Math.min(toFrames(seconds), clips[clip].length),
      gain: dbToGain(gainDb),
    }))
  }

  read(into: Float32Array, frames: number): number {
    const count = Math.min(frames, this.frames - this.position)
    into.fill(0, 0, count * this.channels)
    for (const part of this.parts) {
      const offset = this.position - part.startFrame
      for (let frame = Math.max(0, offset); frame < Math.min(part.frames, offset + count); frame++) {
        const fade = smoothStep(Math.min(frame / FADE_IN_FRAMES, (part.frames - frame) / FADE_OUT_FRAMES))
        into[(frame - offset) * this.channels + part.channel] += part.gain * fade * part.samples[frame]
      }
    }
    this.position += count
    return count
  }

  seek(frame: number): void {
    this.position = frame
  }

  /** A piece holds nothing open, so closing only rewinds it for its next use. */
  close(): void {
    this.position = 0
  }
}

const bassCache = new WeakMap<Float32Array, Float32Array>()

function bassOf(clip: Float32Array): Float32Array {
  const lowPass = lowPassBiquad(LFE_CUTOFF_HZ, Math.SQRT1_2, PIECE_SAMPLE_RATE_HZ)
  const bass = bassCache.get(clip) ?? Float32Array.from(applyBiquads([lowPass, lowPass], clip))
  bassCache.set(clip, bass)
  return bass
}
