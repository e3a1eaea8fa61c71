import { expect, it } from 'vitest'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { StackEvaluator, applyStack, withoutEnhancement } from '../../src/shared/stages/stack/stack'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { impulse, ringDirections, setOf, syntheticSet } from '../support/signals'

const stackOf = (...texts: string[]) => texts.map(parseStage)

function counted(set = syntheticSet()) {
  const view = viewOf(set)
  const reads: number[] = []
  return { reads, source: { ...view, pair: (index: number) => (reads.push(index), view.pair(index)) } }
}

it('gives the source itself when no stage is on', () => {
  const { source } = counted()
  expect(new StackEvaluator(source).apply(stackOf('cues:enabled=false'))).toMatchObject({
    view: source,
    notices: [[]],
  })
})

/** The loudspeakers, behind and above, where the stack judges how long a stage rings. */
const JUDGED = [49, 51, 55, 58, 61, 64, 67, 71, 121]

it('evaluates only nine directions and those asked for, once each', () => {
  const { source, reads } = counted()
  const view = applyStack(source, stackOf('cues', 'cues:gainDb=2'))
  expect([...new Set(reads.splice(0))]).toEqual(JUDGED)
  for (const index of [7, 9, 7]) view.pair(index)
  expect(reads).toEqual([7, 9])
})

it('keeps the stages before an edit, through a long drag, and gives what a fresh run gives', () => {
  const { source, reads } = counted()
  const evaluator = new StackEvaluator(source)
  const stack = (gainDb: number) => stackOf('diffuse-field', 'bass', `cues:gainDb=${gainDb}`)
  const first = evaluator.apply(stack(1)).view
  const reference = evaluator.apply(withoutEnhancement(stack(1))).view
  first.pair(50)
  reads.length = 0
  for (let gainDb = 2; gainDb <= 20; gainDb++) evaluator.apply(stack(gainDb)).view.pair(50)
  expect(reads).toEqual([])
  expect(evaluator.apply(stackOf('diffuse-field', 'bass')).view).toBe(reference)
  expect(evaluator.apply(stack(1)).view).not.toBe(first)
  expect(evaluator.apply(stack(20)).view.pair(50)).toEqual(applyStack(source, stack(20)).pair(50))
})

it('prepares again what follows an edit', () => {
  const { source } = counted()
  const evaluator = new StackEvaluator(source)
  evaluator.apply(stackOf('cues', 'diffuse-field'))
  const edited = stackOf('cues:gainDb=15', 'diffuse-field')
  expect(evaluator.apply(edited).view.pair(50)).toEqual(applyStack(source, edited).pair(50))
})

it('forgets directions rather than hold a whole large set', () => {
  const { source, reads } = counted(setOf(ringDirections(15, [0]), () => [impulse(60_000), impulse(60_000)]))
  const view = applyStack(source, stackOf('cues:gainDb=0'))
  for (const index of [...source.positions.keys(), 23, 0]) view.pair(index)
  expect(reads.slice(24)).toEqual([0])
})

it('a draft surveys nothing again, and settles to the exact set', () => {
  const source = viewOf(syntheticSet())
  const read = new Set()
  const evaluator = new StackEvaluator({ ...source, pair: (index) => (read.add(index), source.pair(index)) })
  const stackAt = (scale) => [`ear-size:frequencyScale=${scale}`, 'diffuse-field', 'bass'].map(parseStage)
  expect(evaluator.draft(stackAt(1.1)).exact).toBe(true)

  read.clear()
  const draft = evaluator.draft(stackAt(1.2))
  const exactLeft = applyStack(source, stackAt(1.2)).pair(40).left
  expect(draft.exact).toBe(false)
  expect(draft.view.pair(40).left).not.toEqual(exactLeft)
  expect([...read]).toEqual([...JUDGED, 40])

  expect([...evaluator.settle(stackAt(1.2))].length).toBeGreaterThan(10)
  const settled = evaluator.draft(stackAt(1.2))
  expect(settled.exact).toBe(true)
  expect(settled.view.pair(40).left).toEqual(exactLeft)
})
