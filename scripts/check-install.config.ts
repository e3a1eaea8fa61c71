import { defineConfig } from 'vitest/config'

/** The install checks use the tests' own display, sound server and clean-up, so Vitest runs them. */
export default defineConfig({
  test: {
    include: ['scripts/check-install.ts'],
    setupFiles: ['test/support/setup.ts'],
    reporters: ['verbose'],
    testTimeout: 900_000,
  },
})
