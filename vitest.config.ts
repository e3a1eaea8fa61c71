import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { defineConfig } from 'vitest/config'

const testFolder = join(import.meta.dirname, 'test')

/** Files that open the window or play in real time. They mostly wait, so two run together, but apart from the rest. */
const liveFiles = readdirSync(testFolder, { recursive: true, encoding: 'utf8' })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => path.endsWith('.test.ts'))
  .filter(
    (path) =>
      path.startsWith('window/') ||
      /support\/(studio|sound-server)'/.test(readFileSync(join(testFolder, path), 'utf8')),
  )
  .map((path) => `test/${path}`)

// The limits are long because the first test that needs a build waits for it.
const common = { setupFiles: ['test/support/setup.ts'], testTimeout: 120_000, hookTimeout: 120_000 }

export default defineConfig({
  test: {
    globalSetup: ['test/support/compile-kernels.ts', 'test/support/run-folder.ts'],
    projects: [
      {
        test: {
          ...common,
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: liveFiles,
          maxWorkers: '100%',
          sequence: { groupOrder: 0 },
        },
      },
      {
        test: {
          ...common,
          name: 'live',
          include: liveFiles,
          maxWorkers: 2,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
})
