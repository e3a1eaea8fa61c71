import { writeFileSync } from 'node:fs'
import { type HrtfSet, viewOf } from '../../../shared/hrtf/hrtf-set'
import { Refusal } from '../../../shared/refusal'
import { type TempFile, startTempFile } from '../atomic-write'
import { CHANNELS, SPEAKERS, type WavExportFormat } from './channels'
import type { Companion } from './companions'
import { asFileRefusal } from '../file-errors'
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
export function writeCheckedSofa(path: string, set: HrtfSet, beforeCommit: () => void): Promise<void> {
  return writeSofa(path, set, async (tempPath) => {
    await readBack(path, () => withSofaFile(tempPath, (file) => holds(file, set)))
    beforeCommit()
  })
}

/** Likewise, as 32-bit float. The set has the directions of `SPEAKERS`, in their order. */
export async function writeCheckedWav(
  path: string,
  set: HrtfSet,
  format: WavExportFormat,
  companion: Companion | null,
  beforeCommit: () => void,
): Promise<void> {
  const { sampleRateHz, taps } = set
  const view = viewOf(set)
  const channels = CHANNELS[format].map(([speaker, ear]) =>
    Float32Array.from(view.pair(SPEAKERS.indexOf(speaker))[ear]),
  )
  const interleaved = new Float32Array(taps * channels.length)
  channels.forEach((samples, channel) =>
    samples.forEach((sample, tap) => (interleaved[tap * channels.length + channel] = sample)),
  )
  if (!interleaved.every(Number.isFinite))
    throw new Refusal(`Cannot write ${path}: a sample is not a finite number.`)

  const temp = startTempFile(path)
  let beside: TempFile | undefined
  try {
    writeFileSync(
      temp.descriptor,
      encodeWavHeader({ sampleRateHz, channels: channels.length, bits: 32 }, taps),
    )
    writeFileSync(temp.descriptor, interleaved)
    if (companion) {
      beside = startTempFile(companion.path)
      writeFileSync(beside.descriptor, companion.text)
    }
    await readBack(path, () => {
      const back = readWav(temp.path)
      return (
        back.sampleRateHz === sampleRateHz &&
        back.channels.length === channels.length &&
        back.channels.every((samples, channel) => areEqual(samples, channels[channel]))
      )
    })
    beforeCommit()
    temp.commit()
    beside?.commit()
  } catch (error) {
    throw asFileRefusal(error, path, 'write')
  } finally {
    temp.discard()
    beside?.discard()
  }
}
