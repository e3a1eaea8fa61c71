import { ALIGNMENT_TOLERANCE_SAMPLES, estimateLagSamples } from '../../shared/quality/peaq/alignment'
import { PEAQ_RATE_HZ } from '../../shared/quality/peaq/bands'
import { excerptOf, type Signal } from '../../shared/quality/peaq/signal'
import { Refusal } from '../../shared/refusal'
import { countOf } from '../../shared/words'
import { openWav, type WavReader } from './wav/reader'
import { wavSignal } from './wav/signal'

/** Two files as PEAQ needs them: at 48 kHz, and alike in length and channels. */
export interface PeaqPair {
  readonly reference: Signal
  readonly test: Signal
  /** How much later the test file is, at 48 kHz. */
  readonly lagSamples: number
  /** What was changed, and what is still wrong. */
  readonly warnings: readonly string[]
}

/** The files stay open while `use` runs. With `align`, the lag is taken out. */
export function withPeaqPair<T>(
  paths: readonly [reference: string, test: string],
  align: boolean,
  use: (pair: PeaqPair) => T,
): T {
  const wavs: WavReader[] = []
  try {
    for (const path of paths) wavs.push(openWav(path))
    return use(pairOf(wavs, paths, align))
  } finally {
    for (const wav of wavs) wav.close()
  }
}

function pairOf(wavs: readonly WavReader[], paths: readonly string[], align: boolean): PeaqPair {
  const warnings: string[] = []
  const [reference, test] = wavs.map((wav, at) => {
    if (wav.channels > 2)
      throw new Refusal(`${paths[at]} has ${wav.channels} channels, and PEAQ grades only mono or stereo.`)
    if (wav.frames === 0) throw new Refusal(`${paths[at]} holds no samples.`)
    if (wav.sampleRateHz !== PEAQ_RATE_HZ)
      warnings.push(
        `${paths[at]} was resampled from ${wav.sampleRateHz / 1000} kHz to 48 kHz, PEAQ's only rate.`,
      )
    return wavSignal(wav)
  })
  if (reference.channels !== test.channels) {
    const [mono, stereo] = reference.channels === 1 ? paths : [paths[1], paths[0]]
    throw new Refusal(`${mono} is mono and ${stereo} is stereo; PEAQ needs the same channels in both.`)
  }

  const lagSamples = estimateLagSamples(reference, test)
  const lag = `${describeSamples(Math.abs(lagSamples))} ${lagSamples > 0 ? 'late' : 'early'}`
  const shift = align ? lagSamples : 0
  if (shift !== 0) warnings.push(`${paths[1]} is ${lag}, and was aligned.`)
  else if (Math.abs(lagSamples) > ALIGNMENT_TOLERANCE_SAMPLES)
    warnings.push(`${paths[1]} is ${lag}, and PEAQ counts misalignment as damage; --align removes it.`)

  const [referenceStart, testStart] = [Math.max(0, -shift), Math.max(0, shift)]
  const surplus = test.length - testStart - (reference.length - referenceStart)
  const length = Math.min(reference.length - referenceStart, test.length - testStart)
  if (surplus !== 0)
    warnings.push(
      `The files differ in length, so the last ${describeSamples(Math.abs(surplus))} of ${paths[surplus > 0 ? 1 : 0]} went ungraded.`,
    )
  return {
    reference: excerptOf(reference, referenceStart, length),
    test: excerptOf(test, testStart, length),
    lagSamples,
    warnings: [...new Set(warnings)],
  }
}

function describeSamples(samples: number): string {
  const milliseconds = (1000 * samples) / PEAQ_RATE_HZ
  const time = milliseconds < 1000 ? `${milliseconds.toFixed(2)} ms` : `${(milliseconds / 1000).toFixed(2)} s`
  return `${countOf(samples, 'sample')} (${time})`
}
