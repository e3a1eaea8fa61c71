import { join } from 'node:path'
import { app } from 'electron'
import { feedArray } from './lab/array-feed'
import { feedBudget } from './shape/budget-feed'
import { carryOver } from './carry-over'
import { copiedFileIntents } from './copied-file-intents'
import { feedDetails } from './shape/details-feed'
import { editIntents } from './edit-intents'
import { ExportActions } from './export-actions'
import { FileActions } from './file-actions'
import { FitRunner } from './fit/runner'
import { type Actions, type IntentHandlers, performIntent } from './ipc'
import { guardTest } from './listening/guard'
import { TestRunner } from './listening/runner'
import { PlaybackFeed } from './playback-feed'
import { feedPlots } from './shape/plot-feed'
import { feedPrediction } from './fit/prediction-feed'
import { feedQuality } from './shape/quality-feed'
import { feedRanking } from './fit/ranking-feed'
import { projectRecovery } from './recovery'
import { resultIntents } from './listening/exports'
import { savePlotIntent } from './shape/save-plot'
import { SceneFeed } from './lab/scene-feed'
import { sceneRecovery } from './lab/scene-recovery'
import { feedSection } from './monitor/section-feed'
import type { Services } from './services'
import { SourceKeeper } from './source-keeper'
import { feedTracking } from './monitor/tracking-feed'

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
