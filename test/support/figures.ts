import { readFileSync } from 'node:fs'

/** The five methods' figures on the bundled KEMAR and on CIPIC, from an independent implementation. */
export const methodFigures = () =>
  JSON.parse(readFileSync(new URL('../fixtures/method-figures.json', import.meta.url), 'utf8'))
