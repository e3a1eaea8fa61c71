import { truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createWav, encodeWavHeader } from '../src/main/files/wav/writer'
import { tempFolder } from '../test/support/folders'
import { noise } from '../test/support/signals'
import { figure, type Row } from './support/rows'
import { interleave, type ProcessCost, timeAuricle } from './support/timing'

const FORMAT = { sampleRateHz: 48_000, channels: 24, bits: 32 } as const
const SECONDS = 120
const LONG_SECONDS = 600

/** Whole processes, which include designing the filters. The long file shows that memory does not grow with length. */
export default async function (): Promise<Row[]> {
  const folder = tempFolder()
  const [input, output] = [join(folder, 'in.wav'), join(folder, 'out.wav')]
  const second = Float32Array.from(noise(FORMAT.channels * FORMAT.sampleRateHz, 1), (sample) => 0.01 * sample)
  const writer = createWav(input, FORMAT)
  for (let done = 0; done < SECONDS; done++) writer.write(second, FORMAT.sampleRateHz)
  writer.finish()
  const render = (): ProcessCost => timeAuricle(['array', input, '-o', output])
  const { render: short } = await interleave(3, { render })

  const frames = LONG_SECONDS * FORMAT.sampleRateHz
  const header = encodeWavHeader(FORMAT, frames)
  writeFileSync(input, header, { flag: 'r+' })
  truncateSync(input, header.length + 4 * FORMAT.channels * frames)
  const long = render()
  return [
    {
      work: '`array`, two minutes of 24 channels, CPU time',
      value: short.cpuSeconds,
      unit: 's',
      must: SECONDS / 50,
      detail: `${figure(SECONDS / short.cpuSeconds)} times real time`,
    },
    {
      work: 'Memory of `array`, ten minutes',
      value: long.peakMiB / short.peakMiB,
      unit: '× two minutes',
      must: 1.2,
      detail: `${figure(long.peakMiB)} MiB and ${figure(short.peakMiB)} MiB`,
    },
  ]
}
