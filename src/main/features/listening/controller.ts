import { randomInt, randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { shallowRef } from '@vue/reactivity'
import type { IntentName } from '../../../shared/ipc/intents'
import type { testIntentSchemas, TestView } from '../../../shared/ipc/test-page'
import type { Protocol } from '../../../shared/listening/protocol'
import type { Run } from '../../../shared/listening/run'
import { problemOf } from '../../../shared/listening/trials'
import { setupFor } from '../../../shared/project/channel-maps'
import { Refusal } from '../../../shared/refusal'
import { nameOfProgramme } from '../../files/programmes'
import { readProject } from '../../files/project-file'
import { Journal } from '../../session/journal'
import { SessionShell } from '../../session/shell'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { derive, type Derived } from '../../state/derive'
import { follow, until } from '../../state/follow'
import { openProject } from '../../state/open-project'
import type { RecoveryCopy } from '../../state/recovery-copy'
import { TestSetup } from './setup'
import { type StoredTest, TEST_JOURNAL, type TestJournal, withRun } from './stored-test'
import { TestSession } from './test-session'

const IN_TEST: readonly IntentName[] = [
  'playTest',
  'answerHeadphones',
  'continueTest',
  'backInTest',
  'answerTest',
  'takeBackTestAnswer',
  'pauseTest',
  'endTest',
]

/** Takes a listening test from its set-up, through the journal, into the project. */
export class TestController {
  private readonly path: string
  private readonly setup: TestSetup
  private readonly shell: SessionShell<TestSession>
  private readonly finishedRunId = shallowRef<string | null>(null)
  /** Grading goes on behind the trials. */
  private readonly grades: Derived<StoredTest, Run['gradesOdg']>
  private ending = false

  constructor(
    private readonly services: Services,
    private readonly recovery: RecoveryCopy,
  ) {
    const { userFolder, jobWorker, notices } = services
    this.path = join(userFolder, 'listening.journal')
    this.setup = new TestSetup(services, () => (this.finishedRunId.value = null))
    this.shell = new SessionShell(services, 'test', IN_TEST)
    this.grades = derive({
      priority: 'background',
      inputs: () => (this.shell.session?.isPrepared ? this.shell.session.test : null),
      run: (test, ticket) =>
        test.run.gradesOdg.some((grade) => grade !== null)
          ? test.run.gradesOdg
          : jobWorker.calls.gradeTest(test, ticket),
    })
    follow(
      () => this.grades.problem,
      (problem) => problem && notices.post('error', problem),
    )
  }

  readonly views = {
    test: (): TestView => ({
      setup: this.setup.view,
      session: this.shell.session?.view ?? null,
      finishedRunId: this.finishedRunId.value,
    }),
  }

  get intents(): Pick<IntentHandlers, keyof typeof testIntentSchemas> {
    const { shell } = this
    return {
      ...this.setup.intents,
      startTest: ({ listener }) => this.start(listener),
      addTrials: ({ id }) => this.addTrials(id),
      playTest: ({ sound }) => shell.session?.play(sound),
      answerHeadphones: ({ side }) => shell.session?.answerHeadphones(side),
      continueTest: () => shell.session?.proceed(),
      backInTest: () => shell.session?.back(),
      answerTest: ({ turn, response }) => shell.session?.answer(turn, response),
      takeBackTestAnswer: ({ turn }) => shell.session?.takeBack(turn),
      pauseTest: () => shell.session?.pause(),
      endTest: ({ keep }) => this.end(keep),
    }
  }

  /** Whether the last launch left a test unfinished. Ask before `resume`. */
  get interrupted(): boolean {
    return existsSync(this.path)
  }

  /** Takes up a test that the last launch left unfinished, in the project that it belongs to. */
  readonly resume = (): void => {
    const { document, notices } = this.services
    const journal = Journal.find(this.path, TEST_JOURNAL)
    if (!journal) return
    const { projectPath, run } = journal.state
    try {
      if (projectPath && projectPath !== document.path && !document.unsaved)
        openProject(this.services, readProject(projectPath), projectPath, { atLaunch: true })
    } catch (error) {
      notices.report(error)
    }
    const greeting = `This test was interrupted, and goes on from trial ${run.answers.length + 1}. Check the headphones and the level first.`
    void this.open(journal, greeting).prepare()
  }

  /** The programme's stimulus takes the name of what is playing, so that a run says what was heard. */
  private naming(protocol: Protocol): Protocol {
    const name = nameOfProgramme(this.services.document.project.programme).slice(0, 120)
    return {
      ...protocol,
      stimuli: protocol.stimuli.map((each) => (each.kind === 'programme' ? { ...each, name } : each)),
    }
  }

  private start(listener: string): Promise<void> {
    const { protocol } = this.setup
    if (!protocol) throw new Refusal('Choose a test first.')
    const { source, stack } = this.services.document.project
    const [id, date] = [randomUUID(), new Date().toISOString()]
    const gradesOdg = protocol.conditions.map(() => null)
    return this.begin({ id, date, protocol: this.naming(protocol), listener, source, stack, gradesOdg })
  }

  private addTrials(id: string): Promise<void> {
    const run = this.services.document.project.listening.find((each) => each.id === id)
    if (!run) throw new Refusal('That run is no longer in the project.')
    const { stimuli } = this.naming(run.protocol)
    const other = run.protocol.stimuli.find(({ name }, at) => name !== stimuli[at].name)
    if (other) throw new Refusal(`That run was heard on ${other.name}, so choose it as the programme first.`)
    return this.begin({ ...run, protocol: { ...run.protocol, practiceTrials: 0 } })
  }

  private begin(described: Omit<Run, 'seed' | 'laterSeeds' | 'answers'>): Promise<void> {
    const problem = problemOf(described.protocol)
    if (problem) throw new Refusal(problem)
    const { project, path: projectPath } = this.services.document
    const { programme, quality } = project
    const run = { ...described, seed: randomInt(2 ** 32), laterSeeds: [], answers: [] }
    const test = { run, programme, loudspeakers: setupFor(project, programme), quality, projectPath }
    return this.shell.once(async () => {
      const session = this.open(await Journal.begin(this.path, TEST_JOURNAL, test), null)
      const failure = await session.prepare()
      if (!failure) return
      await this.end(false)
      throw failure
    })
  }

  private open(journal: TestJournal, greeting: string | null): TestSession {
    const onComplete = (): void => void this.end(true).catch(this.services.notices.report)
    this.finishedRunId.value = null
    return this.shell.open(new TestSession(this.services, journal, greeting, onComplete))
  }

  private async end(keep: boolean): Promise<void> {
    const { session } = this.shell
    if (!session || this.ending) return
    this.ending = true
    const { document, jobWorker } = this.services
    const { journal } = session
    try {
      await this.shell.close(async () => {
        const { run } = journal.state
        if (keep && run.answers.length > 0) {
          await until(() => this.grades.status !== 'working')
          const gradesOdg = this.grades.value ?? run.gradesOdg
          document.adjust({ listening: withRun(document.project.listening, { ...run, gradesOdg }) })
          this.finishedRunId.value = run.id
          await this.recovery.flush()
        }
        await journal.remove()
      })
    } finally {
      void jobWorker.calls.forgetTest.asEvent()
      this.ending = false
    }
  }
}
