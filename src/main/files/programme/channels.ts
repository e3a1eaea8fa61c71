/** Finds what a programme's files hold, from their headers. Each kind of content is recognised here. */
import { basename } from 'node:path'
import { runToEnd } from '../../../shared/progress'
import { type FileProgramme, pathsOf } from '../../../shared/project/programme'
import { Refusal } from '../../../shared/refusal'
import type { FieldName } from '../../../shared/render/ambisonics/field'
import { type Assumption, remark } from '../../../shared/render/assumptions'
import { roleOfTrack } from '../../../shared/render/channel-names'
import {
  type ChannelFacts,
  type FileLayout,
  guessedOrder,
  layoutOfFile,
} from '../../../shared/render/file-layout'
import { ADM_LAYOUT_NAME, labelsOf, parseLayout } from '../../../shared/render/layouts'
import type { Source } from '../../../shared/render/sources/source'
import { layoutOfStems, type Stem } from '../../../shared/render/stem-names'
import { type AdmReading, readAdm } from '../adm/reader'
import type { Decoded } from './ffmpeg'
import { startOfFile } from '../disk/file-start'
import { openWav, type WavFile } from '../wav/reader'
import { fieldOfCoreAudio, fieldOfTracks, fieldOfWav, guessedField, formatByLevels } from './ambisonics'
import { coreAudioLayoutOf, readCoreAudioFacts, tagOf } from './core-audio-layout'
import { openStems, timingOfStems } from './stems'
import { assumedStream } from './streams'

export interface Channels extends Pick<Source, 'channels' | 'frames' | 'sampleRateHz'> {
  /** Refuses where neither the files nor `chosenLayout` place the channels. */
  readonly layoutOf: (chosenLayout: string | null) => FileLayout
  /** Those that hold whatever the layout is. */
  readonly assumptions: readonly Assumption[]
}

/** Null for a file without ADM. A refusal waits, since a stated layout plays the tracks as they are. */
export type IndexedAdm = AdmReading | Refusal | null

export function stemOf(path: string, wav?: WavFile): Stem {
  return { fileName: basename(path), track: wav?.header.ixml.tracks.at(0) }
}

function channelsOfStems(paths: readonly string[], readable: readonly string[]): Channels {
  const source = openStems(readable)
  source.close()
  const { channels, frames, sampleRateHz, files } = source
  const stems = paths.map((path, at) => stemOf(path, files[at]))
  const assumptions = timingOfStems(readable, files)
  const tracks = stems.map(({ fileName }) => ({ name: '', function: /ACN.*/i.exec(fileName)?.[0] ?? '' }))
  const layoutOf = (): FileLayout => fieldOfTracks('the programme', tracks) ?? layoutOfStems(stems)
  return { channels, frames, sampleRateHz, assumptions, layoutOf }
}

function withRemark(found: FileLayout, text: string): FileLayout {
  return { ...found, assumptions: [{ ...remark(text), isOfOrder: true }, ...found.assumptions] }
}

/** By the mask and names of the WAV file at `path`. Channels that have neither may be Ambisonics. */
function maskedLayoutOf(
  name: string,
  path: string,
  facts: ChannelFacts,
  isLikely = false,
): Channels['layoutOf'] {
  const { channels, channelMask, tracks = [] } = facts
  const isNamed = channelMask !== null || tracks.some((track) => roleOfTrack(track) !== undefined)
  let heard: { format: FieldName | undefined } | undefined
  const byLevels = (): FieldName | undefined => (heard ??= { format: formatByLevels(path) }).format
  return (chosen) => {
    const loudspeakers = (): FileLayout => layoutOfFile(name, facts, chosen)
    return isNamed
      ? loudspeakers()
      : guessedField(name, { channels, byLevels, isLikely }, chosen, loudspeakers)
  }
}

function admLayoutOf({ master, remarks }: AdmReading): FileLayout {
  const layout = { ...parseLayout('7.1.4'), name: ADM_LAYOUT_NAME, isByName: true }
  return { layout, isLabelled: true, assumptions: remarks.map(remark), conversion: master }
}

function wavLayoutOf(path: string, wav: WavFile, indexed?: IndexedAdm): Channels['layoutOf'] {
  const name = basename(path)
  const { tracks, problem } = wav.header.ixml
  const masked = maskedLayoutOf(name, path, { ...wav, tracks })
  return (chosen) => {
    if (indexed instanceof Refusal) throw indexed
    const adm = indexed === undefined ? (indexed = runToEnd(readAdm(path, name, wav.header))) : indexed
    if (adm) return admLayoutOf(adm)
    const found = fieldOfWav(name, wav) ?? masked(chosen)
    return problem && wav.channels > 2
      ? withRemark(found, `The iXML of ${name} is not used, since ${problem}.`)
      : found
  }
}

/** FFmpeg's mask tells the order only where a decoder has made it so. */
function decodedLayoutOf(
  path: string,
  wav: WavFile,
  { streams, stream, path: copy }: Decoded,
): Channels['layoutOf'] {
  const { channels } = wav
  const name = basename(path)
  const facts = readCoreAudioFacts(path)
  // AmbiX's basic format is a CAF file that says nothing.
  const isPlainAmbix = facts?.isCaf && !facts.layout && !facts.isByFfmpeg
  const masked = maskedLayoutOf(name, copy, facts ? { channels, channelMask: null } : wav, isPlainAmbix)
  const isPlainInMovie =
    streams.at(stream)?.codec.startsWith('pcm') && /^.{4}(ftyp|moov|mdat|wide)/s.test(startOfFile(path))
  return (chosen) => {
    if (facts) {
      const field = fieldOfCoreAudio(name, facts, channels)
      if (field) return field
      const stated = channels > 1 ? coreAudioLayoutOf(path, facts, channels) : null
      const found = stated ?? masked(chosen)
      const tag = tagOf(facts)
      return stated || tag === null || channels === 1
        ? found
        : withRemark(
            found,
            `The Core Audio layout of ${name} (tag ${tag}) does not give each channel a loudspeaker.`,
          )
    }
    const found = masked(chosen)
    if (!isPlainInMovie || found.layout.field || !found.isLabelled || channels <= 2) return found
    const { layout } = found
    return guessedOrder(
      `FFmpeg does not tell the order of PCM in a movie, so ${name} is taken as ${layout.name}: ${labelsOf(layout).join(' ')}.`,
      layout,
    )
  }
}

/**
 * `copies` stand for the programme's files, one for each. Without them the files must be WAV. Without `indexed`, any ADM
 * is indexed when the layout is first asked for.
 */
export function readChannels(
  programme: FileProgramme,
  copies?: readonly Decoded[],
  indexed?: IndexedAdm,
): Channels {
  const paths = pathsOf(programme)
  const readable = copies?.map(({ path }) => path) ?? paths
  if (programme.kind === 'stems') {
    const found = channelsOfStems(paths, readable)
    const streams = copies?.flatMap((copy, at) => assumedStream(paths[at], copy)) ?? []
    return { ...found, assumptions: [...found.assumptions, ...streams.map(({ text }) => remark(text))] }
  }
  const { path } = programme
  const wav = openWav(readable[0])
  wav.close()
  const { channels, frames, sampleRateHz } = wav
  const copy = readable[0] === path ? undefined : copies?.[0]
  return {
    channels,
    frames,
    sampleRateHz,
    layoutOf: copy ? decodedLayoutOf(path, wav, copy) : wavLayoutOf(path, wav, indexed),
    assumptions: copy && programme.stream === undefined ? assumedStream(path, copy) : [],
  }
}
