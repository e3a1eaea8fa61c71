import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { PROTOCOLS } from '../../src/shared/listening/protocol-list'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { launchStudio } from '../support/studio'
import { send, shown } from '../support/views'

describe.runIf(needs('electron'))('the bridge', () => {
  let studio
  beforeAll(async () => void (studio = await launchStudio()))

  it('keeps the page to itself, and takes no path from it', async () => {
    const { page } = studio
    const policy = await page.locator('meta[http-equiv]').getAttribute('content')
    expect(policy).toMatch(/^default-src 'none'; script-src 'self';/)
    expect(policy).not.toMatch(/connect-src|ws:|unsafe-eval/)
    expect(await page.evaluate('[typeof require, typeof process, window.open("about:blank")]')).toEqual([
      'undefined',
      'undefined',
      null,
    ])

    await send(studio, 'chooseTest', { id: PROTOCOLS[0].id })
    const { protocol } = await shown(studio, 'test.setup')
    const file = (name) => ({ kind: 'file', path: join(tempFolder(), name), sha256: '0'.repeat(64) })
    for (const [name, change] of [
      ['ears.sofa', { source: file('ears.sofa') }],
      ['room.sofa', { renderer: { kind: 'room', room: { measured: file('room.sofa') } } }],
    ] as const) {
      await send(studio, 'editTest', { protocol: { ...protocol, conditions: [{ name: 'A', ...change }] } })
      expect(JSON.stringify(await shown(studio, 'notices'))).toContain(
        `Add ${name} to the test from the file`,
      )
      expect((await shown(studio, 'test.setup')).protocol).toEqual(protocol)
    }
  })

  it('answers an intent after its views, so that a quick edit builds on the last', async () => {
    const { page } = studio
    const overtaken = await page.evaluate(async () => {
      let shownDb
      let count = 0
      window.auricle.onView(({ name, value }) => name === 'monitor' && (shownDb = value.volumeDb))
      for (let turn = 0; turn < 300; turn++) {
        const volumeDb = -20 - (turn % 20)
        const answer = window.auricle.send('setMonitor', { volumeDb })
        // A busy page finds the view and the answer both waiting.
        for (const until = performance.now() + 3 * (turn % 2); performance.now() < until;);
        await answer
        if (shownDb !== volumeDb) count++
      }
      return count
    })
    expect(overtaken).toBe(0)
  })
})
