import { DEFAULT_LEVEL_DB_SPL } from './bands'
import { BasicComparison } from './basic-comparison'
import { BASIC_FRAME_BYTES, BasicEar, basicFrames } from './basic-ear'
import { BASIC_NETWORK } from './basic-network'
import { fftFrameCount } from './fft-ear-model'
import type { PeaqVersion } from './version'

export const BASIC_VERSION: PeaqVersion = {
  network: BASIC_NETWORK,
  referenceBytes: (samples) => fftFrameCount(samples) * BASIC_FRAME_BYTES,
  newReference(samples) {
    const frames = basicFrames(fftFrameCount(samples))
    return {
      analyse(reference) {
        const ear = new BasicEar(DEFAULT_LEVEL_DB_SPL)
        frames.forEach((frame, hop) => ear.process(reference, hop, frame))
      },
      grade(test) {
        const ear = new BasicEar(DEFAULT_LEVEL_DB_SPL)
        const comparison = new BasicComparison(1)
        const testFrame = basicFrames(1)
        frames.forEach((frame, hop) => {
          if (test) ear.process(test, hop, testFrame[0])
          comparison.add([frame], test ? testFrame : [frame])
        })
        return comparison.grade()
      },
    }
  },
}
