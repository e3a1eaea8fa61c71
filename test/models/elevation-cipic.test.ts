import { readdirSync, readFileSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { formatLearned } from '../../src/main/files/learned-file'
import { bundledSetPath, resourcePath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { magnitudeOf } from '../../src/shared/dsp/fft'
import { nearestIndex } from '../../src/shared/hrtf/grid'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import {
  type Band,
  bandsOf,
  centresOf,
  FREQUENCIES_HZ,
  interpolate,
  SCALES,
} from '../../src/shared/models/elevation-bands'
import { fRatioOf, meanBandLevels, tableOf } from '../../src/shared/models/elevation-learner'
import { type Observation, observe } from '../../src/shared/models/elevation-observations'
import { ElevationRule } from '../../src/shared/models/elevation-rule'
import { CONES } from '../../src/shared/models/elevation-table'
import { curveDbAt } from '../../src/shared/stages/design/real-gain'
import { BUNDLED_ELEVATION as TABLE } from '../../src/shared/stages/elevation'
import { methodFigures } from '../support/figures'
import { needs, referencePath } from '../support/needs'

const AHEAD = { azimuthDeg: 0, elevationDeg: 0 }
const TARGETS = [0, 1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12]
const EVEN = FREQUENCIES_HZ.map(() => 1)
const AUDITORY = FREQUENCIES_HZ.map((hz) => 1 / (1 + 0.00437 * hz))
const NONE = FREQUENCIES_HZ.map(() => 0)
const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length
const minus = (a: Float64Array, b: Float64Array) => a.map((value, at) => value - b[at])
const curveOf = (bands: readonly Band[], gainsDb: Float64Array) =>
  curveDbAt({ frequenciesHz: centresOf(bands), gainsDb }, FREQUENCIES_HZ)
const changeDb = ({ rows }: Observation, from: number, to: number) =>
  FREQUENCIES_HZ.map((_, bin) => 10 * Math.log10(rows[to]![bin] / rows[from]![bin]))

function distance(wanted: Float64Array, curve: Float64Array, weights = EVEN, times = 1) {
  let [sum, total] = [0, 0]
  for (let bin = 0; bin < wanted.length; bin++) {
    const error = wanted[bin] - times * curve[bin]
    sum += weights[bin] * error * error
    total += weights[bin]
  }
  return Math.sqrt(sum / total)
}

function within(found: ArrayLike<number>, wanted: number[], tolerance: number) {
  expect(found.length).toBe(wanted.length)
  expect(Math.max(...wanted.map((value, at) => Math.abs(found[at] - value)))).toBeLessThan(tolerance)
}

describe.runIf(needs('reference'))('elevation rules on CIPIC', { timeout: 60_000 }, () => {
  const expected = () => methodFigures().elevation_bands
  const ears: Observation[] = []
  let names: string[]
  let folds: { own: Observation[]; others: Observation[]; frontal: Observation[]; fRatio: Float64Array }[]

  beforeAll(async () => {
    names = readdirSync(referencePath('sofa', 'cipic'))
      .filter((name) => name.endsWith('.sofa'))
      .sort()
    for (const name of names)
      ears.push(...observe(viewOf((await readSofa(referencePath('sofa', 'cipic', name))).set)))
    const frontalEars = ears.map((ear) => ({ ...ear, rows: ear.rows.slice(0, 13) }))
    folds = names.map((_, subject) => {
      const isOther = (_: unknown, ear: number) => ear >> 1 !== subject
      const frontal = frontalEars.filter(isOther)
      return {
        own: ears.slice(2 * subject, 2 * subject + 2),
        others: ears.filter(isOther),
        frontal,
        fRatio: fRatioOf(frontal),
      }
    })
  }, 60_000)

  test('the bundled file is what learning gives today', () => {
    expect(JSON.parse(readFileSync(resourcePath('learned.json'), 'utf8'))).toMatchObject(
      JSON.parse(formatLearned(names, { elevation: tableOf(ears) })),
    )
  })

  test('the F-ratio, the centres and the rule match the reference', () => {
    const { f_ratio: f, centres_24_hz: centres, rule_db: rule } = expected()
    within(
      f.bin_hz.map((hz: number) => interpolate(FREQUENCIES_HZ, TABLE.fRatio, hz)),
      f.values,
      0.005,
    )
    for (const [fromHz, peak] of [
      [0, f.highest_peak],
      [2000, f.highest_peak_above_2khz],
    ]) {
      const value = Math.max(...TABLE.fRatio.filter((_, bin) => FREQUENCIES_HZ[bin] > fromHz))
      within([value], [peak.value], 0.005)
      within([FREQUENCIES_HZ[TABLE.fRatio.indexOf(value)]], [peak.hz], 45)
    }
    for (const scale of SCALES)
      within(new ElevationRule(TABLE, scale, 24).centresHz, centres[scale] ?? centres.non_uniform, 5)
    const learned = new ElevationRule(TABLE, 'f-ratio', 24)
    rule.elevations.forEach((deg: number, row: number) =>
      within(learned.gainsDb(AHEAD, deg, 'left'), rule.values[row], 0.05),
    )
  })

  test('band counts that are not stored come close to learning them directly', () => {
    const errors = SCALES.flatMap((scale) =>
      [3, 5, 10, 16, 20, 48, 64].map((count) => {
        const rule = new ElevationRule(TABLE, scale, count)
        const direct = meanBandLevels(
          ears.map((ear) => ({ ...ear, rows: ear.rows.slice(0, 13) })),
          rule.bands,
        )
        const squares = TARGETS.flatMap((row) => [
          ...minus(rule.gainsDb(AHEAD, -45 + 11.25 * row, 'left'), minus(direct[row]!, direct[4]!)).map(
            (db) => db * db,
          ),
        ])
        return Math.sqrt(mean(squares))
      }),
    )
    expect(Math.max(...errors)).toBeLessThan(0.25)
  })

  test('leave-one-out distances in the frontal median plane match the reference', () => {
    const loo = expected().leave_one_out_lsd_db
    const changes = ears.map((ear) => TARGETS.map((row) => changeDb(ear, 4, row)))
    const byTarget = (curves: Float64Array[][], weights = EVEN, times = 1) =>
      TARGETS.map((_, at) =>
        mean(changes.map((own, ear) => distance(own[at], curves[ear >> 1][at], weights, times))),
      )
    const check = (curves: Float64Array[][], plain: number, auditory: number) =>
      within([mean(byTarget(curves)), mean(byTarget(curves, AUDITORY))], [plain, auditory], 0.02)

    const unmodified = folds.map(() => TARGETS.map(() => NONE))
    check(unmodified, loo.unmodified.plain, loo.unmodified.auditory)
    within(byTarget(unmodified), loo.plain_by_target.unmodified, 0.02)
    const sums = TARGETS.map((_, at) =>
      NONE.map((_, bin) => changes.reduce((sum, own) => sum + own[at][bin], 0)),
    )
    const perBin = folds.map((_, fold) =>
      sums.map((sum, at) =>
        minus(minus(sum, changes[2 * fold][at]), changes[2 * fold + 1][at]).map((db) => db / 88),
      ),
    )
    check(perBin, loo.per_bin_rule.plain, loo.per_bin_rule.auditory)

    for (const name of ['non_uniform', 'erb', 'mel', 'linear'])
      loo.band_counts.forEach((count: number, at: number) => {
        const curves = folds.map(({ frontal, fRatio }) => {
          const bands = bandsOf(
            name === 'erb' || name === 'mel' ? name : 'f-ratio',
            count,
            name === 'linear' ? EVEN : fRatio,
          )
          const levels = meanBandLevels(frontal, bands)
          return TARGETS.map((row) => curveOf(bands, minus(levels[row]!, levels[4]!)))
        })
        check(curves, loo.plain[name][at], loo.auditory[name][at])
        const [literal, targets] = [
          loo.literal_energy_ratio_plain[name],
          loo.plain_by_target[`${name}_${count}`],
        ]
        if (literal) within([mean(byTarget(curves, EVEN, 2))], [literal[at]], 0.02)
        if (targets) within(byTarget(curves), targets, 0.02)
      })
  })

  test('leave-one-out distances on every cone, front and rear, are those of the manual', () => {
    const rules = folds.map(({ others, fRatio }) => {
      const bands = bandsOf('f-ratio', 24, fRatio)
      return { bands, levels: meanBandLevels(others, bands) }
    })
    const manual = readFileSync(resourcePath('..', 'docs', 'validation.md'), 'utf8').replace(/ +/g, ' ')
    for (const { lateralDeg, polarsDeg, firstRow } of CONES) {
      const cells = [0, 180].map((fromDeg) => {
        const from = firstRow + polarsDeg.indexOf(fromDeg)
        const rows = polarsDeg.flatMap((deg, at) =>
          deg !== fromDeg && Math.abs(deg - fromDeg) <= 90 ? [firstRow + at] : [],
        )
        const pairs = rules.flatMap(({ bands, levels }, fold) =>
          rows.flatMap((row) => {
            const curve = curveOf(bands, minus(levels[row]!, levels[from]!))
            return folds[fold].own
              .map((ear) => changeDb(ear, from, row))
              .map((wanted) => [distance(wanted, NONE), distance(wanted, curve)])
          }),
        )
        return [0, 1].map((side) => mean(pairs.map((pair) => pair[side])).toFixed(2)).join(' → ')
      })
      const ear = lateralDeg === 0 ? '' : lateralDeg > 0 ? ', near ear' : ', far ear'
      const line = `| ${Math.abs(lateralDeg)}°${ear} | ${cells.join(' | ')} |`
      expect.soft(manual.includes(line), line).toBe(true)
    }
  })

  test('the rule brings KEMAR as near to its other elevations as the reference says', async () => {
    const view = viewOf((await readSofa(bundledSetPath())).set)
    const levelsDb = (elevationDeg: number) =>
      magnitudeOf(view.pair(nearestIndex(view.positions, { azimuthDeg: 0, elevationDeg })).left, 1024)
        .slice(5, 418)
        .map((gain) => 20 * Math.log10(gain))
    const rule = new ElevationRule(TABLE, 'f-ratio', 24)
    for (const [deg, wanted] of Object.entries<number[]>(expected().applied_to_kemar.db)) {
      const change = minus(levelsDb(Number(deg)), levelsDb(0))
      within(
        [
          distance(change, NONE),
          distance(change, curveOf(rule.bands, rule.gainsDb(AHEAD, Number(deg), 'left'))),
        ],
        wanted,
        0.05,
      )
    }
  })
})
