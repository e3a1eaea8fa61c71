import { randomInt, randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { shallowRef } from '@vue/reactivity'
import type { IntentName } from '../../../shared/ipc/intents'
import type { testIntentSchemas, TestView } from '../../../shared/ipc/test-page'
import type { Protocol } from '../../../shared/listening/protocol'
import { playedWith, type Run } from '../../../shared/listening/run'
import { problemOf, trialCount } from '../../../shared/listening/trials'
import { setupFor } from '../../../shared/project/channel-maps'
import { Refusal } from '../../../shared/refusal'
import { nameOfProgramme } from '../../files/programme/programmes'
import { readProject } from '../../files/project-file'
import { Journal } from '../../session/journal'
import { SessionShell } from '../../session/shell'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { derive, type Derived } from '../../state/derive'
import { follow, until } from '../../state/follow'
import { openProject } from '../../state/open-project'
import type { RecoveryCopy } from '../../state/recovery-copy'
import { journalStateOf, LeftTests } from './left-tests'
import { settledEq, suits, useSameEq } from './same-eq'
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
  'leaveTest',
]

/** What becomes of the answers. `withdraw` leaves the project as it was. */
type Ending = 'finish' | 'leave' | 'discard' | 'withdraw'

const isGraded = ({ gradesOdg }: Run): boolean => gradesOdg.some((grade) => grade !== null)

function goesOn({ answers, protocol }: Run): string {
  const from = Math.min(answers.length + 1, trialCount(protocol))
  return `goes on from trial ${from}. Check the headphones and the level first.`
}

/** Takes a listening test from its set-up, through the journal, into the project. */
export class TestController {
  private readonly path: string
  private readonly setup: TestSetup
  private readonly left: LeftTests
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
    this.left = new LeftTests(services)
    this.shell = new SessionShell(services, 'test', IN_TEST)
    this.grades = derive({
      priority: 'background',
      inputs: () => (this.shell.session?.isPrepared ? this.shell.session.test : null),
      run: (test, ticket) =>
        isGraded(test.run) ? test.run.gradesOdg : jobWorker.calls.gradeTest(test, ticket),
    })
    follow(
      () => this.grades.problem,
      (problem) => problem && notices.post('error', problem),
    )
  }

  readonly views = {
    test: (): TestView => ({
      choices: this.setup.choices,
      setup: this.setup.view,
      setupsOpened: this.setup.opened.value,
      favourites: this.setup.favourites.map(({ name }) => name),
      left: this.left.view,
      session: this.shell.session?.view ?? null,
      finishedRunId: this.finishedRunId.value,
    }),
  }

  get intents(): Pick<IntentHandlers, keyof typeof testIntentSchemas> {
    const { shell } = this
    return {
      ...this.setup.intents,
      ...this.left.intents,
      startTest: ({ listener }) => shell.once(() => this.start(listener)),
      addTrials: ({ id }) => shell.once(() => this.addTrials(id)),
      resumeLeftTest: ({ id }) => shell.once(() => this.resumeLeft(id)),
      finishLeftTest: ({ id }) => shell.once(() => this.finishLeft(id)),
      playTest: ({ sound }) => shell.session?.play(sound),
      answerHeadphones: ({ side }) => shell.session?.answerHeadphones(side),
      continueTest: () => shell.session?.proceed(),
      backInTest: () => shell.session?.back(),
      answerTest: ({ turn, response }) => shell.session?.answer(turn, response),
      takeBackTestAnswer: ({ turn }) => shell.session?.takeBack(turn),
      pauseTest: () => shell.session?.pause(),
      endTest: ({ keep }) => this.end(keep ? 'finish' : 'discard'),
      leaveTest: () => this.end('leave'),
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
    const session = this.open(journal, `This test was interrupted, and ${goesOn(run)}`)
    void session.prepare()
    this.leaveIfEqDiffers(session).catch(notices.report)
  }

  openSetup(path: string): Promise<void> {
    return this.setup.open(path)
  }

  offerSetup(protocol: Protocol): Promise<void> {
    return this.setup.offer(protocol)
  }

  /** As when the stack that held the EQ was not saved. Nothing can change the EQ while a test is under way. */
  private async leaveIfEqDiffers(session: TestSession): Promise<void> {
    if (suits(session.test.run, await settledEq(this.services)) || this.shell.session !== session) return
    const { answers } = session.journal.state.run
    await this.end('leave')
    const next = answers.length > 0 ? 'Resume it in Test.' : 'It had no answers yet, so start it again.'
    this.services.notices.post('warning', `The interrupted test began with another headphone EQ. ${next}`)
  }

  /** The programme's stimulus takes the name of what is playing, so that a run says what was heard. */
  private naming(protocol: Protocol): Protocol {
    const name = nameOfProgramme(this.services.document.project.programme).slice(0, 120)
    return {
      ...protocol,
      stimuli: protocol.stimuli.map((each) => (each.kind === 'programme' ? { ...each, name } : each)),
    }
  }

  private async start(listener: string): Promise<void> {
    const protocol = await this.setup.checked()
    if (!protocol) return
    const heard = await settledEq(this.services)
    const played = playedWith(this.services.document.project, heard)
    const [id, date] = [randomUUID(), new Date().toISOString()]
    const gradesOdg = protocol.conditions.map(() => null)
    await this.begin({ id, date, protocol: this.naming(protocol), listener, ...played, gradesOdg })
  }

  private async addTrials(id: string): Promise<void> {
    const run = this.services.document.project.listening.find((each) => each.id === id)
    if (!run) throw new Refusal('That run is no longer in the project.')
    const { stimuli } = this.naming(run.protocol)
    const other = run.protocol.stimuli.find(({ name }, at) => name !== stimuli[at].name)
    if (other) throw new Refusal(`That run was heard on ${other.name}, so choose it as the programme first.`)
    if (await useSameEq(this.services, run, null))
      await this.begin({ ...run, protocol: { ...run.protocol, practiceTrials: 0 } })
  }

  private begin(described: Omit<Run, 'seed' | 'laterSeeds' | 'answers'>): Promise<void> {
    const problem = problemOf(described.protocol)
    if (problem) throw new Refusal(problem)
    const { project, path: projectPath } = this.services.document
    const { programme, quality } = project
    const run = { ...described, seed: randomInt(2 ** 32), laterSeeds: [], answers: [] }
    return this.run(
      { run, programme, loudspeakers: setupFor(project, programme), quality, projectPath },
      null,
    )
  }

  private async resumeLeft(id: string): Promise<void> {
    const left = await this.left.checked(id)
    if (!left || !(await useSameEq(this.services, left.run, left.headphoneEq))) return
    await this.run(
      journalStateOf(this.left.named(id), this.services.document.path),
      `This test ${goesOn(left.run)}`,
    )
  }

  /** A test whose files are gone can still be scored, without its quality grades. */
  private async finishLeft(id: string): Promise<void> {
    const { dialogs, jobs, jobWorker, notices } = this.services
    const test = journalStateOf(this.left.named(id), null)
    const question = `Score this test of ${test.run.protocol.title} as it stands? It can then no longer be resumed.`
    if (!(await dialogs.confirm(question, 'Finish'))) return
    let { gradesOdg } = test.run
    try {
      if (!isGraded(test.run))
        gradesOdg = await jobs.run('Grading the conditions', (ticket) =>
          jobWorker.calls.gradeTest(test, ticket),
        )
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      notices.post('warning', `The run has no quality grades. ${error.message}`)
    } finally {
      void jobWorker.calls.forgetTest.asEvent()
    }
    this.finish({ ...this.left.named(id).run, gradesOdg })
  }

  private async run(test: StoredTest, greeting: string | null): Promise<void> {
    const journal = await Journal.begin(this.path, TEST_JOURNAL, test)
    // A fit may have taken the headphones while the files were checked.
    const { blind } = this.services.activities.current
    if (blind) {
      await journal.remove()
      throw new Refusal(blind.refusal)
    }
    const failure = await this.open(journal, greeting).prepare()
    if (!failure) return
    await this.end('withdraw')
    throw failure
  }

  private open(journal: TestJournal, greeting: string | null): TestSession {
    const onComplete = (): void => void this.end('finish').catch(this.services.notices.report)
    this.finishedRunId.value = null
    return this.shell.open(new TestSession(this.services, journal, greeting, onComplete))
  }

  private finish(run: Run): void {
    const { document } = this.services
    document.adjust({
      listening: withRun(document.project.listening, run),
      leftTests: this.left.without(run),
    })
    this.finishedRunId.value = run.id
  }

  private async end(ending: Ending): Promise<void> {
    const { session } = this.shell
    if (!session || this.ending) return
    this.ending = true
    try {
      await this.shell.close(async () => {
        if (ending !== 'withdraw') await this.settle(session.journal.state, ending)
        await session.journal.remove()
      })
    } finally {
      void this.services.jobWorker.calls.forgetTest.asEvent()
      this.ending = false
    }
  }

  /** Resolves once the journal is no longer the only copy of the answers. */
  private async settle(test: StoredTest, ending: Exclude<Ending, 'withdraw'>): Promise<void> {
    const { document } = this.services
    const { run } = test
    if (ending === 'discard' || run.answers.length === 0)
      return document.adjust({ leftTests: this.left.without(run) })
    if (ending === 'finish') await until(() => this.grades.status !== 'working')
    const graded = { ...run, gradesOdg: this.grades.value ?? run.gradesOdg }
    if (ending === 'finish') this.finish(graded)
    else await this.left.keep({ ...test, run: graded })
    await this.recovery.flush()
  }
}
