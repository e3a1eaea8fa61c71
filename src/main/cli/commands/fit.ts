import { randomInt } from 'node:crypto'
import type { Command } from 'commander'
import {
  hasHeadphoneCorrection,
  HEADPHONE_CORRECTION_REMARK,
} from '../../../shared/export/headphone-correction'
import { viewOf } from '../../../shared/hrtf/hrtf-set'
import { HIGHEST_HZ_RANGE, MAX_FIT_TRIALS } from '../../../shared/models/fit/data'
import { FitSession } from '../../../shared/models/fit/session'
import { probePair } from '../../../shared/models/fit/shaping/probe'
import { Refusal, WrongCall } from '../../../shared/refusal'
import { checkFitSource, fitStageOf } from '../../../shared/stages/fit'
import { applyStack } from '../../../shared/stages/stack/stack'
import { defaultStage } from '../../../shared/stages/stack/stage-list'
import { withStages } from '../../../shared/stages/stack/with-stages'
import { startTempFile } from '../../files/disk/atomic-write'
import { exportSofa } from '../../files/export/export-set'
import { readFitPrior } from '../../files/learned-file'
import { refuseToReplaceInput } from '../../files/disk/same-file'
import { type CorrectionFlag, stackAsAsked, withCorrectionOption } from '../options/export-options'
import { linesOf, parseAnswer } from './fit-answers'
import { interruptibly } from '../interruptibly'
import {
  HRTF_HELP,
  loadWork,
  numberOption,
  outputOption,
  printError,
  type StackOptions,
  warn,
  wholeOption,
  withExamples,
  withStackOptions,
  workPathsOf,
} from '../options/options'

interface Options extends CorrectionFlag, StackOptions {
  readonly output: string
  readonly stdio?: boolean
  readonly trials: number
  readonly seed?: number
  readonly model?: string
  readonly highestHz?: number
}

const LARGEST_SEED = 2 ** 32 - 1
/** Probes need every band, so a source with a lower rate than the first gets them at the second. */
const LOWEST_PROBE_RATE_HZ = 44_100
const USUAL_PROBE_RATE_HZ = 48_000

/** Resolves once the line has left this process. A rig that has gone shows as the end of its answers. */
function send(message: object): Promise<void> {
  return new Promise((resolve) => process.stdout.write(`${JSON.stringify(message)}\n`, () => resolve()))
}

/** Seven digits are all that a rig's 32-bit samples hold. */
function samplesOf(response: Float64Array): number[] {
  return Array.from(response, (sample) => Number(sample.toPrecision(7)))
}

async function runTrials(session: FitSession, trials: number, sampleRateHz: number): Promise<void> {
  const lines = linesOf(process.stdin)
  try {
    for (let trial = 1; trial <= trials; trial++) {
      const { left, right } = probePair(session.next(), sampleRateHz)
      await send({ trial, lateralDeg: 0, sampleRateHz, left: samplesOf(left), right: samplesOf(right) })
      const line = await lines.next()
      if (line.done)
        throw new Refusal(`The answers ended after ${trial - 1} of ${trials} trials, so nothing was written.`)
      session.answer(parseAnswer(line.value, trial))
    }
  } finally {
    // This closes standard input, which a rig may hold open until the process ends.
    await lines.return()
  }
}

async function run(hrtf: string | undefined, options: Options): Promise<void> {
  const { output } = options
  if (!options.stdio)
    throw new WrongCall(
      'The fit command needs --stdio and a response rig; to fit by ear, run auricle studio.',
    )
  const prior = options.model === undefined ? undefined : readFitPrior(options.model)
  const { loaded, stack, project } = await loadWork(hrtf, options)

  // Whatever can be refused is refused before anyone has spent ten minutes answering.
  refuseToReplaceInput(
    output,
    ...workPathsOf(hrtf, options, project),
    ...(options.model === undefined ? [] : [options.model]),
  )
  startTempFile(output).discard()
  checkFitSource(loaded.set, loaded.name)
  applyStack(viewOf(loaded.set), withStages(stack, [defaultStage('fit')]))
  for (const warning of loaded.warnings) warn(`${loaded.name}: ${warning}`)

  const session = new FitSession({
    seed: options.seed ?? randomInt(LARGEST_SEED),
    prior,
    highestHz: options.highestHz,
  })
  const { sampleRateHz } = loaded.set
  await runTrials(
    session,
    options.trials,
    sampleRateHz < LOWEST_PROBE_RATE_HZ ? USUAL_PROBE_RATE_HZ : sampleRateHz,
  )

  const result = session.result()
  const fitted = stackAsAsked(withStages(stack, [fitStageOf(session.trials, result)]), options)
  const { notices } = await interruptibly(
    (report) => exportSofa(output, loaded.set, fitted, { report }),
    'export',
  )
  for (const notice of notices) warn(`${loaded.name}: ${notice}`)
  if (!result.accepted) warn(`${result.consistency.sentence} ${output} holds the population's best guess.`)
  if (hasHeadphoneCorrection(fitted)) printError(HEADPHONE_CORRECTION_REMARK)
  await send({ done: true, accepted: result.accepted })
}

export function register(program: Command): void {
  const command = program
    .command('fit')
    .summary("fit a set to a listener's answers, through an outside response rig")
    .description(
      'Write a JSON line for each trial, {"trial", "lateralDeg", "sampleRateHz", "left", "right"}, and read {"polarDeg"} back: 0 ahead, 90 above, 180 behind. The last line, {"done": true, "accepted"}, follows the export.',
    )
    .argument('[hrtf]', HRTF_HELP)
    .requiredOption('-o, --output <file>', 'the SOFA file to write', outputOption)
    .option('--stdio', 'talk to the rig on standard input and output')
    .option('--trials <count>', 'the number of trials', wholeOption('--trials', 0, MAX_FIT_TRIALS), 120)
    .option(
      '--seed <number>',
      'repeat the same probes (default: new ones)',
      wholeOption('--seed', 0, LARGEST_SEED),
    )
    .option(
      '--highest-hz <Hz>',
      "the top of the listener's hearing (default: every band is heard)",
      numberOption('--highest-hz', ...HIGHEST_HZ_RANGE),
    )
    .option(
      '--model <file>',
      'take the prior from a file written by auricle learn (default: the bundled one)',
    )
    .action(run)
  withExamples(
    withStackOptions(withCorrectionOption(command)),
    'auricle fit -o mine.sofa --stdio --trials 120 --stage bass',
  )
}
