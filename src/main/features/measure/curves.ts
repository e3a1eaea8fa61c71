import { gainToDb } from '../../../shared/dsp/decibels'
import { energyOf } from '../../../shared/dsp/fft'
import { eqGainsDb, type HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import { smoothedLevels } from '../../../shared/dsp/headphone-inverse'
import { type HrirPair, mapEars } from '../../../shared/hrtf/hrtf-set'
import type { EarCurves } from '../../../shared/ipc/measure-page'

const FRAME_MS = 2

/** 24 to the octave, from 40 Hz to 18 kHz or what the rate holds. */
export function plottedFrequenciesHz(sampleRateHz: number): number[] {
  const count = Math.floor(24 * Math.log2(Math.min(18_000, 0.45 * sampleRateHz) / 40)) + 1
  return Array.from({ length: count }, (_, point) => 40 * 2 ** (point / 24))
}

/** Smoothed over a sixth of an octave. */
export function spectrumCurves(pair: HrirPair, sampleRateHz: number): EarCurves {
  const hz = plottedFrequenciesHz(sampleRateHz)
  const curves = mapEars((ear) => Float32Array.from(smoothedLevels([pair[ear]], hz, sampleRateHz), gainToDb))
  return { x: Float32Array.from(hz), ...curves }
}

/** The energy in each 2 ms, against the most in either ear. */
export function decayCurves(pair: HrirPair, sampleRateHz: number): EarCurves {
  const frames = Math.round((FRAME_MS * sampleRateHz) / 1000)
  const x = new Float32Array(Math.floor(pair.left.length / frames)).map((_, at) => at * FRAME_MS)
  const energies = mapEars((ear) =>
    x.map((_, at) => energyOf(pair[ear].subarray(at * frames, (at + 1) * frames))),
  )
  const most = Math.max(...energies.left, ...energies.right)
  return { x, ...mapEars((ear) => energies[ear].map((energy) => 10 * Math.log10(energy / most + 1e-12))) }
}

/** Without the preamp. */
export function eqCurves({ channels }: HeadphoneEq, sampleRateHz: number): EarCurves {
  const hz = plottedFrequenciesHz(sampleRateHz)
  const [left, right = left] = channels.map((channel) =>
    Float32Array.from(eqGainsDb({ ...channel, preampDb: 0 }, hz, sampleRateHz)),
  )
  return { x: Float32Array.from(hz), left, right }
}
