// Writes out/NOTICES.md from the lists of packages that the bundler leaves beside each bundle.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT, script, SetupError } from './lib/programs.js'

/** @typedef {{name: string, version: string, text?: string}} Notice */

const BUNDLES = ['cli', 'main', 'renderer']

/**
 * @param {string[]} parts
 * @returns {string}
 */
function read(...parts) {
  return readFileSync(join(ROOT, ...parts), 'utf8')
}

/**
 * @param {string} folder In node_modules.
 * @returns {Notice}
 */
function noticeOf(folder) {
  const { name, version } = JSON.parse(read('node_modules', folder, 'package.json'))
  const file = readdirSync(join(ROOT, 'node_modules', folder)).find((entry) => /^licen[cs]e/i.test(entry))
  return { name, version, text: file && read('node_modules', folder, file) }
}

/**
 * The package carries naudiodon's PortAudio, whose terms head its header file. The desktop app adds the addon and koffi.
 * @returns {Notice[]}
 */
function nativeNotices() {
  const header = 'node_modules/naudiodon/portaudio/include/portaudio.h'
  if (!existsSync(join(ROOT, header))) return []
  const text = read(header).split('*/', 2).join('')
  const terms = text.slice(text.indexOf('PortAudio Portable')).replace(/^ ?\/?\* ?/gm, '')
  return [noticeOf('naudiodon'), noticeOf('koffi'), { name: 'PortAudio', version: '19', text: terms }]
}

/**
 * @param {Notice} notice
 * @returns {string}
 */
function section({ name, version, text }) {
  // A package with no licence file may have one only in its repository, or end its README with the terms.
  const kept = `scripts/licences/${name}.txt`
  const terms =
    text ??
    (existsSync(join(ROOT, kept))
      ? read(kept)
      : read('node_modules', name, 'README.md').split(/^#+ licen[cs]e\s*$/im)[1])
  if (!terms) throw new SetupError(`${name} is bundled, but its licence's text was not found.`)
  return `## ${name} ${version}\n\n~~~text\n${terms.trim()}\n~~~\n`
}

await script(async () => {
  /** @type {Notice[]} */
  const bundled = BUNDLES.flatMap((bundle) => JSON.parse(read('out', bundle, 'licences.json')))
  // The bundler does not list a package that gives only a style sheet and fonts.
  const all = [...bundled, noticeOf('@fontsource-variable/inter'), ...nativeNotices()]
  const unique = [...new Map(all.map((notice) => [`${notice.name} ${notice.version}`, notice])).values()]
  unique.sort((a, b) => a.name.localeCompare(b.name, 'en'))
  const head = `# Bundled libraries\n\nIn the desktop app, Electron's and Chromium's notices are beside the executable.\n`
  writeFileSync(
    join(ROOT, 'out/NOTICES.md'),
    [head, ...unique.map(section), read('resources/README.md')].join('\n'),
  )
  return 0
})
