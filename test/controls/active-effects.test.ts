import { expect, test } from 'vitest'
import { activeEffectsOf } from '../../src/renderer/transport/active-effects'
import { boundSocket, freePort, osc } from '../features/packets'
import { startMain } from '../support/main'

async function ready() {
  const main = startMain()
  await main.eventually('transport.canPlay').toBe(true)
  const effects = () =>
    activeEffectsOf(
      Object.fromEntries(
        ['tracking', 'transport', 'document', 'monitor'].map((name) => [name, main.view(name)]),
      ),
    )
  return { ...main, effects, labels: () => effects().map(({ label }) => label) }
}

test('only what acts on the sound is listed, and the remedies bring back the plain sound', async () => {
  const main = await ready()
  const plain = main.hostState().personalRenderer
  await main.send('setLoudspeakers', {
    setup: { layout: '7.1', map: 'wav', places: { FL: { azimuthDeg: 30 }, TC: { trimDb: 3 } } },
  })
  await main.send('setTracking', { source: 'sliders' })
  expect(main.labels()).toEqual([])

  const places = { FL: { azimuthDeg: 45 }, FC: { trimDb: -3 } }
  await main.send('setLoudspeakers', {
    setup: { layout: '7.1-paper', places, lfeGainDb: 10, map: 'protools' },
  })
  await main.send('setRoom', { change: { enabled: true, graded: false, decaySeconds: 0.1 } })
  await main.send('turnHead', { yawDeg: -60, pitchDeg: 5, rollDeg: 0 })
  await main.poll(main.labels).toEqual(['Head 60° R', 'Room', 'Loudspeakers', 'Order'])
  expect(main.effects()[2].facts).toEqual([
    "The layout is 7.1-paper, and the programme's is 7.1.",
    'Moved: FL.',
    'Trimmed: FC −3 dB.',
    'LFE is at +10 dB.',
  ])
  await main.send('hear', { set: 'downmix' })
  expect(main.labels()).toEqual(['Loudspeakers', 'Order'])
  await main.send('hear', { set: 'personal' })
  await main.send('toggleProbe')
  expect(main.labels()).toEqual(['Head 60° R', 'Room'])
  await main.send('toggleProbe')

  for (let step = 0; step < 5; step++) {
    const { intent, payload } = main.effects().at(-1).remedies.at(-1)
    await main.send(intent, payload)
  }
  expect([main.labels(), main.said()]).toEqual([[], []])
  await main.poll(() => main.hostState().personalRenderer).toEqual(plain)
  expect([main.hostState().personalRoom, main.document.project.room.decaySeconds]).toEqual([null, 0.1])
})

test('a tracker that falls silent is shown as stuck at its last angle', async () => {
  const main = await ready()
  const [oscPort, sender] = [await freePort(), await boundSocket()]
  await main.send('setTracking', { source: 'osc', oscPort })
  await main.eventually('tracking.listening').toBe(true)
  expect(main.labels()).toEqual(['No tracker'])
  const sending = setInterval(() => sender.send(osc('/ypr', [60, 0, 0]), oscPort, '127.0.0.1'), 20)
  await main.poll(main.labels).toEqual(['Head 60° L'])
  clearInterval(sending)
  sender.close()
  await main.poll(main.labels).toEqual(['Stuck 60° L'])
  await main.send(main.effects()[0].remedies[0].intent)
  await main.eventually('tracking.pose.yawDeg').toBeCloseTo(0)
  await main.send('setTracking', { source: 'off' })
})
