import { basename, dirname, join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { computed, shallowRef } from '@vue/reactivity'
import type { TestChoiceView, TestSetupView } from '../../../shared/ipc/test-page'
import {
  type Condition,
  conditionSchema,
  LONGEST_STIMULUS_SECONDS,
  MOST_CONDITIONS,
  type Protocol,
  protocolSchema,
  stimulusSchema,
} from '../../../shared/listening/protocol'
import { PROTOCOLS } from '../../../shared/listening/protocol-list'
import {
  filesOf,
  hasSets,
  mapProtocolFiles,
  mapSetupFiles,
  type Setup,
  setupOf,
  type TestFile,
} from '../../../shared/listening/test-files'
import { problemOf, secondsPerTrial, trialCount } from '../../../shared/listening/trials'
import { Refusal } from '../../../shared/refusal'
import { freeName } from '../../../shared/words'
import { FILE_KINDS, fileNameOf, SOURCE_FILES, WAV_FILES } from '../../files/file-kinds'
import { readSetup, writeSetup } from '../../files/setup-file'
import { openWav } from '../../files/wav/reader'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { derive, type Derived } from '../../state/derive'
import { favouriteSets, testOfFavourites } from './favourites'
import type { FileFault, Relink } from './file-calls'
import { faultView, locateFile, relinking, reportFaults } from './file-faults'
import { builtInSetup, KeptSetups } from './kept-setups'

function estimatedSecondsOf(protocol: Protocol): number {
  const trials = trialCount(protocol)
  return (trials + Math.min(trials, protocol.practiceTrials)) * secondsPerTrial(protocol)
}

type NamedSet = Pick<Condition, 'name' | 'source'>

function conditionOf({ name, source }: NamedSet, others: readonly Condition[]): Condition {
  return conditionSchema.parse({ name: freeName(name, others), source, base: 'none' })
}

/** The protocol that the user is adapting. */
export class TestSetup {
  readonly opened = shallowRef(0)
  private readonly kept: KeptSetups
  private readonly faults: Derived<TestFile[], FileFault[]>
  /** Edits that a whole set-up has taken the place of, until the next edit. */
  private readonly replaced = shallowRef<Setup | null>(null)
  private readonly setSettings = computed(() => this.services.settings.values.sets)

  constructor(
    private readonly services: Services,
    private readonly onChange: () => void,
  ) {
    this.kept = new KeptSetups(services.settings)
    this.faults = derive({
      priority: 'background',
      inputs: () => (this.files.length > 0 ? this.files : null),
      run: (files) => services.jobWorker.calls.faultsOfFiles(files),
    })
  }

  get view(): TestSetupView | null {
    const { protocol } = this.kept.chosen ?? {}
    if (!protocol) return null
    return {
      protocol,
      trials: trialCount(protocol),
      estimatedSeconds: estimatedSecondsOf(protocol),
      problem: problemOf(protocol),
      faults: this.faults.value?.map(faultView) ?? [],
      replaced: this.replaced.value?.protocol.title ?? null,
    }
  }

  /** The built-in tests as they are set up, then those that came from files. */
  get choices(): TestChoiceView[] {
    const edited = new Map(this.kept.edited.map(({ protocol }) => [protocol.id, protocol]))
    const all = new Map([...PROTOCOLS.map((protocol) => [protocol.id, protocol] as const), ...edited])
    return [...all].map(([id, protocol]) => ({
      id,
      title: protocol.title,
      summary: protocol.summary,
      estimatedSeconds: estimatedSecondsOf(protocol),
      origin: !builtInSetup(id) ? 'own' : edited.has(id) ? 'edited' : 'built-in',
    }))
  }

  get favourites(): ReturnType<typeof favouriteSets> {
    return favouriteSets(this.setSettings.value)
  }

  readonly intents = {
    chooseTest: async ({ id }): Promise<void> => {
      this.changed()
      await this.kept.choose(id)
    },
    editTest: ({ protocol }): Promise<void> => {
      const known = [...this.files, this.services.document.project.room.measured]
      const unknown = filesOf(protocol, mapProtocolFiles).find(({ path }) =>
        known.every((file) => file?.path !== path),
      )
      if (unknown) throw new Refusal(`Add ${basename(unknown.path)} to the test from the file dialog first.`)
      const before = this.kept.chosen
      // Equalising came on with the first set of the test's own, and goes with the last.
      const lostSets = before?.protocol.id === protocol.id && hasSets(before.protocol) && !hasSets(protocol)
      return this.set(setupOf(lostSets ? { ...protocol, equalised: false } : protocol, before?.sounds ?? []))
    },
    restoreTest: (): Promise<void> => this.replace(this.chosen.protocol.id, null),
    undoTestReplacement: async (): Promise<void> => {
      if (this.replaced.value) await this.set(this.replaced.value)
    },
    reuseTest: ({ id }): Promise<void> => {
      const { protocol } = this.services.document.project.listening.find((each) => each.id === id) ?? {}
      if (!protocol) throw new Refusal('That run is no longer in the project.')
      return this.replace(protocol.id, setupOf(protocol, this.kept.find(protocol.id)?.sounds ?? []))
    },
    addTestSofa: async (): Promise<void> => {
      const paths =
        this.chosen.protocol.answer.kind === 'abx'
          ? [await this.services.dialogs.askFileToOpen('Choose the HRTF to hear as B', SOURCE_FILES)]
          : await this.services.dialogs.askFilesToOpen('Add HRTFs to the test', SOURCE_FILES)
      for (const path of paths) if (path) await this.addSofa(path)
    },
    addTestFavourite: async ({ index }): Promise<void> => {
      const favourite = this.favourites.at(index)
      if (!favourite) throw new Refusal('That set is no longer a favourite.')
      await this.addSofa(favourite.path)
    },
    testFavourites: async (): Promise<void> => {
      const { favourites } = this
      if (favourites.length < 2 || favourites.length > MOST_CONDITIONS)
        throw new Refusal(
          `Star 2 to ${MOST_CONDITIONS} sets in the set browser to test them. You have starred ${favourites.length}.`,
        )
      const conditions: Condition[] = []
      for (const { path } of favourites) conditions.push(conditionOf(await this.readSet(path), conditions))
      await this.offer(testOfFavourites(conditions))
    },
    addTestSound: async (): Promise<void> => {
      const path = await this.services.dialogs.askFileToOpen('Add a sound to the test', WAV_FILES)
      if (path) await this.addSound(path)
    },
    openTestSetup: async (): Promise<void> => {
      const path = await this.services.dialogs.askFileToOpen('Open a set-up', FILE_KINDS.testSetup)
      if (path) await this.open(path)
    },
    saveTestSetup: (): Promise<void> => this.save(),
    locateTestFile: ({ index }): Promise<void> => this.locate(index),
    acceptTestFile: async ({ index }): Promise<void> => {
      const from = this.faults.current?.at(index)?.file
      if (from) await this.relink([{ from, to: await this.services.jobWorker.calls.vetFile(from) }])
    },
  } satisfies Partial<IntentHandlers>

  /** The protocol if its files are there and unchanged. Otherwise the user is told. */
  async checked(): Promise<Protocol | null> {
    await this.checkFiles()
    return reportFaults(this.services, () => this.faults.value ?? []) ? null : this.chosen.protocol
  }

  async open(path: string): Promise<void> {
    const { jobWorker, settings, notices } = this.services
    const read = readSetup(path)
    const found = await jobWorker.calls.findFiles(filesOf(read, mapSetupFiles), [dirname(path)])
    await this.replace(read.protocol.id, mapSetupFiles(read, relinking(found)))
    this.opened.value++
    await this.checkFiles()
    await settings.noteRecentFile(path)
    notices.post('success', `Opened ${basename(path)} in the Test workspace.`)
  }

  /** Takes a test that another workspace has put together. */
  async offer(protocol: Protocol): Promise<void> {
    await this.replace(protocol.id, setupOf(protocol, []))
    this.opened.value++
  }

  private get chosen(): Setup {
    const { chosen } = this.kept
    if (!chosen) throw new Refusal('Choose a test first.')
    return chosen
  }

  private get files(): TestFile[] {
    const { chosen } = this.kept
    return chosen ? filesOf(chosen, mapSetupFiles) : []
  }

  /** Files come and go without a change to the set-up. */
  private async checkFiles(): Promise<void> {
    const { files } = this
    if (files.length === 0) return
    const faults = await this.services.jobWorker.calls.faultsOfFiles(files)
    if (isDeepStrictEqual(files, this.files)) this.faults.adopt(faults)
  }

  private async save(): Promise<void> {
    const { dialogs, document, jobWorker, settings, notices } = this.services
    const { protocol, sounds } = this.chosen
    const unhashed = this.files.filter(({ sha256 }) => !sha256).map(({ path }) => path)
    const name = `${fileNameOf(protocol.title)}.${FILE_KINDS.testSetup.extensions[0]}`
    const suggested = document.path ? join(dirname(document.path), name) : name
    const path = await dialogs.askFileToSave('Save the set-up', FILE_KINDS.testSetup, suggested)
    if (!path) return
    await writeSetup(path, { protocol, sounds: [...sounds, ...(await jobWorker.calls.hashFiles(unhashed))] })
    await settings.noteRecentFile(path)
    notices.post('success', `Saved ${basename(path)}.`)
  }

  private async locate(index: number): Promise<void> {
    const file = this.faults.current?.at(index)?.file
    const relinks = file ? await locateFile(this.services, file, this.files) : []
    if (relinks.length === 0) return
    await this.relink(relinks)
    const [{ from, to }] = relinks
    if (from.sha256 && from.sha256 !== to.sha256)
      this.services.notices.post(
        'warning',
        `${basename(to.path)} differs from the file that this test was set up with, so it may sound different.`,
        () => this.files.some(({ path }) => path === to.path),
      )
  }

  private async relink(relinks: readonly Relink[]): Promise<void> {
    const { protocol, sounds } = mapSetupFiles(this.chosen, relinking(relinks))
    await this.set(setupOf(protocol, [...relinks.map(({ to }) => to), ...sounds]))
    await this.checkFiles()
  }

  private async readSet(path: string): Promise<NamedSet> {
    const { jobs, jobWorker } = this.services
    const { name, source, assumptions } = await jobs.run(`Reading ${basename(path)}`, () =>
      jobWorker.calls.openSource(path),
    )
    for (const { text } of assumptions) this.services.notices.post('warning', `${name}: ${text}`)
    return { name, source }
  }

  /** The first set of its own turns `equalised` on. A later one leaves the user's choice. */
  private async addSofa(path: string): Promise<void> {
    const set = await this.readSet(path)
    const { answer, conditions, equalised } = this.chosen.protocol
    const kept = answer.kind === 'abx' ? conditions.slice(0, 1) : conditions
    await this.add({
      conditions: [...kept, conditionOf(set, kept)],
      equalised: equalised || !hasSets(this.chosen.protocol),
    })
  }

  private async addSound(path: string): Promise<void> {
    const wav = openWav(path)
    wav.close()
    const seconds = Math.min(
      LONGEST_STIMULUS_SECONDS,
      Math.max(0.05, Math.ceil((100 * wav.frames) / wav.sampleRateHz) / 100),
    )
    const hashes = await this.services.jobWorker.calls.hashFiles([path])
    const { stimuli } = this.chosen.protocol
    const name = freeName(basename(path), stimuli)
    await this.add(
      { stimuli: [...stimuli, stimulusSchema.parse({ kind: 'file', name, path, seconds })] },
      hashes,
    )
  }

  private add(change: Partial<Protocol>, hashes: Setup['sounds'] = []): Promise<void> {
    const { protocol, sounds } = this.chosen
    const parsed = protocolSchema.safeParse({ ...protocol, ...change })
    if (!parsed.success)
      throw new Refusal(
        `The test has as many ${String(parsed.error.issues[0].path[0])} as it can take, so remove one first.`,
      )
    return this.set(setupOf(parsed.data, [...hashes, ...sounds]))
  }

  /** Null is the built-in set-up. A test that has none gives way to the first in the list. */
  private async replace(id: string, setup: Setup | null): Promise<void> {
    const before = this.kept.edited.find(({ protocol }) => protocol.id === id) ?? null
    this.changed(isDeepStrictEqual(before, setup) ? null : before)
    const written = this.kept.keep(id, setup)
    await Promise.all([written, this.kept.chosen ? null : this.kept.choose(PROTOCOLS[0].id)])
  }

  private set(setup: Setup): Promise<void> {
    this.changed()
    return this.kept.keep(setup.protocol.id, setup)
  }

  private changed(replaced: Setup | null = null): void {
    this.replaced.value = replaced
    this.onChange()
  }
}
