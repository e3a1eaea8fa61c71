import { fadeFramesAt } from '../../renderers/renderer'
import type { Source } from '../source'
import { ClockBridge } from './clock-bridge'
import { Router } from './router'

export interface LiveFormat {
  /** Of the device. */
  readonly inputs: number
  /** Of the layout. */
  readonly channels: number
}

/** A device's inputs as an endless programme. It keeps time whether or not anything is listening. */
export class LiveInput {
  readonly router: Router
  readonly bridge: ClockBridge
  private readonly channels: number
  private readonly routed: Float32Array[]
  /** The block before and this block, as `[frame][channel]`. */
  private readonly recent: Float32Array
  private readonly block: Float32Array
  private blockStartFrame = 0

  constructor(
    { inputs, channels }: LiveFormat,
    private readonly sampleRateHz: number,
    private readonly blockFrames: number,
  ) {
    this.channels = channels
    this.router = new Router(inputs, channels, fadeFramesAt(sampleRateHz))
    this.bridge = new ClockBridge(channels, sampleRateHz, blockFrames)
    this.routed = Array.from({ length: channels }, () => new Float32Array(blockFrames))
    this.recent = new Float32Array(2 * blockFrames * channels)
    this.block = this.recent.subarray(blockFrames * channels)
  }

  /** A block from the input device, as `[frame][input]`. */
  capture(samples: Float32Array, nowSeconds: number): void {
    this.router.process(samples, this.routed, this.blockFrames)
    this.bridge.push(this.routed, nowSeconds)
  }

  /** Call once before each block of output is rendered. */
  advance(nowSeconds: number): void {
    this.recent.copyWithin(0, this.block.length)
    this.bridge.pull(this.block, nowSeconds)
    this.blockStartFrame += this.blockFrames
  }

  /** Any number may be open. One that starts in the middle of a block stays that much behind, rather than skip. */
  open(): Source {
    const { channels, sampleRateHz, blockFrames, recent } = this
    let nextFrame = -Infinity
    return {
      sampleRateHz,
      channels,
      frames: Infinity,
      read: (into, frames): number => {
        if (nextFrame <= this.blockStartFrame - blockFrames) nextFrame = this.blockStartFrame
        const from = (nextFrame - this.blockStartFrame + blockFrames) * channels
        for (let at = 0; at < frames * channels; at++) into[at] = recent[from + at]
        nextFrame += frames
        return frames
      },
      seek: () => undefined,
      close: () => undefined,
    }
  }
}
