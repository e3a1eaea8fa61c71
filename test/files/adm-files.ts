import { openAdm, readAdm } from '../../src/main/files/adm/reader'
import { openWav } from '../../src/main/files/wav/reader'
import { runToEnd } from '../../src/shared/progress'
import type { Source } from '../../src/shared/render/sources/source'
import { type AdmChannel, admXml, chnaFor, writeBw64 } from '../support/adm'
import { newPath } from './fixtures'

interface Options {
  frames?: number
  edit?: (xml: string) => string
  samples?: ArrayLike<number>
  chunks?: object
}

/** Every track is 1 throughout, unless there are `samples`, so the output is the gains. */
export function fileOf(
  channels: AdmChannel[],
  { frames = 4800, edit = (xml) => xml, samples, chunks }: Options = {},
) {
  return writeBw64(newPath('wav'), {
    tracks: channels.length,
    frames,
    samples: samples ?? new Float32Array(frames * channels.length).fill(1),
    chunks: chunks ?? { axml: [edit(admXml(channels))], chna: [chnaFor(channels)] },
  })
}

export function indexOf(path: string) {
  const wav = openWav(path)
  wav.close()
  return runToEnd(readAdm(path, 'Reel', wav.header))
}

export function drain(source: Source): Float32Array {
  const samples = new Float32Array(12 * source.frames)
  try {
    source.read(samples, source.frames)
  } finally {
    source.close()
  }
  return samples
}

export const play = (path: string) => drain(openAdm(path, indexOf(path).master))
