import { expect, test } from 'vitest'
import { peakOf } from '../audio/tones'
import { needs } from '../support/needs'
import { noise } from '../support/signals'
import { SINK_RATE_HZ, startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { eventually } from '../support/views'

test.runIf(needs('electron', 'sound'))(
  'live input is chosen, metered and routed in the Monitor workspace',
  async () => {
    const server = await startSoundServer({ input: 'workstation' })
    const studio = await launchStudio({ env: server.env })
    const { page } = studio
    const click = (name: string) => page.getByRole('button', { name, exact: true }).click()
    await page.getByRole('tab', { name: 'Monitor' }).click()
    await page.getByRole('switch', { name: 'Live input' }).click()
    await eventually(studio, 'meters.live.inputPeakDbfs.length').toBe(8)
    expect(await page.getByLabel('Layout of the mix').inputValue()).toBe('7.1')
    expect(await page.getByLabel('Order of the inputs').inputValue()).toBe('alsa')
    await click('Play')
    await page.getByText('No signal yet').waitFor()

    const rearLeft = Float32Array.from(noise(20 * SINK_RATE_HZ, 1), (x) => x / 10)
    const silence = new Float32Array(rearLeft.length)
    server.feed(Array.from({ length: 8 }, (_, channel) => (channel === 4 ? rearLeft : silence)))
    await expect
      .poll(() => page.getByRole('meter', { name: 'Input 3' }).getAttribute('aria-valuenow').then(Number), {
        timeout: 10_000,
      })
      .toBeGreaterThan(-30)
    const leftOverRightDb = async () => {
      const [left, right] = await (await server.record()).stop()
      return 20 * Math.log10(peakOf(left) / peakOf(right))
    }
    await expect.poll(leftOverRightDb, { timeout: 10_000 }).toBeGreaterThan(5)
    await click('Input 3 to BL')
    await click('Input 3 to SR')
    await expect.poll(leftOverRightDb, { timeout: 10_000 }).toBeLessThan(-5)
    await click('Check channels')
    await page.getByText('FL arrives on input 3, which feeds SR.').waitFor()
    await click('Connect to FL')
    await page.getByText('FL arrives on input 3, as it should.').waitFor()
    expect(await page.getByText('No signal yet').count()).toBe(0)
    expect(await page.getByText(/Latency \d+ ms/).isVisible()).toBe(true)
    expect(await page.getByRole('button', { name: 'Bounce…' }).isDisabled()).toBe(true)

    await server.stop()
    await eventually(studio, 'notices.0.kind').toBe('warning')
    await server.restart()
    await eventually(studio, 'notices').toMatchObject([{ text: 'The audio device is back.' }])
    await eventually(studio, 'transport.playing').toBe(true)

    await page.getByRole('switch', { name: 'Live input' }).click()
    await eventually(studio, 'transport').toMatchObject({ canPlay: true, programme: { id: 'demo' } })
    expect(studio.errors).toEqual([])
    await studio.close()
  },
  60_000,
)
