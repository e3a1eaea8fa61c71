import { basename } from 'node:path'
import type { Command } from 'commander'
import { gainToDb } from '../../../shared/dsp/decibels'
import { describeDirection } from '../../../shared/hrtf/direction'
import { viewOf } from '../../../shared/hrtf/hrtf-set'
import { type FileProgramme, programmeOf } from '../../../shared/project/programme'
import { WrongCall } from '../../../shared/refusal'
import { describeField, FIELD_NAMES } from '../../../shared/render/ambisonics/field'
import { ADM_LAYOUT_NAME, type Layout } from '../../../shared/render/layouts'
import { STANDARD_SETUP } from '../../../shared/render/loudspeaker-setup'
import { programmeRender } from '../../../shared/render/programme-render'
import { describeRoom, heardRoomOf } from '../../../shared/render/room/settings'
import { misnamedWarnings } from '../../files/disk/misnamed'
import {
  describeFor,
  openProgramme,
  prepareProgramme,
  programmeOfFiles,
} from '../../files/programme/programmes'
import { renderToFile } from '../../files/programme/render-file'
import { refuseToReplaceInput } from '../../files/disk/same-file'
import { tuneHdf5ForOneSet } from '../../files/sofa/library'
import {
  bitsOf,
  describeWritten,
  type LevelOptions,
  peakWarnings,
  withLevelOptions,
} from '../options/audio-output'
import { interruptibly } from '../interruptibly'
import {
  arrangeAsAsked,
  type LoudspeakerOptions,
  setupOf,
  withLoudspeakerOptions,
} from '../options/loudspeaker-options'
import { optimiseLater } from '../optimise-later'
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
} from '../options/options'
import { roomAsAsked, type RoomOptions, roomPathsOf, withRoomOptions } from '../options/room-options'
import { expandWildcards } from '../options/wildcards'

interface Options extends LevelOptions, RoomOptions, StackOptions, JsonOptions, LoudspeakerOptions {
  readonly output: string
  readonly demo?: boolean
  readonly hrtf?: string
  readonly asHeard?: boolean
  readonly stream?: number
}

function parseStream(text: string): number {
  if (/^\d{1,4}$/.test(text.trim())) return Number(text)
  throw new WrongCall(`--stream needs a whole number from 0 up, not ${JSON.stringify(text)}.`)
}

/** Stems stay in the order given where a list speaks of that order. */
function programmeAsked(paths: readonly string[], { layout, map, stream }: Options): FileProgramme {
  const programme = programmeOfFiles(paths, { layout, stream })
  return Array.isArray(map) ? programmeOf(paths, { stream }) : programme
}

function describeInput({ name, field }: Layout): string {
  if (field) return `${describeField(field)} by MagLS.`
  return name === ADM_LAYOUT_NAME ? 'ADM on 7.1.4:' : `${name}:`
}

function describeChannels(
  { channels }: Layout,
  lfeLowPassHz: number | null,
  stems: readonly string[],
): string[] {
  const lfe = `both ears, ${lfeLowPassHz ? `low-passed at ${lfeLowPassHz} Hz` : 'unfiltered'}`
  return channels.map(({ label, direction, trimDb, off, fold }, index) => {
    const feeds = fold?.map((feed) => `${feed.label} at ${gainToDb(feed.gain).toFixed(1)} dB`)
    const place = off
      ? 'off'
      : feeds
        ? `into ${feeds.join(', ')}`
        : direction
          ? describeDirection(direction)
          : lfe
    const stem = stems.length > 0 ? `  (${basename(stems[index])})` : ''
    return `${String(index + 1).padStart(4)}  ${label.padEnd(5)}${place}${trimDb ? `, ${trimDb} dB` : ''}${stem}`
  })
}

async function render(named: string[], options: Options): Promise<void> {
  const paths = expandWildcards(named)
  if ((paths.length === 0) === !options.demo)
    throw new WrongCall('Name one WAV file to render, or its mono stems, or use --demo.')
  if (options.demo && options.stream !== undefined)
    throw new WrongCall('--stream is for a file, not for --demo.')
  const asked = options.demo ? ({ kind: 'built-in', id: 'demo' } as const) : programmeAsked(paths, options)
  const { output, hrtf } = options
  tuneHdf5ForOneSet()
  const { project, stack } = await loadStack(options)
  const shaping = project || stack.length > 0 ? await import('./render-shaping') : null
  const room = await roomAsAsked(options, project, project ? heardRoomOf(project.room) : null)
  const inputs = [...roomPathsOf(room), ...workPathsOf(hrtf, options, project)]
  refuseToReplaceInput(output, ...inputs, ...paths)

  const programme = (project && shaping?.asStored(project, asked)) ?? asked
  // A decoded copy is removed when the process exits.
  const prepared = await interruptibly((report) => prepareProgramme(programme, report))
  const input =
    options.layout === undefined
      ? prepared.describe(project?.loudspeakers.layout ?? null)
      : describeFor(prepared, options.layout)
  // ADM and Ambisonics have long loops in script.
  if (!shaping && !room && !options.demo && !input.conversion && !input.layout.field) await optimiseLater()
  const stored = project && shaping?.storedSetupOf(project, programme, input)
  const setup = setupOf(options, stored ?? STANDARD_SETUP)
  const { lfeGainDb, lfeLowPassHz } = setup
  const layout = arrangeAsAsked(options.demo ? 'the demo' : input.name, input.layout, setup, options)
  const source = openProgramme(prepared.playable, input.conversion)
  const stems = programme.kind === 'stems' ? programme.paths : []
  const loaded = await loadHrtf(hrtf, project, options)
  const plain = { view: viewOf(loaded.set), headphoneEq: null, notices: [] }
  const { view, headphoneEq, notices } = shaping?.shape(plain.view, stack, options.asHeard) ?? plain
  const level = options.asHeard ? 'matched' : 'plain'
  const job = programmeRender(view, { input, layout, setup, source }, { level, room, headphoneEq })
  const bits = bitsOf(options)
  const { frames, peakDbfs } = await interruptibly((report) =>
    renderToFile(output, job.plan, job.source, { bits, gainDb: options.gain }, report),
  )
  source.close()

  const warnings = [...loaded.warnings, ...notices].map((text) => `${loaded.name}: ${text}`)
  warnings.push(...job.warnings())
  warnings.push(...peakWarnings(peakDbfs), ...misnamedWarnings(output, 'WAV'))
  for (const text of warnings) warn(text)
  const { sampleRateHz } = source
  printResult(
    options,
    {
      output,
      layout: job.layoutName,
      ...(layout.field && { order: layout.field.order }),
      channels: layout.channels,
      ...(stems.length > 0 && { stems }),
      ...(prepared.streams && { stream: prepared.streams.stream }),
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
      `${describeWritten(output, frames, sampleRateHz, peakDbfs)}, from ${describeInput(layout)}`,
      ...(layout.field ? [] : describeChannels(layout, lfeLowPassHz, stems)),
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
    .argument(
      '[input...]',
      'a WAV file from mono to 9.1.6, an ADM master, Ambisonics, another format that FFmpeg reads, or mono stems named by channel',
    )
    .requiredOption('-o, --output <file>', 'the WAV file to write', outputOption)
    .option('--demo', 'render the built-in 7.1 demo in place of a file')
    .option(
      '--stream <n>',
      "a container's audio stream, counted from 0 (default: the one with most channels)",
      parseStream,
    )
    .option('--hrtf <file>', HRTF_HELP)
    .option(
      '--as-heard',
      "apply the studio's loudness match and LFE balance, so the set's own level does not matter",
    )
  withLevelOptions(command).action(render)
  withExamples(
    withJson(
      withStackOptions(
        withRoomOptions(withLoudspeakerOptions(command, FIELD_NAMES), "the project's, if it is on"),
      ),
    ),
    'auricle render film.wav --hrtf mine.sofa --gain -6 --bits 24 -o headphones.wav',
    'auricle render film.wav --project mine.auricle --as-heard -o headphones.wav',
    'auricle render Reel.L.wav Reel.C.wav Reel.R.wav Reel.Ls.wav Reel.Rs.wav Reel.LFE.wav -o headphones.wav',
    'auricle render --demo --stage diffuse-field --stage bass --stage cues -o demo.wav',
  )
}
