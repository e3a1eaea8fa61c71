import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { Readable } from 'node:stream'
import { beforeAll, expect, test } from 'vitest'
import { earsOf, KINDS, SimulatedListener } from '../../bench/support/simulated-listeners'
import { ROOT } from '../../scripts/lib/programs.js'
import { linesOf, parseAnswer } from '../../src/main/cli/commands/fit-answers'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { seededRandom } from '../../src/shared/dsp/random'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { FitSession } from '../../src/shared/models/fit/session'
import { probePair } from '../../src/shared/models/fit/shaping/probe'
import { profileOf } from '../../src/shared/models/listener/bands'
import { planeLevelsOf } from '../../src/shared/models/listener/dtf'
import { predict } from '../../src/shared/models/listener/prediction'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { defaultStage } from '../../src/shared/stages/stack/stage-list'
import { built } from '../support/build'
import { afterFile } from '../support/cleanup'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { needs, referencePath } from '../support/needs'
import { errorDb, ringDirections, syntheticSet } from '../support/signals'

const folder = tempFolder()
const head = syntheticSet({ directions: ringDirections(45, [-30, 0, 30, 60, 90]) })
const source = join(folder, 'head.sofa')
await writeSofa(source, head)
const read = async (path) => viewOf((await readSofa(path)).set)

beforeAll(async () => void (await built('cli')))

/** A rig that answers each line as it comes, and never closes its end of the pipe. */
async function rig(output, args, answer) {
  const child = spawn(process.execPath, [
    join(ROOT, 'bin/auricle.js'),
    'fit',
    '--stdio',
    '-o',
    output,
    ...args,
  ])
  afterFile(() => child.kill('SIGKILL'))
  const closed = once(child, 'close')
  const messages = []
  for await (const line of createInterface({ input: child.stdout })) {
    const message = JSON.parse(line)
    messages.push(message)
    expect(existsSync(output)).toBe(message.done === true)
    if (!message.done) child.stdin.write(`${JSON.stringify({ polarDeg: answer(message) })}\r\n`)
  }
  expect((await closed)[0]).toBe(0)
  return { trials: messages.slice(0, -1), last: messages.at(-1) }
}

test.runIf(needs('reference'))(
  'a simulated listener from another laboratory gains on the best guess',
  async () => {
    const own = await read(referencePath('sofa/corpus/SONICOM_example_1.sofa'))
    const listener = new SimulatedListener(earsOf(own), KINDS['First model'], seededRandom(1))
    const judge = (view) => {
      const played = planeLevelsOf(view, { asPlayed: true })
      return predict(listener.judges[0], { ...played, levelsDb: listener.heard(played.levelsDb) })
    }
    // One run's gain varies by several points with the answers drawn.
    const runs = await Promise.all(
      [1, 2, 3].map(async (seed) => {
        const [output, random] = [join(folder, `mine-${seed}.sofa`), seededRandom(seed)]
        const { trials, last } = await rig(output, ['--seed', `${seed}`], (trial) =>
          listener.answer(profileOf(trial, trial.sampleRateHz), random),
        )
        expect([trials.length, last]).toEqual([120, { done: true, accepted: true }])
        return judge(await read(output))
      }),
    )
    const before = judge(applyStack(await read(bundledSetPath()), [defaultStage('fit')]))
    const after = (key) => runs.reduce((sum, run) => sum + run[key], 0) / runs.length
    expect(after('quadrantErrorPercent')).toBeLessThan(before.quadrantErrorPercent - 2)
    expect(after('polarErrorDeg')).toBeLessThan(before.polarErrorDeg - 1)
  },
  60_000,
)

test('--highest-hz reaches the fitter, and a limit below the cues is refused', async () => {
  const random = seededRandom(3)
  const answers = Array.from({ length: 60 }, () => 360 * random())
  const session = new FitSession({ seed: 5, highestHz: 9000 })
  for (const polarDeg of answers) session.answer(polarDeg)
  const args = [source, '--trials', '61', '--seed', '5', '--highest-hz', '9000']
  const { trials } = await rig(join(folder, 'limited.sofa'), args, ({ trial }) => answers[trial - 1] ?? 0)
  const errorFor = (each) =>
    errorDb(Float64Array.from(trials[60].left), probePair(each.next(), head.sampleRateHz).left)
  expect(errorFor(session)).toBeLessThan(-100)
  expect(errorFor(new FitSession({ seed: 5, trials: session.trials }))).toBeGreaterThan(-30)
  const { code, stderr } = await auricle(['fit', '--stdio', '-o', 'a.sofa', '--highest-hz', '14'])
  expect([code, stderr]).toEqual([2, expect.stringMatching(/--highest-hz.*4000/)])
}, 30_000)

test('random answers, on any turn of the circle, give the best guess', async () => {
  const [output, random] = [join(folder, 'random.sofa'), seededRandom(2)]
  const { trials, last } = await rig(
    output,
    [source, '--trials', '60', '--seed', '0'],
    () => 3600 * (random() - 0.5),
  )
  expect(last).toEqual({ done: true, accepted: false })
  expect(trials.map(({ trial }) => trial)).toEqual(Array.from({ length: 60 }, (_, at) => at + 1))
  expect(Object.keys(trials[0])).toEqual(['trial', 'lateralDeg', 'sampleRateHz', 'left', 'right'])
  const guess = applyStack(viewOf(head), [defaultStage('fit')])
  expect(errorDb((await read(output)).pair(9).left, guess.pair(9).left)).toBeLessThan(-120)
}, 30_000)

test.each([
  ['{"polarDeg": 10}\n', /^The answers ended after 1 of 3 trials/m],
  ['{"polarDeg": 10}\nabove\n', /^The answer to trial 2 is not JSON/m],
])(
  'the answers %j leave no file',
  async (input, sentence) => {
    const cwd = tempFolder()
    const { code, stdout, stderr } = await auricle(
      ['fit', source, '-o', 'a.sofa', '--stdio', '--trials', '3'],
      { cwd, input },
    )
    expect(stderr).toMatch(sentence)
    expect([code, stdout.includes('done'), readdirSync(cwd)]).toEqual([1, false, []])
  },
  30_000,
)

test('an output that cannot be written is refused before the first trial', async () => {
  const { code, stdout, stderr } = await auricle(['fit', source, '-o', join(folder, 'no/a.sofa'), '--stdio'])
  expect([code, stdout]).toEqual([1, ''])
  expect(stderr).toMatch(/its folder does not exist/)
}, 30_000)

test.each(['30', 'null', '[30]', '{}', '{"polarDeg": "30"}', '{"polarDeg": null}', '{"polarDeg": 1e999}'])(
  '%s is no answer',
  (line) => expect(() => parseAnswer(line, 4)).toThrow(/trial 4 has no finite number/),
)

test('lines may be split anywhere, start with a byte-order mark, be blank or lack an end', async () => {
  const chunks = ['\uFEFF{"polarDeg"', ': 1}\r', '\n\r\n{"polarDeg": -2, "ms": 900}'].map((text) =>
    Buffer.from(text),
  )
  const answers = []
  for await (const line of linesOf(Readable.from(chunks, { objectMode: false })))
    answers.push(parseAnswer(line, 1))
  expect(answers).toEqual([1, -2])
})
