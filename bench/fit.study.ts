// Simulated listeners through the product's session, probes and stage. Every score is a model's prediction.
import { once } from 'node:events'
import { existsSync, writeSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { isMainThread, parentPort, threadId, Worker, workerData } from 'node:worker_threads'
import { bundledSetPath } from '../src/main/files/resources'
import { sofaNamesIn } from '../src/main/files/sofa/folder'
import { readSofa } from '../src/main/files/sofa/reader'
import { seededRandom } from '../src/shared/dsp/random'
import { type HrtfSet, type HrtfView, viewOf } from '../src/shared/hrtf/hrtf-set'
import { priorOf } from '../src/shared/models/fit/prior-learner'
import { FitSession } from '../src/shared/models/fit/session'
import { probePair } from '../src/shared/models/fit/shaping-probe'
import { type TrainingEars, trainingEarsOf } from '../src/shared/models/fit/training-ears'
import { planeLevelsOf } from '../src/shared/models/listener/dtf'
import { ModelListener } from '../src/shared/models/listener/listener'
import { fitStageOf } from '../src/shared/stages/fit'
import { applyStack } from '../src/shared/stages/stack/stack'
import { referencePath } from '../test/support/needs'
import { type Outcome, runStudy, type Study } from './support/fit-listener'
import { GroupRows } from './support/fit-rows'
import { figure, type Row } from './support/rows'
import { type Cost, timeCall } from './support/timing'

const MANNEQUINS = ['subject_021.sofa', 'subject_165.sofa']
const CORPUS_HUMANS = [
  'ARI_dtf_nh2.sofa',
  'LISTEN_1002_IRC_1002_C_HRIR.sofa',
  '3DTI_HRTF_IRC1008_256s_96000Hz.sofa',
  'SONICOM_example_1.sofa',
  'P0081_HRIR_SONICOM_grid_48000.sofa',
]
const CORPUS_RUNS = 2
const MOST_THREADS = 4
const FULL: Study['judged'] = { attentive: [0, 120, 200], lapses: [120], biased: [120] }
const SHORT: Study['judged'] = { attentive: [0, 120] }

/** `without` is the training subject to leave out of the prior. With none, the bundled prior serves. */
type Task = Study & { group: string; without?: number }
interface Share {
  source: HrtfSet
  training: TrainingEars[][]
  tasks: Task[]
}

if (!isMainThread) {
  const { source, training, tasks } = workerData as Share
  const view = viewOf(source)
  const levels = planeLevelsOf(view)
  const outcomes = tasks.map((task, done) => {
    // A thread's console waits for its event loop, which this never yields to.
    writeSync(2, `Thread ${threadId}: listener ${done + 1} of ${tasks.length}\n`)
    const prior =
      task.without === undefined ? undefined : priorOf(training.filter((_, at) => at !== task.without))
    return { group: task.group, ...runStudy(task, view, levels, prior) }
  })
  parentPort?.postMessage(outcomes)
}

async function runAll(all: Share): Promise<(Outcome & { group: string })[]> {
  const threads = Math.min(MOST_THREADS, availableParallelism(), all.tasks.length)
  const shares = Array.from({ length: threads }, async (_, thread) => {
    const tasks = all.tasks.filter((_, at) => at % threads === thread)
    const [outcomes] = await once(
      new Worker(new URL(import.meta.url), { workerData: { ...all, tasks } }),
      'message',
    )
    return outcomes as (Outcome & { group: string })[]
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

const read = async (...path: string[]): Promise<HrtfView> =>
  viewOf((await readSofa(referencePath('sofa', ...path))).set)

export default async function (every: string, ...parts: string[]): Promise<Row[]> {
  if (parts.some((part) => part !== 'waits') && !existsSync(referencePath('sofa', 'cipic')))
    throw new Error('Set AURICLE_REFERENCE to a folder that holds sofa/cipic and sofa/corpus.')
  const share: Share = { source: (await readSofa(bundledSetPath())).set, training: [], tasks: [] }
  if (parts.includes('cipic') || parts.includes('limits')) {
    let humans = 0
    for (const [without, name] of sofaNamesIn(referencePath('sofa', 'cipic')).entries()) {
      const view = await read('cipic', name)
      share.training.push(trainingEarsOf(view))
      if (MANNEQUINS.includes(name) || humans++ % Number(every) > 0) continue
      const task = { ears: planeLevelsOf(view), seed: 5000 + without, without }
      if (parts.includes('cipic')) share.tasks.push({ ...task, group: 'CIPIC', judged: FULL })
      if (parts.includes('limits'))
        share.tasks.push({
          ...task,
          group: 'Vague',
          judged: SHORT,
          traits: { selectivityPerDb: 3, scatterDeg: 25 },
        })
    }
  }
  for (const name of parts.includes('corpus') ? CORPUS_HUMANS : []) {
    const ears = planeLevelsOf(await read('corpus', name))
    for (let run = 0; run < CORPUS_RUNS; run++)
      share.tasks.push({
        ears,
        seed: 7000 + 10 * CORPUS_HUMANS.indexOf(name) + run,
        group: name,
        judged: SHORT,
      })
  }
  share.tasks.sort((a, b) => a.group.localeCompare(b.group))
  const outcomes = await runAll(share)
  const rowsOf = (title: string, groups = [title]): GroupRows =>
    new GroupRows(
      title,
      outcomes.filter(({ group }) => groups.includes(group)),
    )
  const brief = (group: GroupRows): Row[] => [
    group.gap('attentive 0'),
    group.gap('attentive 120'),
    group.lead('attentive 120'),
    group.guard('attentive'),
  ]

  const rows: Row[] = []
  if (parts.includes('cipic')) {
    const cipic = rowsOf('CIPIC')
    rows.push(
      ...['source', 'own', 'attentive 0'].map((name) => cipic.gap(name)),
      ...['attentive 120', 'whole set'].map((name) => cipic.gap(name, { must: 60 })),
      cipic.gap('attentive 200', { aim: 85 }),
      cipic.lead('attentive 120', { must: 15 }),
      ...['lapses 120', 'biased 120'].map((name) => cipic.gap(name, { must: 55 })),
      cipic.contrast('level', 3.3),
      cipic.contrast('slope', 2.3),
      ...['random', 'attentive'].map((manner) => cipic.guard(manner, 95)),
      ...['lapses', 'biased'].map((manner) => cipic.guard(manner)),
    )
  }
  if (parts.includes('corpus'))
    rows.push(
      ...brief(rowsOf('Other laboratories', CORPUS_HUMANS)),
      ...CORPUS_HUMANS.flatMap((name) => brief(rowsOf(name)).slice(0, 2)),
    )
  if (parts.includes('limits')) rows.push(...brief(rowsOf('Vague')))
  return parts.includes('waits') ? [...rows, ...(await waitRows(viewOf(share.source)))] : rows
}
