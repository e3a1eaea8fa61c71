import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { ShapeMatcher } from '../../bench/support/simulated-listeners'
import { listenerCalls } from '../../src/main/features/fit/listener-calls'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { newTicket } from '../../src/main/workers/ticket'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { BANDS, PROFILE_SIZE } from '../../src/shared/models/listener/bands'
import { levelsAtAngles, type PlaneLevels, planeLevelsOf } from '../../src/shared/models/listener/dtf'
import { ModelListener } from '../../src/shared/models/listener/listener'
import { type Errors, predict } from '../../src/shared/models/listener/prediction'
import { listenerUnder, throughHeadphones } from '../../src/shared/models/listener/theories'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { modelEars } from '../support/model-ears'
import { needs, referencePath } from '../support/needs'

const KEYS = ['quadrantErrorPercent', 'polarErrorDeg', 'frontBackPercent'] as const
/** What 2000 draws of the noise allow. The shape matcher draws none, and must give the printed digit. */
const OBSERVER_TOLERANCES = [1.5, 0.4, 1.5]
const MATCHER_TOLERANCES = [0.051, 0.051, 0.051]

function expectErrors(found: Errors[], wanted: number[], tolerances: number[]): void {
  KEYS.forEach((key, at) => {
    const mean = found.reduce((sum, errors) => sum + errors[key], 0) / found.length
    expect.soft(Math.abs(mean - wanted[at]), `${key} is ${mean}`).toBeLessThan(tolerances[at])
  })
}

function withDoubledVariation(plane: PlaneLevels): PlaneLevels {
  const meanDb = new Float64Array(PROFILE_SIZE)
  plane.levelsDb.forEach((db, at) => (meanDb[at % PROFILE_SIZE] += db / plane.polarDeg.length))
  return { ...plane, levelsDb: plane.levelsDb.map((db, at) => 2 * db - meanDb[at % PROFILE_SIZE]) }
}

describe.runIf(needs('reference'))(
  'the ideal observer and the shape matcher against the reference figures',
  () => {
    const planes = new Map<string, PlaneLevels>()
    async function planeOf(id: string, lateralDeg = 0): Promise<PlaneLevels> {
      const path = id === 'KEMAR' ? bundledSetPath() : referencePath('sofa', 'cipic', `subject_${id}.sofa`)
      const key = `${id} ${lateralDeg}`
      const plane = planes.get(key) ?? planeLevelsOf(viewOf((await readSofa(path)).set), { lateralDeg })
      planes.set(key, plane)
      return plane
    }

    it.each([
      ['003', '003', 0, [17.7, 29.4, 21.8], [17.8, 33.3, 26.5]],
      ['003', '008', 0, [25.5, 42.1, 33.7], [28.6, 42.6, 40.4]],
      ['003', 'KEMAR', 0, [29.0, 40.6, 34.2], [29.7, 42.2, 38.8]],
      ['008', '008', 0, [9.4, 28.7, 9.4], [14.7, 35.0, 20.1]],
      ['008', 'KEMAR', 0, [24.3, 38.9, 25.8], [28.0, 43.2, 35.4]],
      ['003', 'KEMAR', 30, [30.2, 38.7, 36.6], [31.1, 42.3, 41.7]],
    ])('%s hearing %s at %d°', async (listener, candidate, lateralDeg, observer, matcher) => {
      const [own, heard] = [await planeOf(listener, lateralDeg), await planeOf(candidate, lateralDeg)]
      expectErrors([predict(listenerUnder('levels', own), heard)], observer, OBSERVER_TOLERANCES)
      expectErrors([predict(new ShapeMatcher(own), heard)], matcher, MATCHER_TOLERANCES)
    })

    it("gives the means over CIPIC's people", async () => {
      const dummyHeads = ['021', '165']
      const ids = readdirSync(referencePath('sofa', 'cipic'))
        .flatMap((name) => /^subject_(\d+)\.sofa$/.exec(name)?.[1] ?? [])
        .filter((id) => !dummyHeads.includes(id))
      expect(ids).toHaveLength(43)
      const people: PlaneLevels[] = []
      for (const id of ids) people.push(await planeOf(id))
      const kemar = await planeOf('KEMAR')
      const observers = people.map((own) => listenerUnder('levels', own))
      const matchers = people.map((own) => new ShapeMatcher(own))
      const rows: [heard: (own: PlaneLevels) => PlaneLevels, observer: number[], matcher: number[]][] = [
        [(own) => own, [12.8, 28.1, 14.4], [17.3, 32.7, 24.9]],
        [() => kemar, [25.4, 38.9, 27.4], [29.8, 42.0, 38.5]],
        [withDoubledVariation, [2.2, 18.3, 2.9], [7.1, 25.6, 12.5]],
      ]
      for (const [heard, observer, matcher] of rows) {
        expectErrors(
          observers.map((each) => predict(each, heard(each.template))),
          observer,
          OBSERVER_TOLERANCES,
        )
        expectErrors(
          matchers.map((each) => predict(each, heard(each.template))),
          matcher,
          MATCHER_TOLERANCES,
        )
      }
    })

    it('hears its own ears, equalised and as played, as its own only through diffuse-field headphones', async () => {
      const path = referencePath('sofa', 'cipic', 'subject_008.sofa')
      const { template, gapDb } = (await listenerCalls.readListener(path, newTicket())).ears
      const stack = [parseStage('diffuse-field:ears=each,limitDb=40')]
      const played = planeLevelsOf(applyStack(viewOf((await readSofa(path)).set), stack), { asPlayed: true })
      const observer = listenerUnder('levels', template)
      const [own, bare, worn] = [template, played, throughHeadphones('levels', played, gapDb)].map(
        (heard) => predict(observer, heard).polarErrorDeg,
      )
      expect(Math.abs(worn - own)).toBeLessThan(0.5)
      expect(bare - own).toBeGreaterThan(2)
    })
  },
)

describe('the ideal observer', () => {
  const own = planeLevelsOf(viewOf(modelEars(1)))

  it('hears 22 bands with a limit of 10 kHz, and no level of a whole ear', () => {
    const observer = listenerUnder('levels', own, { highestHz: 10_000 })
    const aheadDb = levelsAtAngles(own, [0])
    const plain = observer.probabilities(aheadDb)
    const changeBy = (raised: (at: number) => boolean): number =>
      observer
        .probabilities(aheadDb.map((db, at) => (raised(at) ? db + 20 : db)))
        .reduce((sum, chance, answer) => sum + Math.abs(chance - plain[answer]), 0)
    expect(changeBy((at) => at % BANDS >= 22)).toBe(0)
    expect(changeBy((at) => at % BANDS === 21)).toBeGreaterThan(0.1)
    expect(changeBy((at) => at < BANDS)).toBeLessThan(1e-9)
  })

  it('serves auricle predict, and alone gets headphones as played', async () => {
    const path = join(tempFolder(), 'ears.sofa')
    await writeSofa(path, modelEars(1))
    const predicted = (...flags: string[]) => auricle(['predict', path, path, '--as-played', ...flags])
    const [slopes, levels, text] = await Promise.all([
      predicted('--json'),
      predicted('--json', '--theory', 'levels'),
      predicted('--theory', 'levels', '--sensitivity', '0.7'),
    ])
    const played = planeLevelsOf(viewOf(modelEars(1)), { asPlayed: true })
    const { gapDb } = (await listenerCalls.readListener(path, newTicket())).ears
    const near = ({ polarErrorDeg }: Errors) => ({
      polarErrorDeg: expect.closeTo(polarErrorDeg, 2),
      warnings: [],
    })
    expect(JSON.parse(slopes.stdout)).toMatchObject({
      theory: 'slopes',
      ...near(predict(new ModelListener(own), played)),
    })
    const worn = predict(listenerUnder('levels', own), throughHeadphones('levels', played, gapDb))
    expect(JSON.parse(levels.stdout)).toMatchObject({ theory: 'levels', ...near(worn) })
    expect(text.stdout).toContain('Barumerli')
    expect(text.stdout).not.toContain('Baumgartner')
    expect(text.stderr).toContain('--sensitivity belongs to --theory slopes')
  })
})
