import type { Command } from 'commander'
import { gainToDb } from '../../shared/dsp/decibels'
import { describeDirection } from '../../shared/hrtf/direction'
import { type HrtfView, viewOf } from '../../shared/hrtf/hrtf-set'
import { Refusal, WrongCall } from '../../shared/refusal'
import { type Layout, layoutOfFile, parseLayout } from '../../shared/render/layouts'
import { describeUnheard, formatOf, STANDARD_SETUP } from '../../shared/render/loudspeaker-setup'
import type { LoudspeakerFormat } from '../../shared/render/renderers/loudspeakers/filters'
import { heardLfeGain, loudspeakerPlan } from '../../shared/render/renderers/loudspeakers/plan'
import { describeRoom, heardRoomOf } from '../../shared/render/room/settings'
import { PIECE_LAYOUT } from '../../shared/render/sources/pieces'
import type { Source } from '../../shared/render/sources/source'
import { countOf } from '../../shared/words'
import { decodeToWav } from '../files/ffmpeg'
import { misnamedWarnings } from '../files/misnamed'
import { openProgramme } from '../files/programmes'
import { renderToFile } from '../files/render-file'
import { refuseToReplaceInput } from '../files/same-file'
import { tuneHdf5ForOneSet } from '../files/sofa/library'
import { openWav } from '../files/wav/reader'
import { bitsOf, describeWritten, type LevelOptions, peakWarnings, withLevelOptions } from './audio-output'
import { interruptibly } from './interruptibly'
import {
  arrangeAsAsked,
  type LoudspeakerOptions,
  setupOf,
  withLoudspeakerOptions,
} from './loudspeaker-options'
import { optimiseLater } from './optimise-later'
import {
  HRTF_HELP,
  type JsonOptions,
  loadHrtf,
  loadStack,
  outputOption,
  printResult,
  type StackOptions,
  warn,
  withExamples,
  withJson,
  withStackOptions,
  workPathsOf,
} from './options'
import { roomAsAsked, type RoomOptions, roomPathsOf, withRoomOptions } from './room-options'
import { watchChannels } from './signal-watch'

interface Options extends LevelOptions, RoomOptions, StackOptions, JsonOptions, LoudspeakerOptions {
  readonly output: string
  readonly demo?: boolean
  readonly hrtf?: string
  readonly asHeard?: boolean
}

interface Input {
  readonly source: Source
  readonly layout: Layout
  readonly warning: string | null
  /** The source says which loudspeaker each channel is for. */
  readonly isLabelled: boolean
}

const TOLERATED_LFE_DB = 3

/** A decoded copy is removed when the process exits. */
async function openInput(
  path: string | undefined,
  asked: string | undefined,
  stored: string | null,
): Promise<Input> {
  const chosen = asked === undefined ? undefined : parseLayout(asked)
  const wav =
    path === undefined ? null : openWav((await interruptibly((report) => decodeToWav(path, report))).path)
  const source = wav ?? openProgramme({ kind: 'built-in', id: 'demo' })
  const name = path ?? 'The demo'
  if (chosen && chosen.channels.length !== source.channels)
    throw new Refusal(
      `${name} has ${countOf(source.channels, 'channel')}, but the layout ${chosen.name} has ${chosen.channels.length}.`,
    )
  const isLabelled = wav?.channelMask !== null
  if (wav && !chosen) return { source, isLabelled, ...layoutOfFile(name, wav, stored) }
  return { source, isLabelled, layout: chosen ?? PIECE_LAYOUT, warning: null }
}

/** The plain sum leaves LFE at its own level, whatever level the set has. */
function lfeWarningOf(view: HrtfView, format: LoudspeakerFormat, plainGain: number): string | null {
  const excessDb = gainToDb(plainGain / heardLfeGain(view, format))
  if (!(Math.abs(excessDb) > TOLERATED_LFE_DB)) return null
  return `LFE is ${Math.abs(excessDb).toFixed(1)} dB ${excessDb > 0 ? 'louder' : 'quieter'} against the loudspeakers than the studio plays it through this set: --as-heard keeps that balance.`
}

function describeChannels({ channels }: Layout, lfeLowPassHz: number | null): string[] {
  const lfe = `both ears, ${lfeLowPassHz ? `low-passed at ${lfeLowPassHz} Hz` : 'unfiltered'}`
  return channels.map(
    ({ label, direction, trimDb, off }, index) =>
      `${String(index + 1).padStart(4)}  ${label.padEnd(5)}${off ? 'off' : direction ? describeDirection(direction) : lfe}${trimDb ? `, ${trimDb} dB` : ''}`,
  )
}

async function render(path: string | undefined, options: Options): Promise<void> {
  if ((path === undefined) === !options.demo)
    throw new WrongCall('Name one WAV file to render, or use --demo.')
  const { output, hrtf } = options
  tuneHdf5ForOneSet()
  const { project, stack } = await loadStack(options)
  const shaping = project || stack.length > 0 ? await import('./render-shaping') : null
  const room = await roomAsAsked(options, project, project ? heardRoomOf(project.room) : null)
  if (!shaping && !room && !options.demo) await optimiseLater()
  const inputs = [...roomPathsOf(room), ...workPathsOf(hrtf, options, project)]
  refuseToReplaceInput(output, ...inputs, ...(path === undefined ? [] : [path]))

  const storedLayout = project?.loudspeakers.layout ?? null
  const { source, warning, ...input } = await openInput(path, options.layout, storedLayout)
  const stored = project && shaping?.storedSetupOf(project, path, input.isLabelled)
  const setup = setupOf(options, stored ?? STANDARD_SETUP)
  const { lfeGainDb, lfeLowPassHz } = setup
  const layout = arrangeAsAsked(path ?? 'the demo', input.layout, setup, options)
  const loaded = await loadHrtf(hrtf, project, options)
  const plain = { view: viewOf(loaded.set), headphoneEq: null, notices: [] }
  const { view, headphoneEq, notices } = shaping?.shape(plain.view, stack, options.asHeard) ?? plain
  const format = formatOf(layout, setup, source.sampleRateHz)
  const plan = loudspeakerPlan(view, format, {
    level: options.asHeard ? 'matched' : 'plain',
    room,
    headphoneEq,
  })
  const bits = bitsOf(options)
  const lfeChannels = format.directions.flatMap((direction, channel) => (direction ? [] : channel))
  const lfe = watchChannels(source, options.asHeard ? [] : lfeChannels)
  const { frames, peakDbfs } = await interruptibly((report) =>
    renderToFile(output, plan, lfe.source, { bits, gainDb: options.gain }, report),
  )
  const lfeWarning = lfe.hasSignal() ? lfeWarningOf(view, format, plan.renderer.lfeGain) : null
  source.close()

  const warnings = [...loaded.warnings, ...notices].map((text) => `${loaded.name}: ${text}`)
  warnings.push(...[warning, describeUnheard(layout), lfeWarning].filter((text) => text !== null))
  warnings.push(...peakWarnings(peakDbfs), ...misnamedWarnings(output, 'WAV'))
  for (const text of warnings) warn(text)
  const { sampleRateHz } = source
  printResult(
    options,
    {
      output,
      layout: layout.name,
      channels: layout.channels,
      asHeard: options.asHeard ?? false,
      lfeGainDb,
      lfeLowPassHz,
      sampleRateHz,
      frames,
      bits,
      peakDbfs,
      room: room?.settings ?? null,
      warnings,
    },
    [
      `${describeWritten(output, frames, sampleRateHz, peakDbfs)}, from ${layout.name}:`,
      ...describeChannels(layout, lfeLowPassHz),
      ...(room ? [`Room: ${describeRoom(room.settings)}.`] : []),
    ].join('\n'),
  )
}

export function register(program: Command): void {
  const command = program
    .command('render')
    .summary('mix a WAV file down for headphones')
    .description(
      'Play a WAV file through virtual loudspeakers into a binaural WAV file: the plain sum, or as the studio plays it.',
    )
    .argument('[input]', 'a WAV file from mono to 7.1.4, or another format that FFmpeg reads')
    .requiredOption('-o, --output <file>', 'the WAV file to write', outputOption)
    .option('--demo', 'render the built-in 7.1 demo in place of a file')
    .option('--hrtf <file>', HRTF_HELP)
    .option(
      '--as-heard',
      "apply the studio's loudness match and LFE balance, so the set's own level does not matter",
    )
  withLevelOptions(command).action(render)
  withExamples(
    withJson(
      withStackOptions(withRoomOptions(withLoudspeakerOptions(command), "the project's, if it is on")),
    ),
    'auricle render film.wav --hrtf mine.sofa --gain -6 --bits 24 -o headphones.wav',
    'auricle render film.wav --project mine.auricle --as-heard -o headphones.wav',
    'auricle render --demo --stage diffuse-field --stage bass --stage cues -o demo.wav',
  )
}
