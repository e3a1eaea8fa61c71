import type { Source } from './renderers/renderer'
import { Transport } from './transport'
import type { OpenVoice } from './transport-voice'

export type StereoSound = Record<'left' | 'right', Float32Array>

export interface StimulusMessage {
  readonly type: 'sound'
  readonly sound: StereoSound
}

/** The next sound takes the place of the present one at a seek, which the transport makes only while faded out. */
class SoundSource implements Source {
  readonly channels = 2
  next: StereoSound = { left: new Float32Array(), right: new Float32Array() }
  private sound = this.next
  private position = 0

  constructor(readonly sampleRateHz: number) {}

  get frames(): number {
    return this.sound.left.length
  }

  read(into: Float32Array, frames: number): number {
    const { left, right } = this.sound
    const count = Math.min(frames, left.length - this.position)
    for (let frame = 0; frame < count; frame++, this.position++) {
      into[2 * frame] = left[this.position]
      into[2 * frame + 1] = right[this.position]
    }
    return count
  }

  seek(frame: number): void {
    this.sound = this.next
    this.position = frame
  }

  close(): void {
    // Nothing is open.
  }
}

/** Plays finished binaural sounds, each once, whatever the loop setting. Send a sound, then seek to 0 and play. */
export const openStimulusVoice: OpenVoice<null, StimulusMessage> = (_setup, sampleRateHz, events) => {
  const source = new SoundSource(sampleRateHz)
  const transport = new Transport(source, () => events.onEnd())
  return {
    transport,
    update: ({ sound }): void => void (source.next = sound),
    process: (outputs, frames): void => {
      transport.loop = false
      transport.process(outputs, frames)
    },
    close: (): void => source.close(),
  }
}
