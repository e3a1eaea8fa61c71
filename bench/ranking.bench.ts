import { readdirSync } from 'node:fs'
import { readSofa } from '../src/main/files/sofa/reader'
import { seededRandom } from '../src/shared/dsp/random'
import { viewOf } from '../src/shared/hrtf/hrtf-set'
import { FitSession } from '../src/shared/models/fit/session'
import { type PlaneLevels, planeLevelsOf } from '../src/shared/models/listener/dtf'
import { ModelListener } from '../src/shared/models/listener/listener'
import { predict } from '../src/shared/models/listener/prediction'
import { beatsGuessing, evidenceFor } from '../src/shared/models/listener/ranking'
import { needs, referencePath } from '../test/support/needs'
import type { Row } from './support/rows'

const ANSWERS = 60
const MANNEQUINS = /021|165/

const bestOf = (evidences: readonly number[]): number => evidences.indexOf(Math.max(...evidences))

/** Each of CIPIC's people, simulated, ranks all their sets. */
export default async function (): Promise<Row[]> {
  if (!needs('reference')) return []
  const planes: PlaneLevels[] = []
  for (const name of readdirSync(referencePath('sofa', 'cipic')).sort())
    if (name.endsWith('.sofa') && !MANNEQUINS.test(name))
      planes.push(planeLevelsOf(viewOf((await readSofa(referencePath('sofa', 'cipic', name))).set)))
  const outcomes = planes.map((own, seed) => {
    const [listener, random, session] = [new ModelListener(own), seededRandom(seed), new FitSession({ seed })]
    while (session.trials.length < ANSWERS) session.answer(listener.answer(session.next().levelsDb, random))
    const evidences = planes.map((plane) => evidenceFor(plane, session.trials))
    const careless = session.trials.map(({ probe }) => ({ probe, answerDeg: 270 * random() - 45 }))
    return {
      ownFirst: bestOf(evidences) === seed,
      fooled: beatsGuessing(planes.map((plane) => evidenceFor(plane, careless))),
      ...predict(listener, planes[bestOf(evidences.with(seed, -Infinity))]),
    }
  })
  const mean = (key: keyof (typeof outcomes)[number]): number =>
    outcomes.reduce((sum, outcome) => sum + Number(outcome[key]), 0) / outcomes.length
  return [
    { work: 'Own set ranked first', value: 100 * mean('ownFirst'), unit: '%' },
    { work: 'Random answers taken for a match', value: 100 * mean('fooled'), unit: '%' },
    { work: 'Quadrant errors with the top set of another', value: mean('quadrantErrorPercent'), unit: '%' },
    { work: 'Polar error with the top set of another', value: mean('polarErrorDeg'), unit: '°' },
  ]
}
