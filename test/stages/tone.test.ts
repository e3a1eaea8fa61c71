import { basename } from 'node:path'
import { describe, expect, it } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { highPassBiquad, peakingBiquad } from '../../src/shared/dsp/biquad'
import { applyBiquads } from '../../src/shared/dsp/biquad-cascade'
import { magnitudeOf } from '../../src/shared/dsp/fft'
import { toVector } from '../../src/shared/hrtf/direction'
import { EARS, viewOf, type HrirPair, type HrtfSet, type HrtfView } from '../../src/shared/hrtf/hrtf-set'
import { estimateItdSeconds } from '../../src/shared/hrtf/measures'
import { needs } from '../support/needs'
import {
  directConvolve,
  errorDb,
  impulse,
  noise,
  ringDirections,
  setOf,
  syntheticSet,
} from '../support/signals'
import { corpusPaths, levelDb, phasor, run, worst } from './support'

const RING = ringDirections(45, [0])
const kemar = readSofa(bundledSetPath()).then(({ set }) => set)
const spread = (values: number[]) => Math.max(...values) - Math.min(...values)
const someOf = (set: HrtfSet, count: number) =>
  [...set.positions.keys()].filter((index) => index % Math.ceil(set.positions.length / count) === 0)

it('a diffuse field for each ear takes out unequal microphones, which one for both keeps', async () => {
  const set = await kemar
  const microphone = [peakingBiquad(5000, 6, 1, set.sampleRateHz)]
  const unequal = setOf(
    set.positions,
    (_, index) => {
      const { left, right } = viewOf(set).pair(index)
      return [left, applyBiquads(microphone, right).map((sample) => 0.7 * sample)]
    },
    set.sampleRateHz,
  )
  // KEMAR is symmetric, so its ears are equal straight ahead.
  const imbalancesDb = (stage) => {
    const { left, right } = run(unequal, stage).view.pair(260)
    return [500, 1500, 5000, 12_000].map((hz) => levelDb(right, hz, 44_100) - levelDb(left, hz, 44_100))
  }
  expect(worst(imbalancesDb('diffuse-field:ears=each,limitDb=25'))).toBeLessThan(0.1)
  expect(imbalancesDb('diffuse-field')[0]).toBeCloseTo(-3, 0)
  expect(imbalancesDb('diffuse-field')[2]).toBeCloseTo(3, 0)
})

/** How far the left ear leads, from the phase difference at one frequency. */
function phaseLeadSeconds(pair: HrirPair, hz: number, sampleRateHz: number) {
  const [left, right] = EARS.map((ear) => phasor(pair[ear], hz, sampleRateHz))
  return (
    Math.atan2(left.im * right.re - left.re * right.im, left.re * right.re + left.im * right.im) /
    (2 * Math.PI * hz)
  )
}

/** Every direction's power in thirds of an octave from 250 Hz to 12.7 kHz, on a grid of even density. */
function diffuseBandsDb(view: HrtfView) {
  const power = new Float64Array(1025)
  for (const index of view.positions.keys())
    for (const ear of EARS)
      magnitudeOf(view.pair(index)[ear], 2048).forEach((value, bin) => (power[bin] += value ** 2))
  return Array.from({ length: 18 }, (_, band) => {
    const [from, to] = [-0.5, 0.5].map((edge) =>
      Math.round((250 * 2 ** ((band + edge) / 3) * 2048) / view.sampleRateHz),
    )
    return 10 * Math.log10(power.subarray(from, to).reduce((sum, value) => sum + value) / (to - from))
  })
}

describe('diffuse-field', () => {
  const resonance = (gainDb: number, rate = 48_000) =>
    applyBiquads([peakingBiquad(2500, gainDb, 1.5, rate)], [1], rate / 100)

  it.each([8000, 44_100, 192_000])('removes a resonance that all directions share at %d Hz', (rate) => {
    const { view } = run(
      setOf(RING, () => [resonance(12, rate), resonance(12, rate)], rate),
      'diffuse-field',
    )
    expect(
      spread([100, 1000, 2000, 2500, 3000].map((hz) => levelDb(view.pair(0).left, hz, rate))),
    ).toBeLessThan(0.6)
    expect(view.addedDelayFrames).toBe(0)
  })

  it('is one minimum-phase filter for every direction and both ears', () => {
    const set = setOf(RING, (_, index) =>
      index === 0 ? [impulse(480), impulse(480, 9, 0.25)] : [resonance(9), resonance(index)],
    )
    const { view } = run(set, 'diffuse-field')
    const filter = view.pair(0).left
    expect(Math.abs(filter[0])).toBe(worst([...filter]))
    for (const index of RING.keys())
      expect(
        errorDb(view.pair(index).right, directConvolve(viewOf(set).pair(index).right, filter)),
      ).toBeLessThan(-200)
  })

  it('keeps to its limit, and says what it lacks', () => {
    const set = setOf(ringDirections(20, [0]), () => [resonance(24), resonance(24)])
    const { view, notices } = run(set, 'diffuse-field:limitDb=6')
    const changes = Array.from({ length: 100 }, (_, step) => 30 * 1.068 ** step).map(
      (hz) => levelDb(view.pair(0).left, hz, 48_000) - levelDb(resonance(24), hz, 48_000),
    )
    expect(worst(changes)).toBeCloseTo(6, 1)
    expect(notices[0]).toEqual([expect.stringMatching(/near 2\.5 kHz, and the limit is 6 dB/)])
    expect(run(set, 'diffuse-field:limitDb=0').view.pair(3)).toEqual(viewOf(set).pair(3))
  })

  it('weighs by area, so a crowded pole does not colour the rest', () => {
    const sphere = ringDirections(15, [-90, -75, -60, -45, -30, -15, 0, 15, 30, 45, 60, 75])
    const set = setOf([...sphere, ...ringDirections(1, [88])], ({ elevationDeg }) => {
      const response = resonance(elevationDeg > 80 ? 6 : 0)
      return [response, response]
    })
    expect(Math.abs(levelDb(run(set, 'diffuse-field').view.pair(0).left, 2500, 48_000))).toBeLessThan(0.3)
  })

  it('flattens KEMAR', async () => {
    expect(spread(diffuseBandsDb(viewOf(await kemar)))).toBeGreaterThan(15)
    expect(spread(diffuseBandsDb(run(await kemar, 'diffuse-field').view))).toBeLessThan(1)
  })

  it('refuses a silent set', () => {
    expect(() =>
      run(
        setOf(RING, () => [[0], [0]]),
        'diffuse-field',
      ),
    ).toThrow(/set is silent/)
  })
})

describe('bass', () => {
  /** Pure delays and gains, measured through a loudspeaker that falls off below `cornerHz`. */
  function thinSet(rate: number, cornerHz: number, signs = [1, 1]) {
    return setOf(
      RING,
      (direction) => {
        const [left, right] = [1, -1].map((side, ear) => {
          const towards = side * toVector(direction)[1]
          const ideal = impulse(
            rate / 25,
            Math.round(rate * 0.000375 * (1 - towards)),
            signs[ear] * 1.2 ** towards,
          )
          return applyBiquads([highPassBiquad(cornerHz, Math.SQRT1_2, rate)], ideal)
        })
        return [left, right]
      },
      rate,
    )
  }

  it.each([
    [48_000, 60, 200, [1, 1]],
    [48_000, 120, 200, [-1, -1]],
    [48_000, 120, 200, [1, -1]],
    [48_000, 200, 200, [1, 1]],
    [8000, 120, 1000, [1, 1]],
    [96_000, 100, 400, [1, 1]],
  ])(
    'at %d Hz mends a rig that ends at %d Hz, crossing at %d Hz, with polarities %j',
    (rate, cornerHz, crossoverHz, signs) => {
      const set = thinSet(rate, cornerHz, signs)
      const { view, notices } = run(set, `bass:crossoverHz=${crossoverHz}`)
      expect(notices).toEqual([[]])
      for (const index of [0, 2, 7]) {
        const [before, after] = [viewOf(set).pair(index), view.pair(index)]
        for (const ear of EARS) {
          const errors = [0.1, 0.25, 0.5, 0.7, 0.85, 1, 1.2, 1.5, 2, 3.5].map(
            (ratio) =>
              levelDb(after[ear], ratio * crossoverHz, rate) -
              levelDb(before[ear], Math.max(1, ratio) * crossoverHz, rate),
          )
          expect(worst(errors)).toBeLessThan(0.6)
        }
        for (const hz of [40, 150, 300])
          expect(
            Math.abs(
              Math.sin(
                2 * Math.PI * hz * (phaseLeadSeconds(after, hz, rate) - phaseLeadSeconds(before, hz, rate)),
              ),
            ),
          ).toBeLessThan(0.005)
        expect(Math.sign(phasor(after.left, 0, rate).re * phasor(after.right, 0, rate).re)).toBe(
          signs[0] * signs[1],
        )
      }
    },
  )

  it("restores KEMAR's bass and keeps its ITD and its treble", async () => {
    const set = await kemar
    const { view } = run(set, 'bass')
    for (const index of someOf(set, 24)) {
      const [before, after] = [viewOf(set).pair(index), view.pair(index)]
      const change = (hz: number, beforeHz = hz) =>
        levelDb(after.left, hz, 44_100) - levelDb(before.left, beforeHz, 44_100)
      expect(worst([20, 50, 100, 150, 200].map((hz) => change(hz, 200)))).toBeLessThan(0.7)
      expect(worst([240, 300, 400].map((hz) => change(hz)))).toBeLessThan(0.5)
      expect(worst([1000, 4000, 10_000].map((hz) => change(hz)))).toBeLessThan(0.05)
      expect(Math.abs(estimateItdSeconds(after, 44_100) - estimateItdSeconds(before, 44_100))).toBeLessThan(
        10e-6,
      )
    }
  })

  it("in a room, follows the direct sound's ITD and says that the bass is dry", () => {
    const room = (onset: number, seed: number) =>
      noise(4800, seed).map((sample, tap) => (tap === onset ? 1 : tap > 200 ? 0.05 * sample : 0))
    const { view, notices } = run(
      setOf(RING, (_, index) => [room(20, index + 1), room(44, index + 50)]),
      'bass',
    )
    expect(notices[0]).toEqual([expect.stringContaining('holds a room')])
    for (const index of RING.keys())
      expect(Math.abs(phaseLeadSeconds(view.pair(index), 30, 48_000) - 500e-6)).toBeLessThan(100e-6)
  })

  it('keeps the ears in phase where the crossover finds only noise, and says so', () => {
    const noisy = (seed: number) =>
      noise(512, seed).map((sample, tap) => (tap === 20 ? 1 : tap === 21 ? -1 : 0.02 * sample))
    const { view, notices } = run(
      setOf(RING, (_, index) => [noisy(index + 1), noisy(index + 50)]),
      'bass',
    )
    expect(notices[0]).toEqual([expect.stringContaining('looks like noise')])
    expect(worst(RING.map((_, index) => phaseLeadSeconds(view.pair(index), 30, 48_000)))).toBeLessThan(0.001)
  })

  it('leaves silence silent', () => {
    expect(
      worst([
        ...run(
          setOf(RING, () => [[0], [0]]),
          'bass',
        ).view.pair(0).left,
      ]),
    ).toBe(0)
  })
})

describe("a new project's stack", () => {
  const STACK = ['diffuse-field', 'bass', 'cues']

  it('negates its output when the set is negated, and adds under 30 ms', () => {
    const set = syntheticSet({ directions: RING })
    const { view } = run(set, ...STACK)
    const negated = run({ ...set, responses: set.responses.map((sample) => -sample) }, ...STACK).view
    expect(
      errorDb(
        negated.pair(1).left.map((sample) => -sample),
        view.pair(1).left,
      ),
    ).toBeLessThan(-200)
    expect((view.taps - set.taps) / set.sampleRateHz).toBeLessThan(0.03)
  })

  it.each([8000, 22_050, 384_000])('stays finite on one tap at %d Hz, at the ends of its ranges', (rate) => {
    const set = setOf(RING.slice(0, 1), () => [[1], [0]], rate)
    for (const crossoverHz of [50, 1000]) {
      const { view } = run(
        set,
        'diffuse-field:limitDb=40',
        `bass:crossoverHz=${crossoverHz}`,
        'cues:gainDb=20,front=3',
      )
      expect(view.pair(0).left.every(Number.isFinite)).toBe(true)
      expect(levelDb(view.pair(0).left, 10, rate)).toBeCloseTo(0, 0)
    }
  })

  it.runIf(needs('reference'))(
    'gives every set of the corpus flat bass, in phase between the ears',
    async () => {
      for (const path of corpusPaths()) {
        const { set } = await readSofa(path)
        const { view } = run(set, ...STACK)
        for (const index of someOf(set, 12)) {
          const pair = view.pair(index)
          const name = `${basename(path)}, direction ${index}`
          expect(pair.right).toHaveLength(view.taps)
          expect(
            spread([20, 40, 80].map((hz) => levelDb(pair.left, hz, set.sampleRateHz))),
            name,
          ).toBeLessThan(1.5)
          expect(Math.abs(phaseLeadSeconds(pair, 40, set.sampleRateHz)), name).toBeLessThan(0.002)
        }
      }
    },
  )
})
