/** Finds what a programme's files hold, from their headers. Each kind of content is recognised here. */
import { basename } from 'node:path'
import { type FileProgramme, pathsOf } from '../../../shared/project/programme'
import { type Assumption, remark } from '../../../shared/render/assumptions'
import { type FileLayout, guessedOrder, layoutOfFile } from '../../../shared/render/file-layout'
import { labelsOf } from '../../../shared/render/layouts'
import type { Source } from '../../../shared/render/sources/source'
import { layoutOfStems, type Stem } from '../../../shared/render/stem-names'
import type { Decoded } from '../ffmpeg'
import { startOfFile } from '../file-start'
import { openWav, type WavFile } from '../wav/reader'
import { coreAudioLayoutOf, readCoreAudioFacts, tagOf } from './core-audio-layout'
import { openStems, timingOfStems } from './stems'
import { assumedStream } from './streams'

export interface Channels extends Pick<Source, 'channels' | 'frames' | 'sampleRateHz'> {
  /** Refuses where neither the files nor `chosenLayout` place the channels. */
  readonly layoutOf: (chosenLayout: string | null) => FileLayout
  /** Those that hold whatever the layout is. */
  readonly assumptions: readonly Assumption[]
}

export function stemOf(path: string, wav?: WavFile): Stem {
  return { fileName: basename(path), track: wav?.header.ixml.tracks.at(0) }
}

function channelsOfStems(paths: readonly string[], readable: readonly string[]): Channels {
  const source = openStems(readable)
  source.close()
  const { channels, frames, sampleRateHz, files } = source
  const stems = paths.map((path, at) => stemOf(path, files[at]))
  const assumptions = timingOfStems(readable, files)
  return { channels, frames, sampleRateHz, assumptions, layoutOf: () => layoutOfStems(stems) }
}

function withRemark(found: FileLayout, text: string): FileLayout {
  return { ...found, assumptions: [{ ...remark(text), isOfOrder: true }, ...found.assumptions] }
}

function wavLayoutOf(name: string, wav: WavFile): Channels['layoutOf'] {
  const { tracks, problem } = wav.header.ixml
  return (chosen) => {
    const found = layoutOfFile(name, { ...wav, tracks }, chosen)
    return problem && wav.channels > 2
      ? withRemark(found, `The iXML of ${name} is not used, since ${problem}.`)
      : found
  }
}

/** FFmpeg's mask tells the order only where a decoder has made it so. */
function decodedLayoutOf(path: string, wav: WavFile, { streams, stream }: Decoded): Channels['layoutOf'] {
  const { channels } = wav
  const name = basename(path)
  const facts = readCoreAudioFacts(path)
  const isPlainInMovie =
    streams.at(stream)?.codec.startsWith('pcm') && /^.{4}(ftyp|moov|mdat|wide)/s.test(startOfFile(path))
  return (chosen) => {
    if (facts) {
      const stated = channels > 1 ? coreAudioLayoutOf(path, facts, channels) : null
      const found = stated ?? layoutOfFile(name, { channels, channelMask: null }, chosen)
      const tag = tagOf(facts)
      return stated || tag === null || channels === 1
        ? found
        : withRemark(
            found,
            `The Core Audio layout of ${name} (tag ${tag}) does not give each channel a loudspeaker.`,
          )
    }
    const found = layoutOfFile(name, wav, chosen)
    if (!isPlainInMovie || !found.isLabelled || channels <= 2) return found
    const { layout } = found
    return guessedOrder(
      `FFmpeg does not tell the order of PCM in a movie, so ${name} is taken as ${layout.name}: ${labelsOf(layout).join(' ')}.`,
      layout,
    )
  }
}

/** `copies` stand for the programme's files, one for each. Without them the files must be WAV. */
export function readChannels(programme: FileProgramme, copies?: readonly Decoded[]): Channels {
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
    layoutOf: copy ? decodedLayoutOf(path, wav, copy) : wavLayoutOf(basename(path), wav),
    assumptions: copy && programme.stream === undefined ? assumedStream(path, copy) : [],
  }
}
