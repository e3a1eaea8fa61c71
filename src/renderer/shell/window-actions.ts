import type { Command, IntentCall, WindowActions } from '../../shared/ipc/command'
import { defaultStage, type Stage } from '../../shared/stages/stack/stage-list'
import { useFirstMinute } from '../stores/first-minute'
import { useSelection } from '../stores/selection'
import { send } from '../stores/send'
import { useShell } from '../stores/shell'
import { useStackEdits } from '../stores/stack-edits'
import { useViews } from '../stores/views'
import { useLoopRegion } from '../transport/loop-region'
import { useTransport } from '../transport/transport'
import { focusPanel } from './panel-focus'
import { focusWorkspaceTab } from './workspace-focus'

function sendCall([name, payload]: IntentCall): Promise<void> {
  return send(name, payload)
}

function useWindowActions(): WindowActions {
  const [views, shell, selection, firstMinute] = [useViews(), useShell(), useSelection(), useFirstMinute()]
  const [transport, loop, stackEdits] = [useTransport(), useLoopRegion(), useStackEdits()]
  const stack = (): readonly Stage[] => views.document.project.stack
  return {
    open: (overlay) => (shell.overlay = overlay),
    togglePlay: () => transport.togglePlay(),
    toggleLoop: () => transport.setLoop({ enabled: !transport.loop.enabled }),
    loopAtPlayhead: (end) => loop.move(end, views.meters.positionSeconds),
    hearNext: () => transport.hearNext(),
    flipSets: () => transport.hear(transport.heard === 'personal' ? 'original' : 'personal'),
    toggleMonitor: (name) => transport.setMonitor({ [name]: !transport.monitor[name] }),
    addStage: (type) => stackEdits.add(defaultStage(type)),
    startFrom: (point) => stackEdits.startFrom(point),
    duplicateStage: () => stackEdits.duplicate(),
    showPresets: () => (stackEdits.showsPresets = true),
    async onStage(callFor): Promise<void> {
      const index = selection.stageIndex
      if (index !== null) await sendCall(callFor(index, stack()[index]))
    },
    async moveStage(places): Promise<void> {
      const from = selection.stageIndex
      if (from === null || !stack()[from + places]) return
      await send('moveStage', { from, to: from + places })
      selection.stageIndex = from + places
    },
    focusPanel,
    offerWaysOn: () => (firstMinute.offersWaysOn = true),
  }
}

export function useRunCommand(): (command: Command) => void {
  const [shell, actions] = [useShell(), useWindowActions()]
  return ({ shows, intent, inWindow }) => {
    // A command of the workspace that is on show leaves the focus where it is.
    if (shows && (shows !== shell.workspace || !(intent ?? inWindow))) {
      shell.workspace = shows
      focusWorkspaceTab(shows)
    }
    if (intent) void sendCall(intent)
    inWindow?.(actions)
  }
}
