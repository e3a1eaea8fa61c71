// Runs the one benchmark or soak that was bundled beside it.
import { cleanUp } from '../../test/support/cleanup'
import { markdownRow, misses, type Row } from './rows'

for (const signal of ['SIGINT', 'SIGTERM'])
  process.once(signal, () => void cleanUp().finally(() => process.exit(1)))

try {
  const subject = await import(/* @vite-ignore */ new URL('subject.js', import.meta.url).href)
  const rows: Row[] = await subject.default(...process.argv.slice(2))
  for (const row of rows) console.log(markdownRow(row))
  if (rows.some(misses)) process.exitCode = 1
} finally {
  await cleanUp()
}
