<script setup lang="ts">
import { TabsContent, TabsRoot } from 'reka-ui'
import { computed, defineAsyncComponent, watchEffect } from 'vue'
import { WORKSPACE_TITLES } from '../../shared/ipc/command'
import TermTip from '../controls/TermTip.vue'
import { useFirstMinute } from '../stores/first-minute'
import { send } from '../stores/send'
import { useShell } from '../stores/shell'
import TransportBar from '../transport/TransportBar.vue'
import { useBlindWorkspace } from './blind'
import { useCommands } from './commands'
import DropTarget from './DropTarget.vue'
import NoticeList from './NoticeList.vue'
import TitleBar from './TitleBar.vue'
import { useWorkspaceFocus } from './workspace-focus'
import { WORKSPACES } from './workspaces'

const HelpDialog = defineAsyncComponent(() => import('../help/HelpDialog.vue'))
const WaysOn = defineAsyncComponent(() => import('./WaysOn.vue'))

const blind = useBlindWorkspace()
const shell = useShell()
const firstMinute = useFirstMinute()
const guides = computed(() => shell.workspace === 'Shape')
watchEffect(() => {
  if (blind.value) Object.assign(shell, { workspace: blind.value, overlay: null })
})

useCommands()
useWorkspaceFocus()
// A window that loads again starts on the first workspace, whatever main last heard.
void send('showPage', { page: null })
</script>

<template>
  <TabsRoot v-model="shell.workspace" class="shell" :class="{ blind }">
    <TitleBar />
    <main>
      <TabsContent
        v-for="title in WORKSPACE_TITLES"
        :key="title"
        :value="title"
        class="workspace"
        tabindex="-1"
      >
        <component :is="WORKSPACES[title]" />
      </TabsContent>
      <NoticeList :class="{ 'beside-hint': guides && firstMinute.hint }" />
      <WaysOn v-if="guides && firstMinute.offersWaysOn" />
      <TermTip />
    </main>
    <TransportBar v-if="!blind" :guides />
    <DropTarget v-if="!blind" />
    <HelpDialog
      v-if="shell.overlay === 'guide' || shell.overlay === 'keys' || shell.overlay === 'terms'"
      :topic="shell.overlay"
      @close="shell.overlay = null"
    />
  </TabsRoot>
</template>

<style scoped>
.shell {
  --side: clamp(296px, 19vw, 360px);
  --columns: var(--side) minmax(0, 1fr) var(--side);
  display: grid;
  grid-template: 40px minmax(0, 1fr) auto / minmax(0, 1fr);
  gap: 1px;
  height: 100%;
  background: var(--border);
}
.shell.blind {
  grid-template-rows: 40px minmax(0, 1fr);
}
/* Notices take their room from the workspace, so they cover nothing. */
main {
  position: relative;
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
}
.beside-hint {
  padding-left: var(--side);
}
.workspace {
  min-height: 0;
  outline: none;
}
</style>
