import { execFileSync } from 'node:child_process'
import { join } from 'node:path'

export function setup() {
  execFileSync(process.execPath, [join(import.meta.dirname, '../../scripts/kernels.js')], {
    stdio: 'inherit',
  })
}
