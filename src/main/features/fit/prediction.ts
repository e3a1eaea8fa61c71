import { basename } from 'node:path'
import type { PredictionView } from '../../../shared/ipc/predict-page'
import type { PlaneLevels } from '../../../shared/models/listener/dtf'
import { cancel, Cancelled, newTicket } from '../../workers/ticket'
import { askFileToOpen, SOURCE_FILES } from '../../shell/dialogs'
import type { IntentHandlers } from '../../shell/ipc'
import { describeFailure } from '../../state/notices'
import type { Services } from '../../shell/services'
import type { SourceKeeper } from '../../state/source'

/** A prediction reads the whole set, so after an edit the plots and the first grades go first. */
const REST_MS = 350

/** Predicts the chosen listener's errors with the stack, and again after every edit. */
export function feedPrediction(
  { board, document, jobs, jobWorker, notices }: Services,
  source: SourceKeeper,
): Pick<IntentHandlers, 'chooseListener' | 'dropListener' | 'predictAsPlayed'> {
  let listener: { name: string; template: PlaneLevels } | null = null
  let asPlayed = false
  let choices = 0
  let ticket = newTicket()
  let timer: NodeJS.Timeout | undefined

  function show(state: Partial<PredictionView>): void {
    const idle = { asPlayed, busy: false, figures: null, reason: null }
    board.show('prediction', listener && { listener: listener.name, ...idle, ...state })
  }

  async function update(template: PlaneLevels): Promise<void> {
    const started = ticket
    try {
      const figures = await jobWorker.calls.predictStack(template, document.project.stack, asPlayed, ticket)
      if (started === ticket) show({ figures })
    } catch (error) {
      if (started === ticket && !(error instanceof Cancelled)) show({ reason: describeFailure(error) })
    }
  }

  function restart(restMs: number, figures: PredictionView['figures'] = null): void {
    cancel(ticket)
    ticket = newTicket()
    clearTimeout(timer)
    if (!listener) return show({})
    if (!source.loaded) return show({ reason: 'There is no prediction until the source is loaded.' })
    const { template } = listener
    show({ busy: true, figures })
    timer = setTimeout(() => void update(template), restMs)
  }

  source.onChange(() => {
    if (listener) restart(REST_MS)
  })
  document.onChange(({ stack }) => {
    if (listener && document.project.stack !== stack) restart(REST_MS, board.all.prediction?.figures)
  })

  return {
    async chooseListener(): Promise<void> {
      const path = await askFileToOpen("Choose the listener's own set", SOURCE_FILES)
      if (!path) return
      const choice = ++choices
      const read = await jobs.run(`Reading ${basename(path)}`, (job) =>
        jobWorker.calls.readListener(path, job),
      )
      if (choice !== choices) return
      for (const warning of read.warnings) notices.post('warning', `${basename(path)}: ${warning}`)
      listener = read
      restart(0)
    },
    dropListener(): void {
      choices++
      listener = null
      restart(0)
    },
    predictAsPlayed(choice): void {
      asPlayed = choice.asPlayed
      restart(0, board.all.prediction?.figures)
    },
  }
}
