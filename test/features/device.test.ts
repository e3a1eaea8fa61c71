import { expect, test } from 'vitest'
import { BufferChoice } from '../../src/main/audio/host/buffer-choice'
import { playedBy, standInDevice } from '../audio/stand-in'
import { peakOf } from '../audio/tones'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'

const LIVE = { kind: 'live', layout: '7.1', sampleRateHz: 48_000 }

test('the automatic buffer lengthens at each dropout, and from 512 at a second within ten minutes', () => {
  const buffer = new BufferChoice({ bufferFrames: 'automatic', automaticBuffers: [] })
  const framesAfter = (seconds) => (buffer.lengthensAfterDropout('DAC', seconds), buffer.framesFor('DAC'))
  expect([0, 700, 1400, 2100, 2101, 2102, 2103, 2104, 2105].map(framesAfter)).toEqual([
    384, 512, 512, 512, 768, 768, 1024, 1024, 1024,
  ])
  expect(buffer.framesFor('Other')).toBe(256)
  const fixed = new BufferChoice({
    bufferFrames: 128,
    automaticBuffers: [{ deviceName: 'DAC', bufferFrames: 768 }],
  })
  expect([1, 2].map((seconds) => fixed.lengthensAfterDropout('DAC', seconds))).toEqual([false, false])
  expect(fixed.framesFor('DAC')).toBe(128)
})

test('a lengthened buffer needs no new host, is remembered at the next launch, and can be tried short again', async () => {
  const options = { userFolder: tempFolder(), device: { automatic: true } }
  const first = startMain(options)
  await first.eventually('transport.canPlay').toBe(true)
  expect(first.view('monitor.bufferFrames')).toBe('automatic')
  expect(first.view('transport.stream.bufferFrames')).toBe(256)
  await first.send('play')
  const lengthened = () => ((first.hosts[0].xrun = true), first.view('transport.stream.bufferFrames'))
  await first.poll(lengthened).toBeGreaterThan(256)
  await first.send('pause')
  expect(first.hosts).toHaveLength(1)
  await first.studio.close()

  const second = startMain(options)
  await second.eventually('transport.stream.bufferFrames').toBeGreaterThan(256)
  await second.send('shortenBuffer')
  await second.eventually('transport.stream.bufferFrames').toBe(256)
  expect(second.settings.values.automaticBuffers).toEqual([])
})

test('live input follows a device with another rate and too few channels, and says so', async () => {
  const takes = ({ sampleRateHz }) => sampleRateHz === 44_100
  const devices = [standInDevice({ channels: { input: 2, output: 2 }, sampleRateHz: 44_100, takes })]
  const main = startMain({ device: { devices } })
  await main.send('chooseLiveInput', LIVE)
  await main.eventually('transport').toMatchObject({
    canPlay: true,
    stream: { isDuplex: true, programmeRateHz: 44_100, sampleRateHz: 44_100 },
  })
  await main.send('play')
  await main.poll(() => peakOf(playedBy(main.hosts.at(-1), -4)[0])).toBeGreaterThan(1e-5)
  const { inputPeakDbfs, latencyMs } = main.view('meters.live')
  expect(inputPeakDbfs.map(Math.round)).toEqual([-40, -34, ...Array(6).fill(-Infinity)])
  expect(latencyMs).toBeCloseTo(256 / 44.1 + 3, 6)
  expect(main.said()).toEqual([
    'The audio input "Stand-in" has 2 of the 8 channels asked for, so the others are silent.',
  ])
  expect(main.document.project.programme).toEqual(LIVE)
})

test('the microphone is asked for only with live input, and a refusal is named', async () => {
  let asked = 0
  const main = startMain({
    askForMicrophone: async () => (asked++, { status: 'denied', setting: 'Privacy' }),
  })
  await main.eventually('transport.canPlay').toBe(true)
  expect(asked).toBe(0)
  await main.send('chooseLiveInput', LIVE)
  await main
    .poll(main.said)
    .toEqual([expect.stringMatching(/does not let Auricle use audio inputs: allow it in Privacy/)])
  await main.send('leaveLiveInput')
  await main.poll(main.said).toEqual([])
})
