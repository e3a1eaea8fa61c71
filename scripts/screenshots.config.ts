import { defineConfig } from 'vitest/config'

/** The screenshots are taken with the tests' own display, sound server and clean-up, so Vitest runs them. */
export default defineConfig({
  test: { include: ['scripts/screenshots.ts'], setupFiles: ['test/support/setup.ts'], testTimeout: 180_000 },
})
