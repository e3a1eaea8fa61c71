import type { Source } from '../../../shared/render/renderers/renderer'
import { type SceneMessage, SceneVoice } from '../../../shared/render/renderers/scene/scene-voice'
import type { SceneSource } from '../../../shared/render/renderers/scene/scene'
import type { OpenVoice } from '../../../shared/render/transport-voice'
import { openSceneSounds, type SceneSounds } from '../../files/lab/scene-sounds'

const BLOCK_FRAMES = 1024

/** One channel for each source. */
function asProgramme(sounds: SceneSounds, channels: number): Source {
  const blocks = Array.from({ length: channels }, () => new Float32Array(BLOCK_FRAMES))
  let position = 0
  return {
    sampleRateHz: sounds.sampleRateHz,
    channels,
    frames: sounds.frames,
    read(into, wanted): number {
      const frames = Math.min(wanted, sounds.frames - position)
      for (let done = 0; done < frames; done += BLOCK_FRAMES) {
        const count = Math.min(BLOCK_FRAMES, frames - done)
        sounds.read(position + done, blocks, count)
        for (let channel = 0; channel < channels; channel++)
          for (let at = 0; at < count; at++) into[(done + at) * channels + channel] = blocks[channel][at]
      }
      position += frames
      return frames
    },
    seek: (frame) => void (position = frame),
    close: () => sounds.close(),
  }
}

export const openSceneVoice: OpenVoice<readonly SceneSource[], SceneMessage> = (sources, rateHz, events) =>
  new SceneVoice(
    asProgramme(openSceneSounds(sources, rateHz, { playing: true }), sources.length),
    sources,
    events,
  )
