import { expect } from 'vitest'
import type { Studio } from './studio'

/** Sends an intent as a control would, for steps that are not what a test is about. */
export function send({ page }: Studio, name: string, payload?: unknown): Promise<void> {
  return page.evaluate(([name, payload]) => window.auricle.send(name, payload), [name, payload])
}

/** What main shows at a dotted path, such as `transport.playing`. */
export function shown({ page }: Studio, path: string) {
  return page.evaluate(
    async (path) => path.split('.').reduce((value, key) => value?.[key], await window.auricle.snapshot()),
    path,
  )
}

/** `await eventually(studio, 'source.status').toBe('ready')` */
export function eventually(studio: Studio, path: string) {
  return expect.poll(() => shown(studio, path), { timeout: 30_000, interval: 50, message: path })
}

/** Clicks an item of the native menu, and answers its dialog with `path`. */
export async function chooseFromMenu(studio: Studio, label: string, path?: string): Promise<void> {
  if (path) await studio.answerDialog(path)
  await studio.app.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), label)
}
