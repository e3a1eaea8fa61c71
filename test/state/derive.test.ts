import { shallowRef } from '@vue/reactivity'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { derive } from '../../src/main/state/derive'
import { flush, follow } from '../../src/main/state/follow'
import { Notices } from '../../src/main/state/notices'
import { isCancelled } from '../../src/main/workers/ticket'
import { Refusal } from '../../src/shared/refusal'

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }))
/** Unfinished work would hold up the background work of the next test. */
const unfinished = []
afterEach(async () => {
  for (const stop of unfinished.splice(0)) stop()
  await pass(0)
  vi.useRealTimers()
})
const pass = (ms) => vi.advanceTimersByTimeAsync(ms)

/** A derivation of a number, whose runs the test finishes by hand. */
function rig(options = {}) {
  const [input, runs] = [shallowRef(1), []]
  const derived = derive({
    priority: 'audible',
    inputs: () => input.value && { number: input.value },
    run: ({ number }, ticket, { offer }) =>
      new Promise((finish, fail) => runs.push({ number, ticket, offer, finish, fail })),
    ...options,
  })
  unfinished.push(() => {
    input.value = null
    flush()
    for (const run of runs) run.finish(null)
  })
  return {
    input,
    runs,
    derived,
    state: () => [derived.status, derived.value],
    numbers: () => runs.map(({ number }) => number),
  }
}

test('runs once for all the changes of one task, and not for inputs with the same content', async () => {
  const { input, numbers } = rig()
  for (const number of [2, 3]) input.value = number
  await pass(0)
  for (const number of [4, 3]) input.value = number
  await pass(0)
  expect(numbers()).toEqual([3])
})

test('cancels a stale run, and disposes of its result without ever showing it', async () => {
  const disposed = []
  const { input, runs, state } = rig({ dispose: (value) => disposed.push(value) })
  await pass(0)
  input.value = 2
  await pass(0)
  expect(runs.map(({ ticket }) => isCancelled(ticket))).toEqual([true, false])
  runs[0].offer('part of one')
  runs[0].finish('one')
  await pass(0)
  expect(state()).toEqual(['working', null])
  runs[1].finish('two')
  await pass(0)
  expect(state()).toEqual(['done', 'two'])
  input.value = null
  await pass(0)
  expect([state(), disposed]).toEqual([
    ['idle', null],
    ['one', 'two'],
  ])
})

test('a debounce waits for the last step of a drag', async () => {
  const { input, numbers } = rig({ debounceMs: 100 })
  for (const number of [2, 3, 4]) {
    input.value = number
    await pass(99)
  }
  expect(numbers()).toEqual([])
  await pass(1)
  expect(numbers()).toEqual([4])
})

test('a throttle uses an overtaken result, and then runs only the newest inputs', async () => {
  const { input, runs, derived, state, numbers } = rig({ throttleMs: 20, keep: (now) => now.number < 10 })
  for (const number of [1, 2, 3]) {
    input.value = number
    await pass(5)
  }
  runs[0].finish('one')
  await pass(19)
  expect([state(), derived.current, numbers()]).toEqual([['working', 'one'], null, [1]])
  await pass(1)
  expect(numbers()).toEqual([1, 3])
  input.value = 10
  await pass(0)
  expect([state(), numbers(), isCancelled(runs[1].ticket)]).toEqual([['working', null], [1, 3, 10], true])
})

test('audible work starts before visible, and background work waits for both but cannot starve', async () => {
  const started = []
  const [background, visible, audible] = ['background', 'visible', 'audible'].map((priority) => {
    const made = rig({ priority })
    follow(
      () => made.derived.status,
      () => started.push(priority),
      priority,
    )
    return made
  })
  await pass(0)
  expect(started).toEqual(['audible', 'visible', 'background'])
  audible.runs[0].finish('heard')
  audible.input.value = 2
  await pass(0)
  expect(background.numbers()).toEqual([])
  visible.runs[0].finish('seen')
  await pass(0)
  expect([audible.derived.status, background.numbers()]).toEqual(['working', [1]])
})

test('a failure is told while it lasts, and can be tried again', async () => {
  const { runs, derived, state } = rig()
  const notices = new Notices()
  notices.follow('error', () => derived.problem)
  await pass(0)
  runs[0].fail(new Refusal('The file is missing.'))
  await pass(0)
  expect([state(), notices.view]).toMatchObject([['failed', null], [{ text: 'The file is missing.' }]])
  derived.retryIfFailed()
  runs[1].finish('found')
  await pass(0)
  expect([state(), notices.view]).toEqual([['done', 'found'], []])
})

test('an adopted value takes the place of a run, with no gap', async () => {
  const { input, derived, numbers } = rig()
  const seen = []
  await pass(0)
  derived.adopt('one')
  follow(
    () => derived.value,
    (value) => seen.push(value),
  )
  await pass(0)
  input.value = 2
  derived.adopt('two')
  await pass(0)
  expect([seen, numbers()]).toEqual([['one', 'two'], [1]])
})
