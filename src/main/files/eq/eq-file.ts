import { parse } from 'node:path'
import type { HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import { inverseChannels } from '../../../shared/dsp/headphone-inverse'
import { readImpulses } from './eq-impulse'
import { type BeforeReading, readHeadphoneEq } from './eq-text'
import { startOfFile } from '../disk/file-start'
import { withStandardAxes } from '../sofa/axes'
import { withSofaFile } from '../sofa/hdf5'
import { readResponses } from '../sofa/reader'
import { conventionOf, refuseContent } from '../sofa/shape'
import { isWavStart } from '../wav/header'

/** EQ text, impulse responses, or a SOFA file of a headphone's measured responses, which is inverted. */
export async function readEqFile(path: string, beforeReading?: BeforeReading): Promise<HeadphoneEq> {
  const start = startOfFile(path)
  if (start.startsWith('\x89HDF') || /\.sofa$/i.test(path)) return invertHeadphone(path)
  return isWavStart(start) || /\.wav$/i.test(path)
    ? convolutionEq(path)
    : readHeadphoneEq(path, beforeReading)
}

function convolutionEq(path: string): HeadphoneEq {
  const notes = new Map<string, string>()
  const [left, right = left] = readImpulses(path, (kind, text) => void notes.set(kind, text))
  const ears = left.samples === right.samples ? [left] : [left, right]
  const channels = ears.map((impulse) => ({ preampDb: 0, filters: [], curves: [], impulses: [impulse] }))
  return { name: parse(path).name, channels, notes: [...notes.values()] }
}

function invertHeadphone(path: string): Promise<HeadphoneEq> {
  return withSofaFile(path, (file) => {
    if (!/Headphone/i.test(conventionOf(file)))
      throw refuseContent(file, 'is not a headphone measurement (SimpleHeadphoneIR), so it gives no EQ')
    const { responses, taps, directions, sampleRateHz } = readResponses(withStandardAxes(file))
    const ears = [0, 1].map((ear) =>
      Array.from({ length: directions }, (_, i) =>
        responses.subarray((2 * i + ear) * taps, (2 * i + ear + 1) * taps),
      ),
    )
    const channels = inverseChannels(ears, sampleRateHz)
    if (!channels) throw refuseContent(file, 'is silent in one ear or both, so it cannot be inverted')
    const from = directions === 1 ? 'one measurement' : `the mean of ${directions} measurements`
    const notes = [
      `Inverted from ${from}. The target is flat at the microphones, and deep dips are not filled.`,
    ]
    return { name: parse(path).name, channels, notes }
  })
}
