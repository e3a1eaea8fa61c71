import { defineConfig } from 'vitest/config'
import screenshots from './screenshots.config'

export default defineConfig({
  ...screenshots,
  test: { ...screenshots.test, include: ['scripts/draw-figures.ts'] },
})
