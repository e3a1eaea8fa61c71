import { join } from 'node:path'
import { loadProgrammeClips } from '../src/main/files/programme/programme-clips'
import { writeWav } from '../src/main/files/wav/writer'
import { PEAQ_RATE_HZ } from '../src/shared/quality/peaq/bands'
import { gradeBasic } from '../src/shared/quality/peaq/basic'
import { signalFrom } from '../src/shared/quality/peaq/signal'
import { tempFolder } from '../test/support/folders'
import { noise } from '../test/support/signals'
import type { Row } from './support/rows'
import { interleave, timeAuricle, timeCall } from './support/timing'

const SECONDS = 60

/** The programme clips in turn, each channel starting on another, against the same with noise 66 dB down. */
function programmePair(): Float32Array[][] {
  const clips = loadProgrammeClips()
  const reference = [0, 1].map((channel) => {
    const samples = new Float32Array(SECONDS * PEAQ_RATE_HZ)
    for (let start = 0, turn = channel; start < samples.length; turn++) {
      const clip = clips[turn % clips.length].samples
      samples.set(clip.subarray(0, samples.length - start), start)
      start += clip.length
    }
    return samples
  })
  const test = reference.map((samples, channel) => {
    const added = noise(samples.length, channel + 1)
    return samples.map((sample, t) => sample + 0.0005 * added[t])
  })
  return [reference, test]
}

/** The limits are GstPEAQ's cost and half of it, as fixed figures. It is not run, so a slow machine can miss them. */
export default async function (): Promise<Row[]> {
  const pair = programmePair()
  const folder = tempFolder()
  const paths = pair.map((channels, side) => {
    const path = join(folder, `${side}.wav`)
    writeWav(path, { channels, sampleRateHz: PEAQ_RATE_HZ })
    return path
  })
  const { model, basic, advanced } = await interleave(3, {
    model: () => timeCall(() => gradeBasic(signalFrom(pair[0]), signalFrom(pair[1]))),
    basic: () => timeAuricle(['peaq', ...paths]),
    advanced: () => timeAuricle(['peaq', '--advanced', ...paths]),
  })
  const unit = 'CPU s for each stereo second'
  return [
    {
      work: '`peaq`, basic, whole process',
      value: basic.cpuSeconds / SECONDS,
      unit,
      must: 0.013,
      aim: 0.0065,
    },
    { work: 'PEAQ basic, the model alone', value: model.cpuSeconds / SECONDS, unit },
    {
      work: '`peaq`, advanced, whole process',
      value: advanced.cpuSeconds / SECONDS,
      unit,
      must: 0.1,
      aim: 0.05,
    },
  ]
}
