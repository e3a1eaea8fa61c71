import { checkSet } from '../../../shared/hrtf/check-set'
import { viewOf, type HrtfSet } from '../../../shared/hrtf/hrtf-set'
import type { Assumption, Reading } from '../../../shared/hrtf/reading'
import { Refusal } from '../../../shared/refusal'
import { regularFileBytes } from '../disk/file-errors'
import { joinAttributes } from './attributes'
import { withStandardAxes } from './axes'
import { withSofaFile } from './hdf5'
import { withNetcdfFile } from './netcdf/file'
import { phaseSignOf } from './phase-sign'
import { readPositions } from './positions'
import { checkSetSize } from './limits'
import { readImpulseResponses, type Responses } from './responses'
import { readSections } from './sections'
import { conventionOf, refuseContent, twoEarShape } from './shape'
import { type JudgeSign, readSpectra } from './spectra'
import type { SofaFile, SofaVariable } from './variable'

export interface SofaContent {
  /** Its responses are on a SharedArrayBuffer. */
  readonly set: HrtfSet
  readonly convention: string
  readonly assumptions: Assumption[]
  /** What the reader had to change or assume, then what `checkSet` found. */
  readonly warnings: string[]
}

/** The HDF5 library has the last word on a file that cannot be read without it, so every refusal is its own. */
export async function readSofa(path: string, reading: Reading = {}): Promise<SofaContent> {
  regularFileBytes(path)
  try {
    return withNetcdfFile(path, (file) => contentOf(file, reading))
  } catch {
    return withSofaFile(path, (file) => contentOf(file, reading))
  }
}

/**
 * Goes by what the file holds, since its convention is often mislabelled. Directions keep their order and
 * samples their level. Receiver 0 is the left ear whatever `ReceiverPosition` says: older files reverse its signs.
 */
export function contentOf(stored: SofaFile, reading: Reading = {}): SofaContent {
  const file = withStandardAxes(stored)
  if (/Headphone/i.test(conventionOf(file)))
    throw refuseContent(
      file,
      "holds a headphone's responses, which have no directions; load it as a headphone EQ",
    )
  const shape = twoEarShape(file, dataOf(file))
  checkSetSize(file.path, shape.directions, shape.length, Infinity)
  const positions = readPositions(file, shape)
  const {
    sampleRateHz,
    taps,
    responses,
    warnings,
    assumptions = [],
  } = readResponses(file, (ears, rateHz) => phaseSignOf(ears, positions, rateHz, reading))
  warnings.push(...assumptions.map(({ text }) => text))
  if (shape.emitters > 1)
    warnings.push(
      `Each of the ${shape.emitters} emitters, as the listener sees it in each measurement, became a direction.`,
    )
  const set = { sampleRateHz, taps, positions, responses, metadata: joinAttributes(file.attributes) }
  return {
    set,
    convention: conventionOf(file),
    assumptions,
    warnings: [...warnings, ...checkSet(viewOf(set))],
  }
}

export function readResponses(file: SofaFile, judgeSign?: JudgeSign): Responses {
  const data = dataOf(file)
  if (data.name === 'Data.Real') return readSpectra(file, data, judgeSign)
  return data.name === 'Data.SOS' ? readSections(file, data) : readImpulseResponses(file, data)
}

function dataOf(file: SofaFile): SofaVariable {
  const data = file.variable('Data.IR') ?? file.variable('Data.Real') ?? file.variable('Data.SOS')
  if (data) return data
  if ('SOFAConventions' in file.attributes) throw refuseContent(file, 'holds no impulse responses')
  throw new Refusal(`${file.path} is an HDF5 file, but not a SOFA file.`)
}
