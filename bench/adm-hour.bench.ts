import { join } from 'node:path'
import { readAdm } from '../src/main/files/adm/reader'
import { openWav } from '../src/main/files/wav/reader'
import { runToEnd } from '../src/shared/progress'
import { tempFolder } from '../test/support/folders'
import { writeMaster } from './support/adm-master'
import { figure, type Row } from './support/rows'
import { timeAuricle, timeCall } from './support/timing'

/** Takes several minutes, and 3 GB in the temporary folder. */
export default async function (): Promise<Row[]> {
  const folder = tempFolder()
  const at = (name: string): string => join(folder, `${name}.wav`)
  const hour = writeMaster(at('hour'), 3600, 0.1)
  const wav = openWav(hour)
  wav.close()
  const opening = await timeCall(() => runToEnd(readAdm(hour, '', wav.header)))
  const render = timeAuricle(['render', hour, '-o', at('out'), '--bits', '16'])
  const gigabytes = `${figure(wav.header.chunks[0].size / 1e9)} GB of XML`
  return [
    {
      work: 'Opening an hour of ADM, 128 objects with 10 blocks a second each, CPU time',
      value: opening.cpuSeconds,
      unit: 's',
      detail: gigabytes,
      must: 5,
    },
    {
      work: 'Memory of `render` for that hour',
      value: render.peakMiB,
      unit: 'MiB',
      detail: `${figure(render.cpuSeconds)} CPU s`,
      must: 500,
    },
  ]
}
