import { readdirSync } from 'node:fs'
import { readSofa } from '../src/main/files/sofa/reader'
import { seededRandom } from '../src/shared/dsp/random'
import { viewOf } from '../src/shared/hrtf/hrtf-set'
import { FitSession } from '../src/shared/models/fit/session'
import { predict } from '../src/shared/models/listener/prediction'
import { beatsGuessing, evidenceFor, type PointedTrial } from '../src/shared/models/listener/ranking'
import { needs, referencePath } from '../test/support/needs'
import type { Row } from './support/rows'
import { type Ears, earsOf, KINDS, SimulatedListener } from './support/simulated-listeners'

const ANSWERS = 60
const MANNEQUINS = /021|165/

const bestOf = (evidences: readonly number[]): number => evidences.indexOf(Math.max(...evidences))

/** Each of CIPIC's people, simulated, ranks all their sets. */
export default async function (): Promise<Row[]> {
  if (!needs('reference')) return []
  const people: Ears[] = []
  for (const name of readdirSync(referencePath('sofa', 'cipic')).sort())
    if (name.endsWith('.sofa') && !MANNEQUINS.test(name))
      people.push(earsOf(viewOf((await readSofa(referencePath('sofa', 'cipic', name))).set)))
  const planes = people.map((ears) => ears.planes[0])
  const evidencesOf = (trials: readonly PointedTrial[]): number[] =>
    people.map(({ toneDb }, at) => evidenceFor(planes[at], toneDb, trials))
  const outcomes = people.map((ears, seed) => {
    const [random, session] = [seededRandom(seed), new FitSession({ seed })]
    const listener = new SimulatedListener(ears, KINDS['First model'], random)
    while (session.trials.length < ANSWERS) session.answer(listener.answer(session.next().levelsDb, random))
    const evidences = evidencesOf(session.trials)
    const careless = session.trials.map(({ probe }) => ({ probe, answerDeg: 270 * random() - 45 }))
    return {
      ownFirst: bestOf(evidences) === seed,
      fooled: beatsGuessing(evidencesOf(careless)),
      ...predict(listener.judges[0], planes[bestOf(evidences.with(seed, -Infinity))]),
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
