import { type Command, Option } from 'commander'
import { type Direction, describeDirection } from '../../../shared/hrtf/direction'
import { viewOf } from '../../../shared/hrtf/hrtf-set'
import { directionSchema } from '../../../shared/project/project'
import { detailsOf } from '../../../shared/quality/details'
import { gradedDirections } from '../../../shared/quality/directions'
import { type Clip, Grader } from '../../../shared/quality/grader'
import {
  CLIP_NAMES,
  describeOdg,
  formatOdg,
  type Readout,
  READOUT_CAVEAT,
} from '../../../shared/quality/readout'
import { Refusal, WrongCall } from '../../../shared/refusal'
import { gradedRoomOf } from '../../../shared/render/room/settings'
import { applyStack, withoutEnhancement } from '../../../shared/stages/stack/stack'
import { parseDecimal } from '../../../shared/typed-numbers'
import { loadClip, loadProgrammeClips } from '../../files/programme/programme-clips'
import { programmeLayoutOf } from '../../files/programme/programmes'
import {
  HRTF_HELP,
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
import { reportBudget } from './quality-budget'
import { detailsText, lowestCell } from './quality-details'
import { roomAsAsked, type RoomOptions, withRoomOptions } from '../options/room-options'

interface Options extends RoomOptions, StackOptions, JsonOptions {
  clip?: string[]
  direction?: Direction[]
  advanced?: boolean
  basic?: boolean
  details?: boolean
  keepAbove?: number
}

export function register(program: Command): void {
  const command = withJson(withStackOptions(program.command('quality')))
    .summary('predict what the stack costs in sound quality')
    .description("Predict what the stack's enhance stages cost in sound quality.")
    .argument('[hrtf]', HRTF_HELP)
    .option(
      '--clip <clip>',
      `${CLIP_NAMES.join(', ')} or a WAV file; repeatable (default: all five)`,
      addClip,
    )
    .option(
      '--direction <az[,el]>',
      'in degrees, left and up positive; repeatable (default: the loudspeakers, and inside the regions of eq)',
      addDirection,
    )
    .option(
      '--keep-above <odg>',
      'find the strongest setting of the enhance stages whose grade stays above this',
      numberOption('--keep-above', -5, 5),
    )
    .option('--advanced', "use PEAQ's advanced version")
    .addOption(
      new Option('--basic', "use the basic version, whatever the project's choice").conflicts('advanced'),
    )
    .option('--details', 'explain the lowest cell: by filter, by measure and by band')
    .action(run)
  withExamples(
    withRoomOptions(command, "the project's, if it grades through it"),
    'auricle quality --stage cues:gainDb=10',
    'auricle quality --stage cues:gainDb=15 --keep-above -1',
    'auricle quality mine.sofa --stage cues --clip cymbals --direction 0,90 --direction -30',
  )
}

function addClip(text: string, earlier: string[] = []): string[] {
  if (CLIP_NAMES.some((name) => name === text) || isWavPath(text)) return [...earlier, text]
  throw new WrongCall(`There is no clip named "${text}"; give ${CLIP_NAMES.join(', ')} or a .wav file.`)
}

function isWavPath(text: string): boolean {
  return /\.wav$/i.test(text)
}

function addDirection(text: string, earlier: Direction[] = []): Direction[] {
  const angles = text.split(',').map((part) => parseDecimal(part) ?? NaN)
  const parsed = directionSchema.safeParse({ azimuthDeg: angles[0], elevationDeg: angles[1] ?? 0 })
  if (parsed.success && angles.length <= 2) return [...earlier, parsed.data]
  throw new WrongCall(
    `--direction takes an azimuth within ±360 and an optional elevation within ±90, such as 30 or 135,20, not "${text}".`,
  )
}

async function run(hrtfPath: string | undefined, options: Options): Promise<void> {
  const { loaded, stack, project } = await loadWork(hrtfPath, options)
  const clips: Clip[] = [
    ...loadProgrammeClips(),
    ...(options.clip ?? []).filter(isWavPath).map((path) => loadClip(path)),
  ]
  const source = viewOf(loaded.set)
  const version = options.advanced
    ? 'advanced'
    : options.basic
      ? 'basic'
      : (project?.quality.version ?? 'basic')
  const room = await roomAsAsked(options, project, project ? gradedRoomOf(project.room) : null)
  const settings = {
    room,
    version,
    clips: options.clip ?? project?.quality.clips ?? null,
    directions:
      options.direction ?? (project ? gradedDirections(project, stack, programmeLayoutOf(project)) : null),
  }
  const limitOdg = options.keepAbove
  const budget =
    limitOdg === undefined ? null : reportBudget(new Grader(clips), { source, stack, settings, limitOdg })
  const readout =
    budget?.readout ??
    new Grader(clips, 0).gradeAll({
      reference: applyStack(source, withoutEnhancement(stack)),
      test: applyStack(source, stack),
      stack,
      settings,
    })
  if (readout.odg === null) {
    const cause = readout.cells[0].flag?.replace('Not graded: ', '')
    throw new Refusal(`No cell can be graded with ${loaded.name}: ${cause}`)
  }
  const warnings = [...loaded.warnings, ...readout.notices]
  for (const text of warnings) warn(text)
  const { odg, rawOdg, cells, loudspeakers, clips: names, directions, notices } = readout
  const json = {
    room: room?.settings ?? null,
    version,
    odg,
    rawOdg,
    cells,
    loudspeakers,
    clips: names,
    directions,
    notices,
    warnings,
    caveat: READOUT_CAVEAT,
  }
  const direction = lowestCell(cells)
  const clip = options.details && clips.findLast(({ name }) => name === direction.clip)
  const details = clip
    ? detailsOf({ source, stack: budget?.stack ?? stack, clip, direction, version, room })
    : undefined
  const text = (budget?.text ?? '') + textOf(readout, odg) + (details ? `\n\n${detailsText(details)}` : '')
  printResult(options, { ...budget?.json, ...json, details }, text)
}

function textOf({ rawOdg, cells, loudspeakers, clips }: Readout, odg: number): string {
  const rows = [
    ['', ...[...clips, 'mean'].map((name) => `${name} `)],
    ...loudspeakers.map((loudspeaker, row) => [
      describeDirection(loudspeaker),
      ...cells
        .slice(row * clips.length, (row + 1) * clips.length)
        .map((cell) => formatOdg(cell.odg) + (cell.flag ? '*' : ' ')),
      `${formatOdg(loudspeaker.odg)} `,
    ]),
  ]
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)))
  const table = rows.map((row) =>
    row
      .map((text, column) => (column === 0 ? text.padEnd(widths[0]) : text.padStart(widths[column])))
      .join('  ')
      .trimEnd(),
  )
  return [
    `ODG ${formatOdg(odg)} (${describeOdg(odg)}) at the lowest loudspeaker; unmodified PEAQ gives ${formatOdg(rawOdg)}`,
    '',
    ...table,
    ...(cells.some(({ flag }) => flag) ? ['* See the warnings.'] : []),
    '',
    READOUT_CAVEAT,
  ].join('\n')
}
