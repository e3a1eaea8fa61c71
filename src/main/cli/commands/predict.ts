import { type Command, Option } from 'commander'
import { viewOf } from '../../../shared/hrtf/hrtf-set'
import { HIGHEST_HZ } from '../../../shared/models/listener/bands'
import { commonPartOf, planeLevelsOf, toneGapDb } from '../../../shared/models/listener/dtf'
import { describePlane, planeOf } from '../../../shared/models/listener/interaural'
import { USUAL_TRAITS } from '../../../shared/models/listener/listener'
import { HUMAN_CONTRASTS_DB, predict, type Prediction } from '../../../shared/models/listener/prediction'
import {
  listenerUnder,
  predictionCaveat,
  THEORIES,
  type Theory,
  throughHeadphones,
} from '../../../shared/models/listener/theories'
import { StackEvaluator } from '../../../shared/stages/stack/stack'
import { openSource } from '../../files/sets/source-file'
import {
  type JsonOptions,
  loadWork,
  numberOption,
  printResult,
  type StackOptions,
  warn,
  withExamples,
  withJson,
  withStackOptions,
} from '../options/options'

interface Options extends StackOptions, JsonOptions {
  readonly lateral: number
  readonly theory: Theory
  readonly sensitivity?: number
  readonly asPlayed?: boolean
}

export function register(program: Command): void {
  const command = withJson(withStackOptions(program.command('predict')))
    .summary("predict one person's errors with another set")
    .description('Predict how well the owner of one set would tell up, down, front and back with another.')
    .argument('<listener>', "a SOFA file of the listener's own ears")
    .argument(
      '[candidate]',
      "the set that they hear, through the stages (default: the project's source, or the bundled MIT KEMAR)",
    )
    .addOption(
      new Option(
        '--theory <theory>',
        'what the listener compares: spectral slopes, or band levels as an ideal observer',
      )
        .choices(THEORIES)
        .default('slopes'),
    )
    .option('--lateral <degrees>', 'the plane to judge, left positive', numberOption('--lateral', -90, 90), 0)
    .option(
      '--sensitivity <dB>',
      `the listener's threshold under slopes; lower is keener (default: ${USUAL_TRAITS.sensitivityDb})`,
      numberOption('--sensitivity', -5, 10),
    )
    .option('--as-played', 'judge the candidate as it is, without removing what all its directions share')
    .action(run)
  withExamples(
    command,
    'auricle predict me.sofa other.sofa',
    'auricle predict me.sofa other.sofa --theory levels',
    'auricle predict me.sofa --stage diffuse-field --stage cues --as-played --lateral 30',
  )
}

async function run(listenerPath: string, candidatePath: string | undefined, options: Options): Promise<void> {
  const {
    lateral: lateralDeg,
    asPlayed,
    theory,
    sensitivity: sensitivityDb = USUAL_TRAITS.sensitivityDb,
  } = options
  const { loaded, stack } = await loadWork(candidatePath, options)
  const own = await openSource(listenerPath)
  const [ears, name] = [viewOf(own.set), `The listener ${own.name}`]
  // A grid that cannot serve is refused before the long part.
  planeOf(ears.positions, lateralDeg, name)
  const common = commonPartOf(ears, name)
  const template = planeLevelsOf(ears, { lateralDeg, common, name })
  const listener = listenerUnder(theory, template, { sensitivityDb })
  const { view: heard, notices } = new StackEvaluator(viewOf(loaded.set)).apply(stack)
  const candidate = planeLevelsOf(heard, { lateralDeg, asPlayed, name: `The candidate ${loaded.name}` })
  const prediction = predict(
    listener,
    asPlayed ? throughHeadphones(theory, candidate, toneGapDb(ears, common)) : candidate,
  )

  const warnings = [own, loaded].flatMap(({ name, set, warnings }) => [
    ...warnings.map((warning) => `${name}: ${warning}`),
    ...(set.sampleRateHz < 2 * HIGHEST_HZ
      ? [
          `${name} ends at ${set.sampleRateHz / 2} Hz and the model listens up to ${HIGHEST_HZ} Hz, so the prediction is rough.`,
        ]
      : []),
  ])
  warnings.push(...notices.flat().map((notice) => `${loaded.name}: ${notice}`))
  if (theory === 'levels' && options.sensitivity !== undefined)
    warnings.push('--sensitivity belongs to --theory slopes, and changes nothing under levels.')
  for (const warning of new Set(warnings)) warn(warning)
  const heading = `${own.name} hearing ${loaded.name}${asPlayed ? ' as played' : ''}, in ${describePlane(lateralDeg)}`
  printResult(
    options,
    { listener: own.name, candidate: loaded.name, theory, ...prediction, warnings: [...new Set(warnings)] },
    [heading, '', ...tableOf(prediction, predict(listener, template)), '', predictionCaveat(theory)].join(
      '\n',
    ),
  )
}

function tableOf(predicted: Prediction, own: Prediction): string[] {
  const line = (label: string, cells: string[], note = ''): string =>
    `${label.padEnd(18)}${cells.map((cell) => cell.padStart(11)).join('')}   ${note}`.trimEnd()
  const row = (label: string, key: keyof Prediction, unit: string, note: string): string =>
    line(
      label,
      [predicted, own].map((each) => `${each[key].toFixed(1)}${unit.padEnd(3)}`),
      note,
    )
  return [
    line('', ['Predicted', 'Own ears']),
    row('Quadrant errors', 'quadrantErrorPercent', '%', 'guessing: 50%'),
    row('Polar error', 'polarErrorDeg', '°', 'guessing: 52°'),
    row('Front/back errors', 'frontBackPercent', '%', 'guessing: 50%'),
    row('Level contrast', 'levelContrastDb', ' dB', `people: ${HUMAN_CONTRASTS_DB.level.join(' to ')} dB`),
    row('Slope contrast', 'slopeContrastDb', ' dB', `people: ${HUMAN_CONTRASTS_DB.slope.join(' to ')} dB`),
  ]
}
