import { describe, expect, test } from 'vitest'
import { candidatesFor, isOneDevice, listSide } from '../../src/main/audio/device/devices'
import { openPorts } from '../../src/main/audio/device/open-streams'
import { hasOneClock } from '../../src/main/audio/device/sound-server'
import { streamSettingsOf } from '../../src/main/audio/stream-settings'
import { DEFAULT_MONITOR } from '../../src/shared/project/monitor'

const WASAPI = 'Windows WASAPI'

/** As PortAudio lists them on Windows: MME first, with names cut at 31 characters. */
const WINDOWS = [
  ['Microsoft Sound Mapper - Output', 'MME', 0, 2, 44_100, true],
  ['Speakers (Scarlett 18i20 USB)', 'MME', 0, 8, 44_100],
  ['Headphones (USB Audio Device Ma', 'MME', 0, 2, 44_100],
  ['Headphones (USB Audio Device Ma', 'MME', 0, 2, 44_100],
  ['Speakers (Scarlett 18i20 USB)', WASAPI, 0, 8, 96_000, true],
  ['Speakers (Realtek(R) Audio)', WASAPI, 0, 2, 48_000],
  ['Analogue 1 + 2 (Scarlett 18i20 USB)', WASAPI, 2, 0, 96_000, true],
  ['Microphone (Realtek(R) Audio)', WASAPI, 2, 0, 48_000],
  ['CABLE Output (VB-Audio Virtual Cable)', WASAPI, 8, 0, 48_000],
].map(([name, hostApi, input, output, sampleRateHz, isDefault = false], id) => ({
  id,
  name,
  hostApi,
  channels: { input, output },
  sampleRateHz,
  isDefault: { input: isDefault && input > 0, output: isDefault && output > 0 },
}))
const LISTED = { input: listSide(WINDOWS, 'input'), output: listSide(WINDOWS, 'output') }

test('WASAPI comes first and is the default, and every device has a name of its own', () => {
  expect(LISTED.output.map(({ view }) => [view.name, view.label, view.isDefault])).toEqual([
    ['Speakers (Scarlett 18i20 USB) (Windows WASAPI)', 'Speakers (Scarlett 18i20 USB)', true],
    ['Speakers (Realtek(R) Audio)', 'Speakers (Realtek(R) Audio)', false],
    ['Microsoft Sound Mapper - Output', 'Microsoft Sound Mapper - Output', false],
    ['Speakers (Scarlett 18i20 USB) (MME)', 'Speakers (Scarlett 18i20 USB)', false],
    ['Headphones (USB Audio Device Ma', 'Headphones (USB Audio Device Ma', false],
    ['Headphones (USB Audio Device Ma #2', 'Headphones (USB Audio Device Ma #2', false],
  ])
})

test.each([
  [null, [4, 0]],
  ['Headphones (USB Audio Device Ma #2', [3]],
  ['Speakers (Scarlett 18i20 USB) (MME)', [1]],
  ['Speakers (Scarlett 18i20 USB)', [4]],
  ['Speakers (Realtek(R) Audio) (Windows WASAPI)', [5]],
  ['Headphones (USB Audio Device Ma (MME)', [2]],
])('the stored name %s finds its device', (name, ids) => {
  expect(candidatesFor(LISTED.output, 'output', name).map(({ device }) => device.id)).toEqual(ids)
})

test("an interface's WASAPI input and output are one device", () => {
  const pairs = [
    [6, 4],
    [7, 5],
    [6, 5],
    [8, 5],
    [6, 1],
  ]
  expect(pairs.map(([input, output]) => isOneDevice(WINDOWS[input], WINDOWS[output]))).toEqual([
    true,
    true,
    false,
    false,
    false,
  ])
})

test.each([
  ['pulseaudio', 'mix.monitor', 'mix', {}, true],
  ['pulseaudio', 'mix.monitor', 'mix', { PULSE_SINK: 'headphones' }, false],
  [
    'pulseaudio',
    'alsa_input.usb-Box-00.analog-stereo',
    'alsa_output.usb-Box-00.analog-surround-40',
    {},
    true,
  ],
  [
    'pulseaudio',
    'alsa_input.usb-Box-00.analog-stereo',
    'alsa_output.pci-0000_00_1f.3.analog-stereo',
    {},
    false,
  ],
  ['PulseAudio (on PipeWire 1.0.5)', 'mix.monitor', 'headphones', {}, true],
])('on %s, %s and %s with %o have one clock: %s', (server, source, sink, env, expected) => {
  const info = `Server Name: ${server}\nDefault Sink: ${sink}\nDefault Source: ${source}\n`
  expect(hasOneClock(info, env)).toBe(expected)
})

describe('where WASAPI takes only its own rate and channel count, which Wine does not enforce', () => {
  function open(monitor, sampleRateHz, liveChannels = null, refuses = () => false) {
    const driver = {
      open(request) {
        for (const side of ['input', 'output'].filter((side) => request[side])) {
          const { device, channels } = request[side]
          const isOwn = request.sampleRateHz === device.sampleRateHz && channels === device.channels[side]
          if ((device.hostApi === WASAPI && !isOwn) || refuses(request)) throw new Error('Invalid device')
        }
        return request
      },
    }
    const settings = streamSettingsOf({ ...DEFAULT_MONITOR, ...monitor }, sampleRateHz, liveChannels)
    return openPorts(driver, LISTED, settings, () => 256)
  }
  const input = (deviceName) => ({ input: { ...DEFAULT_MONITOR.input, deviceName } })

  test('stereo at 44.1 kHz opens all eight outputs at 96 kHz, with a block as long', () => {
    expect(open({}, 44_100).output.stream).toMatchObject({
      output: { device: { id: 4 }, channels: 8 },
      sampleRateHz: 96_000,
      blockFrames: 512,
    })
  })

  test("the default falls back to MME's, but a named device is refused with the cause", () => {
    const isBusy = ({ output }) => output.device.hostApi === WASAPI
    expect(open({}, 48_000, null, isBusy).output.view.hostApi).toBe('MME')
    expect(() => open({ deviceName: 'Speakers (Realtek(R) Audio)' }, 48_000, null, isBusy)).toThrow(
      'The audio output "Speakers (Realtek(R) Audio)" would not open with 2 channels (Invalid device)',
    )
  })

  test('one interface gets one stream, and two where it refuses that', () => {
    const duplex = open({}, 96_000, 8)
    expect(duplex.input.stream).toBe(duplex.output.stream)
    expect([duplex.input.channels, duplex.output.channels]).toEqual([2, 8])
    const apart = open({}, 96_000, 8, (request) => request.input && request.output)
    expect(apart.input.stream).not.toBe(apart.output.stream)
  })

  test('a cable and an interface each run at their own rate', () => {
    const { input: captured, output } = open(input('CABLE Output (VB-Audio Virtual Cable)'), 48_000, 6)
    expect([captured.sampleRateHz, captured.channels, output.sampleRateHz]).toEqual([48_000, 8, 96_000])
  })
})
