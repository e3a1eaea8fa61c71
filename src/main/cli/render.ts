import type { Command } from 'commander'
import { describeDirection } from '../../shared/hrtf/direction'
import { viewOf } from '../../shared/hrtf/hrtf-set'
import { Refusal, WrongCall } from '../../shared/refusal'
import { type Layout, layoutOfFile, parseLayout } from '../../shared/render/layouts'
import { describeUnheard, STANDARD_SETUP } from '../../shared/render/loudspeaker-setup'
import { PIECE_LAYOUT } from '../../shared/render/sources/pieces'
import type { Source } from '../../shared/render/renderers/renderer'
import { describeRoom, heardRoomOf } from '../../shared/render/room/settings'
import { StackEvaluator } from '../../shared/stages/stack/stack'
import { countOf } from '../../shared/words'
import { decodeToWav } from '../files/ffmpeg'
import { misnamedWarnings } from '../files/misnamed'
import { openProgramme } from '../files/programmes'
import { renderToFile } from '../files/render-file'
import { refuseToReplaceInput } from '../files/same-file'
import { tuneHdf5ForOneSet } from '../files/sofa/library'
import { openWav } from '../files/wav/reader'
import { bitsOf, type LevelOptions, peakWarnings, withLevelOptions, describeWritten } from './audio-output'
import { interruptibly } from './interruptibly'
import {
  arrangeAsAsked,
  type LoudspeakerOptions,
  setupOf,
  withLoudspeakerOptions,
} from './loudspeaker-options'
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

interface Options extends LevelOptions, RoomOptions, StackOptions, JsonOptions, LoudspeakerOptions {
  readonly output: string
  readonly demo?: boolean
  readonly hrtf?: string
}

interface Input {
  readonly source: Source
  readonly layout: Layout
  readonly warning: string | null
}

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
  if (wav && !chosen) return { source, ...layoutOfFile(name, wav, stored) }
  return { source, layout: chosen ?? PIECE_LAYOUT, warning: null }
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
  const room = await roomAsAsked(options, project, project ? heardRoomOf(project.room) : null)
  const inputs = [...roomPathsOf(room), ...workPathsOf(hrtf, options, project)]
  refuseToReplaceInput(output, ...inputs, ...(path === undefined ? [] : [path]))

  const setup = setupOf(options, project?.loudspeakers ?? STANDARD_SETUP)
  const { lfeGainDb, lfeLowPassHz } = setup
  const { source, warning, ...input } = await openInput(path, options.layout, setup.layout)
  const layout = arrangeAsAsked(path ?? 'the demo', input.layout, setup, options)
  const loaded = await loadHrtf(hrtf, project)
  const { view, notices } = new StackEvaluator(viewOf(loaded.set)).apply(stack)
  const bits = bitsOf(options)
  const settings = { layout, room, bits, gainDb: options.gain, lfeGainDb, lfeLowPassHz }
  const { frames, peakDbfs } = await interruptibly((report) =>
    renderToFile(output, source, view, settings, report),
  )
  source.close()

  const warnings = [...loaded.warnings, ...notices.flat()].map((text) => `${loaded.name}: ${text}`)
  warnings.push(...[warning, describeUnheard(layout)].filter((text) => text !== null))
  warnings.push(...peakWarnings(peakDbfs), ...misnamedWarnings(output, 'WAV'))
  for (const text of warnings) warn(text)
  const { sampleRateHz } = source
  printResult(
    options,
    {
      output,
      layout: layout.name,
      channels: layout.channels,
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
      'Play a WAV file through virtual loudspeakers into a binaural WAV file, with no normalising.',
    )
    .argument('[input]', 'a WAV file from mono to 7.1.4, or another format that FFmpeg reads')
    .requiredOption('-o, --output <file>', 'the WAV file to write', outputOption)
    .option('--demo', 'render the built-in 7.1 demo in place of a file')
    .option('--hrtf <file>', HRTF_HELP)
  withLevelOptions(command).action(render)
  withExamples(
    withJson(
      withStackOptions(withRoomOptions(withLoudspeakerOptions(command), "the project's, if it is on")),
    ),
    'auricle render film.wav --hrtf mine.sofa --gain -6 --bits 24 -o headphones.wav',
    'auricle render --demo --stage diffuse-field --stage bass --stage cues -o demo.wav',
  )
}
