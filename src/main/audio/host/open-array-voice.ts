import { Refusal } from '../../../shared/refusal'
import { type ArrayMessage, ArrayVoice } from '../../../shared/render/renderers/array/array-voice'
import type { Source } from '../../../shared/render/renderers/renderer'
import type { SceneSource } from '../../../shared/render/renderers/scene/scene'
import type { OpenVoice } from '../../../shared/render/transport-voice'
import { openSceneSounds } from '../../files/lab/scene-sounds'
import { openWav } from '../../files/wav/reader'

export interface ArraySetup {
  readonly path: string
  readonly channels: number
  /** Those that a simulated recording was made from. */
  readonly sources: readonly SceneSource[] | null
}

const BLOCK_FRAMES = 1024

/** The recording's channels, then each source's sound, in step. */
function withSources(recording: Source, sources: readonly SceneSource[]): Source {
  const { sampleRateHz, channels: microphones } = recording
  const sounds = openSceneSounds(sources, sampleRateHz, { playing: true })
  const channels = microphones + sources.length
  const recorded = new Float32Array(BLOCK_FRAMES * microphones)
  const blocks = sources.map(() => new Float32Array(BLOCK_FRAMES))
  let position = 0
  return {
    sampleRateHz,
    channels,
    frames: recording.frames,
    read(into, frames): number {
      let done = 0
      while (done < frames) {
        const count = recording.read(recorded, Math.min(BLOCK_FRAMES, frames - done))
        if (count === 0) break
        sounds.read(position, blocks, count)
        for (let frame = 0, at = done * channels; frame < count; frame++) {
          for (let microphone = 0; microphone < microphones; microphone++)
            into[at++] = recorded[frame * microphones + microphone]
          for (const block of blocks) into[at++] = block[frame]
        }
        position += count
        done += count
      }
      return done
    },
    seek(frame): void {
      recording.seek(frame)
      position = frame
    },
    close(): void {
      recording.close()
      sounds.close()
    },
  }
}

export const openArrayVoice: OpenVoice<ArraySetup, ArrayMessage> = (setup, sampleRateHz, events) => {
  const { path, channels, sources } = setup
  const recording = openWav(path, { playing: true })
  try {
    if (recording.channels !== channels || recording.sampleRateHz !== sampleRateHz)
      throw new Refusal('The recording has changed on disk, so open it again.')
    return new ArrayVoice(sources ? withSources(recording, sources) : recording, sources ?? [], events)
  } catch (error) {
    recording.close()
    throw error
  }
}
