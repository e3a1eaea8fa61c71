import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Locator, Page } from 'playwright-core'
import { writeWav } from '../../src/main/files/wav/writer'
import { tempFolder } from '../../test/support/folders'
import {
  SINK_RATE_HZ,
  type SoundServer,
  type SoundServerOptions,
  startSoundServer,
} from '../../test/support/sound-server'
import { launchStudio, type Studio } from '../../test/support/studio'
import { waitUntil } from '../../test/support/wait'

const MOUSE_STEP_MS = 8

/** A steady tone of a whole number of hertz in each channel. 0 Hz is silence. */
export function makeTones(frequenciesHz: readonly number[], seconds: number): Float32Array[] {
  return frequenciesHz.map((hz) => {
    const channel = new Float32Array(Math.ceil(seconds) * SINK_RATE_HZ)
    for (let frame = 0; frame < SINK_RATE_HZ; frame++)
      channel[frame] = 0.05 * Math.sin((2 * Math.PI * hz * frame) / SINK_RATE_HZ)
    for (let start = SINK_RATE_HZ; start < channel.length; start += SINK_RATE_HZ)
      channel.copyWithin(start, 0, SINK_RATE_HZ)
    return channel
  })
}

export function writeTones(frequenciesHz: readonly number[], seconds: number): string {
  const channels = makeTones(frequenciesHz, seconds)
  const path = join(tempFolder(), 'tones.wav')
  writeWav(path, { sampleRateHz: SINK_RATE_HZ, channels })
  return path
}

/** Playwright gives the studio a session of its own, and Linux weighs sessions before it looks at `nice`. */
function passOnPriority({ app }: Studio): void {
  const path = `/proc/${app.process().pid}/autogroup`
  if (!existsSync(path)) return
  const raised = /nice (-\d+)/.exec(readFileSync('/proc/self/autogroup', 'utf8'))
  if (raised) writeFileSync(path, raised[1])
}

export function untilGraded(page: Page): Promise<void> {
  return page.locator('[aria-label="Quality"][aria-busy="false"]').waitFor()
}

/** The studio, playing a programme into a sound server of its own, with the first grade done. */
export async function startPlaying(
  programme: string,
  ...otherFiles: string[]
): Promise<Studio & { server: SoundServer }> {
  const server = await startSoundServer()
  const studio = await launchStudio({ env: server.env, args: [...otherFiles, programme] })
  passOnPriority(studio)
  const { page } = studio
  page.setDefaultTimeout(60_000)
  // Files open in order, so the programme is the last to arrive.
  const ready = (): Promise<boolean> =>
    page.evaluate(async () => {
      const { transport } = await window.auricle.snapshot()
      return transport.canPlay && transport.programme?.id === 'file'
    })
  await waitUntil(() => sleep(200).then(ready), 60_000)
  await untilGraded(page)
  await page.getByRole('button', { name: 'Play', exact: true }).click()
  await sleep(500)
  return { ...studio, server }
}

/** Resolves once the device and the filters are there. */
export function untilPlayable({ page }: Studio): Promise<void> {
  const ready = (): Promise<boolean> =>
    page.evaluate(async () => (await window.auricle.snapshot()).transport.canPlay)
  return waitUntil(() => sleep(200).then(ready), 60_000)
}

/** The studio, playing the input of a sound server of its own. */
export async function startLive(
  layout: string,
  options: SoundServerOptions,
): Promise<Studio & { server: SoundServer }> {
  const server = await startSoundServer(options)
  const studio = await launchStudio({ env: server.env })
  passOnPriority(studio)
  studio.page.setDefaultTimeout(60_000)
  await untilGraded(studio.page)
  await studio.page.evaluate((live) => window.auricle.send('chooseLiveInput', live), {
    kind: 'live',
    layout,
    sampleRateHz: SINK_RATE_HZ,
  } as const)
  await untilPlayable(studio)
  await studio.page.getByRole('button', { name: 'Play', exact: true }).click()
  return { ...studio, server }
}

/** Presses the mouse on the middle of a control, and says where that is. */
export async function grab(control: Locator): Promise<{ x: number; y: number }> {
  await control.hover()
  const box = await control.boundingBox()
  if (!box) throw new Error(`${control} is not on screen.`)
  const middle = { x: box.x + box.width / 2, y: box.y + box.height / 2 }
  await control.page().mouse.move(middle.x, middle.y)
  await control.page().mouse.down()
  return middle
}

/**
 * Moves the mouse along a path at 125 Hz with its button held, and waits for nobody. The events come from the studio's
 * main process, as a real mouse's do: at this rate Playwright's own `mouse.move` costs more than the studio's work.
 */
export function moveHeld({ app }: Studio, path: { x: number; y: number }[]): Promise<void> {
  return app.evaluate(
    async ({ BrowserWindow }, { path, stepMs }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0]
      const startMs = performance.now()
      for (const [step, { x, y }] of path.entries()) {
        const waitMs = startMs + step * stepMs - performance.now()
        if (waitMs > 0) await new Promise((resolve) => setTimeout(resolve, waitMs))
        webContents.sendInputEvent({ type: 'mouseMove', x, y, button: 'left', modifiers: ['leftbuttondown'] })
      }
    },
    { path, stepMs: MOUSE_STEP_MS },
  )
}

/** Drags once round an ellipse and back to the start. */
export async function dragAround(
  studio: Studio,
  control: Locator,
  seconds: number,
  radiusPx = 30,
): Promise<void> {
  const { x, y } = await grab(control)
  const steps = Math.round((1000 * seconds) / MOUSE_STEP_MS)
  const path = Array.from({ length: steps }, (_, step) => {
    const angle = (2 * Math.PI * step) / steps
    return { x: x + radiusPx * Math.sin(angle), y: y + (radiusPx / 2) * (Math.cos(angle) - 1) }
  })
  await moveHeld(studio, path)
  await studio.page.mouse.move(x, y)
  await studio.page.mouse.up()
}
