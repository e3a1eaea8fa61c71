import { setTimeout as sleep } from 'node:timers/promises'

/** Polls. Benchmarks use it too, so it does without Vitest. */
export async function waitUntil(holds: () => unknown, limitMs = 20_000): Promise<void> {
  const deadlineMs = performance.now() + limitMs
  while (!(await holds())) {
    if (performance.now() > deadlineMs) throw new Error(`Waited ${limitMs} ms in vain for ${holds}`)
    await sleep(20)
  }
}
