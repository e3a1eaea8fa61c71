/** A person with microphones in their ears, before a loudspeaker in a room. Also for `bench`. */
import { join } from 'node:path'
import { writeWav } from '../../src/main/files/wav/writer'
import { type Biquad, highPassBiquad, lowPassBiquad, peakingBiquad } from '../../src/shared/dsp/biquad'
import { applyBiquads } from '../../src/shared/dsp/biquad-cascade'
import { dbToGain } from '../../src/shared/dsp/decibels'
import { convolve, energyOf } from '../../src/shared/dsp/fft'
import { gaussian, seededRandom } from '../../src/shared/dsp/random'
import { addScaled } from '../../src/shared/dsp/vectors'
import { kaiserSinc } from '../../src/shared/dsp/windows'
import type { Direction } from '../../src/shared/hrtf/direction'
import { type Ear, EARS, type HrirPair, type HrtfView, mapEars } from '../../src/shared/hrtf/hrtf-set'
import { pairAt } from '../../src/shared/hrtf/interpolation'
import { isSeating, SWEEP_FILE, sweepsNamed } from '../../src/shared/measure/plans'

export const RECORDING_FAULTS = [
  'rate',
  'mono',
  'silent',
  'identical',
  'missing-sweep',
  'cut-off',
  'other-sweep',
  'inverted',
  'exchanged',
  'other-side',
  'turned',
  'clipped',
  'badly-clipped',
  'noisy',
  'distorted',
  'knock',
  'dropout',
  'desk',
] as const
export type RecordingFault = (typeof RECORDING_FAULTS)[number]

export interface RecordOptions {
  readonly fault?: RecordingFault
  readonly repeat?: boolean
  readonly driftPpm?: number
}

export interface RoomOptions {
  readonly seed?: number
  /** The standard deviation of each take's error in azimuth and in elevation. */
  readonly aimDeg?: number
  /** A loudspeaker with no tone of its own above 200 Hz. */
  readonly flatLoudspeaker?: boolean
}

export const ROOM_DECAY_S = 0.35
const LATENCY_S = 0.3
const MISMATCH_DB = 3
const NOISE = 3e-5

/** As a slower or faster clock would have recorded it. */
function stretched(signal: Float64Array, drift: number): Float64Array {
  const [reach, phases] = [16, 2048]
  const table = new Float64Array(2 * reach * phases).map((_, at) =>
    kaiserSinc((at % (2 * reach)) - reach + 1 - Math.floor(at / (2 * reach)) / phases, 0.95, reach, 8),
  )
  return signal.map((_, frame) => {
    const place = Math.round((phases * frame) / (1 + drift))
    const [first, row] = [Math.floor(place / phases) - reach + 1, 2 * reach * (place % phases)]
    let sum = 0
    if (first >= 0 && first + 2 * reach <= signal.length)
      for (let tap = 0; tap < 2 * reach; tap++) sum += table[row + tap] * signal[first + tap]
    return sum
  })
}

export class RoomListener {
  readonly sampleRateHz: number
  private readonly seed: number
  private readonly aimDeg: number
  private readonly gain: number
  private readonly loudspeaker: Biquad[]
  private readonly microphones: Record<Ear, Biquad[]>
  private readonly drivers: Record<Ear, Biquad[]>

  constructor(
    private readonly ears: HrtfView,
    { seed = 1, aimDeg = 0, flatLoudspeaker = false }: RoomOptions = {},
  ) {
    const rateHz = (this.sampleRateHz = ears.sampleRateHz)
    const random = seededRandom((this.seed = seed))
    const bumps = (count: number, fromHz: number, mostDb: number): Biquad[] =>
      Array.from({ length: count }, () =>
        peakingBiquad(
          fromHz * (14_000 / fromHz) ** random(),
          mostDb * (2 * random() - 1),
          0.7 + random(),
          rateHz,
        ),
      )
    this.aimDeg = aimDeg
    this.loudspeaker = [highPassBiquad(55, 0.7, rateHz), ...bumps(4, 500, flatLoudspeaker ? 0 : 3)]
    this.microphones = mapEars(() => bumps(3, 2000, 4))
    const model = [highPassBiquad(25, 0.7, rateHz), ...bumps(4, 2000, 6)]
    this.drivers = mapEars(() => [...model, ...bumps(2, 3000, 2)])
    const ahead = pairAt(ears, { azimuthDeg: 0, elevationDeg: 0 })
    this.gain = 0.1 / Math.sqrt(energyOf(ahead.left) + energyOf(ahead.right))
  }

  /** The loudspeaker alone at the blocked canals: what headphones should bring there. */
  direct(direction: Direction): HrirPair {
    const pair = pairAt(this.ears, direction)
    return mapEars((ear) =>
      applyBiquads(this.loudspeaker, pair[ear], this.frames(0.05)).map((x) => this.gain * x),
    )
  }

  /** From the loudspeaker's input to the microphones' outputs. */
  response(direction: Direction, nearDesk = false): HrirPair {
    const pair = this.inRoom(direction, nearDesk)
    return mapEars((ear) => this.picked(pair[ear], ear, 1))
  }

  /** At the blocked canals, with the floor, five walls and a diffuse tail. The distance varies a little. */
  inRoom(direction: Direction, nearDesk = false): HrirPair {
    const random = seededRandom(
      this.seed + 7919 * Math.round(direction.azimuthDeg + 7 * direction.elevationDeg),
    )
    const aimed = {
      azimuthDeg: direction.azimuthDeg + this.aimDeg * gaussian(random),
      elevationDeg: direction.elevationDeg + this.aimDeg * gaussian(random),
    }
    const anywhere = (): Direction => ({ azimuthDeg: 360 * random(), elevationDeg: 60 * random() - 20 })
    const paths = [
      { from: aimed, ms: 0, gain: 1 },
      { from: { ...aimed, elevationDeg: Math.max(-30, aimed.elevationDeg - 50) }, ms: 3.8, gain: 0.35 },
      ...[6, 8, 11, 14, 17].map((ms) => ({ from: anywhere(), ms: ms + random(), gain: 1.5 / ms })),
      ...(nearDesk ? [-30, 30] : []).map((elevationDeg) => ({
        from: { ...aimed, elevationDeg },
        ms: 0.3 + 0.6 * random(),
        gain: 0.7,
      })),
    ]
    const [frames, level] = [this.frames(1.3 * ROOM_DECAY_S), 1 + 0.05 * gaussian(random)]
    const pairs = paths.map(({ from }) => pairAt(this.ears, from))
    return mapEars((ear) => {
      const tail = new Float64Array(frames).map((_, at) =>
        at < this.frames(0.012) ? 0 : gaussian(random) * dbToGain((-60 * at) / this.frames(ROOM_DECAY_S)),
      )
      const sum = applyBiquads([lowPassBiquad(8000, 0.6, this.sampleRateHz)], tail)
      const tailGain = 0.05 / Math.sqrt(energyOf(sum))
      for (let at = 0; at < frames; at++) sum[at] *= tailGain
      paths.forEach(({ ms, gain }, at) =>
        addScaled(sum.subarray(this.frames(ms / 1000)), pairs[at][ear], this.gain * gain),
      )
      return applyBiquads(this.loudspeaker, sum).map((x) => level * x)
    })
  }

  /** Each driver at its own blocked canal. Every seating differs a little in the treble. */
  seated(seating: number): HrirPair {
    const random = seededRandom(-this.seed - 101 * seating)
    return mapEars((ear) => {
      const moved = peakingBiquad(6000 + 6000 * random(), gaussian(random), 3, this.sampleRateHz)
      return applyBiquads([...this.drivers[ear], moved], [0, 0, 0, 0, 0.1], this.frames(0.1))
    })
  }

  /** The left driver at both microphones, then the right. */
  headphones(seating: number): HrirPair[] {
    const own = this.seated(seating)
    return EARS.map((driver) => mapEars((ear) => this.picked(own[driver], ear, ear === driver ? 1 : 0.005)))
  }

  /** What `file` would hold, by its name. */
  record(
    file: string,
    sweep: Float64Array,
    { fault, repeat, driftPpm }: RecordOptions = {},
  ): { sampleRateHz: number; channels: Float32Array[] } {
    const heardFrom = ({ azimuthDeg, elevationDeg }: Direction): HrirPair => {
      const turned = fault === 'other-side' ? -azimuthDeg : azimuthDeg + (fault === 'turned' ? 20 : 0)
      return this.response({ azimuthDeg: turned, elevationDeg }, fault === 'desk')
    }
    const responses = isSeating(file)
      ? this.headphones(Number(/\d+/.exec(file)?.[0] ?? 1))
      : sweepsNamed(file)!.map((named) => heardFrom(named ?? { azimuthDeg: 60, elevationDeg: 0 }))
    if (repeat) responses.push(responses[0])
    const [first, spacing] = [this.frames(2 + LATENCY_S), sweep.length + this.frames(2)]
    const frames = first + responses.length * spacing
    if (fault === 'missing-sweep') responses.pop()
    let played = fault === 'other-sweep' ? stretched(sweep, -0.1) : sweep
    if (fault === 'distorted') played = played.map((x) => x + 0.3 * x * x - 0.3 * x ** 3)
    const random = seededRandom(
      this.seed + ([...file].reduce((sum, c) => 31 * sum + c.charCodeAt(0), 0) % 1e6),
    )
    const middle = first + Math.round(0.8 * sweep.length)
    const channels = EARS.map((ear) => {
      let sound: Float64Array = new Float64Array(frames)
      responses.forEach((pair, at) =>
        addScaled(sound.subarray(first + at * spacing), convolve(played, pair[ear]), 1),
      )
      if (driftPpm) sound = stretched(sound, driftPpm / 1e6)
      const noise = Math.sqrt(12) * (fault === 'noisy' ? 400 * NOISE : NOISE)
      for (let at = 0; at < frames; at++) sound[at] += noise * (random() - 0.5)
      if (fault === 'knock') for (let at = 0; at < 500; at++) sound[middle + at] += 0.03 * gaussian(random)
      if (fault === 'dropout') sound.copyWithin(middle, middle + 64)
      return Float32Array.from(sound)
    })
    return {
      sampleRateHz: fault === 'rate' ? 2 * this.sampleRateHz : this.sampleRateHz,
      channels: miswired(channels, fault, middle),
    }
  }

  writeFolder(
    folder: string,
    files: readonly string[],
    sweep: Float64Array,
    optionsOf: (file: string) => RecordOptions = () => ({}),
  ): void {
    writeWav(join(folder, SWEEP_FILE), { sampleRateHz: this.sampleRateHz, channels: [sweep] })
    for (const file of files) writeWav(join(folder, file), this.record(file, sweep, optionsOf(file)))
  }

  private picked(signal: Float64Array, ear: Ear, gain: number): Float64Array {
    const sensitivity = gain * dbToGain(ear === 'left' ? 0 : -MISMATCH_DB)
    return applyBiquads(this.microphones[ear], signal).map((x) => sensitivity * x)
  }

  private frames(seconds: number): number {
    return Math.round(seconds * this.sampleRateHz)
  }
}

function miswired(
  channels: Float32Array[],
  fault: RecordingFault | undefined,
  middle: number,
): Float32Array[] {
  const [left, right] = channels
  const clipped = (count: number): Float32Array[] => {
    const limit = left.map(Math.abs).sort().at(-count)!
    const gain = 1 / Math.max(limit, right.map(Math.abs).sort().at(-count)!)
    return channels.map((samples) => samples.map((x) => Math.max(-1, Math.min(1, gain * x))))
  }
  switch (fault) {
    case 'mono':
      return [left]
    case 'silent':
      return [left, right.map(() => 0)]
    case 'identical':
      return [left, left]
    case 'inverted':
      return [left, right.map((x) => -x)]
    case 'exchanged':
      return [right, left]
    case 'cut-off':
      return channels.map((samples) => samples.subarray(0, middle))
    case 'clipped':
      return clipped(100)
    case 'badly-clipped':
      return clipped(5000)
    default:
      return channels
  }
}
