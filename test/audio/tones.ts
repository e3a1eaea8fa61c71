export const RATE_HZ = 48_000
export const TONE_PEAK = 0.25
const TONE_RADIANS = (2 * Math.PI * 200) / RATE_HZ
/** The most that the steady tone moves in one frame. A click is a step of more than twice this. */
export const STEADY_STEP = TONE_PEAK * TONE_RADIANS

/** 200 Hz, starting at its crest, where an unfaded start is at its worst. */
export const tone = (frames: number) =>
  Float32Array.from({ length: frames }, (_, frame) => TONE_PEAK * Math.cos(TONE_RADIANS * frame))

export const peakOf = (samples: Float32Array) => samples.reduce((peak, x) => Math.max(peak, Math.abs(x)), 0)

export const largestStep = (samples: Float32Array) =>
  peakOf(samples.subarray(1).map((x, at) => x - samples[at]))

/** Plain gains, `[channel][ear]`, so that the right output is plain to see. */
export function gainFilters(gains: number[][], sampleRateHz = RATE_HZ) {
  const pairs = gains.map(([left, right]) => ({ left: Float64Array.of(left), right: Float64Array.of(right) }))
  return { kind: 'loudspeakers', sampleRateHz, pairs, lfeGain: 1 }
}

export const sine = (hz, sampleRateHz, seconds, peak = TONE_PEAK) =>
  Float32Array.from(
    { length: seconds * sampleRateHz },
    (_, frame) => peak * Math.sin((2 * Math.PI * hz * frame) / sampleRateHz),
  )

/** What is left, against the tone's own level, when a tone of `TONE_PEAK` at the best phase is taken away. */
export function residueDb(samples, hz, sampleRateHz) {
  const angleOf = (frame) => (2 * Math.PI * hz * frame) / sampleRateHz
  const windowed = (wave) =>
    samples.reduce(
      (sum, x, at) => sum + x * wave(angleOf(at)) * Math.sin((Math.PI * at) / samples.length) ** 4,
      0,
    )
  const phase = Math.atan2(windowed(Math.cos), windowed(Math.sin))
  const left = samples.reduce((sum, x, at) => sum + (x - TONE_PEAK * Math.sin(angleOf(at) + phase)) ** 2, 0)
  return 10 * Math.log10(left / samples.length / (TONE_PEAK ** 2 / 2))
}
