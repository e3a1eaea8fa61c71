import { expect, it } from 'vitest'
import { canPool } from '../../src/shared/listening/pooling'
import { fourLoudspeakers } from '../../src/shared/listening/protocols/four-loudspeakers'

const runWith = (change, listener = 'Simulated') => ({
  protocol: { ...fourLoudspeakers, ...change },
  listener,
})

it('pools another listener with another number of trials', () => {
  expect(canPool(runWith({}), runWith({ repeats: 2 }, 'Simulated too'))).toBe(true)
})

it.each(['conditions', 'stimuli', 'positions'])('does not pool runs with other %s', (key) => {
  expect(canPool(runWith({}), runWith({ [key]: fourLoudspeakers[key].slice(1) }))).toBe(false)
})
