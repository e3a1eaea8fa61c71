import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { readSofa } from '../../src/main/files/sofa/reader'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { BAND_CENTRES_HZ } from '../../src/shared/models/listener/bands'
import {
  areaWeights,
  commonPartOf,
  levelsAtAngles,
  planeLevelsOf,
} from '../../src/shared/models/listener/dtf'
import { planeOf } from '../../src/shared/models/listener/interaural'
import { ModelListener } from '../../src/shared/models/listener/listener'
import { predict, type Prediction } from '../../src/shared/models/listener/prediction'
import { needs, referencePath } from '../support/needs'

const subject = async (id: string) =>
  viewOf((await readSofa(referencePath('sofa', 'cipic', `subject_${id}.sofa`))).set)
const expected = () => JSON.parse(readFileSync(referencePath('listener', 'expected.json'), 'utf8'))

describe.runIf(needs('reference'))('the listener model against the reference figures', () => {
  it('gives every pair and every option to the last printed digit', async () => {
    const { pairs, optionChecks } = expected()
    expect(pairs.length + optionChecks.length).toBe(9)
    for (const { listener, candidate, options = '', ...figures } of [...pairs, ...optionChecks]) {
      const [flag, value] = options.split(' ')
      const lateralDeg = flag === '--lateral' ? Number(value) : 0
      const model = new ModelListener(
        planeLevelsOf(await subject(listener), { lateralDeg }),
        flag === '--sensitivity' ? { sensitivityDb: Number(value) } : {},
      )
      const found = predict(
        model,
        planeLevelsOf(await subject(candidate), { lateralDeg, asPlayed: flag === '--as-played' }),
      )
      expect(Object.keys(found)).toEqual(Object.keys(figures))
      for (const key of Object.keys(found) as (keyof Prediction)[])
        expect.soft(found[key], `${listener} ${candidate} ${options} ${key}`).toBeCloseTo(figures[key], 3)
    }
  })

  it('gives the intermediate values', async () => {
    const { bandCentresHz, medianPlaneWeightSum, commonLevelDbAtBins, profileDbAtPolar0 } =
      expected().intermediates
    const view = await subject('003')
    BAND_CENTRES_HZ.forEach((hz, band) => expect(hz).toBeCloseTo(bandCentresHz[band], 1))
    const { indices } = planeOf(view.positions)
    const inPlane = areaWeights(view.positions).filter(({ index }) => indices.includes(index))
    expect(inPlane.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(medianPlaneWeightSum, 6)
    const common = commonPartOf(view)
    for (const bin of Object.keys(commonLevelDbAtBins))
      expect(common.levelDb.left[Number(bin)]).toBeCloseTo(commonLevelDbAtBins[bin], 3)
    const ahead = levelsAtAngles(planeLevelsOf(view, { common }), [0])
    profileDbAtPolar0.forEach((db: number, band: number) => expect(ahead[band]).toBeCloseTo(db, 3))
  })
})
