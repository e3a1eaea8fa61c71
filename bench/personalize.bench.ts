import { copyFileSync, closeSync, fsyncSync, openSync } from 'node:fs'
import { join } from 'node:path'
import { tempFolder } from '../test/support/folders'
import { denseSetFile } from './support/dense-set'
import { figure, type Row } from './support/rows'
import { type Cost, interleave, timeAuricle, timeCall } from './support/timing'

/** Whole processes. The peer only copies the input and syncs it to disk. */
export default async function (): Promise<Row[]> {
  const folder = tempFolder()
  const [large, small] = [await denseSetFile(12_000), await denseSetFile(1200)]
  const personalize = (input: string): Cost =>
    timeAuricle(['personalize', input, '--stage', 'cues', '-o', join(folder, 'out.sofa')])
  const costs = await interleave(3, {
    large: () => personalize(large),
    small: () => personalize(small),
    copy: () =>
      timeCall(() => {
        copyFileSync(large, join(folder, 'copy.sofa'))
        const copy = openSync(join(folder, 'copy.sofa'), 'r+')
        fsyncSync(copy)
        closeSync(copy)
      }),
  })
  return [
    {
      work: '`personalize` with `cues`, 12,000 directions × 512 taps',
      value: costs.large.wallSeconds,
      unit: 's',
      must: 3,
      aim: 1.5,
      detail: `${figure(costs.large.wallSeconds / costs.copy.wallSeconds)} × copying the input to disk`,
    },
    {
      work: 'The same, against 1,200 directions',
      value: costs.large.cpuSeconds / costs.small.cpuSeconds,
      unit: '× the CPU time',
      must: 12,
    },
  ]
}
