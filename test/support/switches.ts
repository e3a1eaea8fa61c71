import { energyOf } from '../../src/shared/dsp/fft'
import { findSound } from './find-sound'

/** A millisecond. */
const BLOCK = 48
/** The transport's dip on either side of a loop's seam. */
const SEAM = 288

export interface Switches {
  loops: number
  /** How long each passage from one sound to the other took. */
  fadesMs: number[]
  /** What is left unexplained, outside and within those passages. */
  steadyErrorDb: number
  fadeErrorDb: number
  /** The level in the middle 10 ms of each passage, over the mean of the two sounds there. */
  dipsDb: number[]
}

/**
 * Explains a recording that begins with `a` as a mix of `a` and `b` whose shares sum to one, both looping from
 * `loopFrame` on one clock. A gap, or a slip of one frame, is left unexplained.
 */
export function switchesIn(
  recording: Float32Array[],
  a: Float32Array[],
  b: Float32Array[],
  loopFrame: number,
): Switches {
  const period = a[0].length - loopFrame
  const first = recording[0].findIndex((sample) => sample !== 0)
  const { frame, gainDb } = findSound(
    recording.map((ear) => ear.subarray(0, first + 9600)),
    a.map((ear) => ear.slice(loopFrame + SEAM, loopFrame + 4800)),
  )
  const [start, gain] = [frame - SEAM, 10 ** (gainDb / 20)]
  const blocks = []
  for (let at = 0; start + at + BLOCK <= recording[0].length; at += BLOCK) {
    const place = at % period
    const cut = (ears: Float32Array[], from: number): number[] =>
      ears.flatMap((ear) => [...ear.subarray(from, from + BLOCK)])
    if (place < SEAM || place + BLOCK > period - SEAM) continue
    const heard = cut(recording, start + at).map((sample) => sample / gain)
    const [one, other] = [a, b].map((ears) => cut(ears, loopFrame + place))
    const apart = other.map((sample, tap) => sample - one[tap])
    const share =
      apart.reduce((sum, step, tap) => sum + step * (heard[tap] - one[tap]), 0) / (energyOf(apart) || 1)
    const error = energyOf(heard.map((sample, tap) => sample - one[tap] - share * apart[tap]))
    const fading = Math.min(Math.abs(share), Math.abs(1 - share)) > 1e-5
    blocks.push({
      share,
      error,
      fading,
      heard: energyOf(heard),
      wanted: (energyOf(one) + energyOf(other)) / 2,
    })
  }
  const fades = []
  for (const [at, block] of blocks.entries()) {
    if (block.fading && !blocks[at - 1]?.fading) fades.push([])
    if (block.fading) fades.at(-1).push(block)
  }
  const db = (some, key: string): number =>
    10 *
    Math.log10(
      some.reduce((sum, each) => sum + each[key], 0) / some.reduce((sum, each) => sum + each.wanted, 0),
    )
  return {
    loops: (recording[0].length - start) / period,
    fadesMs: fades.map(({ length }) => length),
    steadyErrorDb: db(
      blocks.filter(({ fading }) => !fading),
      'error',
    ),
    fadeErrorDb: db(fades.flat(), 'error'),
    dipsDb: fades.map((fade) =>
      db(
        fade.filter(({ share }) => Math.abs(share - 0.5) < 0.35),
        'heard',
      ),
    ),
  }
}
