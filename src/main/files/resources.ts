import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const BUNDLED_SET = 'MIT_KEMAR_normal_pinna.sofa'

/** The folder that holds `resources/`. Searched upwards, since this module runs from `src/` and from `out/`. */
export function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url))
  while (!existsSync(join(folder, 'resources', BUNDLED_SET))) {
    if (dirname(folder) === folder)
      throw new Error("Auricle's resources folder is missing. Install it again.")
    folder = dirname(folder)
  }
  return folder
}

export function resourcePath(...parts: string[]): string {
  return join(packageRoot(), 'resources', ...parts)
}

export function bundledSetPath(): string {
  return resourcePath(BUNDLED_SET)
}
