import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { readBundledSet } from '../../src/main/files/sets/bundled-set'
import { energyOf, magnitudeOf } from '../../src/shared/dsp/fft'
import { toVector } from '../../src/shared/hrtf/direction'
import { EARS, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { pairAt } from '../../src/shared/hrtf/interpolation'
import { runToEnd } from '../../src/shared/progress'
import { decodedPair } from '../../src/shared/render/ambisonics/filters'
import { harmonicsAt } from '../../src/shared/render/ambisonics/harmonics'
import { designMagLs } from '../../src/shared/render/ambisonics/magls'
import { RenderGraph } from '../../src/shared/render/graph'
import { directionsOf, parseLayout } from '../../src/shared/render/layouts'
import { renderOffline } from '../../src/shared/render/offline'
import { matchOf } from '../../src/shared/render/renderers/loudspeakers/filters'
import { newStereoBlock } from '../../src/shared/render/renderers/renderer'
import { memorySource } from '../../src/shared/render/sources/source'
import { seenFrom } from '../../src/shared/render/tracking/head-pose'
import { needs, referencePath } from '../support/needs'
import { directConvolve, errorDb, noise, ringDirections, setOf, syntheticSet } from '../support/signals'

const at = (azimuthDeg: number, elevationDeg = 0) => ({ azimuthDeg, elevationDeg })
const design = (view, order, rateHz = view.sampleRateHz, level = 'plain') =>
  runToEnd(designMagLs(view, order, rateHz, level))
const levelDb = (signal) => 10 * Math.log10(energyOf(signal))
const encode = (signal, direction, order) =>
  Array.from(harmonicsAt(toVector(direction), order), (gain) =>
    Float32Array.from(signal, (each) => gain * each),
  )
const toy = viewOf(syntheticSet())

describe('harmonics', () => {
  it("sum to Legendre's polynomial of the angle between two directions, to seventh order", () => {
    const [a, b] = [toVector(at(33, -21)), toVector(at(-104, 48))]
    const [first, second] = [harmonicsAt(a, 7), harmonicsAt(b, 7)]
    const cosine = a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
    const legendre = [1, cosine]
    for (let n = 1; n <= 7; n++) {
      legendre.push(((2 * n + 1) * cosine * legendre[n] - n * legendre[n - 1]) / (n + 1))
      const sum = first.slice(n * n, (n + 1) ** 2).reduce((all, each, m) => all + each * second[n * n + m], 0)
      expect(sum).toBeCloseTo(legendre[n], 12)
    }
    expect([...first.slice(0, 4)]).toEqual([1, a[1], a[2], a[0]])
  })

  it.runIf(needs('reference'))("are AmbiX's", () => {
    for (const { gains, ...direction } of JSON.parse(
      readFileSync(referencePath('immersive', 'ambix-encoding.json'), 'utf8'),
    ).cases)
      expect(errorDb(harmonicsAt(toVector(direction), 3), gains)).toBeLessThan(-160)
  })
})

describe('MagLS', () => {
  const erbOf = (hz: number) => Math.log(1 + 0.00437 * hz)
  /** 32 bands of equal ERB from 0.2 to 16 kHz, at 44.1 kHz. */
  const bands = Array.from({ length: 1025 }, (_, bin) =>
    Math.floor((32 * (erbOf((bin * 44_100) / 2048) - erbOf(200))) / (erbOf(16_000) - erbOf(200))),
  )
  const firstHighBand = Math.round((32 * (erbOf(2000) - erbOf(200))) / (erbOf(16_000) - erbOf(200)))
  function bandsDb(response) {
    const powers = new Array(32).fill(0)
    magnitudeOf(response, 2048).forEach(
      (each, bin) => bands[bin] >= 0 && bands[bin] < 32 && (powers[bands[bin]] += each * each),
    )
    return powers.map((power) => 10 * Math.log10(power))
  }
  const rms = (values) => Math.sqrt(energyOf(values) / values.length)

  // A NumPy decoder that fits all 710 directions has these errors: over all bands, above 2 kHz, and between the ears.
  it.each([
    [1, 3.68, 3.87, 6.09],
    [2, 2.92, 3.15, 4.4],
    [3, 2.11, 2.52, 4.17],
    [4, 1.82, 2.23, 2.82],
    [5, 1.46, 1.79, 2.42],
    [7, 1.05, 1.25, 1.96],
  ])(
    'of order %d is within 0.3 dB of the reference errors on KEMAR',
    async (order, allDb, highDb, interauralDb) => {
      const kemar = viewOf((await readBundledSet()).set)
      const filters = design(kemar, order)
      const errors = kemar.positions.map((position, index) => {
        const [got, wanted] = [decodedPair(filters, position), kemar.pair(index)]
        return EARS.map((ear) => {
          const wantedDb = bandsDb(wanted[ear])
          return bandsDb(got[ear]).map((db, band) => db - wantedDb[band])
        })
      })
      const interaural = errors
        .filter((_, index) => kemar.positions[index].elevationDeg === 0)
        .flatMap(([left, right]) => left.map((db, band) => db - right[band]).slice(firstHighBand))
      expect(rms(errors.flat(2))).toBeLessThan(allDb + 0.3)
      expect(rms(errors.flat().flatMap((each) => each.slice(firstHighBand)))).toBeLessThan(highDb + 0.3)
      expect(rms(interaural)).toBeLessThan(interauralDb + 0.3)
      const rimDb = kemar.positions.flatMap(({ elevationDeg }, index) =>
        elevationDeg === -40 ? levelDb(kemar.pair(index).left) : [],
      )
      expect(levelDb(decodedPair(filters, at(0, -90)).left)).toBeLessThan(Math.max(...rimDb))
    },
  )

  it('keeps the timing of a set, whatever its rate and its lead, once its latency is taken off', () => {
    for (const [setHz, lead] of [
      [44_100, 30],
      [96_000, 900],
    ]) {
      const pulse = Float64Array.from({ length: lead + 100 }, (_, tap) => +(tap === lead))
      const filters = design(
        viewOf(setOf(ringDirections(30, [-60, 0, 60]), () => [pulse, pulse], setHz)),
        1,
        48_000,
      )
      const { left } = decodedPair(filters, at(40, 10))
      expect(left.indexOf(Math.max(...left)) - filters.latencyFrames).toBe(
        Math.round((lead * 48_000) / setHz),
      )
    }
  })

  it("keeps a room's decay, and stays sane on seven directions", () => {
    const decay = (seed) =>
      noise(4000, seed).map((each, tap) => (tap === 20 ? 1 : tap > 700 ? 0.03 * each : 0))
    const room = viewOf(
      setOf(ringDirections(30, [-60, -30, 0, 30, 60]), (_, index) => [decay(index), decay(99 + index)]),
    )
    const heard = decodedPair(design(room, 1), at(60))
    expect(
      Math.abs(levelDb(heard.left.subarray(900)) - levelDb(pairAt(room, at(60)).left.subarray(836))),
    ).toBeLessThan(2)
    const sparse = viewOf(syntheticSet({ directions: directionsOf(parseLayout('7.0')) }))
    const filters = design(sparse, 3)
    for (const direction of [at(90), at(0, 90), at(200, -50)])
      expect(
        Math.abs(levelDb(decodedPair(filters, direction).left) - levelDb(pairAt(sparse, direction).left)),
      ).toBeLessThan(3)
  })

  it("is as loud as the monitor's loudspeakers, whatever the set's level", () => {
    const set = syntheticSet()
    const filters = design(
      viewOf({ ...set, responses: set.responses.map((each) => 30 * each) }),
      2,
      48_000,
      'matched',
    )
    const directions = directionsOf(parseLayout('7.0'))
    const heard = directions.map((direction) => decodedPair(filters, direction))
    expect(matchOf(heard, { directions, sampleRateHz: 48_000 }).loudnessGain).toBeCloseTo(1, 6)
  })
})

describe('a turned head', () => {
  const [head, from, signal] = [{ yawDeg: 50, pitchDeg: -20, rollDeg: 35 }, at(100, 25), noise(700, 1)]

  it.each([1, 7])(
    'hears a wave of order %d from where it then lies, in either way to render a file',
    (order) => {
      const renderer = design(toy, order)
      const expected = directConvolve(signal, decodedPair(renderer, seenFrom(head, from)).right)
      // An EQ, even one that does nothing, takes the render through the convolver.
      for (const headphoneEq of [null, { left: Float64Array.of(1), right: Float64Array.of(1) }]) {
        const { blocks } = renderOffline(
          { renderer, headphoneEq },
          memorySource(encode(signal, from, order), 48_000),
          { head },
        )
        const output = Array.from(blocks, (each) => [...each]).flat()
        expect(
          errorDb(
            output.filter((_, sample) => sample % 2),
            expected,
          ),
        ).toBeLessThan(-110)
      }
    },
  )

  it('glides there without a click, even in mid-glide, and arrives', () => {
    const renderer = design(toy, 3)
    const tone = Float64Array.from({ length: 6000 }, (_, frame) => Math.sin(frame / 40))
    const inputs = encode(tone, from, 3)
    const graph = new RenderGraph({ channels: 16, sampleRateHz: 48_000 }, 128)
    graph.set({ renderer })
    graph.skipFades()
    const [left, ears] = [[], newStereoBlock(128)]
    for (let start = 0; start < 6000; start += 100) {
      if (start === 2000) graph.setPose({ yawDeg: 180, pitchDeg: 0, rollDeg: 0 })
      if (start === 2300) graph.setPose(head)
      graph.process(
        inputs.map((channel) => channel.slice(start, start + 100)),
        ears,
        100,
      )
      left.push(...ears[0].subarray(0, 100))
    }
    const bends = left
      .slice(1000, -2)
      .map((each, step) => Math.abs(each - 2 * left[1001 + step] + left[1002 + step]))
    expect(Math.max(...bends)).toBeLessThan(0.005)
    const expected = directConvolve(tone, decodedPair(renderer, seenFrom(head, from)).left)
    expect(errorDb(left.slice(4000), expected.subarray(4000, 6000))).toBeLessThan(-110)
  })
})
