import { existsSync } from 'node:fs'
import { homedir } from 'node:os'

const HOME = process.platform === 'win32' ? /^~(?=$|[/\\])/ : /^~(?=$|\/)/

/** No shell expands the `~` of `file=~/eq.txt` or `--hrtf=~/a.sofa`, and Windows' expand none. A real `./~` comes first. */
export function expandHome(path: string): string {
  return HOME.test(path) && !existsSync(path) ? homedir() + path.slice(1) : path
}
