import type { Command } from 'commander'
import { type AdvancedGrade, gradeAdvanced } from '../../../shared/quality/peaq/advanced'
import { DEFAULT_LEVEL_DB_SPL } from '../../../shared/quality/peaq/bands'
import { gradeBasic } from '../../../shared/quality/peaq/basic'
import type { BasicGrade } from '../../../shared/quality/peaq/basic-comparison'
import { outOfRange } from '../../../shared/quality/peaq/network'
import { describeOdg, formatOdg } from '../../../shared/quality/readout'
import { PEAQ_VERSIONS } from '../../../shared/quality/versions'
import { Refusal } from '../../../shared/refusal'
import { withPeaqPair } from '../../files/peaq-files'
import { type JsonOptions, numberOption, printResult, warn, withExamples, withJson } from '../options/options'

/** Channels this far apart in noise-to-mask ratio have a mean that describes neither. */
const LOPSIDED_DB = 30

interface Options extends JsonOptions {
  level: number
  align?: boolean
  advanced?: boolean
}

export function register(program: Command): void {
  const command = withJson(program.command('peaq'))
    .summary('grade one WAV file against another')
    .description('Predict how much worse one WAV file sounds than another (ITU-R BS.1387).')
    .argument('<reference>', 'the original, mono or stereo')
    .argument('<test>', 'the processed version')
    .option(
      '--level <dB>',
      'dB SPL of a full-scale sine',
      numberOption('--level', 0, 130),
      DEFAULT_LEVEL_DB_SPL,
    )
    .option('--advanced', "use PEAQ's advanced version, with its filter-bank ear model")
    .option('--align', 'remove a delay of up to a second between the files')
    .action(run)
  withExamples(command, 'auricle peaq original.wav encoded.wav --align')
}

function run(referencePath: string, testPath: string, options: Options): void {
  withPeaqPair([referencePath, testPath], options.align ?? false, (pair) => {
    const version = options.advanced ? 'advanced' : 'basic'
    const grade = (options.advanced ? gradeAdvanced : gradeBasic)(pair.reference, pair.test, {
      levelDbSpl: options.level,
    })
    if ('reason' in grade)
      throw new Refusal(`PEAQ cannot grade ${testPath} against ${referencePath}: ${grade.reason}.`)
    const { odg, di, movs } = grade
    if (!Number.isFinite(di))
      throw new Refusal(
        `PEAQ cannot grade ${testPath} against ${referencePath}: the level is far beyond full scale.`,
      )
    const beyond = outOfRange(PEAQ_VERSIONS[version].network, movs)
    const warnings = [...pair.warnings, ...doubtsOf(grade, beyond)]
    for (const warning of warnings) warn(warning)
    const json = {
      version,
      odg,
      di,
      movs,
      outOfRange: beyond,
      lagSamples: pair.lagSamples,
      warnings,
    }
    printResult(options, json, textOf(grade, beyond))
  })
}

function doubtsOf({ channels }: BasicGrade | AdvancedGrade, beyond: readonly string[]): string[] {
  const doubts: string[] = []
  if (beyond.length > 0)
    doubts.push(
      `The grade is unreliable: ${beyond.join(', ')} ${beyond.length > 1 ? 'are' : 'is'} out of the range that PEAQ was fitted on.`,
    )
  const ratiosDb = channels.map((movs) => ('TotalNMRB' in movs ? movs.TotalNMRB : movs.SegmentalNMRB))
  const imbalanceDb = ratiosDb.length === 2 ? ratiosDb[0] - ratiosDb[1] : 0
  if (Math.abs(imbalanceDb) > LOPSIDED_DB)
    doubts.push(
      `The ${imbalanceDb > 0 ? 'left' : 'right'} channel has far more error than the other, which PEAQ's average hides; grade it alone.`,
    )
  return doubts
}

function textOf({ odg, di, movs }: BasicGrade | AdvancedGrade, beyond: readonly string[]): string {
  const lines = Object.entries(movs).map(
    ([name, value]) =>
      `  ${name.padEnd(18)}${value.toFixed(3).padStart(10)}${beyond.includes(name) ? '  out of range' : ''}`,
  )
  const verdict = beyond.length > 0 ? 'unreliable: out of range' : `predicted: ${describeOdg(odg)}`
  return [`ODG ${formatOdg(odg)} (${verdict})`, `DI  ${formatOdg(di)}`, '', ...lines].join('\n')
}
