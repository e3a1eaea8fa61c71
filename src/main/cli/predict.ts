import type { Command } from 'commander'
import { viewOf } from '../../shared/hrtf/hrtf-set'
import { HIGHEST_HZ } from '../../shared/models/listener/bands'
import { planeLevelsOf } from '../../shared/models/listener/dtf'
import { describePlane } from '../../shared/models/listener/interaural'
import { ModelListener, USUAL_TRAITS } from '../../shared/models/listener/listener'
import {
  HUMAN_CONTRASTS_DB,
  predict,
  type Prediction,
  PREDICTION_CAVEAT,
} from '../../shared/models/listener/prediction'
import { applyStack } from '../../shared/stages/stack/stack'
import { openSource } from '../files/source-file'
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
} from './options'

interface Options extends StackOptions, JsonOptions {
  readonly lateral: number
  readonly sensitivity: number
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
    .option('--lateral <degrees>', 'the plane to judge, left positive', numberOption('--lateral', -90, 90), 0)
    .option(
      '--sensitivity <dB>',
      "the listener's threshold; lower is keener",
      numberOption('--sensitivity', -5, 10),
      USUAL_TRAITS.sensitivityDb,
    )
    .option('--as-played', 'judge the candidate as it is, without removing what all its directions share')
    .action(run)
  withExamples(
    command,
    'auricle predict me.sofa other.sofa',
    'auricle predict me.sofa --stage diffuse-field --stage cues --as-played --lateral 30',
  )
}

async function run(listenerPath: string, candidatePath: string | undefined, options: Options): Promise<void> {
  const { lateral: lateralDeg, asPlayed, sensitivity: sensitivityDb } = options
  const { loaded, stack } = await loadWork(candidatePath, options)
  const own = await openSource(listenerPath)
  const template = planeLevelsOf(viewOf(own.set), { lateralDeg, name: `The listener ${own.name}` })
  const listener = new ModelListener(template, { sensitivityDb })
  const heard = applyStack(viewOf(loaded.set), stack)
  const candidate = planeLevelsOf(heard, { lateralDeg, asPlayed, name: `The candidate ${loaded.name}` })
  const prediction = predict(listener, candidate)

  const warnings = [own, loaded].flatMap(({ name, set, warnings }) => [
    ...warnings.map((warning) => `${name}: ${warning}`),
    ...(set.sampleRateHz < 2 * HIGHEST_HZ
      ? [
          `${name} ends at ${set.sampleRateHz / 2} Hz and the model listens up to ${HIGHEST_HZ} Hz, so the prediction is rough.`,
        ]
      : []),
  ])
  for (const warning of new Set(warnings)) warn(warning)
  const heading = `${own.name} hearing ${loaded.name}${asPlayed ? ' as played' : ''}, in ${describePlane(lateralDeg)}`
  printResult(
    options,
    { listener: own.name, candidate: loaded.name, ...prediction, warnings: [...new Set(warnings)] },
    [heading, '', ...tableOf(prediction, predict(listener, template)), '', PREDICTION_CAVEAT].join('\n'),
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
