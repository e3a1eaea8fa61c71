import { smoothStep } from '../../../dsp/ramp'
import { type SincKernel, SincRing } from '../../../dsp/resampling/sinc-ring'

const REACH_FRAMES = 24
/** Exact to −90 dB up to 0.42 of the sample rate. It does not low-pass, so it suits only steps close to 1. */
export const BRIDGE_KERNEL: SincKernel = { reachFrames: REACH_FRAMES, cutoff: 1, beta: 10, phases: 512 }

/** The loop is critically damped at this frequency, so that it settles in about half a minute. */
const LOOP_RADIANS_PER_SECOND = 0.15
/** Longer blocks arrive less evenly and leave more room, so the loop slows in proportion. */
const LOOP_BLOCK_SECONDS = 256 / 48_000
/** Streams start unevenly. This long passes in silence, and its second half sets the ring's length. */
const START_SECONDS = 0.5
/** Each of the two low-passes that keep the scheduler's jitter out of the pitch. */
const SMOOTHING_SECONDS = 0.5
/** 2,000 ppm is 3.5 cents. */
const LARGEST_CORRECTION = 0.002
/** One block to read, one on its way in, and one for late arrivals. */
const FIRST_TARGET_BLOCKS = 3
const LAST_TARGET_BLOCKS = 8
/** A backlog of this many blocks that lasts so long is skipped. A shorter one is the output catching up. */
const BACKLOG = { blocks: 3, seconds: 0.3 }
const SPLICE_SECONDS = 0.005

const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value))

/**
 * Carries audio from one device's clock to another's. A proportional-integral loop steers a resampler so that the
 * ring between them keeps its length. If the ring runs dry the sound fades, and comes back with a longer ring.
 */
export class ClockBridge {
  dropouts = 0
  private readonly ring: SincRing
  private targetFrames: number
  /** From the read position to the end of what was written. */
  private behindFrames = 0
  private running = false
  private writtenAtSeconds = 0
  private startBlocksLeft: number
  private readonly measuredStartBlocks: number
  private startExcessFrames = 0
  private readonly loopRadiansPerSecond: number
  private drift = 0
  private roughErrorSeconds = 0
  private errorSeconds = 0
  private backlogSeconds = 0
  private readonly spliceFrames: number
  private sinceSpliceFrames = 0
  private readonly lastFrame: Float32Array
  /** The frame before the last splice, which fades out under what follows. */
  private readonly heldFrame: Float32Array

  constructor(
    private readonly channels: number,
    private readonly sampleRateHz: number,
    private readonly blockFrames: number,
  ) {
    this.ring = new SincRing(channels, sampleRateHz + LAST_TARGET_BLOCKS * blockFrames, BRIDGE_KERNEL)
    this.targetFrames = FIRST_TARGET_BLOCKS * blockFrames + REACH_FRAMES
    const blockSeconds = blockFrames / sampleRateHz
    this.measuredStartBlocks = Math.ceil(START_SECONDS / 2 / blockSeconds)
    this.startBlocksLeft = 2 * this.measuredStartBlocks
    this.loopRadiansPerSecond = LOOP_RADIANS_PER_SECOND * Math.min(1, LOOP_BLOCK_SECONDS / blockSeconds)
    this.spliceFrames = SPLICE_SECONDS * sampleRateHz
    this.lastFrame = new Float32Array(channels)
    this.heldFrame = new Float32Array(channels)
  }

  get latencyFrames(): number {
    return this.targetFrames + this.errorSeconds * this.sampleRateHz
  }

  /** Positive when the input's clock is the faster. */
  get driftPpm(): number {
    return 1e6 * this.drift
  }

  /** One block, as `[frame][channel]`. Both sides give the time by the same clock. */
  push(block: Float32Array, nowSeconds: number): void {
    this.ring.write(block)
    this.behindFrames += this.blockFrames
    this.writtenAtSeconds = nowSeconds
  }

  /** One block, as `[frame][channel]`. */
  pull(into: Float32Array, nowSeconds: number): void {
    const { blockFrames, sampleRateHz } = this
    // Counting what the device has captured since its last block hides the slow beat between the two sides' blocks.
    const comingFrames = Math.min(blockFrames, (nowSeconds - this.writtenAtSeconds) * sampleRateHz)
    const excessFrames = this.behindFrames + comingFrames - this.targetFrames
    if (this.startBlocksLeft > 0) return this.start(into, excessFrames)
    this.backlogSeconds =
      excessFrames > BACKLOG.blocks * blockFrames ? this.backlogSeconds + blockFrames / sampleRateHz : 0
    const overrun =
      this.backlogSeconds > BACKLOG.seconds || this.behindFrames > this.ring.capacityFrames - REACH_FRAMES
    if (this.running ? overrun : excessFrames >= 0) {
      if (this.running) this.dropouts++
      this.behindFrames -= excessFrames
      this.splice(true)
    } else if (this.running && this.behindFrames < blockFrames * (1 + LARGEST_CORRECTION) + REACH_FRAMES) {
      this.dropouts++
      this.targetFrames = Math.min(this.targetFrames + blockFrames, LAST_TARGET_BLOCKS * blockFrames)
      this.splice(false)
    }
    if (this.running) {
      const step = this.steer(this.behindFrames + comingFrames - this.targetFrames)
      this.ring.read(into, blockFrames, this.behindFrames, step)
      this.behindFrames -= blockFrames * step
    } else into.fill(0)
    this.fadeSplice(into)
  }

  private start(into: Float32Array, excessFrames: number): void {
    into.fill(0)
    if (this.ring.writtenFrames < this.targetFrames) return
    this.behindFrames -= this.blockFrames
    if (this.startBlocksLeft-- <= this.measuredStartBlocks) this.startExcessFrames += excessFrames
    if (this.startBlocksLeft > 0) return
    this.behindFrames -= this.startExcessFrames / this.measuredStartBlocks
    this.splice(true)
  }

  /** The input frames to take for each frame of output. */
  private steer(excessFrames: number): number {
    const blockSeconds = this.blockFrames / this.sampleRateHz
    const share = blockSeconds / SMOOTHING_SECONDS
    const excessSeconds = clamp(excessFrames, BACKLOG.blocks * this.blockFrames) / this.sampleRateHz
    this.roughErrorSeconds += share * (excessSeconds - this.roughErrorSeconds)
    this.errorSeconds += share * (this.roughErrorSeconds - this.errorSeconds)
    const correction = this.drift + 2 * this.loopRadiansPerSecond * this.errorSeconds
    if (Math.abs(correction) < LARGEST_CORRECTION)
      this.drift += this.loopRadiansPerSecond ** 2 * this.errorSeconds * blockSeconds
    return 1 + clamp(correction, LARGEST_CORRECTION)
  }

  private splice(running: boolean): void {
    this.running = running
    this.heldFrame.set(this.lastFrame)
    this.sinceSpliceFrames = this.backlogSeconds = this.roughErrorSeconds = this.errorSeconds = 0
  }

  private fadeSplice(block: Float32Array): void {
    const { channels, blockFrames, heldFrame } = this
    for (let frame = 0, at = 0; frame < blockFrames && this.sinceSpliceFrames < this.spliceFrames; frame++) {
      const gain = smoothStep(++this.sinceSpliceFrames / this.spliceFrames)
      for (let channel = 0; channel < channels; channel++, at++)
        block[at] = gain * block[at] + (1 - gain) * heldFrame[channel]
    }
    for (let channel = 0; channel < channels; channel++)
      this.lastFrame[channel] = block[(blockFrames - 1) * channels + channel]
  }
}
