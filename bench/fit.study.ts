// Simulated listeners through the product's session, probes and export. Every score is a model's prediction.
import { once } from 'node:events'
import { existsSync, writeSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { isMainThread, parentPort, threadId, Worker, workerData } from 'node:worker_threads'
import { bundledSetPath } from '../src/main/files/resources'
import { sofaNamesIn } from '../src/main/files/sofa/folder'
import { readSofa } from '../src/main/files/sofa/reader'
import { seededRandom } from '../src/shared/dsp/random'
import { type HrtfSet, type HrtfView, viewOf } from '../src/shared/hrtf/hrtf-set'
import { priorOf } from '../src/shared/models/fit/learning/prior-learner'
import { FitSession } from '../src/shared/models/fit/session'
import { probePair } from '../src/shared/models/fit/shaping/probe'
import { trainingSubjectOf } from '../src/shared/models/fit/learning/training-ears'
import { planeLevelsOf } from '../src/shared/models/listener/dtf'
import { ModelListener } from '../src/shared/models/listener/listener'
import { fitStageOf } from '../src/shared/stages/fit'
import { applyStack } from '../src/shared/stages/stack/stack'
import { tempFolder } from '../test/support/folders'
import { referencePath } from '../test/support/needs'
import { type Gaps, GroupRows } from './support/fit-rows'
import { FitRunner, GUARD_TRIALS, type Outcome, type Task } from './support/fit-run'
import { figure, type Row } from './support/rows'
import { earsOf, GUESSERS, type KindName, KINDS } from './support/simulated-listeners'
import { type Cost, timeCall } from './support/timing'

const LONG_TRIALS = 200
const LIMITS = new Map<KindName, { must: Gaps; aim: Gaps }>([
  ['First model', { must: [50, 58], aim: [75, 75] }],
  ['Ideal observer', { must: [72, 60], aim: [85, 85] }],
  ['Ideal observer, half behind', { must: [66, 58], aim: [80, 80] }],
  ['Ideal observer, ordinary', { must: [70, 64], aim: [85, 80] }],
])
const KIND_NAMES = Object.keys(KINDS) as KindName[]
const RUNS = 3
const RUNS_OF_A_GUESSER = 200
const PRIOR_FOLDERS = ['cipic', 'listen', 'sadie']
const MANNEQUINS = /subject_(021|165)/
const FOLDS = 4
const MOST_THREADS = 4

type GroupedTask = Task & { group: string }
type GroupedOutcome = Outcome & { group: string }

if (!isMainThread) void serve(workerData)

async function serve({
  source,
  folder,
  tasks,
}: {
  source: HrtfSet
  folder: string
  tasks: GroupedTask[]
}): Promise<void> {
  const [runner, outcomes] = [new FitRunner(source, folder), [] as GroupedOutcome[]]
  for (const task of tasks) {
    if (outcomes.length % 20 === 0)
      writeSync(2, `Thread ${threadId}: run ${outcomes.length + 1} of ${tasks.length}\n`)
    outcomes.push({ group: task.group, ...(await runner.run(task)) })
  }
  parentPort?.postMessage(outcomes)
}

async function runAll(source: HrtfSet, all: GroupedTask[]): Promise<GroupedOutcome[]> {
  const threads = Math.min(MOST_THREADS, availableParallelism(), all.length)
  const shares = Array.from({ length: threads }, async (_, thread) => {
    const tasks = all.filter((_, at) => at % threads === thread)
    const worker = new Worker(new URL(import.meta.url), {
      workerData: { source, folder: tempFolder(), tasks },
    })
    const [outcomes] = await once(worker, 'message')
    return outcomes as GroupedOutcome[]
  })
  return (await Promise.all(shares)).flat()
}

async function waitRows(source: HrtfView): Promise<Row[]> {
  const listener = new ModelListener(planeLevelsOf(source))
  const [session, random, waits] = [new FitSession(), seededRandom(1), [] as Cost[]]
  probePair(session.next(), 48_000)
  while (session.trials.length < 200) {
    const polarDeg = listener.answer(session.next().levelsDb, random)
    waits.push(
      await timeCall(() => [
        session.answer(polarDeg),
        session.consistency(),
        probePair(session.next(), 48_000),
      ]),
    )
  }
  const result = await timeCall(() =>
    applyStack(source, [fitStageOf(session.trials, session.result())]).pair(0),
  )
  const waitsMs = waits.map(({ wallSeconds }) => 1000 * wallSeconds).sort((a, b) => a - b)
  return [
    {
      work: 'Wait for the next trial, longest of 200',
      value: waitsMs[199],
      unit: 'ms',
      detail: `median ${figure(waitsMs[100])}`,
      must: 50,
    },
    {
      work: 'Wait for the result of 200 trials, ready to play',
      value: result.wallSeconds,
      unit: 's',
      detail: `CPU ${figure(result.cpuSeconds)}`,
      must: 2,
    },
  ]
}

async function* setsIn(...folders: string[]): AsyncGenerator<{ name: string; view: HrtfView }> {
  for (const folder of folders) {
    if (!existsSync(referencePath('sofa', folder)))
      throw new Error(`Set AURICLE_REFERENCE to a folder that holds sofa/${folder}.`)
    for (const name of sofaNamesIn(referencePath('sofa', folder)))
      yield { name, view: viewOf((await readSofa(referencePath('sofa', folder, name))).set) }
  }
}

/** People of another laboratory, for judging only: nothing is learned from them or chosen on them. */
async function ariTasks(
  kinds: KindName[],
  runs: number,
  judgedAt: number[],
  every: number,
): Promise<GroupedTask[]> {
  const people = []
  for await (const { view } of setsIn('ari')) people.push(earsOf(view))
  return kinds.flatMap((kind) =>
    people.flatMap((ears, person) =>
      Array.from({ length: person % every === 0 ? runs : 0 }, (_, run) => {
        const seed = 1000 * KIND_NAMES.indexOf(kind) + 10 * person + run + 1
        return { group: kind, kind, ears, judgedAt, seed }
      }),
    ),
  )
}

/** The prior's own people, each with a prior that lacks their quarter of it. Settings are chosen on these. */
async function leftOutTasks(every: number): Promise<GroupedTask[]> {
  const people = []
  for await (const { name, view } of setsIn(...PRIOR_FOLDERS))
    people.push({ name, subject: trainingSubjectOf(view), ears: earsOf(view) })
  const subjects = people.map(({ subject }) => subject)
  const priors = Array.from({ length: FOLDS }, (_, fold) =>
    priorOf(subjects.filter((_, at) => at % FOLDS !== fold)),
  )
  return people.flatMap(({ name, ears }, at) =>
    (at % every > 0 || MANNEQUINS.test(name) ? [] : [...LIMITS.keys()]).map((kind) => ({
      group: `Left out: ${kind}`,
      kind,
      ears,
      judgedAt: [GUARD_TRIALS],
      seed: 50_000 + at,
      prior: priors[at % FOLDS],
    })),
  )
}

function guesserTasks(every: number): GroupedTask[] {
  return Object.keys(GUESSERS).flatMap((guesser, at) =>
    Array.from({ length: Math.ceil(RUNS_OF_A_GUESSER / every) }, (_, run) => ({
      group: `Guessing ${guesser}`,
      guesser,
      seed: 100_000 + 1000 * at + run,
    })),
  )
}

function rowsOf(group: string, outcomes: readonly Outcome[]): Row[] {
  const rows = new GroupRows(group, outcomes)
  if (group.startsWith('Guessing')) return [rows.accepted({ must: 2, higherIsBetter: false })]
  const limits = LIMITS.get(group as KindName)
  const usual = [...rows.gaps(GUARD_TRIALS, { must: limits?.must }), rows.loudspeakers(GUARD_TRIALS)]
  if (!limits) return [...usual, rows.lead(GUARD_TRIALS), rows.accepted()]
  return [
    ...usual,
    rows.lead(GUARD_TRIALS, 1),
    rows.accepted({ must: 95 }),
    ...rows.gaps(LONG_TRIALS, { aim: limits.aim }),
    rows.contrast('level', 3.3),
    rows.contrast('slope', 2.3),
  ]
}

export default async function (step: string, ...parts: string[]): Promise<Row[]> {
  const [every, source] = [Number(step), (await readSofa(bundledSetPath())).set]
  const others = KIND_NAMES.filter((kind) => !LIMITS.has(kind))
  const tasks = [
    ...(parts.includes('ari')
      ? await ariTasks([...LIMITS.keys()], RUNS, [GUARD_TRIALS, LONG_TRIALS], every)
      : []),
    ...(parts.includes('limits') ? await ariTasks(others, RUNS, [GUARD_TRIALS], every) : []),
    ...(parts.includes('left-out') ? await leftOutTasks(every) : []),
    ...(parts.includes('guessers') ? guesserTasks(every) : []),
  ]
  const outcomes = await runAll(source, tasks)
  const rows = [...new Set(tasks.map(({ group }) => group))].flatMap((group) =>
    rowsOf(
      group,
      outcomes.filter((outcome) => outcome.group === group),
    ),
  )
  return parts.includes('waits') ? [...rows, ...(await waitRows(viewOf(source)))] : rows
}
