import { truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../scripts/lib/programs.js'
import { createWav, encodeWavHeader, writeWav } from '../src/main/files/wav/writer'
import { noise } from '../test/support/signals'
import { tempFolder } from '../test/support/folders'
import { figure, type Row } from './support/rows'
import { hasPeer, interleave, type ProcessCost, timeAuricle, timeProcess } from './support/timing'

const FORMAT = { sampleRateHz: 44_100, channels: 8, bits: 32, channelMask: 0x63f } as const
const SECONDS = 300
const KEMAR = join(ROOT, 'resources/MIT_KEMAR_normal_pinna.sofa')

function writeNoise(path: string): void {
  const second = Float32Array.from(noise(FORMAT.channels * FORMAT.sampleRateHz, 1), (sample) => 0.05 * sample)
  const writer = createWav(path, FORMAT)
  for (let done = 0; done < SECONDS; done++) writer.write(second, FORMAT.sampleRateHz)
  writer.finish()
}

/** Adds silence, as a hole in the file, until it is ten times as long. */
function lengthen(path: string): void {
  const frames = 10 * SECONDS * FORMAT.sampleRateHz
  const header = encodeWavHeader(FORMAT, frames)
  writeFileSync(path, header, { flag: 'r+' })
  truncateSync(path, header.length + 4 * FORMAT.channels * frames)
}

/** 8 × 2 filters of KEMAR's length. What they hold makes no difference to the time. */
function fconvolverConfig(folder: string): string {
  const responses = join(folder, 'responses.wav')
  const channels = Array.from({ length: 16 }, (_, index) => noise(512, index + 1).map((tap) => 0.05 * tap))
  writeWav(responses, { sampleRateHz: FORMAT.sampleRateHz, channels })
  const lines = channels.map(
    (_, index) => `/impulse/read ${(index >> 1) + 1} ${(index % 2) + 1} 1 0 0 0 ${index + 1} ${responses}`,
  )
  const path = join(folder, 'fconvolver.conf')
  writeFileSync(path, ['/convolver/new 8 2 1024 512 1', ...lines, ''].join('\n'))
  return path
}

/** Whole processes. fconvolver reads no SOFA file, and without `--hrtf` Auricle reads the build's decoded KEMAR. */
export default async function (): Promise<Row[]> {
  const folder = tempFolder()
  const [input, output] = [join(folder, 'in.wav'), join(folder, 'out.wav')]
  writeNoise(input)
  const render = (): ProcessCost => timeAuricle(['render', input, '-o', output])
  const contenders: Record<string, () => ProcessCost> = {
    render,
    named: () => timeAuricle(['render', input, '-o', output, '--hrtf', KEMAR]),
  }
  if (hasPeer('ffmpeg')) {
    const filter = `sofalizer=sofa=${KEMAR}:type=freq:framesize=1536`
    const args = [
      '-y',
      '-filter_threads',
      '1',
      '-max_size',
      '262144',
      '-i',
      input,
      '-af',
      filter,
      '-c:a',
      'pcm_f32le',
      output,
    ]
    contenders.sofalizer = () => timeProcess('ffmpeg', args)
  }
  if (hasPeer('fconvolver')) {
    const config = fconvolverConfig(folder)
    contenders.fconvolver = () => timeProcess('fconvolver', ['-V', '-T', config, input, output])
  }
  const { render: ours, named, ...peers } = await interleave(5, contenders)
  lengthen(input)
  const long = render()
  return [
    ...Object.entries(peers).map(([name, { cpuSeconds }]) => ({
      work: '`render`, five minutes of 7.1, CPU time',
      value: ours.cpuSeconds / cpuSeconds,
      unit: `× ${name}`,
      ...(name === 'sofalizer' ? { must: 0.4 } : { aim: 1 }),
      detail: `${figure(ours.cpuSeconds)} s and ${figure(cpuSeconds)} s`,
    })),
    {
      work: 'The same with `--hrtf`, which starts HDF5',
      value: named.cpuSeconds / (peers.sofalizer?.cpuSeconds ?? NaN),
      unit: '× sofalizer',
      must: 0.4,
      detail: `${figure(named.cpuSeconds)} s`,
    },
    {
      work: '`render --hrtf`, five minutes of 7.1, CPU time',
      value: named.cpuSeconds / (peers.fconvolver?.cpuSeconds ?? NaN),
      unit: '× fconvolver',
      must: 1,
      aim: 0.5,
      detail: `${figure(named.cpuSeconds)} s and ${figure(peers.fconvolver?.cpuSeconds ?? NaN)} s`,
    },
    { work: 'Memory of `render`, five minutes', value: ours.peakMiB, unit: 'MiB', must: 200 },
    { work: 'Memory of `render`, fifty minutes', value: long.peakMiB, unit: 'MiB', must: 200 },
  ]
}
