import { basename, join, resolve } from 'node:path'
import { type Command, Option } from 'commander'
import { viewOf } from '../../../shared/hrtf/hrtf-set'
import type { LearnedModels, ModelKey } from '../../../shared/models/learned'
import { LEARNERS } from '../../../shared/models/learner-list'
import { Refusal } from '../../../shared/refusal'
import { listOf } from '../../../shared/words'
import { startTempFile, writeAtomically } from '../../files/disk/atomic-write'
import { formatLearned } from '../../files/learned-file'
import { misnamedWarnings } from '../../files/disk/misnamed'
import { refuseToReplaceInput } from '../../files/disk/same-file'
import { sofaNamesIn } from '../../files/sofa/folder'
import { readSofa } from '../../files/sofa/reader'
import {
  type JsonOptions,
  outputOption,
  printError,
  printResult,
  warn,
  withExamples,
  withJson,
  withNotes,
} from '../options/options'

interface Options extends JsonOptions {
  readonly output: string
  readonly only?: ModelKey
}

interface Skip {
  readonly file: string
  /** Absent if the file could not be read at all. */
  readonly model?: string
  readonly reason: string
}

function reasonOf(error: unknown): string {
  if (error instanceof Refusal) return error.message
  throw error
}

/** With several folders, a file is named with its folder. */
function filesIn(folders: readonly string[]): { file: string; path: string }[] {
  return folders.flatMap((folder) =>
    sofaNamesIn(folder).map((name) => ({
      file: folders.length > 1 ? `${basename(resolve(folder))}/${name}` : name,
      path: join(folder, name),
    })),
  )
}

async function learn(folders: string[], options: Options): Promise<void> {
  const { output } = options
  const files = filesIn(folders)
  refuseToReplaceInput(output, ...files.map(({ path }) => path))
  // An output that cannot be written is found before the long part.
  startTempFile(output).discard()

  const runs = LEARNERS.filter(({ key }) => key === (options.only ?? key)).map((entry) => ({
    ...entry,
    learner: entry.start(),
    subjects: 0,
  }))
  const used = new Set<string>()
  const skipped: Skip[] = []
  for (const [index, { file, path }] of files.entries()) {
    const count = `[${index + 1}/${files.length}]`
    const content = await readSofa(path).catch(reasonOf)
    if (typeof content === 'string') {
      skipped.push({ file, reason: content })
      printError(`${count} Skipped ${file}: ${content}`)
      continue
    }
    for (const run of runs) {
      try {
        run.learner.add(viewOf(content.set))
        run.subjects++
        used.add(file)
      } catch (error) {
        skipped.push({ file, model: run.key, reason: reasonOf(error) })
        printError(`${count} Skipped ${file} for the ${run.title}: ${reasonOf(error)}`)
      }
    }
    if (!used.has(file)) continue
    printError(`${count} ${file}`)
    for (const warning of content.warnings) warn(`${file}: ${warning}`)
  }
  if (used.size === 0)
    throw new Refusal(`No SOFA file in ${listOf(folders, 'or')} can be learned from, so nothing was written.`)

  const learned = runs.filter(({ subjects }) => subjects > 0)
  const models = Object.fromEntries(
    learned.map(({ key, learner }) => [key, learner.finish()]),
  ) as LearnedModels
  await writeAtomically(output, formatLearned([...used], models))
  for (const warning of misnamedWarnings(output, 'JSON')) warn(warning)
  const what = learned.map(({ title, subjects }) => `${title} from ${subjects} of ${files.length} files`)
  const subjects = Object.fromEntries(runs.map((run) => [run.key, run.subjects]))
  printResult(options, { output, subjects, used: [...used], skipped }, `Wrote ${output}: ${what.join(', ')}.`)
}

export function register(program: Command): void {
  const command = program
    .command('learn')
    .summary('learn elevation rules and priors from a folder of sets')
    .description(
      'Learn elevation rules, and the priors of the fit and of a measurement, from SOFA files of any grids and rates. Unusable files are named and skipped.',
    )
    .argument('<folders...>', 'folders with one .sofa file for each subject')
    .requiredOption('-o, --output <file>', 'the JSON file to write', outputOption)
    .addOption(new Option('--only <model>', 'learn one model').choices(LEARNERS.map(({ key }) => key)))
    .action(learn)
  withNotes(
    command,
    'With several folders, each file is named with its folder. A set counts for directions within 25 degrees of one that it measured, and up to 0.45 of its rate. A direction that no set covers takes the nearest learned rule. An ear more than 6 dB from the median level is brought to it.',
    'A file is skipped if it is unreadable, is silent ahead, holds a room, or covers less than half of the frontal arc from -45 to 90 degrees. The priors take only sets at 36 kHz or more that cover the median plane and have no hole wider than 30 degrees in the upper half of the sphere.',
  )
  withExamples(
    withJson(command),
    'auricle learn subjects -o learned.json',
    'auricle personalize --stage elevation:shiftDeg=-15,model=learned.json -o mine.sofa',
  )
}
