import { existsSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { exportSet } from '../../src/main/files/export/export-set'
import { energyOf } from '../../src/shared/dsp/fft'
import { presetOf } from '../../src/shared/export/targets'
import { checkSet } from '../../src/shared/hrtf/check-set'
import { toVector } from '../../src/shared/hrtf/direction'
import { headCircumferenceCm } from '../../src/shared/hrtf/head'
import { mapEars, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { pairAt } from '../../src/shared/hrtf/interpolation'
import { directItdSeconds } from '../../src/shared/hrtf/measures'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { checkStage } from '../../src/shared/stages/stack/stage-text'
import { newPath } from '../files/fixtures'
import { impulse, noise, ringDirections } from '../support/signals'
import { ACTIVE } from '../support/stage-examples'

const [RATE_HZ, TAPS, ONSET, BLOCK] = [48_000, 8192, 200, 1024]

function setFrom(directions, taps, pairOf) {
  const responses = new Float64Array(2 * taps * directions.length)
  directions.forEach((direction, at) => {
    const { left, right } = pairOf(toVector(direction)[1], at)
    responses.set(left, 2 * at * taps)
    responses.set(right, (2 * at + 1) * taps)
  })
  const positions = directions.map((direction) => ({ ...direction, radiusM: 1 }))
  return { sampleRateHz: RATE_HZ, taps, positions, responses, metadata: {} }
}

const directAt = (sine, taps) =>
  mapEars((ear) => {
    const lean = ear === 'left' ? sine : -sine
    return impulse(taps, ONSET - Math.round(15 * lean), 2 ** lean)
  })

/** The reverberation falls 80 dB, and is far louder in the far ear. Both ears share it, the left 55 samples sooner. */
const roomOf = (directions) =>
  setFrom(directions, TAPS, (sine, at) => {
    const [pair, tail] = [directAt(sine, TAPS), noise(TAPS + 55, at + 1)]
    for (let tap = ONSET + 150; tap < TAPS; tap++) {
      const level = 0.1 * 10 ** ((-4 * tap) / TAPS)
      pair.left[tap] += level * 3 ** -sine * tail[tap + 55]
      pair.right[tap] += level * 3 ** sine * tail[tap]
    }
    return pair
  })

const square = roomOf(ringDirections(90, [0]))
const blocksDb = (response, from = 0) =>
  [1, 2, 3, 4, 5, 6].map(
    (at) => 10 * Math.log10(energyOf(response.subarray(from + at * BLOCK, from + (at + 1) * BLOCK))),
  )

describe('room responses', () => {
  test('between two directions they decay as those do, and nothing comes before the onset', () => {
    const view = viewOf(square)
    const { left } = pairAt(view, { azimuthDeg: 45, elevationDeg: 0 })
    const [ahead, beside] = [0, 1].map((at) => blocksDb(view.pair(at).left))
    blocksDb(left).forEach((db, at) => {
      const meanDb = 10 * Math.log10((10 ** (ahead[at] / 10) + 10 ** (beside[at] / 10)) / 2)
      expect(Math.abs(db - meanDb)).toBeLessThan(1)
    })
    expect(energyOf(left.subarray(0, ONSET - 60)) / energyOf(left)).toBeLessThan(1e-6)
  })

  const sphere = viewOf(
    roomOf([...ringDirections(30, [-30, 0, 30, 60]), { azimuthDeg: 0, elevationDeg: 90 }]),
  )
  test.each([...Object.entries(ACTIVE), ['ear-size', { frequencyScale: 0.8 }]])(
    '%s keeps their rate of decay',
    (type, parameters) => {
      const view = applyStack(sphere, [checkStage({ type, ...parameters })])
      const falls = (levels) => levels.map((db) => db - levels[0])
      const before = falls(blocksDb(sphere.pair(13).left))
      falls(blocksDb(view.pair(13).left, view.addedDelayFrames)).forEach((db, at) =>
        expect(Math.abs(db - before[at])).toBeLessThan(2),
      )
    },
  )

  test('the checks and head-size go by the direct sound', () => {
    const view = viewOf(square)
    expect(checkSet(view)).toEqual([expect.stringMatching(/part of the sphere/)])
    const dry = viewOf(setFrom(square.positions, 512, (sine) => directAt(sine, 512)))
    expect(headCircumferenceCm(view)).toBeCloseTo(headCircumferenceCm(dry), 0)
    const wider = applyStack(view, [checkStage({ type: 'head-size', itdScale: 1.2 })])
    const itdsUs = [0, 1, 2, 3].map((at) => 1e6 * directItdSeconds(wider.pair(at), RATE_HZ))
    itdsUs.forEach((us, at) => expect(Math.abs(us - [0, 750, 0, -750][at])).toBeLessThan(5))
  })

  test('an export for makemhr is refused before any work, unless it is cut short', async () => {
    const path = newPath('sofa')
    const report = () => expect.unreachable()
    await expect(exportSet(path, square, [], presetOf('makemhr'), { report })).rejects.toThrow(
      /holds a room.*512 taps/,
    )
    expect(existsSync(path)).toBe(false)
    const settings = { ...presetOf('makemhr'), taps: 512, grid: 30 }
    expect((await exportSet(path, square, [], settings)).taps).toBe(512)
  })
})

describe('a set that is wrong at one direction', () => {
  const directions = ringDirections(15, [0, 30])
  const warningsWith = (wrong, change) => {
    const set = setFrom(directions, 512, (sine, at) =>
      wrong(at) ? change(directAt(sine, 512)) : directAt(sine, 512),
    )
    return checkSet(viewOf(set)).filter((warning) => !/part of the sphere/.test(warning))
  }
  const later = (ear, taps) => ear.map((_, tap) => ear[tap - taps] ?? 0)
  test.each([
    [4, /60° left.*ears seem swapped/, ({ left, right }) => ({ left: right, right: left })],
    [6, /90° left.*both ears have the same/, ({ left }) => ({ left, right: left })],
    [
      0,
      /0° ahead.*right ear is 20 dB too quiet/,
      ({ left, right }) => ({ left, right: right.map((x) => x / 10) }),
    ],
    [2, /30° left.*14 dB too loud/, (pair) => mapEars((ear) => pair[ear].map((x) => 5 * x))],
    [1, /15° left.*ITD is \d+ µs off/, ({ left, right }) => ({ left: later(left, 30), right })],
    [3, /45° left.*2.1 ms late/, (pair) => mapEars((ear) => later(pair[ear], 100))],
  ])('names direction %i: %s', (index, cause, change) => {
    const warnings = warningsWith((at) => at === index, change)
    expect(warnings).toEqual([expect.stringMatching(cause)])
    expect(warnings[0]).toMatch(/^One direction/)
  })

  test('a sound set has no warning, and one ear twice has one', () => {
    expect(warningsWith(() => false)).toEqual([])
    expect(
      warningsWith(
        () => true,
        ({ left }) => ({ left, right: left }),
      ),
    ).toEqual([expect.stringMatching(/left and right ears have the same/)])
  })
})
