import { writeFileSync } from 'node:fs'
import type { HrtfSet } from '../../../shared/hrtf/hrtf-set'
import { Refusal } from '../../../shared/refusal'
import { startTempFile, type TempFile } from '../disk/atomic-write'
import { asFileRefusal } from '../disk/file-errors'
import { type SofaFile, withSofaFile } from '../sofa/hdf5'
import { forEachResponse, readSampleRate } from '../sofa/responses'
import { writeSofa } from '../sofa/writer'
import { readWav } from '../wav/reader'
import { encodeWavHeader } from '../wav/writer'

function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false
  return a.length === b.length
}

async function readBack(path: string, matches: () => boolean | Promise<boolean>): Promise<void> {
  const message = `${path} did not read back as it was written, so nothing was replaced.`
  try {
    if (await matches()) return
  } catch (cause) {
    throw new Refusal(message, { cause })
  }
  throw new Refusal(message)
}

/** Compares a few responses at a time, since a second copy of a large set costs more than reading it. */
function holds(file: SofaFile, { sampleRateHz, taps, positions, responses }: HrtfSet): boolean {
  const data = file.variable('Data.IR')
  if (!data || !areEqual(data.shape, [positions.length, 2, taps])) return false
  let same = readSampleRate(file) === sampleRateHz
  forEachResponse(file, data, (values, index) => {
    same &&= areEqual(values, responses.subarray(index * taps, (index + 1) * taps))
  })
  return same
}

/** Takes the path only once it has read back sample for sample, and `beforeCommit` has not thrown. */
export function writeCheckedSofa(
  path: string,
  set: HrtfSet,
  beforeCommit: () => Promise<void>,
): Promise<void> {
  return writeSofa(path, set, async (tempPath) => {
    await readBack(path, () => withSofaFile(tempPath, (file) => holds(file, set)))
    await beforeCommit()
  })
}

/** A text, or equally long channels for a 32-bit float WAV file. */
export type ExportFile = { readonly path: string } & (
  { readonly text: string } | { readonly channels: readonly Float64Array[] }
)

function encodeWav(path: string, channels: readonly Float32Array[], sampleRateHz: number): Buffer {
  const taps = channels[0].length
  const interleaved = new Float32Array(taps * channels.length)
  channels.forEach((samples, channel) =>
    samples.forEach((sample, tap) => (interleaved[tap * channels.length + channel] = sample)),
  )
  if (!interleaved.every(Number.isFinite))
    throw new Refusal(`Cannot write ${path}: a sample is not a finite number.`)
  const header = encodeWavHeader({ sampleRateHz, channels: channels.length, bits: 32 }, taps)
  return Buffer.concat([header, Buffer.from(interleaved.buffer)])
}

/** Likewise for a WAV file and those beside it: none takes its place until all are ready. */
export async function writeCheckedFiles(
  files: readonly ExportFile[],
  sampleRateHz: number,
  beforeCommit: () => Promise<void>,
): Promise<void> {
  const temps: TempFile[] = []
  let current = files[0].path
  try {
    for (const file of files) {
      current = file.path
      const temp = startTempFile(file.path)
      temps.push(temp)
      if ('text' in file) writeFileSync(temp.descriptor, file.text)
      else {
        const channels = file.channels.map((samples) => new Float32Array(samples))
        writeFileSync(temp.descriptor, encodeWav(file.path, channels, sampleRateHz))
        await readBack(file.path, () => {
          const back = readWav(temp.path)
          return (
            back.sampleRateHz === sampleRateHz &&
            back.channels.length === channels.length &&
            back.channels.every((samples, channel) => areEqual(samples, channels[channel]))
          )
        })
      }
      temp.flush()
    }
    await beforeCommit()
    for (const [at, temp] of temps.entries()) {
      current = files[at].path
      temp.commit()
    }
  } catch (error) {
    throw asFileRefusal(error, current, 'write')
  } finally {
    for (const temp of temps) temp.discard()
  }
}
