import { shallowRef } from '@vue/reactivity'
import { dbToGain } from '../../../shared/dsp/decibels'
import { mapEars } from '../../../shared/hrtf/hrtf-set'
import { BUFFER_FRAMES } from '../../../shared/project/buffer-sizes'
import { Refusal } from '../../../shared/refusal'
import type { StereoSound } from '../../../shared/render/plan'
import type { Recorded, StreamSettings } from '../../audio/protocol'
import type { Services } from '../../shell/services'
import { until } from '../../state/follow'
import { Cancelled } from '../../workers/ticket'
import type { MeasuringJournal } from './stored-measuring'

const USUAL_RATE_HZ = 48_000

export type Transducer = 'loudspeaker' | 'headphones'

/** A loudspeaker has only a left side. */
export interface Sound {
  readonly left: Float32Array
  readonly right?: Float32Array
}

/** Opens the measuring devices, and plays on the loudspeaker or the headphones with one gain and nothing else. */
export class SweepPlayer {
  /** The graph has no part in it. */
  readonly source = null
  readonly versions = undefined
  readonly sounding = null
  readonly transducer = shallowRef<Transducer>('loudspeaker')

  constructor(
    private readonly services: Pick<Services, 'playback' | 'settings'>,
    private readonly journal: MeasuringJournal,
  ) {}

  get sampleRateHz(): number {
    const { inputRateHz } = this.services.playback.recordings
    return this.journal.state.sampleRateHz ?? inputRateHz.value ?? USUAL_RATE_HZ
  }

  get stream(): StreamSettings {
    const { wiring, monitor } = this.services.settings.values
    const isLoudspeaker = this.transducer.value === 'loudspeaker'
    const inputs = Math.max(wiring.leftInput, wiring.rightInput)
    return {
      deviceName: isLoudspeaker ? wiring.loudspeakerDevice : monitor.deviceName,
      outputPair: isLoudspeaker ? Math.ceil(wiring.loudspeakerOutput / 2) : monitor.outputPair,
      sampleRateHz: this.sampleRateHz,
      // Delay does no harm here, and a dropout costs a take.
      bufferFrames: BUFFER_FRAMES[BUFFER_FRAMES.length - 1],
      automaticBuffers: [],
      live: { deviceName: wiring.inputDevice, inputs, channels: 2 },
      microphones: [wiring.leftInput - 1, wiring.rightInput - 1],
    }
  }

  /** Why nothing can be recorded as things are wired. */
  get problem(): string | null {
    const { playback, settings } = this.services
    const { leftInput, rightInput } = settings.values.wiring
    const [{ device, stream }, inputRateHz] = [playback.status, playback.recordings.inputRateHz.value]
    if (device.status === 'unavailable') return device.reason
    if (leftInput === rightInput) return `Both ears are on input ${leftInput}. Give each its own.`
    const highest = Math.max(leftInput, rightInput)
    if (stream?.input && stream.input.channels < highest)
      return `The audio input "${stream.input.name}" has no input ${highest}. Choose another.`
    if (device.status === 'starting' && inputRateHz && inputRateHz !== this.sampleRateHz)
      return `The takes so far are at ${this.sampleRateHz} Hz, and the input runs at ${inputRateHz} Hz. Set it back, and look for devices again.`
    return null
  }

  /** Resolves once the devices are open, and says whether they share a clock. */
  async opened(): Promise<{ isDuplex: boolean }> {
    const { status } = this.services.playback
    await until(() => status.device.status !== 'starting' || this.problem !== null)
    if (this.problem) throw new Refusal(this.problem)
    return { isDuplex: status.stream?.isDuplex ?? false }
  }

  /** Plays `cue` in both sides, then `sound`, and records `recordFrames` from there. A stop rejects with `Cancelled`. */
  async play(levelDbfs: number, cue: Float32Array, sound?: Sound, recordFrames = 0): Promise<Recorded> {
    const gain = dbToGain(levelDbfs)
    const sides = mapEars((ear) => {
      const samples = new Float32Array(cue.length + (sound?.left.length ?? 0))
      samples.set(cue)
      samples.set(sound?.[ear] ?? [], cue.length)
      for (let frame = 0; frame < samples.length; frame++) samples[frame] *= gain
      return samples
    })
    const record = { recordFromFrame: cue.length, recordFrames }
    const outcome = await this.services.playback.recordings.play(this.placed(sides), record)
    if (!outcome) throw new Cancelled()
    return outcome
  }

  stop(): void {
    this.services.playback.recordings.stop()
  }

  private placed(sides: StereoSound): StereoSound {
    if (this.transducer.value === 'headphones') return sides
    const silence = new Float32Array(sides.left.length)
    const isOdd = this.services.settings.values.wiring.loudspeakerOutput % 2 === 1
    return isOdd ? { left: sides.left, right: silence } : { left: silence, right: sides.left }
  }
}
