import { magnitudeOf, nextPowerOfTwo, signalOf, spectrumOf } from '../../dsp/fft'
import { delayedSpectrum } from '../../dsp/resampling/fractional-delay'
import { onsetOfResponse } from '../../dsp/onset'
import { smoothStep } from '../../dsp/ramp'
import { type Direction, RADIANS_PER_DEGREE } from '../../hrtf/direction'
import { EARS, type HrtfView } from '../../hrtf/hrtf-set'
import { loudspeakerPairs } from '../renderers/loudspeakers/filters'

/** A set on rings of equal elevation, at the programme's rate, laid out so that blending is cheap. */
export interface TurnGrid {
  readonly sampleRateHz: number
  readonly taps: number
  /** `[point][ear]` */
  readonly onsetFrames: Float64Array
  /** `[point][ear][taps + 2 · MARGIN_FRAMES]`, each delayed so that its onset is at ⌈onset⌉ + MARGIN_FRAMES. */
  readonly responses: Float32Array
  /** `[point][ear][bin]`, of each response under `brightWindow`. */
  readonly magnitudes: Float32Array
}

export const MARGIN_FRAMES = 16
export const RING_STEP_DEG = 10
/** Beyond this a response holds a room's reverberation, which stays as it is at rest. */
const LONGEST_SECONDS = 0.06

/** From straight down to straight up. Points are 5° apart at ear level, and about 7.5° elsewhere. */
export const RING_POINTS = Array.from({ length: 180 / RING_STEP_DEG + 1 }, (_, ring) => {
  const elevationDeg = ring * RING_STEP_DEG - 90
  return elevationDeg === 0
    ? 72
    : Math.max(1, 4 * Math.round(12 * Math.cos(elevationDeg * RADIANS_PER_DEGREE)))
})

const POINTS: Direction[] = RING_POINTS.flatMap((count, ring) =>
  Array.from({ length: count }, (_, at) => ({
    azimuthDeg: (360 * at) / count,
    elevationDeg: ring * RING_STEP_DEG - 90,
  })),
)

/** Picks out a response's treble. The onset lies a quarter of the way in, and both ends are left free for ringing. */
export function brightWindow(sampleRateHz: number): Float64Array {
  const size = nextPowerOfTwo(Math.ceil(0.01 * sampleRateHz))
  return Float64Array.from({ length: size }, (_, tap) =>
    smoothStep(Math.max(0, Math.min((8 * tap) / size, 3.5 - (4 * tap) / size))),
  )
}

/** Completes a grid. */
export function withMagnitudes(grid: Omit<TurnGrid, 'magnitudes'>): TurnGrid {
  const window = brightWindow(grid.sampleRateHz)
  const [stride, bins] = [grid.taps + 2 * MARGIN_FRAMES, window.length / 2 + 1]
  const magnitudes = new Float32Array(grid.onsetFrames.length * bins)
  const bright = new Float64Array(window.length)
  grid.onsetFrames.forEach((onset, row) => {
    const start = Math.ceil(onset) + MARGIN_FRAMES - window.length / 4
    bright.fill(0)
    for (let tap = Math.max(0, -start); tap < Math.min(window.length, stride - start); tap++)
      bright[tap] = window[tap] * grid.responses[row * stride + start + tap]
    magnitudes.set(magnitudeOf(bright, window.length), row * bins)
  })
  return { ...grid, magnitudes }
}

/** Pauses after each point. */
export function* designTurnGrid(view: HrtfView, sampleRateHz: number): Generator<void, TurnGrid> {
  const pairOf = (point: number): ReturnType<typeof loudspeakerPairs>[0] =>
    loudspeakerPairs(view, [POINTS[point]], sampleRateHz)[0]
  const taps = Math.min(pairOf(0)?.left.length ?? 0, Math.round(LONGEST_SECONDS * sampleRateHz))
  const stride = taps + 2 * MARGIN_FRAMES
  const onsetFrames = new Float64Array(2 * POINTS.length)
  const responses = new Float32Array(onsetFrames.length * stride)
  for (let point = 0; point < POINTS.length; point++) {
    const pair = pairOf(point)
    for (let ear = 0; pair && ear < 2; ear++) {
      const response = pair[EARS[ear]].subarray(0, taps)
      const onset = onsetOfResponse(response) || 0
      const spectrum = spectrumOf(response, nextPowerOfTwo(stride))
      const delayed = signalOf(delayedSpectrum(spectrum, MARGIN_FRAMES + Math.ceil(onset) - onset))
      onsetFrames[2 * point + ear] = onset
      responses.set(delayed.subarray(0, stride), (2 * point + ear) * stride)
    }
    yield
  }
  return withMagnitudes({ sampleRateHz, taps, onsetFrames, responses })
}
