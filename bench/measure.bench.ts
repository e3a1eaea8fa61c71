import { join } from 'node:path'
import { readBundledSet } from '../src/main/files/sets/bundled-set'
import { viewOf } from '../src/shared/hrtf/hrtf-set'
import { resampleView } from '../src/shared/hrtf/resample-view'
import { planOf, SEATINGS } from '../src/shared/measure/plans'
import { standardSweep } from '../src/shared/measure/sweep'
import { tempFolder } from '../test/support/folders'
import { RoomListener } from '../test/support/room-listener'
import { figure, type Row } from './support/rows'
import { interleave, timeAuricle } from './support/timing'

export default async function (): Promise<Row[]> {
  const [folder, out] = [tempFolder(), tempFolder()]
  const person = new RoomListener(resampleView(viewOf((await readBundledSet()).set), 48_000))
  const files = [...planOf(11), ...SEATINGS].map(({ file }) => file)
  person.writeFolder(folder, files, standardSweep(48_000), (file) => ({
    driftPpm: file.startsWith('headphones') ? 80 : 0,
  }))
  const outputs = ['output', 'responses', 'headphones'].flatMap((flag) => [
    `--${flag}`,
    join(out, `${flag}.sofa`),
  ])
  const costs = await interleave(3, {
    'only checking': () => timeAuricle(['measure', folder]),
    'three outputs': () => timeAuricle(['measure', folder, ...outputs]),
  })
  return Object.entries(costs).flatMap(([name, { wallSeconds, cpuSeconds, peakMiB }]): Row[] => {
    const work = `\`measure\`, 11 takes and 3 seatings, ${name}`
    return [
      { work, value: wallSeconds, unit: 's', detail: `CPU ${figure(cpuSeconds)}`, must: 10, aim: 3 },
      { work: `${work}: memory`, value: peakMiB, unit: 'MiB', must: 500 },
    ]
  })
}
