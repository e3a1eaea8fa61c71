import { randomUUID } from 'node:crypto'
import { basename, dirname } from 'node:path'
import { shallowRef } from '@vue/reactivity'
import type { LeftTestView } from '../../../shared/ipc/test-page'
import type { Run } from '../../../shared/listening/run'
import { filesOf, type TestFile } from '../../../shared/listening/test-files'
import { trialCount } from '../../../shared/listening/trials'
import { type LeftTest, mapLeftFiles } from '../../../shared/project/left-test'
import { DEMO_PROGRAMME } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import { countOf } from '../../../shared/words'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'
import type { FileFault, Relink } from './file-calls'
import { faultView, locateFile, relinking, reportFaults } from './file-faults'
import { settledEq, suits } from './same-eq'
import type { StoredTest } from './stored-test'

/** Added trials have the id of the run that they join, and a seed of their own. */
const isSame = (one: Run, other: Run): boolean => one.id === other.id && one.seed === other.seed

/** A source that no condition plays need not be there. */
function neededFiles(left: LeftTest): TestFile[] {
  const { run } = left
  const isPlayed = run.protocol.conditions.some(({ source }) => source === null)
  const source: Run['source'] = isPlayed ? run.source : { kind: 'bundled' }
  return filesOf({ ...left, run: { ...run, source } }, mapLeftFiles)
}

export function journalStateOf(left: LeftTest, projectPath: string | null): StoredTest {
  const { id: _, sounds: __, headphoneEq: ___, ...test } = left
  return { ...test, projectPath }
}

/** The project's tests that were left for later. One stays there while it is resumed, until it ends or is left again. */
export class LeftTests {
  /** As last checked. */
  private readonly faults = shallowRef<ReadonlyMap<string, FileFault[]>>(new Map())

  constructor(private readonly services: Services) {
    services.document.onOpen(() => (this.faults.value = new Map()))
  }

  get view(): LeftTestView[] {
    return this.all.map(({ id, run: { protocol, listener, date, answers } }) => ({
      id,
      title: protocol.title,
      listener,
      date,
      done: answers.length,
      total: trialCount(protocol),
      faults: this.faults.value.get(id)?.map(faultView) ?? [],
    }))
  }

  readonly intents = {
    discardLeftTest: async ({ id }): Promise<void> => {
      const { run } = this.named(id)
      const question = `Discard this test of ${run.protocol.title} and its ${countOf(run.answers.length, 'answer')}? Undo cannot bring it back.`
      if (await this.services.dialogs.confirm(question, 'Discard'))
        this.services.document.adjust({ leftTests: this.without(run) })
    },
    locateLeftTestFile: async ({ id, index }): Promise<void> => {
      const files = neededFiles(this.named(id))
      const file = (await this.check(id)).at(index)?.file
      const relinks = file ? await locateFile(this.services, file, files) : []
      if (relinks.length === 0) return
      const [{ from, to }] = relinks
      if (from.sha256 && from.sha256 !== to.sha256)
        throw new Refusal(
          `${basename(to.path)} differs from the file that the answers so far were heard with, so locate that one, or finish the test with these answers.`,
        )
      this.relink(id, relinks)
      await this.check(id)
    },
  } satisfies Partial<IntentHandlers>

  named(id: string): LeftTest {
    const left = this.all.find((each) => each.id === id)
    if (!left) throw new Refusal('That test is no longer in the project.')
    return left
  }

  without(run: Run): LeftTest[] {
    return this.all.filter((each) => !isSame(each.run, run))
  }

  /** Puts the test in the project, with what it takes to go on with the same sounds on another machine. */
  async keep({ projectPath: _, ...test }: StoredTest): Promise<void> {
    const { document, jobWorker } = this.services
    const earlier = this.all.find((each) => isSame(each.run, test.run))
    const playsProgramme = test.run.protocol.stimuli.some(({ kind }) => kind === 'programme')
    const heard = await settledEq(this.services)
    const left: LeftTest = {
      // A key that the journal gains must not compile until a project can store it.
      ...(test satisfies Record<Exclude<keyof typeof test, keyof LeftTest>, never>),
      id: earlier?.id ?? randomUUID(),
      programme: playsProgramme ? test.programme : DEMO_PROGRAMME,
      sounds: earlier?.sounds ?? [],
      headphoneEq: suits(test.run, heard) ? heard.eq : (earlier?.headphoneEq ?? null),
    }
    const unhashed = neededFiles(left).filter(({ sha256 }) => !sha256)
    const hashes = await jobWorker.calls.hashFiles(unhashed.map(({ path }) => path))
    document.adjust({
      leftTests: [...this.without(test.run), { ...left, sounds: [...left.sounds, ...hashes] }],
    })
  }

  /** The test if its files are there and unchanged. Otherwise the user is told. Missing ones are sought beside the project and its source. */
  async checked(id: string): Promise<LeftTest | null> {
    const { document, jobWorker } = this.services
    const { source } = document.project
    const near = [document.path, source.kind === 'file' ? source.path : null]
    const folders = near.flatMap((path) => (path ? [dirname(path)] : []))
    this.relink(id, await jobWorker.calls.findFiles(neededFiles(this.named(id)), folders))
    await this.check(id)
    const faults = (): FileFault[] =>
      (this.all.some((left) => left.id === id) && this.faults.value.get(id)) || []
    return reportFaults(this.services, faults) ? null : this.named(id)
  }

  private get all(): LeftTest[] {
    return this.services.document.project.leftTests
  }

  private async check(id: string): Promise<FileFault[]> {
    const faults = await this.services.jobWorker.calls.faultsOfFiles(neededFiles(this.named(id)))
    this.faults.value = new Map(this.faults.value).set(id, faults)
    return faults
  }

  private relink(id: string, relinks: readonly Relink[]): void {
    if (relinks.length === 0) return
    const leftTests = this.all.map((left) => (left.id === id ? mapLeftFiles(left, relinking(relinks)) : left))
    this.services.document.adjust({ leftTests })
  }
}
