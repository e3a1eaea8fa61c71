import { describe, expect, it } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { magnitudeOf } from '../../src/shared/dsp/fft'
import { minimumPhaseOf } from '../../src/shared/dsp/minimum-phase'
import { distinctDirections, nearestIndex } from '../../src/shared/hrtf/grid'
import { EARS, mapEars, viewOf, type HrirPair, type HrtfView } from '../../src/shared/hrtf/hrtf-set'
import { pairAt } from '../../src/shared/hrtf/interpolation'
import { estimateItdSeconds, magnitudeDbAt } from '../../src/shared/hrtf/measures'
import { neighbourWeights } from '../../src/shared/hrtf/neighbours'
import { resampleView } from '../../src/shared/hrtf/resample-view'
import { needs, referencePath } from '../support/needs'
import { frequenciesUpTo, largest, levelsDb, mean } from './spectra'

// With AURICLE_FIGURES set, this prints the figures of docs/validation.md.
const print = (name: string, figures: object) =>
  process.env.AURICLE_FIGURES &&
  process.stdout.write(
    `${name} ${JSON.stringify(figures, (_, x) => (typeof x === 'number' ? +x.toPrecision(3) : x))}\n`,
  )

function someIndices(view: HrtfView, count: number): number[] {
  const { indices } = distinctDirections(view.positions)
  return Array.from({ length: count }, (_, at) => indices[Math.floor(((at + 0.5) * indices.length) / count)])
}

function leaveOneOut(view: HrtfView) {
  const frequenciesHz = frequenciesUpTo(16_000, 200)
  const trials = someIndices(view, 60).map((omitted) => {
    const kept = distinctDirections(view.positions).indices.filter((index) => index !== omitted)
    const positions = kept.map((index) => view.positions[index])
    const rest = { ...view, positions, pair: (index: number) => view.pair(kept[index]) }
    const [direction, truth] = [view.positions[omitted], view.pair(omitted)]
    const parts = neighbourWeights(positions, direction).map(({ index, weight }) => ({
      weight,
      ...rest.pair(index),
    }))
    const score = (guess: HrirPair) => ({
      db: mean(
        EARS.map((ear) => {
          const [a, b] = [guess, truth].map((pair) =>
            magnitudeDbAt(pair[ear], view.sampleRateHz, frequenciesHz),
          )
          return Math.sqrt(mean(Array.from(a, (db, at) => (db - b[at]) ** 2)))
        }),
      ),
      us:
        1e6 *
        Math.abs(estimateItdSeconds(guess, view.sampleRateHz) - estimateItdSeconds(truth, view.sampleRateHz)),
    })
    return {
      ours: score(pairAt(rest, direction)),
      nearest: score(rest.pair(nearestIndex(positions, direction))),
      averaged: score(
        mapEars((ear) =>
          truth[ear].map((_, tap) => parts.reduce((sum, part) => sum + part.weight * part[ear][tap], 0)),
        ),
      ),
    }
  })
  const summary = (method: keyof (typeof trials)[0]) => ({
    db: mean(trials.map((trial) => trial[method].db)),
    us: mean(trials.map((trial) => trial[method].us)),
  })
  return { ours: summary('ours'), nearest: summary('nearest'), averaged: summary('averaged') }
}

/** The worst errors up to 0.9 of the lower Nyquist, leaving out notches over 40 dB below a response's peak. */
function resamplingErrors(view: HrtfView, toHz: number) {
  const resampled = resampleView(view, toHz)
  const frequenciesHz = frequenciesUpTo(0.45 * Math.min(toHz, view.sampleRateHz))
  const errors = someIndices(view, 30).map((index) => {
    const [before, after] = [view.pair(index), resampled.pair(index)]
    const db = EARS.flatMap((ear) => {
      const wanted = levelsDb(before[ear], view.sampleRateHz, frequenciesHz)
      const floorDb = Math.max(...wanted) - 40
      return levelsDb(after[ear], toHz, frequenciesHz).map((db, at) =>
        wanted[at] > floorDb ? db - wanted[at] : 0,
      )
    })
    return {
      db: largest(db),
      seconds: estimateItdSeconds(after, toHz) - estimateItdSeconds(before, view.sampleRateHz),
    }
  })
  return {
    db: largest(errors.map((error) => error.db)),
    us: 1e6 * largest(errors.map((error) => error.seconds)),
    lead: resampled.addedDelayFrames,
  }
}

function checkSet(name: string, path: string) {
  const loading = async () => viewOf((await readSofa(path)).set)

  it(`${name}: a direction left out is rebuilt better than by its nearest neighbour or a plain average`, async () => {
    const { ours, nearest, averaged } = leaveOneOut(await loading())
    print(name, { ours, nearest, averaged })
    expect(ours.db).toBeLessThan(Math.min(nearest.db, averaged.db))
    expect(ours.us).toBeLessThan(nearest.us)
  })

  it(`${name}: resampling keeps magnitude and ITD, also from minimum phase`, async () => {
    const view = await loading()
    const minimumPhase: HrtfView = {
      ...view,
      pair: (index) => mapEars((ear) => minimumPhaseOf(magnitudeOf(view.pair(index)[ear], 2048), view.taps)),
    }
    const otherHz = view.sampleRateHz === 48_000 ? 44_100 : 48_000
    for (const [source, toHz] of [
      [view, otherHz],
      [view, 88_200],
      [minimumPhase, otherHz],
    ] as const) {
      const errors = resamplingErrors(source, toHz)
      print(`${name}${source === view ? '' : ', minimum phase'} to ${toHz}`, errors)
      expect.soft(errors.db).toBeLessThan(0.05)
      expect.soft(errors.us).toBeLessThan(1)
    }
  })

  it(`${name}: the ITD follows a spherical head round the horizontal plane`, async () => {
    const view = await loading()
    const errorsUs = Array.from({ length: 72 }, (_, step) => {
      const lateral = Math.asin(Math.sin((step * Math.PI) / 36))
      const itdSeconds = estimateItdSeconds(
        pairAt(view, { azimuthDeg: 5 * step, elevationDeg: 0 }),
        view.sampleRateHz,
      )
      return 1e6 * (itdSeconds - (0.0875 / 343) * (lateral + Math.sin(lateral)))
    })
    print(`${name} against Woodworth`, { us: largest(errorsUs) })
    // Real heads exceed the formula at low frequencies. A slipped cycle would be 670 µs or more.
    expect(largest(errorsUs)).toBeLessThan(300)
  })
}

describe('the bundled set', () => checkSet('KEMAR', bundledSetPath()))

describe.runIf(needs('reference'))('published sets', () => {
  for (const name of [
    'SONICOM_example_1',
    'ARI_dtf_nh2',
    'LISTEN_1002_IRC_1002_C_HRIR',
    '3DTI_HRTF_IRC1008_256s_96000Hz',
    'KU100_CIRC360_NF025',
  ]) {
    checkSet(name, referencePath('sofa', 'corpus', `${name}.sofa`))
  }
})
