import { readdirSync } from 'node:fs'
import { readSofa } from '../src/main/files/sofa/reader'
import { viewOf } from '../src/shared/hrtf/hrtf-set'
import { formatErrors } from '../src/shared/render/renderers/scene/errors'
import { decompose, splitSet, type SplitSet } from '../src/shared/render/renderers/scene/format'
import { DEFAULT_FORMAT } from '../src/shared/render/renderers/scene/settings'
import { fitFilters, GainLearner } from '../src/shared/render/renderers/scene/shared-gains'
import { needs, referencePath } from '../test/support/needs'
import { figure, type Row } from './support/rows'

const [LEARNED, HELD_OUT] = [10, 5]

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length

/** What gains learned from some CIPIC subjects cost others, against each one's own. */
export default async function (): Promise<Row[]> {
  if (!needs('reference')) return []
  const names = readdirSync(referencePath('sofa', 'cipic'))
    .filter((name) => name.endsWith('.sofa'))
    .sort()
  const splits: SplitSet[] = []
  for (const name of names.slice(0, LEARNED + HELD_OUT))
    splits.push(splitSet(viewOf((await readSofa(referencePath('sofa', 'cipic', name))).set)))
  const learner = new GainLearner(DEFAULT_FORMAT)
  for (const split of splits.slice(0, LEARNED)) learner.addSplit(split)
  const shared = learner.finish()
  const others = splits.slice(LEARNED)
  const ownDb = mean(others.map((split) => formatErrors(split, decompose(split, DEFAULT_FORMAT)).barkDb))
  const sharedDb = mean(others.map((split) => formatErrors(split, fitFilters(shared, split)).barkDb))
  const itdErrors = others.flatMap(({ delayFrames: { left, right }, sampleRateHz }) =>
    Array.from(left, (delay, at) =>
      Math.abs(
        (right[at] - delay) / sampleRateHz - shared.delaySeconds.right[at] + shared.delaySeconds.left[at],
      ),
    ),
  )
  return [
    {
      work: 'Error added by shared gains, 4 channels',
      value: sharedDb - ownDb,
      unit: 'dB',
      detail: `${figure(sharedDb)} against ${figure(ownDb)} dB`,
    },
    { work: 'Mean ITD error of shared delays', value: 1e6 * mean(itdErrors), unit: 'µs' },
  ]
}
