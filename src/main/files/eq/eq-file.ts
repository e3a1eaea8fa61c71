import { parse } from 'node:path'
import type { HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import { inverseChannels } from '../../../shared/dsp/headphone-inverse'
import { readHeadphoneEq } from './eq-text'
import { startOfFile } from '../file-start'
import { withSofaFile } from '../sofa/hdf5'
import { readResponses } from '../sofa/reader'
import { conventionOf, refuseContent } from '../sofa/shape'

/** EQ text, or a SOFA file of a headphone's measured responses, which is inverted. */
export async function readEqFile(path: string): Promise<HeadphoneEq> {
  const isSofa = startOfFile(path).startsWith('\x89HDF') || /\.sofa$/i.test(path)
  return isSofa ? invertHeadphone(path) : readHeadphoneEq(path)
}

function invertHeadphone(path: string): Promise<HeadphoneEq> {
  return withSofaFile(path, (file) => {
    if (!/Headphone/i.test(conventionOf(file)))
      throw refuseContent(file, 'is not a headphone measurement (SimpleHeadphoneIR), so it gives no EQ')
    const { responses, taps, directions, sampleRateHz } = readResponses(file)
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
