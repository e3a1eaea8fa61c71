import { join } from 'node:path'
import { app } from 'electron'
import { feedArray } from '../features/array/controller'
import { feedBudget } from '../features/shape/budget'
import { carryOver } from '../features/project/carry-over'
import { copiedFileIntents } from '../features/shape/copied-file-intents'
import { feedDetails } from '../features/shape/details'
import { editIntents } from '../features/shape/edit-intents'
import { ExportActions } from '../features/export/controller'
import { FileActions } from '../features/project/controller'
import { FitRunner } from '../features/fit/controller'
import { type Actions, type IntentHandlers, performIntent } from './ipc'
import { guardTest } from '../session/guard'
import { TestRunner } from '../features/listening/controller'
import { PlaybackFeed } from '../features/monitor/controller'
import { feedPlots } from '../features/shape/plots'
import { feedPrediction } from '../features/fit/prediction'
import { feedQuality } from '../features/shape/quality'
import { feedRanking } from '../features/fit/ranking'
import { projectRecovery } from '../state/recovery'
import { resultIntents } from '../features/listening/results'
import { savePlotIntent } from '../features/shape/save-plot'
import { SceneFeed } from '../features/scene/controller'
import { sceneRecovery } from '../features/scene/scene-recovery'
import { feedSection } from '../features/monitor/section-feed'
import type { Services } from './services'
import { SourceKeeper } from '../state/source'
import { feedTracking } from '../features/monitor/tracking'

export interface Studio extends Actions {
  /**
   * Recovers unsaved work, or with `reopen` opens the last project. Then loads the source and the programme.
   * Only the programme waits for Electron to be ready.
   */
  start(reopen: boolean): Promise<void>
  /** Offers to save, then stops the sound. False if the user would rather stay. */
  close(): Promise<boolean>
}

/** Joins the parts of main. Each part follows the project by itself and brings its own intents. */
export function assembleStudio(services: Services): Studio {
  const { document, settings, notices, jobs, userFolder } = services
  const source = new SourceKeeper(services)
  const playback = new PlaybackFeed(services, source)
  const files = new FileActions(services, source, playback)
  const exports = new ExportActions(services, source, playback)
  const sceneFeed = new SceneFeed(services, source, playback.player)
  const recovery = projectRecovery(join(userFolder, 'recovery.auricle'), services)
  const sceneCopy = sceneRecovery(join(userFolder, 'recovery-scene.json'), sceneFeed.scene, notices)
  const tests = new TestRunner(services, playback.player, recovery)
  const fits = new FitRunner(services, playback.player, recovery)

  const handlers: IntentHandlers = {
    ...files.intents,
    ...exports.intents,
    ...playback.intents,
    ...playback.room.intents,
    ...feedSection(services, playback.player),
    ...editIntents(document),
    ...copiedFileIntents(services),
    ...feedPlots(services, source),
    ...savePlotIntent(services),
    ...resultIntents(services),
    ...feedBudget(services, source),
    ...feedArray(services, source, playback.player),
    ...feedDetails(services, source),
    ...feedPrediction(services, source),
    ...feedRanking(services, source),
    ...feedTracking(services, playback),
    ...sceneFeed.intents,
    ...tests.intents,
    ...fits.intents,
    undo: () => sceneFeed.documentTo('undo').undo(),
    redo: () => sceneFeed.documentTo('redo').redo(),
    showPage: ({ page }) => services.board.show('page', page),
    cancelJob: ({ id }) => jobs.cancel(id),
    dismissNotice: ({ id }) => notices.dismiss(id),
    setTheme: ({ theme }) => settings.change({ theme }),
  }
  feedQuality(services, source)

  const actions: Actions = {
    perform: (name, payload) => performIntent(handlers, name, payload).catch(notices.report),
    openFile: (path) =>
      sceneFeed
        .take(path)
        .then((taken) => (taken ? undefined : files.open(path)))
        .catch(notices.report),
  }

  return {
    ...guardTest(services, actions),
    async start(reopen): Promise<void> {
      // Unsaved work and an unfinished test each bring their own project.
      await carryOver(services, reopen && !recovery.found && !tests.interrupted).catch(notices.report)
      await recovery.start().catch(notices.report)
      await sceneCopy.start().catch(notices.report)
      source.start()
      await app.whenReady()
      playback.start()
      await fits.recover().catch(notices.report)
      await tests.resume().catch(notices.report)
    },
    async close(): Promise<boolean> {
      const mayQuit =
        (await sceneFeed.scene.mayLeave()) && (await exports.finish()) && (await files.mayLeaveProject())
      if (!mayQuit) return false
      await recovery.discard().catch(notices.report)
      await sceneCopy.discard().catch(notices.report)
      playback.player.dispose()
      return true
    },
  }
}
