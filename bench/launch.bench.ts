import { spawn } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'
import { chromium } from 'playwright-core'
import { afterFile } from '../test/support/cleanup'
import { tempFolder } from '../test/support/folders'
import { endProcess } from '../test/support/processes'
import { startSoundServer } from '../test/support/sound-server'
import { prepareLaunch } from '../test/support/studio'
import { waitUntil } from '../test/support/wait'
import { figure, type Row } from './support/rows'
import { median } from './support/timing'

const LAUNCHES = 9
/** A debugger slows a launch, so it attaches afterwards and reads the page's own mark. */
const UNDISTURBED_MS = 3000

async function timeLaunch({
  executablePath,
  args,
  env,
}: Awaited<ReturnType<typeof prepareLaunch>>): Promise<number> {
  const startMs = Date.now()
  const studio = spawn(executablePath, ['--remote-debugging-port=0', ...args], {
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  afterFile(() => endProcess(studio))
  let log = ''
  studio.stderr.on('data', (chunk) => (log += chunk))
  const address = (): string => /DevTools listening on (\S+)/.exec(log)?.[1] ?? ''
  await sleep(UNDISTURBED_MS)
  await waitUntil(address)
  const browser = await chromium.connectOverCDP(address())
  const [context] = browser.contexts()
  const page = context.pages()[0] ?? (await context.waitForEvent('page'))
  const ready = await page.waitForFunction(() => {
    const [mark] = performance.getEntriesByName('ready-to-play')
    return mark && performance.timeOrigin + mark.startTime
  })
  const readyMs = await ready.jsonValue()
  await browser.close()
  await endProcess(studio)
  return (readyMs - startMs) / 1000
}

/** From starting Electron until Play is enabled, which needs the set, the filters and a running device. */
export default async function (): Promise<Row[]> {
  const { env } = await startSoundServer()
  const launch = await prepareLaunch({ env, userData: tempFolder() })
  const seconds: number[] = []
  for (let count = 0; count < LAUNCHES; count++) seconds.push(await timeLaunch(launch))
  const detail = `${figure(Math.min(...seconds))} to ${figure(Math.max(...seconds))}; ${figure(seconds[0])} with a new profile`
  return [{ work: 'Launch to ready to play', value: median(seconds), unit: 's', must: 1.6, aim: 1, detail }]
}
