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

/** How an open stream delivers. */
export interface Delivery {
  /** In each frame, which may differ from those that were asked for. */
  readonly inputs: number
  readonly blockFrames: number
  /** False for a duplex stream, whose blocks pass straight through. */
  readonly hasOwnClock: boolean
}

/** A device's inputs as an endless programme. It keeps time whether or not anything is listening. */
export class LiveInput {
  readonly router: Router
  bridge: ClockBridge | null = null
  private readonly channels: number
  private delivery: Delivery = { inputs: 0, blockFrames: 0, hasOwnClock: false }
  /** All are `[frame][channel]`. `recent` is the block before and this block. */
  private routed = new Float32Array()
  private recent = new Float32Array()
  private block = new Float32Array()
  private blockStartFrame = 0

  constructor(
    { inputs, channels }: LiveFormat,
    private readonly sampleRateHz: number,
  ) {
    this.channels = channels
    this.router = new Router(inputs, channels, fadeFramesAt(sampleRateHz))
  }

  /** Call whenever a stream has been opened. Open sources carry on from its first block. */
  connect(delivery: Delivery): void {
    const { channels } = this
    const { blockFrames, hasOwnClock } = delivery
    this.blockStartFrame += 2 * Math.max(blockFrames, this.delivery.blockFrames)
    this.delivery = delivery
    this.bridge = hasOwnClock ? new ClockBridge(channels, this.sampleRateHz, blockFrames) : null
    this.routed = new Float32Array(blockFrames * channels)
    this.recent = new Float32Array(2 * blockFrames * channels)
    this.block = this.recent.subarray(blockFrames * channels)
  }

  /** A block from the input device, as `[frame][input]`. */
  capture(samples: Float32Array, nowSeconds: number): void {
    this.router.process(samples, this.delivery.inputs, this.routed)
    this.bridge?.push(this.routed, nowSeconds)
  }

  /** Call once before each block of output is rendered. */
  advance(nowSeconds: number): void {
    this.recent.copyWithin(0, this.block.length)
    if (this.bridge) this.bridge.pull(this.block, nowSeconds)
    else this.block.set(this.routed)
    this.blockStartFrame += this.delivery.blockFrames
  }

  /** Any number may be open. One that starts in the middle of a block stays that much behind, rather than skip. */
  open(): Source {
    const { channels, sampleRateHz } = this
    let nextFrame = -Infinity
    return {
      sampleRateHz,
      channels,
      frames: Infinity,
      read: (into, frames): number => {
        const [{ blockFrames }, { recent }] = [this.delivery, this]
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
