import { ADVANCED_NETWORK, type AdvancedMovName, type AdvancedMovs } from './advanced-network'
import { PatternComparison } from './advanced-patterns'
import { ADVANCED_FFT_BANDS, SpectrumComparison } from './advanced-spectra'
import { DEFAULT_LEVEL_DB_SPL } from './bands'
import type { PeaqOptions } from './basic'
import { HOP_SAMPLES } from './fft-bands'
import { FftEarModel, fftFrameBytes, fftFrameCount, fftFrames } from './fft-ear-model'
import { BANK_HOP_SAMPLES } from './filter-bank'
import { BANK_FRAME_BYTES, BankEar, bankFrameCount, bankFrames } from './filter-bank-ear'
import type { NoGrade } from './frame-selection'
import { type Grade, gradeOf } from './network'
import { blocksFor, type Signal } from './signal'
import type { PeaqVersion } from './version'

/** A whole number both of the FFT model's hops and of the filter bank's blocks. */
const PIECE_SAMPLES = 3 * 39 * HOP_SAMPLES

export interface AdvancedGrade extends Grade<AdvancedMovName> {
  /** Each channel's MOVs, before they are averaged. */
  readonly channels: readonly AdvancedMovs[]
}

/**
 * PEAQ's advanced version (ITU-R BS.1387-1), read as GstPEAQ reads it. The signals must be aligned, and alike in
 * length and in their one or two channels.
 */
export function gradeAdvanced(
  reference: Signal,
  test: Signal,
  options: PeaqOptions = {},
): AdvancedGrade | NoGrade {
  const { channels, length } = reference
  if (channels !== test.channels || length !== test.length)
    throw new RangeError('PEAQ needs two signals of one length and channel count.')
  const levelDbSpl = options.levelDbSpl ?? DEFAULT_LEVEL_DB_SPL
  const sides = [reference, test].map((signal) => {
    const pieces = blocksFor(signal, PIECE_SAMPLES + HOP_SAMPLES)
    return {
      signal,
      pieces,
      fftEars: pieces.map(() => new FftEarModel(ADVANCED_FFT_BANDS, levelDbSpl)),
      bankEars: pieces.map(() => new BankEar(levelDbSpl)),
      fft: fftFrames(ADVANCED_FFT_BANDS, channels),
      bank: bankFrames(channels),
    }
  })
  const [spectra, patterns] = [new SpectrumComparison(channels), new PatternComparison(channels)]
  for (let start = 0; start < length; start += PIECE_SAMPLES) {
    options.report?.(start / length)
    for (const { signal, pieces } of sides) signal.read(start, pieces)
    const fftSamples = Math.min(PIECE_SAMPLES, fftFrameCount(length) * HOP_SAMPLES - start)
    for (let at = 0; at < fftSamples; at += HOP_SAMPLES) {
      for (const { pieces, fftEars, fft } of sides)
        for (let c = 0; c < channels; c++) fftEars[c].process(pieces[c], at, fft[c])
      spectra.add(sides[0].fft, sides[1].fft)
    }
    for (let hop = 0; hop * BANK_HOP_SAMPLES < Math.min(PIECE_SAMPLES, length - start); hop++) {
      for (const { pieces, bankEars, bank } of sides)
        for (let c = 0; c < channels; c++) bankEars[c].process(pieces[c], hop, bank[c])
      patterns.add(sides[0].bank, sides[1].bank)
    }
  }
  return conclude(spectra, patterns, channels)
}

export const ADVANCED_VERSION: PeaqVersion = {
  network: ADVANCED_NETWORK,
  referenceBytes: (samples) =>
    fftFrameCount(samples) * fftFrameBytes(ADVANCED_FFT_BANDS) + bankFrameCount(samples) * BANK_FRAME_BYTES,
  newReference(samples) {
    const fft = fftFrames(ADVANCED_FFT_BANDS, fftFrameCount(samples))
    const bank = bankFrames(bankFrameCount(samples))
    return {
      analyse(reference) {
        const fftEar = new FftEarModel(ADVANCED_FFT_BANDS, DEFAULT_LEVEL_DB_SPL)
        const bankEar = new BankEar(DEFAULT_LEVEL_DB_SPL)
        fft.forEach((frame, hop) => fftEar.process(reference, hop * HOP_SAMPLES, frame))
        bank.forEach((frame, hop) => bankEar.process(reference, hop, frame))
      },
      grade(test) {
        const fftEar = new FftEarModel(ADVANCED_FFT_BANDS, DEFAULT_LEVEL_DB_SPL)
        const bankEar = new BankEar(DEFAULT_LEVEL_DB_SPL)
        const [spectra, patterns] = [new SpectrumComparison(1), new PatternComparison(1)]
        const [testFft, testBank] = [fftFrames(ADVANCED_FFT_BANDS, 1), bankFrames(1)]
        fft.forEach((frame, hop) => {
          if (test) fftEar.process(test, hop * HOP_SAMPLES, testFft[0])
          spectra.add([frame], test ? testFft : [frame])
        })
        bank.forEach((frame, hop) => {
          if (test) bankEar.process(test, hop, testBank[0])
          patterns.add([frame], test ? testBank : [frame])
        })
        return conclude(spectra, patterns, 1)
      },
    }
  },
}

function conclude(
  spectra: SpectrumComparison,
  patterns: PatternComparison,
  count: number,
): AdvancedGrade | NoGrade {
  const channels: AdvancedMovs[] = []
  for (let c = 0; c < count; c++) {
    const [fromBank, fromFft] = [patterns.movs(c), spectra.movs(c)]
    if ('reason' in fromBank) return fromBank
    if ('reason' in fromFft) return fromFft
    const { AvgLinDistA, ...first } = fromBank
    channels.push({ ...first, ...fromFft, AvgLinDistA })
  }
  const means = { ...channels[0] }
  for (const name of Object.keys(means) as AdvancedMovName[])
    means[name] = channels.reduce((sum, movs) => sum + movs[name], 0) / count
  return { ...gradeOf(ADVANCED_NETWORK, means), channels }
}
