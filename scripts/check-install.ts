// npm run check:install [-- -t tarball]. Installs Auricle outside the checkout in each way, and uses it there.
import { execFile, spawn } from 'node:child_process'
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { bundledSetPath } from '../src/main/files/resources'
import { readSofa } from '../src/main/files/sofa/reader'
import { readWav } from '../src/main/files/wav/reader'
import { afterFile } from '../test/support/cleanup'
import { tempFolder } from '../test/support/folders'
import { endProcess } from '../test/support/processes'
import { SINK_RATE_HZ, startSoundServer } from '../test/support/sound-server'
import { launchStudio, prepareLaunch, type StudioOptions } from '../test/support/studio'
import { eventually } from '../test/support/views'
import { ROOT } from './lib/programs.js'

const PATIENT = { timeout: 60_000 }
const CLIP = join(ROOT, 'resources/programme/piano.wav')
/** node-gyp then fails, as it does on a computer with no compiler. */
const NO_COMPILER = { CC: 'false', CXX: 'false' }
/** As in a user's terminal: `npm run` and Vitest would pass on this checkout's settings. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|command|config_(local_)?prefix|config_allow)|NODE_(ENV|PATH)$)/.test(name),
  ),
)

async function run(cwd: string, program: string, args: string[], more = {}) {
  return (await promisify(execFile)(program, args, { cwd, env: { ...env, ...more } })).stdout
}

async function gitUrl() {
  return `git+${pathToFileURL(ROOT)}#${(await run(ROOT, 'git', ['rev-parse', 'HEAD'])).trim()}`
}

function awkwardFolder() {
  const folder = join(tempFolder(), 'mes écoutes')
  mkdirSync(folder)
  return folder
}

function levelDb(samples: Float32Array) {
  return 10 * Math.log10(samples.reduce((sum, sample) => sum + sample ** 2, 0) / samples.length)
}

async function useCommands(bin: string, cwd: string) {
  const auricle = async (...args: string[]) => JSON.parse(await run(cwd, bin, [...args, '--json']))
  await auricle('personalize', '--stage', 'elevation:shiftDeg=10', '--stage', 'cues', '-o', 'mine.sofa')
  expect((await readSofa(join(cwd, 'mine.sofa'))).set.positions).toHaveLength(710)
  expect((await auricle('quality', '--stage', 'cues:gainDb=10')).odg).toBeCloseTo(-1.57, 1)
  await auricle('render', CLIP, '--hrtf', 'mine.sofa', '-o', 'out.wav')
  expect(readWav(join(cwd, 'out.wav')).channels.map((ear) => levelDb(ear) > -60)).toEqual([true, true])
}

/** Opens a SOFA file from the command line, records the demo, and exports. */
async function useWindow(installed: NonNullable<StudioOptions['installed']>, driver = 'addon') {
  cpSync(bundledSetPath(), join(installed.cwd, 'ears.sofa'))
  const server = await startSoundServer()
  const studio = await launchStudio({ installed, env: server.env, args: ['ears.sofa'] })
  await eventually(studio, 'source').toMatchObject({ status: 'ready', name: 'ears.sofa' })
  await eventually(studio, 'transport.canPlay').toBe(true)
  await eventually(studio, 'transport.stream.driver').toBe(driver)
  const recording = await server.record()
  await studio.page.getByRole('button', { name: 'Play', exact: true }).click()
  await eventually(studio, 'meters.positionSeconds').toBeGreaterThan(2)
  const levels = (await recording.stop()).map((ear) => levelDb(ear.subarray(-SINK_RATE_HZ)))
  console.log(`Recorded ${levels.map((level) => level.toFixed(1)).join(' and ')} dBFS RMS`)
  for (const level of levels) expect(level).toBeGreaterThan(-70)
  await studio.page.getByRole('button', { name: 'Pause', exact: true }).click()

  const pids = await studio.app.evaluate(({ app }) => app.getAppMetrics().map(({ pid }) => pid))
  const mapped = pids.flatMap(
    (pid) => readFileSync(`/proc/${pid}/maps`, 'utf8').match(/\/.*libportaudio.*/g) ?? [],
  )
  expect(mapped.length).toBeGreaterThan(0)

  await studio.page.keyboard.press('F1')
  const picture = studio.page.getByRole('dialog', { name: 'Help' }).getByRole('img')
  await expect
    .poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth), PATIENT)
    .toBeGreaterThan(0)
  await studio.page.keyboard.press('Escape')

  const exported = join(installed.cwd, 'window.sofa')
  await studio.answerDialog(exported)
  await studio.page.getByRole('button', { name: /^Export/ }).click()
  await studio.page.getByRole('button', { name: 'Choose file…' }).click()
  await studio.page.getByText('Exported window.sofa').waitFor(PATIENT)
  expect((await readSofa(exported)).set.positions).toHaveLength(710)
  expect(studio.errors).toEqual([])
  await studio.close()
  return { portAudio: mapped[0], server }
}

/** `auricle studio` finds Electron by itself, and its audio host connects to the sound server. */
async function useInstalled(bin: string, root: string, cwd: string, prefix: string, driver = 'addon') {
  await useCommands(bin, cwd)
  const { portAudio, server } = await useWindow({ root, cwd }, driver)
  expect(portAudio).toContain(prefix)
  const launch = await prepareLaunch({ installed: { root, cwd }, env: server.env })
  const config = tempFolder()
  const child = spawn(bin, ['studio'], {
    cwd,
    env: { ...launch.env, XDG_CONFIG_HOME: config },
    stdio: 'ignore',
  })
  afterFile(() => endProcess(child))
  await expect
    .poll(() => run(cwd, 'pactl', ['list', 'short', 'sink-inputs'], server.env), PATIENT)
    .not.toBe('')
  expect(child.exitCode).toBeNull()
  await endProcess(child)
}

test('a tarball, installed globally', async () => {
  const [packed, prefix] = [tempFolder(), tempFolder()]
  await run(ROOT, 'npm', ['pack', '--pack-destination', packed])
  await run(packed, 'npm', ['install', '--global', '--prefix', prefix, `./${readdirSync(packed)[0]}`])
  const root = join(prefix, 'lib/node_modules/auricle')
  expect(readFileSync(join(root, 'out/NOTICES.md'), 'utf8')).toMatch(
    /## @vue.*## h5wasm.*## PortAudio.*CIPIC/s,
  )
  await useInstalled(join(prefix, 'bin/auricle'), root, awkwardFolder(), prefix)
})

test('a tarball, with no compiler', async () => {
  const [packed, prefix] = [tempFolder(), tempFolder()]
  await run(ROOT, 'npm', ['pack', '--pack-destination', packed])
  await run(
    packed,
    'npm',
    ['install', '--global', '--prefix', prefix, `./${readdirSync(packed)[0]}`],
    NO_COMPILER,
  )
  const root = join(prefix, 'lib/node_modules/auricle')
  await useInstalled(join(prefix, 'bin/auricle'), root, awkwardFolder(), prefix, 'koffi')
})

test.each([
  ['with no compiler', tempFolder, NO_COMPILER],
  ['in a folder with a space in its name', awkwardFolder, {}],
])('a clone %s', async (_, folder, more) => {
  const root = folder()
  await run(root, 'git', ['clone', '--quiet', ROOT, '.'])
  await run(root, 'npm', ['ci'], more)
  await run(root, 'npm', ['run', 'build'], more)
  const { portAudio } = await useWindow({ root, cwd: awkwardFolder() }, 'koffi')
  expect(portAudio).toContain(join(root, 'out/portaudio'))
})

test('the last commit by its git URL, installed in a project', async () => {
  const project = tempFolder()
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }')
  await run(project, 'npm', ['install', await gitUrl()])
  const root = join(project, 'node_modules/auricle')
  await useInstalled(join(project, 'node_modules/.bin/auricle'), root, awkwardFolder(), project)

  cpSync(join(root, 'examples/personalize.js'), join(project, 'example.js'))
  expect(await run(project, 'node', ['example.js', CLIP])).toMatch(/^ODG -1\.5\d; mono/)
  const typed = `import { grade, readSet } from 'auricle'
export const odg: number = (await grade(await readSet(), ['cues'])).odg
// @ts-expect-error A path is not a set.
await grade('ears.sofa', [])`
  writeFileSync(join(project, 'typed.ts'), typed)
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc')
  await run(project, 'node', [tsc, '--strict', '--noEmit', '--module', 'nodenext', 'typed.ts'])
})

test('the last commit by its git URL, installed globally', async () => {
  const [prefix, cwd] = [tempFolder(), awkwardFolder()]
  await run(cwd, 'npm', ['install', '--global', '--prefix', prefix, await gitUrl()])
  await useInstalled(join(prefix, 'bin/auricle'), join(prefix, 'lib/node_modules/auricle'), cwd, prefix)
})

test('the desktop app, moved to another folder', async () => {
  await run(ROOT, 'npm', ['run', 'package'])
  const [app, cwd] = [awkwardFolder(), awkwardFolder()]
  cpSync(join(ROOT, 'dist/linux-unpacked'), app, { recursive: true, verbatimSymlinks: true })
  const { portAudio } = await useWindow({ executable: join(app, 'auricle'), cwd })
  expect(portAudio).toContain(app)
  rmSync(join(app, 'resources/app/node_modules/naudiodon'), { recursive: true })
  expect((await useWindow({ executable: join(app, 'auricle'), cwd }, 'koffi')).portAudio).toContain(app)

  await run(cwd, join(app, 'add-to-desktop.sh'), [], { XDG_DATA_HOME: cwd })
  expect(readFileSync(join(cwd, 'applications/auricle.desktop'), 'utf8')).toContain(
    `Exec="${app}/auricle" %F`,
  )
  expect(readFileSync(join(cwd, 'mime/globs2'), 'utf8')).toContain('audio/x-sofa:*.sofa')
})
