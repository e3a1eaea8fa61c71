// Simulated room recordings of measured people, through the product's `measure`. Every score is a model's prediction.
import { existsSync } from 'node:fs'
import { sofaNamesIn } from '../src/main/files/sofa/folder'
import { readSofa } from '../src/main/files/sofa/reader'
import { mean } from '../src/shared/dsp/averages'
import { viewOf } from '../src/shared/hrtf/hrtf-set'
import { PLAN_SIZES } from '../src/shared/measure/plans'
import { tempFolder } from '../test/support/folders'
import { referencePath } from '../test/support/needs'
import { measureAndJudge, type Outcome, WAYS } from './support/measure-run'
import { figure, type Row } from './support/rows'

const ERRORS = [
  { name: 'quadrant', key: 'quadrantErrorPercent', unit: '%' },
  { name: 'polar', key: 'polarErrorDeg', unit: '°' },
] as const
const JUDGED_PLAN = 11
/** Under the ideal observer, what the guided fit closes in 120 trials. */
const MUST = { slopes: [80, 70], levels: [84, 68] }
const AIM = [95, 90]

function rowsOf(size: number, outcomes: readonly Outcome[]): Row[] {
  const limits = <T>(value: T): T | undefined => (size === JUDGED_PLAN ? value : undefined)
  const gaps = WAYS.flatMap(({ title, theory }, way) =>
    ERRORS.map(({ name, key, unit }, error): Row => {
      const [source, measured, own] = (['source', 'measured', 'own'] as const).map((set) =>
        mean(outcomes.map(({ scores }) => scores[way][set][key])),
      )
      return {
        work: `${size} directions, ${title}: ${name} gap closed`,
        value: (100 * (source - measured)) / (source - own),
        unit: '%',
        detail: `errors ${figure(source)} → ${figure(measured)}${unit}, own ears ${figure(own)}`,
        higherIsBetter: true,
        must: limits(MUST[theory][error]),
        aim: limits(AIM[error]),
      }
    }),
  )
  const row = (work: string, unit: string, of: (outcome: Outcome) => number, must?: number): Row => ({
    work: `${size} directions: ${work}`,
    value: mean(outcomes.map(of)),
    unit,
    detail: `worst ${figure(Math.max(...outcomes.map(of)))}`,
    must: limits(must),
  })
  return [
    ...gaps,
    row('level contrast', 'dB', ({ scores }) => scores[0].measured.levelContrastDb, 3.3),
    row('slope contrast', 'dB', ({ scores }) => scores[0].measured.slopeContrastDb, 2.3),
    row('error at the eardrum', 'dB', ({ eardrumDb }) => eardrumDb.aimed, 1.5),
    row('the same with the flat EQ', 'dB', ({ eardrumDb }) => eardrumDb.flat),
    row('ITD error round the horizon', 'µs', ({ itdErrorUs }) => itdErrorUs.scaled),
    row('the same without the ITD scale', 'µs', ({ itdErrorUs }) => itdErrorUs.unscaled),
    row('misfit', '', ({ misfit }) => misfit),
    row('warnings', '', ({ warnings }) => warnings.length),
  ]
}

/** ARI's people are for judging only: nothing is learned from them or chosen on them. */
export default async function (...args: string[]): Promise<Row[]> {
  const folder = referencePath('sofa', 'ari')
  if (!existsSync(folder)) throw new Error('Set AURICLE_REFERENCE to a folder that holds sofa/ari.')
  const sizes = PLAN_SIZES.filter((size) => args.includes(String(size)))
  const outcomes = sizes.map((): Outcome[] => [])
  const scratch = tempFolder()
  for (const [person, name] of sofaNamesIn(folder).entries()) {
    const ears = viewOf((await readSofa(referencePath('sofa', 'ari', name))).set)
    const found = await measureAndJudge(ears, sizes, person + 1, scratch)
    found.forEach((outcome, at) => outcomes[at].push(outcome))
    console.error([name, ...found.flatMap(({ warnings }) => warnings)].join('\n  '))
  }
  return sizes.flatMap((size, at) => rowsOf(size, outcomes[at]))
}
