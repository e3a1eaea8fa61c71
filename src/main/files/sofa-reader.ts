import { checkSet } from '../../shared/hrtf/check-set'
import { viewOf, type HrtfSet } from '../../shared/hrtf/hrtf-set'
import { Refusal } from '../../shared/refusal'
import { joinAttributes } from './sofa-attributes'
import { withSofaFile, type SofaFile } from './sofa-hdf5'
import { readPositions } from './sofa-positions'
import { conventionOf, readImpulseResponses, refuseContent, type Responses } from './sofa-responses'
import { readSpectra } from './sofa-spectra'

export interface SofaContent {
  /** Its responses are on a SharedArrayBuffer. */
  readonly set: HrtfSet
  readonly convention: string
  /** What the reader had to change, then what `checkSet` found. */
  readonly warnings: string[]
}

/**
 * Goes by what the file holds, since its convention is often mislabelled. Directions keep their order and
 * samples their level. Receiver 0 is the left ear whatever `ReceiverPosition` says: older files reverse its signs.
 */
export function readSofa(path: string): Promise<SofaContent> {
  return withSofaFile(path, (file) => {
    const { sampleRateHz, directions, taps, responses, warnings } = readResponses(file)
    const positions = readPositions(file, directions)
    const set = { sampleRateHz, taps, positions, responses, metadata: joinAttributes(file.attributes) }
    return { set, convention: conventionOf(file), warnings: [...warnings, ...checkSet(viewOf(set))] }
  })
}

function readResponses(file: SofaFile): Responses {
  if (/Headphone/i.test(conventionOf(file)))
    throw refuseContent(file, "holds a headphone's responses, which have no directions")
  const impulseResponses = file.variable('Data.IR')
  if (impulseResponses) return readImpulseResponses(file, impulseResponses)
  const spectra = file.variable('Data.Real')
  if (spectra) return readSpectra(file, spectra)
  if (file.variable('Data.SOS'))
    throw refuseContent(file, 'holds second-order filter sections, not impulse responses')
  if ('SOFAConventions' in file.attributes) throw refuseContent(file, 'holds no impulse responses')
  throw new Refusal(`${file.path} is an HDF5 file, but not a SOFA file.`)
}
