import { copyFileSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { exportSofa } from '../../src/main/files/export/export-set'
import { loadSource, openSource } from '../../src/main/files/sets/source-file'
import { ProjectDocument } from '../../src/main/state/document'
import { flush } from '../../src/main/state/follow'
import { JobList } from '../../src/main/state/job-list'
import { PendingWrites } from '../../src/main/state/pending-writes'
import { SourceLoader } from '../../src/main/state/source'
import { Cancelled } from '../../src/main/workers/ticket'
import { newProject } from '../../src/shared/project/project'
import { foreignSofa } from '../files/fixtures'
import { tempFolder } from '../support/folders'

/** A loader that reads real files, in this thread. `hold` keeps a file's read back until it is released. */
function startLoader() {
  const document = new ProjectDocument()
  const jobs = new JobList()
  const gates = new Map()
  const worker = {
    useSource() {},
    calls: {
      loadSource,
      settle: () => false,
      openSource: (path) => Promise.resolve(gates.get(path)).then(() => openSource(path)),
    },
  }
  const loader = new SourceLoader({
    document,
    jobs,
    jobWorker: worker,
    filterWorker: worker,
    exportWorker: worker,
  })
  flush()
  const hold = (path) => {
    let release
    gates.set(path, new Promise((resolve) => (release = resolve)))
    return release
  }
  const status = () => expect.poll(() => loader.view.status, { timeout: 20_000 })
  return { document, jobs, loader, hold, status }
}

test.each([
  ['another project', ({ document }) => document.open(newProject(), null)],
  ['another file', async ({ loader }) => loader.open(await foreignSofa())],
  ['the bundled set', ({ loader }) => loader.useBundled()],
  ['undo', ({ document }) => document.undo()],
])('a slow read does not overrule a later choice of %s', async (_name, choose) => {
  const studio = startLoader()
  await studio.loader.open(await foreignSofa())
  const slow = await foreignSofa()
  const release = studio.hold(slow)
  const opening = studio.loader.open(slow)
  await choose(studio)
  const chosen = studio.document.project
  release()
  await expect(opening).rejects.toBeInstanceOf(Cancelled)
  await studio.status().toBe('ready')
  expect(studio.document.project).toBe(chosen)
  expect(studio.loader.loaded.source).toEqual(chosen.source)
})

test('a source that was put back is found when its project is opened again', async () => {
  const { document, status } = startLoader()
  const path = join(tempFolder(), 'ears.sofa')
  copyFileSync(await foreignSofa(), path)
  const project = { ...newProject(), source: (await openSource(path)).source }
  renameSync(path, `${path}.away`)
  document.open(project, null)
  await status().toBe('unavailable')
  renameSync(`${path}.away`, path)
  document.open(structuredClone(project), null)
  await status().toBe('ready')
})

test('the bundled set can be had again after its reading was cancelled', async () => {
  const { jobs, loader, status } = startLoader()
  jobs.cancel(1)
  await status().toBe('unavailable')
  loader.useBundled()
  await status().toBe('ready')
})

test('an export that is cancelled while it writes leaves the earlier file', async () => {
  const folder = tempFolder()
  const path = join(folder, 'mine.sofa')
  writeFileSync(path, 'earlier')
  const report = () => {
    if (readdirSync(folder).length > 1) throw new Cancelled()
  }
  const { set } = await openSource(await foreignSofa())
  await expect(exportSofa(path, set, [], { report })).rejects.toBeInstanceOf(Cancelled)
  expect(readdirSync(folder)).toEqual(['mine.sofa'])
  expect(readFileSync(path, 'utf8')).toBe('earlier')
})

test('writes land in order, and only a failed one is a reason to stay', async () => {
  const writes = new PendingWrites()
  const landed = []
  void writes.add(() => new Promise((resolve) => setTimeout(resolve, 20)).then(() => landed.push('older')))
  void writes.add(async () => landed.push('newer'))
  void writes.watch(Promise.reject(new Cancelled()))
  expect(await writes.succeeded()).toBe(true)
  expect(landed).toEqual(['older', 'newer'])
  void writes.watch(Promise.reject(new Error('disk full')))
  expect(await writes.succeeded()).toBe(false)
  expect(await writes.succeeded()).toBe(true)
})
