import { BUFFER_FRAMES, type MonitorSettings } from '../../shared/project/monitor'
import type { StreamSettings } from './protocol'

/** `liveChannels` is the layout's channel count while the programme is live input, and otherwise null. */
export function streamSettingsOf(
  { deviceName, bufferFrames, outputPair, input }: MonitorSettings,
  sampleRateHz: number,
  liveChannels: number | null,
): StreamSettings {
  const live =
    liveChannels === null
      ? null
      : {
          deviceName: input.deviceName,
          inputs: input.channels ?? liveChannels,
          channels: liveChannels,
        }
  return { deviceName, bufferFrames, outputPair, sampleRateHz, live }
}

/** How the DSP thread keeps a device fed. */
export interface Pacing {
  /** What the device takes at a time. */
  readonly blockFrames: number
  /** What is rendered and queued at a time. It divides a block. */
  readonly sliceFrames: number
  /** Rendered, and not yet taken by the device. A whole number of slices, and two at least. */
  readonly aheadFrames: number
}

/**
 * The addon gives the device a buffer of about three blocks, which is all that covers a stall of the whole computer.
 * Sound that waits in our own queue covers only the DSP thread's stalls and delays every edit as much, so little
 * waits there. The longest buffer is the last resort of a computer that cannot keep up, and gives up on delay.
 */
export function pacingOf({ bufferFrames, sampleRateHz }: StreamSettings): Pacing {
  const scale = 2 ** Math.max(0, Math.ceil(Math.log2(sampleRateHz / 48_000)))
  const lastResort = bufferFrames === BUFFER_FRAMES.at(-1)
  return {
    blockFrames: scale * bufferFrames,
    sliceFrames: scale * (lastResort ? bufferFrames : Math.min(bufferFrames, 256)),
    aheadFrames: scale * (lastResort ? 4 * bufferFrames : 512),
  }
}
