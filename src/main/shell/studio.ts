import { type IntentName, intentSchemas } from '../../shared/ipc/intents'
import { Refusal } from '../../shared/refusal'
import { arrayFeature } from '../features/array/controller'
import { Exports } from '../features/export/controller'
import { FitController } from '../features/fit/controller'
import { predictionFeature } from '../features/fit/prediction'
import { TestController } from '../features/listening/controller'
import { resultIntents } from '../features/listening/results'
import { MeasureController } from '../features/measure/controller'
import { monitorFeature } from '../features/monitor/controller'
import { ProgrammeLoader } from '../features/monitor/programme'
import { probeFeature } from '../features/probe/controller'
import { carryOver } from '../features/project/carry-over'
import { ProjectFiles } from '../features/project/controller'
import { SceneController } from '../features/scene/controller'
import { sceneRecovery } from '../features/scene/scene-recovery'
import { setsFeature } from '../features/sets/controller'
import { budgetFeature } from '../features/shape/budget'
import { detailsFeature } from '../features/shape/details'
import { editIntents } from '../features/shape/edit-intents'
import { plotsFeature } from '../features/shape/plots'
import { presetsFeature } from '../features/shape/presets'
import { qualityFeature } from '../features/shape/quality'
import { savePlotIntent } from '../features/shape/save-plot'
import { kindOfFile, kindOfName } from '../files/file-kinds'
import { projectRecovery } from '../state/recovery'
import type { IntentHandlers, ViewGetters } from './feature'
import type { Services } from './services'

/** Main as the window and the menu see it. Neither `perform` nor `openFile` rejects: a failure becomes a notice. */
export interface Studio {
  readonly views: ViewGetters
  perform(name: IntentName, payload?: unknown): Promise<void>
  readonly openFile: (path: string) => Promise<void>
  /** Files that came together. Their audio files are the stems of one programme, which opens last. */
  readonly openFiles: (paths: readonly string[]) => Promise<void>
  /** Call once the audio host can be started. */
  startSound(): void
  /** Offers to save, then stops the sound. False if the user would rather stay. */
  close(): Promise<boolean>
}

async function handle(handlers: IntentHandlers, name: IntentName, payload: unknown): Promise<void> {
  const parsed = intentSchemas[name].safeParse(payload)
  if (!parsed.success) {
    const [issue] = parsed.error.issues
    throw new Refusal(`The value of ${issue?.path.join('.') || name} was not accepted (${issue?.message}).`)
  }
  await (handlers[name] as (payload: unknown) => void | Promise<void>)(parsed.data)
}

/** Joins the features. Then recovers unfinished work, or with `reopen` opens the last project. */
export function assembleStudio(services: Services, reopen: boolean): Studio {
  const { document, settings, source, activities, playback, notices, jobs } = services
  const programme = new ProgrammeLoader(services)
  const monitor = monitorFeature(services, programme)
  const files = new ProjectFiles(services, programme)
  const probe = probeFeature(services)
  const exports = new Exports(services, programme)
  const scene = new SceneController(services)
  const recovery = projectRecovery(services)
  const sceneCopy = sceneRecovery(scene.document, services)
  const presets = presetsFeature(services)
  const array = arrayFeature(services)
  const tests = new TestController(services, recovery)
  const fits = new FitController(services, recovery)
  const measuring = new MeasureController(services, (protocol) => tests.offerSetup(protocol))
  const [plots, quality, details, budget] = [
    plotsFeature(services),
    qualityFeature(services),
    detailsFeature(services),
    budgetFeature(services),
  ]
  const [prediction, sets] = [predictionFeature(services), setsFeature(services)]

  const handlers: IntentHandlers = {
    ...files.intents,
    ...exports.intents,
    ...programme.intents,
    ...monitor.intents,
    ...editIntents(services),
    ...savePlotIntent(services),
    ...resultIntents(services),
    ...presets.intents,
    ...plots.intents,
    ...details.intents,
    ...budget.intents,
    ...prediction.intents,
    ...sets.intents,
    ...probe.intents,
    ...array.intents,
    ...scene.intents,
    ...scene.saveIntents(files.intents),
    ...tests.intents,
    ...fits.intents,
    ...measuring.intents,
    undo: () => scene.documentTo('undo').undo(),
    redo: () => scene.documentTo('redo').redo(),
    showPage: ({ page }) => void (activities.state.page = page),
    cancelJob: ({ id }) => jobs.cancel(id),
    dismissNotice: ({ id }) => notices.dismiss(id),
    setTheme: ({ theme }) => settings.change({ theme }),
  }
  const views: ViewGetters = {
    ...exports.views,
    ...monitor.views,
    ...presets.views,
    ...plots.views,
    ...quality.views,
    ...details.views,
    ...budget.views,
    ...prediction.views,
    ...sets.views,
    ...probe.views,
    ...array.views,
    ...scene.views,
    ...tests.views,
    ...fits.views,
    ...measuring.views,
    document: () => document.view,
    history: () => ({
      undo: scene.documentTo('undo').nameOfNext('undo'),
      redo: scene.documentTo('redo').nameOfNext('redo'),
    }),
    runs: () => document.project.listening,
    source: () => source.view,
    page: () => activities.state.page,
    jobs: () => jobs.view,
    notices: () => notices.view,
    preferences: () => ({ theme: settings.values.theme }),
  }

  if (settings.keptAs)
    notices.post(
      'warning',
      `Your settings could not be read, so these are the defaults. The file is kept as ${settings.keptAs}.`,
    )
  // Unsaved work and an unfinished test each bring their own project.
  carryOver(services, reopen && !recovery.found && !tests.interrupted)
  for (const start of [recovery.start, sceneCopy.start, fits.recover, measuring.recover, tests.resume])
    try {
      start()
    } catch (error) {
      notices.report(error)
    }

  async function openFile(path: string): Promise<void> {
    if ((activities.current.blind && path === document.path) || !activities.admits(null)) return
    if (kindOfName(path) === 'testSetup') return tests.openSetup(path).catch(notices.report)
    await scene
      .take(path)
      .then((taken) => (taken ? undefined : files.open(path)))
      .catch(notices.report)
  }

  return {
    views,
    startSound: monitor.start,
    async perform(name, payload): Promise<void> {
      if (activities.admits(name)) await handle(handlers, name, payload).catch(notices.report)
    },
    openFile,
    async openFiles(paths): Promise<void> {
      const audio = scene.shown ? [] : paths.filter((path) => kindOfFile(path) === 'programme')
      const stems = audio.length > 1 ? audio : []
      for (const path of paths) if (!stems.includes(path)) await openFile(path)
      if (stems.length > 0 && activities.admits(null)) await files.openProgramme(stems).catch(notices.report)
    },
    async close(): Promise<boolean> {
      const mayQuit =
        (await scene.document.mayLeave()) && (await exports.finish()) && (await files.mayLeaveProject())
      if (!mayQuit) return false
      await recovery.discard().catch(notices.report)
      await sceneCopy.discard().catch(notices.report)
      await settings.written()
      playback.dispose()
      return true
    },
  }
}
