import { basename, join } from 'node:path'
import type { Command } from 'commander'
import { describeDirection, type Direction } from '../../../shared/hrtf/direction'
import { type HrtfSet, viewOf } from '../../../shared/hrtf/hrtf-set'
import { WINDOW_RANGE_MS } from '../../../shared/measure/direct-sound'
import { faultText } from '../../../shared/measure/faults'
import { SPEAKER_NAMES, type SpeakerMoves, sweepsNamed } from '../../../shared/measure/plans'
import { LEAST_DIRECTIONS, type Measurement } from '../../../shared/measure/results'
import type { ReportProgress } from '../../../shared/progress'
import { Refusal, WrongCall } from '../../../shared/refusal'
import { checkFitSource } from '../../../shared/stages/fit'
import { countOf, listOf } from '../../../shared/words'
import { startTempFile } from '../../files/disk/atomic-write'
import { exportSofa } from '../../files/export/export-set'
import { contentOf } from '../../files/measure/content'
import { measureFolder } from '../../files/measure/folder'
import {
  roomOrRefuse,
  sevenOrRefuse,
  writeEqText,
  writeHeadphoneSofa,
  writeRoomHesuvi,
  writeRoomSofa,
} from '../../files/measure/write'
import { misnamedWarnings } from '../../files/disk/misnamed'
import { bundledSetPath } from '../../files/resources'
import { foldedPath, refuseToReplaceInput } from '../../files/disk/same-file'
import { interruptibly } from '../interruptibly'
import {
  type JsonOptions,
  loadHrtf,
  numberOption,
  outputOption,
  printResult,
  warn,
  withExamples,
  withJson,
} from '../options/options'

const OUTPUTS = ['output', 'responses', 'hesuvi', 'headphones', 'sphereEq'] as const

interface Options extends JsonOptions, Partial<Record<(typeof OUTPUTS)[number], string>> {
  readonly sweep?: string
  readonly hrtf?: string
  readonly window?: number
  readonly speaker?: SpeakerMoves
  readonly swapEars?: boolean
}

const ANGLE_LIMITS_DEG = new Map([
  ['azimuthDeg', 360],
  ['elevationDeg', 90],
])

function speakerOption(text: string, earlier: SpeakerMoves = {}): SpeakerMoves {
  const [, label = '', rest = ''] = /^([^:]*):(.*)$/s.exec(text) ?? []
  const name = SPEAKER_NAMES.find((each) => each === label.trim().toUpperCase())
  const wrong = new WrongCall(
    `--speaker needs ${listOf(SPEAKER_NAMES, 'or')} with azimuthDeg or elevationDeg, such as BL:azimuthDeg=135, not ${JSON.stringify(text)}.`,
  )
  if (!name) throw wrong
  const entries = rest.split(',').map((pair): [string, number] => {
    const [key, ...values] = pair.split('=').map((part) => part.trim())
    const limitDeg = ANGLE_LIMITS_DEG.get(key)
    if (!limitDeg || values.length !== 1) throw wrong
    return [key, numberOption(`${key} of ${name}`, -limitDeg, limitDeg)(values[0])]
  })
  const move: Partial<Direction> = Object.fromEntries(entries)
  return { ...earlier, [name]: { ...earlier[name], ...move } }
}

/** All that can be refused before the long part. Gives the outputs. */
function checkCall(folder: string, options: Options): string[] {
  const outputs = OUTPUTS.flatMap((key) => options[key] ?? [])
  if (new Set(outputs.map(foldedPath)).size < outputs.length)
    throw new WrongCall('Two outputs have one name; give each its own.')
  const { recordings, sweep } = contentOf(folder)
  const names = recordings.flatMap((file) => sweepsNamed(file) ?? []).map((named) => named?.name)
  const absent = Object.keys(options.speaker ?? {}).find((name) => !names.includes(name))
  if (absent) throw new Refusal(`--speaker moves ${absent}, and ${folder} holds no take of that name.`)
  const inputs = [...recordings, sweep].flatMap((file) => (file ? join(folder, file) : []))
  for (const path of outputs) {
    refuseToReplaceInput(
      path,
      ...inputs,
      options.hrtf ?? bundledSetPath(),
      ...(options.sweep ? [options.sweep] : []),
    )
    startTempFile(path).discard()
  }
  return outputs
}

/** Nothing is written unless every output can be made. Gives what there is to say of them. */
async function write(
  measurement: Measurement,
  source: HrtfSet | undefined,
  { output, responses, hesuvi, headphones, sphereEq }: Options,
  report: ReportProgress,
): Promise<string[]> {
  const { ears, sampleRateHz, room } = measurement
  const seated = measurement.seatings.map(({ response }) => response)
  if (source && !ears)
    throw new Refusal(
      `The whole sphere needs ${LEAST_DIRECTIONS} directions, and there ${room?.positions.length === 1 ? 'is' : 'are'} ${room?.positions.length ?? 0}; record more, or use --responses.`,
    )
  if ((headphones ?? sphereEq) && seated.length === 0)
    throw new Refusal('There is no headphones.wav, so there are no headphone responses to write.')
  if (responses) roomOrRefuse(measurement)
  if (hesuvi) sevenOrRefuse(measurement)

  const notices: string[] = []
  if (output && source && ears)
    notices.push(...(await exportSofa(output, source, [ears.fit, ears.headSize], { report })).notices)
  if (responses) await writeRoomSofa(responses, measurement)
  if (hesuvi) await writeRoomHesuvi(hesuvi, measurement)
  if (headphones) await writeHeadphoneSofa(headphones, seated, sampleRateHz)
  if (sphereEq && measurement.headphones?.ears) await writeEqText(sphereEq, measurement.headphones.ears)
  for (const path of [responses, headphones]) if (path) notices.push(...misnamedWarnings(path, 'SOFA'))
  if (hesuvi) notices.push(...misnamedWarnings(hesuvi, 'WAV'))
  if (sphereEq) notices.push(...misnamedWarnings(sphereEq, 'text'))
  if (hesuvi && seated.length === 0)
    notices.push(
      `There is no headphones.wav, so ${basename(hesuvi)} has no headphone EQ and keeps the microphones' tone.`,
    )
  return notices
}

function tableOf({ takes, seatings }: Measurement): string[] {
  const fixed = (value: number | null, digits = 0): string => value?.toFixed(digits) ?? '-'
  const rows = [
    ['File', 'Sweep', 'ITD µs', 'Peak/noise dB', 'Harmonics dB', 'T30 s', 'Drift ppm'],
    ...takes.map((take) => [
      take.file,
      describeDirection(take),
      ...[take.itdUs, take.peakToNoiseDb, take.harmonicsDb].map((value) => fixed(value)),
      fixed(take.decayS, 2),
      fixed(take.driftPpm, 1),
    ]),
    ...seatings.flatMap(({ file, drivers, driftPpm }) =>
      drivers.map(({ peakToNoiseDb, harmonicsDb }, side) => [
        file,
        side === 0 ? 'left driver' : 'right driver',
        ...[null, peakToNoiseDb, harmonicsDb, null].map((value) => fixed(value)),
        fixed(driftPpm, 1),
      ]),
    ),
  ]
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)))
  return rows.map((row) =>
    row.map((cell, at) => (at < 2 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]))).join('  '),
  )
}

function jsonOf({ takes, seatings, windowMs, misfit, itdScale }: Measurement): object {
  return {
    takes: takes.map((take) => ({
      file: take.file,
      name: take.name,
      azimuthDeg: take.azimuthDeg,
      elevationDeg: take.elevationDeg,
      onsetFrame: take.onsetFrame,
      itdUs: take.itdUs,
      peakToNoiseDb: take.peakToNoiseDb,
      harmonicsDb: take.harmonicsDb,
      decayS: take.decayS,
      clippedSamples: take.clippedSamples,
      driftPpm: take.driftPpm,
    })),
    seatings: seatings.length,
    headphones: seatings.map(({ file, driftPpm, drivers }) => ({ file, driftPpm, drivers })),
    windowMs,
    misfit,
    itdScale,
  }
}

async function run(folder: string, options: Options): Promise<void> {
  const outputs = checkCall(folder, options)
  const { ignored, sweep } = contentOf(folder)
  const loaded = (options.output ?? options.sphereEq) ? await loadHrtf(options.hrtf, null, {}) : undefined
  if (loaded) checkFitSource(loaded.set, loaded.name)
  const measurement = await interruptibly(
    (report) =>
      measureFolder(folder, {
        source: loaded && viewOf(loaded.set),
        sweepPath: options.sweep,
        swapEars: options.swapEars,
        speakers: options.speaker,
        windowMs: options.window,
        report,
      }),
    'measurement',
  )
  const notices = await interruptibly((report) => write(measurement, loaded?.set, options, report), 'export')
  const warnings = [...measurement.faults.map(faultText), ...(loaded?.warnings ?? []), ...notices]
  for (const warning of warnings) warn(warning)

  const { takes, seatings, windowMs, misfit, itdScale } = measurement
  const unread = ignored.filter((file) => !file.startsWith('play-'))
  const lines = [
    `${countOf(takes.length, 'take')} and ${countOf(seatings.length, 'seating')}.`,
    !sweep && !options.sweep && 'There is no test.wav, so the standard sweep was assumed.',
    unread.length > 0 && `Not read, for their names: ${listOf(unread, 'and')}.`,
    misfit !== null &&
      `Misfit ${misfit.toFixed(2)} with a ${windowMs} ms window; a clean measurement gives under 1.`,
    itdScale !== null && `ITD scale ${itdScale.toFixed(2)}, against the population's mean.`,
    outputs.length > 0
      ? `Wrote ${listOf(outputs, 'and')}.`
      : 'Nothing was written: --help lists the outputs.',
    options.output &&
      seatings.length > 0 &&
      !options.sphereEq &&
      `The headphone EQ for ${basename(options.output)} comes from --sphere-eq; that of --headphones suits the room responses.`,
  ]
  printResult(
    options,
    { ...jsonOf(measurement), ignored, warnings },
    [...tableOf(measurement), '', ...lines.filter(Boolean)].join('\n'),
  )
}

export function register(program: Command): void {
  const command = program
    .command('measure')
    .summary('turn in-ear sweep recordings into your room, headphones and ears')
    .description(
      "Check a folder of sweep recordings from in-ear microphones, Auricle's or Impulcifer's, and write its results.",
    )
    .argument('<folder>', 'the recordings, named as "auricle sweep" lists them')
    .option('-o, --output <file>', 'write the whole sphere as SOFA; needs three directions', outputOption)
    .option('--responses <file>', 'write the room responses, direct sound included, as SOFA', outputOption)
    .option(
      '--hesuvi <file>',
      'write seven loudspeakers as a HeSuVi WAV, with the headphone EQ',
      outputOption,
    )
    .option('--headphones <file>', 'write the seatings as SOFA, an EQ for the room responses', outputOption)
    .option(
      '--sphere-eq <file>',
      "write the whole sphere's headphone EQ, as Equalizer APO's text",
      outputOption,
    )
    .option(
      '--sweep <file>',
      "the sweep that was played (default: the folder's test.wav, or the standard one)",
    )
    .option(
      '--hrtf <file>',
      'the set that is reshaped into the whole sphere (default: the bundled MIT KEMAR)',
    )
    .option(
      '--window <ms>',
      'where the direct sound ends (default: 3, or 1.5 if that fits better)',
      numberOption('--window', ...WINDOW_RANGE_MS),
    )
    .option(
      '--speaker <place>',
      'where a loudspeaker stood, such as BL:azimuthDeg=135 (repeatable)',
      speakerOption,
    )
    .option('--swap-ears', 'take the first channel as the right ear')
    .action(run)
  withExamples(
    withJson(command),
    'auricle measure session',
    'auricle measure session -o mine.sofa --sphere-eq phones.txt',
    'auricle measure session --hesuvi room.wav --speaker BL:azimuthDeg=135 --speaker BR:azimuthDeg=-135',
  )
}
