import { defineStore } from 'pinia'
import { computed } from 'vue'
import { hearableSets } from '../../shared/ipc/commands'
import type { TransportView } from '../../shared/ipc/transport-views'
import { heardEqOf } from '../../shared/project/heard-eq'
import type { MonitorSettings } from '../../shared/project/monitor'
import type { Loop } from '../../shared/render/transport'
import { steady } from '../plots/steady'
import { useOptimistic } from '../stores/optimistic'
import { send } from '../stores/send'
import { useViews } from '../stores/views'

export const useTransport = defineStore('transport', () => {
  const views = useViews()
  const monitor = useOptimistic(() => views.monitor)
  const loop = useOptimistic(() => views.document.project.loop)
  const heard = useOptimistic(() => views.transport.heard)
  const heardEq = steady(() =>
    heardEqOf(
      views.document.project.stack,
      views.headphones.chosen,
      views.source.status === 'ready' && views.source.hasHeadphoneEq,
    ),
  )

  function setMonitor(change: Partial<MonitorSettings>): void {
    monitor.propose({ ...monitor.shown.value, ...change }, send('setMonitor', change))
  }

  function setLoop(change: Partial<Loop>): void {
    loop.propose({ ...loop.shown.value, ...change }, send('setLoop', change))
  }

  function hear(set: TransportView['heard']): void {
    heard.propose(set, send('hear', { set }))
  }

  const choices = computed(() => hearableSets(views.transport))

  function hearNext(): void {
    hear(choices.value[(choices.value.indexOf(heard.shown.value) + 1) % choices.value.length])
  }

  function togglePlay(): void {
    if (views.transport.playing) void send('pause')
    else if (views.transport.canPlay) void send('play')
  }

  return {
    monitor: monitor.shown,
    loop: loop.shown,
    heard: heard.shown,
    heardEq,
    choices,
    setMonitor,
    setLoop,
    hear,
    hearNext,
    togglePlay,
  }
})
