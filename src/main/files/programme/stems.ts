import { closeSync, openSync, readSync } from 'node:fs'
import { basename } from 'node:path'
import { Refusal } from '../../../shared/refusal'
import { type Assumption, remark } from '../../../shared/render/assumptions'
import { planarSource, type Source } from '../../../shared/render/sources/source'
import { countOf } from '../../../shared/words'
import { asFileRefusal } from '../disk/file-errors'
import { openWav, type WavFile } from '../wav/reader'

/** Where `bext` holds the first sample's time since midnight, in samples (EBU Tech 3285). */
const TIME_REFERENCE_OFFSET = 338

/** The open files, in the order given. */
function openMonoFiles(paths: readonly string[]): WavFile[] {
  const files: WavFile[] = []
  try {
    for (const path of paths) {
      const file = openWav(path)
      files.push(file)
      if (file.channels !== 1)
        throw new Refusal(
          `${basename(path)} has ${file.channels} channels: several files are one programme only if each is a mono stem.`,
        )
      if (file.sampleRateHz !== files[0].sampleRateHz)
        throw new Refusal(
          `${basename(path)} is at ${file.sampleRateHz} Hz and ${basename(paths[0])} at ${files[0].sampleRateHz} Hz, but stems need one sample rate.`,
        )
    }
    return files
  } catch (error) {
    for (const file of files) file.close()
    throw error
  }
}

/** A channel for each mono file. They start together, and the shorter ones end in silence. */
export function openStems(paths: readonly string[]): Source & { readonly files: readonly WavFile[] } {
  const files = openMonoFiles(paths)
  const frames = Math.max(...files.map((file) => file.frames))
  const source = planarSource(
    { sampleRateHz: files[0].sampleRateHz, channels: files.length, frames },
    (start, into, count) =>
      files.forEach((file, channel) => {
        file.seek(start)
        into[channel].fill(0, file.read(into[channel], count), count)
      }),
    () => files.forEach((file) => file.close()),
  )
  return { ...source, files }
}

function startFrameOf(path: string, { header }: WavFile): number | null {
  const bext = header.chunks.find(({ id, size }) => id === 'bext' && size >= TIME_REFERENCE_OFFSET + 8)
  if (!bext) return null
  const bytes = Buffer.alloc(8)
  try {
    const descriptor = openSync(path, 'r')
    try {
      readSync(descriptor, bytes, 0, 8, bext.offset + TIME_REFERENCE_OFFSET)
    } finally {
      closeSync(descriptor)
    }
  } catch (error) {
    throw asFileRefusal(error, path, 'read')
  }
  return Number(bytes.readBigUInt64LE())
}

/** Says where the stems do not start or end together. */
export function timingOfStems(paths: readonly string[], files: readonly WavFile[]): Assumption[] {
  function spread(
    frames: (number | null)[],
    words: (least: string, by: string, most: string) => string,
  ): Assumption[] {
    const known = frames.filter((each) => each !== null)
    const [least, most] = [Math.min(...known), Math.max(...known)]
    if (!(most > least)) return []
    const seconds = (most - least) / files[0].sampleRateHz
    const by = seconds < 0.01 ? countOf(most - least, 'sample') : `${seconds.toFixed(2)} s`
    return [remark(words(basename(paths[frames.indexOf(least)]), by, basename(paths[frames.indexOf(most)])))]
  }
  return [
    ...spread(
      files.map((file) => file.frames),
      (least, by, most) =>
        `The stems differ in length: ${least} is ${by} shorter than ${most}. They start together, and the shorter end in silence.`,
    ),
    ...spread(
      files.map((file, at) => startFrameOf(paths[at], file)),
      (least, by, most) =>
        `${least} has a time stamp ${by} before that of ${most}, but the stems are started together.`,
    ),
  ]
}
