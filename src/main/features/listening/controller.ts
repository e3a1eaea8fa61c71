import { randomInt, randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { testIntentSchemas } from '../../../shared/ipc/test-page'
import type { Protocol } from '../../../shared/listening/protocol'
import type { Run } from '../../../shared/listening/run'
import { problemOf } from '../../../shared/listening/trials'
import { Refusal } from '../../../shared/refusal'
import type { Playback } from '../../audio/client/playback'
import { Journal } from '../../session/journal'
import { describeProgramme } from '../../files/programmes'
import { readProject } from '../../files/project-file'
import { setAside } from '../../files/set-aside'
import { cancel, newTicket, type Ticket } from '../../workers/ticket'
import type { IntentHandlers } from '../../shell/ipc'
import { describeFailure } from '../../state/notices'
import type { RecoveryCopy } from '../../state/recovery-copy'
import type { Services } from '../../shell/services'
import { Session, type SessionEvents } from './test-session'
import { TestSetup } from './setup'
import { type JournalEntry, parseJournal, type StoredTest, withRun } from './stored-test'
import { TrialPlayer } from '../../session/trial-player'

interface Active {
  test: StoredTest
  session: Session
  /** Cancels the work for this test. */
  ticket: Ticket
  /** Null until the sounds are prepared. */
  grades: Promise<Run['gradesOdg']> | null
  preparing: Promise<void> | null
  ending: boolean
}

/** Takes a listening test from its set-up, through the journal, into the project. */
export class TestRunner {
  private readonly setup: TestSetup
  private readonly journal: Journal
  private active: Active | null = null
  private finishedRunId: string | null = null

  constructor(
    private readonly services: Services,
    private readonly playback: Playback,
    private readonly recovery: RecoveryCopy,
  ) {
    const { board, userFolder } = services
    this.journal = new Journal(join(userFolder, 'listening.journal'))
    this.setup = new TestSetup(services, () => {
      this.finishedRunId = null
      this.show()
    })
    board.subscribe(({ name }) => {
      if (name === 'transport') this.active?.session.sounder.follow(board.all.transport)
    })
  }

  get intents(): Pick<IntentHandlers, keyof typeof testIntentSchemas> {
    return {
      ...this.setup.intents,
      startTest: ({ listener }) => this.start(listener),
      addTrials: ({ id }) => this.addTrials(id),
      playTest: ({ sound }) => this.active?.session.play(sound),
      answerHeadphones: ({ side }) => this.active?.session.answerHeadphones(side),
      continueTest: () => this.proceed(),
      answerTest: ({ turn, response }) => this.active?.session.answer(turn, response),
      pauseTest: () => this.active?.session.pause(),
      endTest: ({ keep }) => this.end(keep),
    }
  }

  /** Whether the last launch left a test unfinished. Ask before `resume`. */
  get interrupted(): boolean {
    return existsSync(this.journal.path)
  }

  /** Takes up a test that the last launch left unfinished, in the project that it belongs to. */
  async resume(): Promise<void> {
    const { document, notices } = this.services
    const test = await this.readJournal()
    if (!test) return
    const { projectPath, run } = test
    if (projectPath && projectPath !== document.path && !document.unsaved)
      await readProject(projectPath).then((project) => document.open(project, projectPath), notices.report)
    const message = `This test was interrupted, and goes on from trial ${run.answers.length + 1}. Check the headphones and the level first.`
    const active = this.activate(test, message)
    this.prepare(active, Promise.resolve()).catch((error: unknown) =>
      active.session.pause(`${describeFailure(error)} The answers so far are safe.`),
    )
  }

  private async readJournal(): Promise<StoredTest | null> {
    try {
      const records = await this.journal.read()
      return records && parseJournal(records)
    } catch {
      const keptAs = setAside(this.journal.path)
      throw new Refusal(
        `An unfinished listening test is damaged and cannot go on. Its answers are kept in ${keptAs}.`,
      )
    }
  }

  /** The programme's stimulus takes the name of what is playing, so that a run says what was heard. */
  private naming(protocol: Protocol): Protocol {
    const name = (): string => describeProgramme(this.services.document.project.programme).name.slice(0, 120)
    return {
      ...protocol,
      stimuli: protocol.stimuli.map((each) => (each.kind === 'programme' ? { ...each, name: name() } : each)),
    }
  }

  private start(listener: string): Promise<void> {
    const { protocol } = this.setup
    if (!protocol) throw new Refusal('Choose a test first.')
    const { source, stack } = this.services.document.project
    const [id, date] = [randomUUID(), new Date().toISOString()]
    return this.begin({
      id,
      date,
      protocol: this.naming(protocol),
      listener,
      source,
      stack,
      gradesOdg: protocol.conditions.map(() => null),
    })
  }

  private addTrials(id: string): Promise<void> {
    const run = this.services.document.project.listening.find((each) => each.id === id)
    if (!run) throw new Refusal('That run is no longer in the project.')
    const { stimuli } = this.naming(run.protocol)
    const other = run.protocol.stimuli.find(({ name }, at) => name !== stimuli[at].name)
    if (other) throw new Refusal(`That run was heard on ${other.name}, so choose it as the programme first.`)
    return this.begin({ ...run, protocol: { ...run.protocol, practiceTrials: 0 } })
  }

  private async begin(described: Omit<Run, 'seed' | 'laterSeeds' | 'answers'>): Promise<void> {
    if (this.active) throw new Refusal('A listening test is under way, so finish or end it first.')
    const problem = problemOf(described.protocol)
    if (problem) throw new Refusal(problem)
    const { project, path } = this.services.document
    const run = { ...described, seed: randomInt(2 ** 32), laterSeeds: [], answers: [] }
    const test = { run, programme: project.programme, quality: project.quality, projectPath: path }
    const active = this.activate(test, null)
    try {
      await this.prepare(active, this.journal.begin(test))
    } catch (error) {
      await this.end(false)
      throw error
    }
  }

  private activate(test: StoredTest, message: string | null): Active {
    const { board, document, notices } = this.services
    board.show('page', null)
    const player = new TrialPlayer(this.services, this.playback)
    const events: SessionEvents = {
      onChange: () => this.show(),
      store: (answer) => this.journal.append({ answer, projectPath: document.path } satisfies JournalEntry),
      onComplete: () => void this.end(true).catch(notices.report),
    }
    const session = new Session(test.run, player, events, message)
    this.active = { test, session, ticket: newTicket(), grades: null, preparing: null, ending: false }
    this.finishedRunId = null
    this.show()
    return this.active
  }

  /** Grading goes on behind the trials. */
  private async prepare(active: Active, journalled: Promise<void>): Promise<void> {
    const { jobs, jobWorker } = this.services
    const { run, programme, quality } = active.test
    active.preparing = journalled.then(() =>
      jobs.run('Preparing the test', (ticket) => jobWorker.calls.prepareTest(run, programme, ticket)),
    )
    try {
      await active.preparing
    } finally {
      active.preparing = null
    }
    const graded = run.gradesOdg.some((grade) => grade !== null)
    active.grades = graded
      ? Promise.resolve(run.gradesOdg)
      : jobWorker.calls.gradeTest(quality, active.ticket).catch((error: unknown) => {
          this.services.notices.report(error)
          return run.gradesOdg
        })
    active.session.begin()
  }

  /** A resumed test whose files were missing gets another try. */
  private async proceed(): Promise<void> {
    const { active } = this
    if (!active || active.preparing || active.ending) return
    if (active.grades) active.session.proceed()
    else await this.prepare(active, Promise.resolve())
  }

  private async end(keep: boolean): Promise<void> {
    const { active } = this
    if (!active || active.ending) return
    active.ending = true
    const { document, jobWorker } = this.services
    const { session, test } = active
    try {
      await session.close()
      await active.preparing?.catch(() => undefined)
      if (keep && session.answers.length > 0) {
        const run = {
          ...test.run,
          answers: session.answers,
          gradesOdg: (await active.grades) ?? test.run.gradesOdg,
        }
        document.adjust({ listening: withRun(document.project.listening, run) })
        this.finishedRunId = run.id
        await this.recovery.flush()
      }
      await this.journal.remove()
    } finally {
      cancel(active.ticket)
      void jobWorker.calls.forgetTest.asEvent()
      this.active = null
      this.show()
      session.sounder.player.release()
    }
  }

  private show(): void {
    const session = this.active?.session.view ?? null
    this.services.board.show('test', { setup: this.setup.view, session, finishedRunId: this.finishedRunId })
  }
}
