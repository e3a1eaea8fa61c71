/** The one way to open a programme, for the window, the command line and the library. */
import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import { LIMITS } from '../../../shared/limits'
import type { ReportProgress } from '../../../shared/progress'
import { type FileProgramme, isFileProgramme, pathsOf, programmeOf } from '../../../shared/project/programme'
import type { ProjectProgramme } from '../../../shared/project/project'
import { Refusal, WrongCall } from '../../../shared/refusal'
import { fieldNameOf, fieldOf } from '../../../shared/render/ambisonics/field'
import type { Reading } from '../../../shared/render/assumptions'
import { type FileLayout, layoutOfFile } from '../../../shared/render/file-layout'
import { isLayoutName, type Layout, parseLayout } from '../../../shared/render/layouts'
import type { Conversion } from '../../../shared/render/plan'
import { mixedSource } from '../../../shared/render/sources/mixed-source'
import { type PieceClips, PieceSource } from '../../../shared/render/sources/piece-source'
import {
  type Piece,
  PIECE_CLIPS,
  PIECE_LAYOUT,
  PIECE_SAMPLE_RATE_HZ,
  PIECES,
} from '../../../shared/render/sources/pieces'
import type { Source } from '../../../shared/render/sources/source'
import { nameOfStems, orderOfStems } from '../../../shared/render/stem-names'
import { countOf } from '../../../shared/words'
import { admHeaderOf, indexAdm, openAdm } from '../adm/reader'
import { type Decoded, decodeToWav, needsFfmpeg } from './ffmpeg'
import { declared, guessedField } from './ambisonics'
import { type Channels, type IndexedAdm, readChannels, stemOf } from './channels'
import { openStems } from './stems'
import { chooseStream, type StreamChoice } from './streams'
import { resourcePath } from '../resources'
import { openWav, readWav } from '../wav/reader'

export interface ProgrammeDescription extends FileLayout {
  /** The id of a built-in piece, `live`, or `file`. */
  readonly id: string
  readonly name: string
  readonly sampleRateHz: number
  readonly durationSeconds: number
}

/**
 * Channels that the files do not place take `chosenLayout` if that fits them. `statedLayout` overrules the files, and
 * is the programme's own unless given.
 */
export type DescribeProgramme = (chosenLayout: string | null, statedLayout?: string) => ProgrammeDescription

export interface PreparedProgramme {
  /** What `openProgramme` plays: the programme itself, or its decoded copy. */
  readonly playable: ProjectProgramme
  readonly channels: number
  readonly describe: DescribeProgramme
  /** Only where a container has several. */
  readonly streams?: StreamChoice
  /** Removes any copy. */
  discard(): void
}

export function nameOfProgramme(programme: ProjectProgramme): string {
  if (programme.kind === 'built-in') return PIECES.find(({ id }) => id === programme.id)?.name ?? programme.id
  if (programme.kind === 'stems') return nameOfStems(programme.paths.map((path) => basename(path)))
  return programme.kind === 'file' ? basename(programme.path) : 'Live input'
}

/** One file, or stems in WAV's order as far as their names tell. A list as the `layout` speaks of the order given. */
export function programmeOfFiles(paths: readonly string[], { layout, stream }: Reading = {}): FileProgramme {
  if (paths.length > LIMITS.audioChannels)
    throw new Refusal(`A programme has at most ${LIMITS.audioChannels} stems, not ${paths.length}.`)
  if (paths.length > 1 && stream !== undefined)
    throw new WrongCall('A stream is chosen in one file, not in stems.')
  if (paths.length === 1 || (layout !== undefined && !isLayoutName(layout)))
    return programmeOf(paths, { stream })
  return programmeOf(orderOfStems(paths.map((path) => stemOf(path))).map((at) => paths[at]))
}

/** Whether preparing it takes more than reading headers. */
export function isSlowToPrepare(programme: ProjectProgramme): boolean {
  return needsDecoding(programme) || needsIndexing(programme)
}

function needsIndexing(programme: ProjectProgramme): boolean {
  return programme.kind === 'file' && programme.layout === undefined && admHeaderOf(programme.path) !== null
}

export function needsDecoding(programme: ProjectProgramme): boolean {
  return pathsOf(programme).some((path) => existsSync(path) && needsFfmpeg(path))
}

function refuseLayout(name: string, channels: number, layout: Layout): Refusal {
  return new Refusal(
    `${name} has ${countOf(channels, 'channel')}, but the layout ${layout.name} has ${layout.channels.length}.`,
  )
}

function channelsOf(
  programme: ProjectProgramme,
  copies?: readonly Decoded[],
  indexed?: IndexedAdm,
): Channels {
  if (isFileProgramme(programme)) return readChannels(programme, copies, indexed)
  const [layout, sampleRateHz, seconds] =
    programme.kind === 'live'
      ? [parseLayout(programme.layout), programme.sampleRateHz, 0]
      : [PIECE_LAYOUT, PIECE_SAMPLE_RATE_HZ, pieceOf(programme.id).seconds]
  return {
    channels: layout.channels.length,
    frames: seconds * sampleRateHz,
    sampleRateHz,
    assumptions: [],
    layoutOf: () => ({ layout, isLabelled: true, assumptions: [] }),
  }
}

function describerOf(
  id: string,
  name: string,
  { channels, frames, sampleRateHz, layoutOf, assumptions }: Channels,
  ownLayout?: string,
): DescribeProgramme {
  function stated(text: string): FileLayout {
    const field = fieldNameOf(text)
    if (field) return declared(fieldOf(field, channels, name))
    const layout = parseLayout(text)
    if (layout.channels.length !== channels) throw refuseLayout(name, channels, layout)
    return { layout, isLabelled: true, assumptions: [] }
  }
  return (chosenLayout, statedLayout = ownLayout) => {
    const found = statedLayout === undefined ? layoutOf(chosenLayout) : stated(statedLayout)
    const all = [...assumptions, ...found.assumptions]
    return { ...found, id, name, sampleRateHz, durationSeconds: frames / sampleRateHz, assumptions: all }
  }
}

export type Describable = Pick<PreparedProgramme, 'channels' | 'describe'>

/** Samples in memory, which say nothing of their channels but how many they are. */
export function describableOf(name: string, { channels, frames, sampleRateHz }: Source): Describable {
  const unnamed = { channels, byLevels: (): undefined => undefined, isLikely: false }
  const layoutOf = (chosen: string | null): FileLayout =>
    guessedField(name, unnamed, chosen, () => layoutOfFile(name, { channels, channelMask: null }, chosen))
  return {
    channels,
    describe: describerOf('file', name, { channels, frames, sampleRateHz, layoutOf, assumptions: [] }),
  }
}

/** `prepareProgramme` for one that needs no decoding, or has its `copies`. */
export function prepareDecoded(
  programme: ProjectProgramme,
  copies?: readonly Decoded[],
  indexed?: IndexedAdm,
): PreparedProgramme {
  if (programme.kind === 'file' && !copies) chooseStream(programme.path, [], programme.stream)
  const found = channelsOf(programme, copies, indexed)
  const id = programme.kind === 'built-in' ? programme.id : programme.kind === 'live' ? 'live' : 'file'
  const own = isFileProgramme(programme) ? programme.layout : undefined
  const copy = programme.kind === 'file' ? copies?.[0] : undefined
  return {
    playable: copies
      ? programmeOf(
          copies.map(({ path }) => path),
          { layout: own },
        )
      : programme,
    channels: found.channels,
    describe: describerOf(id, nameOfProgramme(programme), found, own),
    streams: copy && copy.streams.length > 1 ? { streams: copy.streams, stream: copy.stream } : undefined,
    discard: () => copies?.forEach((each) => each.discard()),
  }
}

/** Decodes whatever is not WAV, and indexes ADM with `index`. After a refusal, or if `report` throws, no copy is left. */
export async function prepareProgramme(
  programme: ProjectProgramme,
  report: ReportProgress,
  index = (path: string): ReturnType<typeof indexAdm> => indexAdm(path, report),
): Promise<PreparedProgramme> {
  if (needsIndexing(programme)) {
    const indexed = await index(pathsOf(programme)[0]).catch((error: unknown) => {
      if (error instanceof Refusal) return error
      throw error
    })
    return prepareDecoded(programme, undefined, indexed)
  }
  if (!needsDecoding(programme)) return prepareDecoded(programme)
  const paths = pathsOf(programme)
  const stream = programme.kind === 'file' ? programme.stream : undefined
  const copies: Decoded[] = []
  try {
    for (const [at, path] of paths.entries())
      copies.push(await decodeToWav(path, (done) => report((at + done) / paths.length), stream))
    return prepareDecoded(programme, copies)
  } catch (error) {
    for (const copy of copies) copy.discard()
    throw error
  }
}

export function readProgramme(programme: ProjectProgramme): DescribeProgramme {
  return prepareDecoded(programme).describe
}

/** A file that declares this very format keeps its own order and matrix. */
function describeField(describe: DescribeProgramme, asked: string): ProgrammeDescription {
  try {
    const own = describe(null)
    const assumptions = own.assumptions.filter(
      ({ alternatives }) => !alternatives.some(({ reading }) => reading.layout),
    )
    if (own.layout.field?.name === fieldNameOf(asked)) return { ...own, assumptions }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
  }
  return describe(null, asked)
}

/**
 * For `--layout`, which names the loudspeakers and, if it has as many, the channels too. A layout's name leaves channels
 * that are named one by one in their own order, and a list does not.
 */
export function describeFor({ channels, describe }: Describable, asked: string): ProgrammeDescription {
  if (fieldNameOf(asked)) return describeField(describe, asked)
  const layout = parseLayout(asked)
  const fits = layout.channels.length === channels
  if (fits && !isLayoutName(asked)) return describe(null, asked)
  let own: ProgrammeDescription
  try {
    own = describe(null)
  } catch (error) {
    if (fits && error instanceof Refusal) return describe(null, asked)
    throw error
  }
  if (own.layout.isByName) return own
  if (own.layout.field && !fits)
    throw new Refusal(
      `${own.name} is taken as Ambisonics, which has no loudspeakers to fold into ${layout.name}.`,
    )
  if (layout.channels.length > channels) throw refuseLayout(own.name, channels, layout)
  return fits ? describe(null, asked) : own
}

/** `programme` is a prepared one's `playable`, or one that needs no decoding. `conversion` is its description's. */
export function openProgramme(
  programme: Exclude<ProjectProgramme, { kind: 'live' }> | { kind: 'live' },
  conversion?: Conversion,
): Source {
  if (conversion && 'matrix' in conversion) return mixedSource(openProgramme(programme), conversion.matrix)
  if (conversion && programme.kind === 'file') return openAdm(programme.path, conversion)
  if (programme.kind === 'live')
    throw new Refusal('Live input can only be heard as it happens: choose a file as the programme.')
  if (programme.kind === 'stems') return openStems(programme.paths)
  return programme.kind === 'file'
    ? openWav(programme.path)
    : new PieceSource(pieceOf(programme.id), pieceClips())
}

function pieceOf(id: string): Piece {
  const piece = PIECES.find((candidate) => candidate.id === id)
  if (piece) return piece
  throw new Refusal(
    `There is no built-in programme "${id}": choose ${PIECES.map((known) => known.id).join(' or ')}.`,
  )
}

let clips: PieceClips | undefined

function pieceClips(): PieceClips {
  return (clips ??= Object.fromEntries(
    PIECE_CLIPS.map((clip) => [clip, readWav(resourcePath('programme', `${clip}.wav`)).channels[0]]),
  ) as PieceClips)
}

/** Undefined where only FFmpeg could tell, the file is gone, or it has no loudspeakers. */
export function programmeLayoutOf({ programme }: { programme: ProjectProgramme }): Layout | undefined {
  try {
    const { layout } = readProgramme(programme)(null)
    return layout.field ? undefined : layout
  } catch (error) {
    if (error instanceof Refusal) return undefined
    throw error
  }
}
