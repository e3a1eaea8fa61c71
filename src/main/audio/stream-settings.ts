import { BUFFER_FRAMES, type BufferFrames } from '../../shared/project/buffer-sizes'
import type { MonitorSettings } from '../../shared/project/monitor'
import type { StreamSettings } from './protocol'

/** `liveChannels` is the layout's channel count while the programme is live input, and otherwise null. */
export function streamSettingsOf(
  { deviceName, bufferFrames, outputPair, input }: MonitorSettings,
  sampleRateHz: number,
  liveChannels: number | null,
  automaticBuffers: StreamSettings['automaticBuffers'] = [],
): StreamSettings {
  const live =
    liveChannels === null
      ? null
      : {
          deviceName: input.deviceName,
          inputs: input.channels ?? liveChannels,
          channels: liveChannels,
        }
  return { deviceName, bufferFrames, automaticBuffers, outputPair, sampleRateHz, live }
}

/** How the DSP thread keeps a device fed. */
export interface Pacing {
  /** What the device takes at a time. */
  readonly blockFrames: number
  /** What is rendered and queued at a time. It divides a block. */
  readonly sliceFrames: number
  /** Ready for the device: a whole block at least, since on Core Audio and JACK each block is a deadline. */
  readonly queueFrames: number
}

/**
 * Sound that waits in our own queue covers only the DSP thread's stalls and delays every edit as much, so little waits
 * there. The longest buffer is the last resort of a computer that cannot keep up, and gives up on delay.
 */
export function pacingOf(bufferFrames: BufferFrames, sampleRateHz: number): Pacing {
  const scale = 2 ** Math.max(0, Math.ceil(Math.log2(sampleRateHz / 48_000)))
  const lastResort = bufferFrames === BUFFER_FRAMES.at(-1)
  return {
    blockFrames: scale * bufferFrames,
    sliceFrames: scale * (lastResort ? bufferFrames : bufferFrames % 256 === 0 ? 256 : 128),
    queueFrames: scale * (lastResort ? 3 : 1) * bufferFrames,
  }
}
