import type { StereoSound } from '../../../shared/render/plan'
import { fadeFramesAt } from '../../../shared/render/renderers/renderer'
import type { Delivery } from '../../../shared/render/sources/live/live-input'
import type { HostEvent, Microphones, RecordingRequest } from '../protocol'

interface Playing {
  readonly request: RecordingRequest
  playedFrames: number
  /** Counts down once it has been stopped. */
  fadeFrames: number | null
}

interface Recording {
  readonly id: number
  readonly sound: StereoSound
  frames: number
}

/**
 * Takes the graph's place in a host that measures. It plays the samples that it is given as they are, and keeps two
 * inputs as they come. `process` reads nothing that `capture` writes, so a microphone cannot reach an output.
 */
export class Recorder {
  private readonly fadeFrames: number
  private inputs = 0
  private peaks = [0, 0]
  private playing: Playing | null = null
  private recording: Recording | null = null

  constructor(
    private readonly microphones: Microphones,
    private readonly sampleRateHz: number,
    private readonly emit: (event: HostEvent) => void,
  ) {
    this.fadeFrames = fadeFramesAt(sampleRateHz)
  }

  /** Null fades out what is playing, and drops its recording. */
  start(request: RecordingRequest | null): void {
    this.recording = null
    if (request) this.playing = { request, playedFrames: 0, fadeFrames: null }
    else if (this.playing) this.playing.fadeFrames ??= this.fadeFrames
  }

  /** A recording with a gap is of no use, so its sound ends at once. */
  noteDropout(): void {
    const { recording } = this
    if (!recording) return
    this.start(null)
    this.emit({ type: 'recorded', id: recording.id, dropoutSeconds: recording.frames / this.sampleRateHz })
  }

  /** Fills all of `samples`, which is `[frame][side]`. */
  process(samples: Float32Array): void {
    samples.fill(0)
    const { playing } = this
    if (!playing) return
    const { id, sound, recordFromFrame, recordFrames } = playing.request
    const from = playing.playedFrames
    const frames = Math.min(samples.length / 2, sound.left.length - from)
    for (let frame = 0; frame < frames; frame++) {
      const gain = playing.fadeFrames === null ? 1 : Math.max(0, --playing.fadeFrames) / this.fadeFrames
      samples[2 * frame] = gain * sound.left[from + frame]
      samples[2 * frame + 1] = gain * sound.right[from + frame]
    }
    playing.playedFrames += frames
    const hasEnded = playing.playedFrames === sound.left.length
    if (hasEnded) this.playing = null
    if (playing.fadeFrames !== null) return
    if (recordFrames > 0 && from <= recordFromFrame && recordFromFrame < playing.playedFrames) {
      const [left, right] = [new Float32Array(recordFrames), new Float32Array(recordFrames)]
      this.recording = { id, sound: { left, right }, frames: 0 }
    }
    if (recordFrames === 0 && hasEnded) this.emit({ type: 'recorded', id })
  }

  connect({ inputs }: Delivery): void {
    this.inputs = inputs
  }

  /** A block from the input device, as `[frame][input]`. An input that the device lacks is silent. */
  capture(samples: Float32Array): void {
    const { inputs, recording, peaks } = this
    const frames = samples.length / inputs
    const kept = recording ? Math.min(frames, recording.sound.left.length - recording.frames) : 0
    this.microphones.forEach((input, ear) => {
      if (input >= inputs) return
      const into = ear === 0 ? recording?.sound.left : recording?.sound.right
      for (let frame = 0; frame < frames; frame++) {
        const sample = samples[frame * inputs + input]
        peaks[ear] = Math.max(peaks[ear], Math.abs(sample))
        if (recording && into && frame < kept) into[recording.frames + frame] = sample
      }
    })
    if (!recording) return
    recording.frames += kept
    if (recording.frames < recording.sound.left.length) return
    this.recording = null
    this.emit({ type: 'recorded', id: recording.id, sound: recording.sound })
  }

  /** Of the left and the right microphone, since the last call. */
  takePeaks(): number[] {
    const { peaks } = this
    this.peaks = [0, 0]
    return peaks
  }
}
