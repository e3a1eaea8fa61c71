<script setup lang="ts">
import { TabsContent, TabsRoot } from 'reka-ui'
import { ref, watchEffect } from 'vue'
import { send } from '../stores/send'
import TransportBar from '../transport/TransportBar.vue'
import { useBlindWorkspace } from './blind'
import DropTarget from './DropTarget.vue'
import { useTransportKeys } from './keys'
import NoticeList from './NoticeList.vue'
import { usePanelKeys } from './panel-keys'
import TitleBar from './TitleBar.vue'
import { useWorkspaceFocus } from './workspace-focus'
import { WORKSPACES } from './workspaces'

const blind = useBlindWorkspace()
const workspace = ref(WORKSPACES[0].title)
watchEffect(() => (workspace.value = blind.value ?? workspace.value))

useTransportKeys()
useWorkspaceFocus()
usePanelKeys()
// A window that loads again starts on the first workspace, whatever main last heard.
void send('showPage', { page: null })
</script>

<template>
  <TabsRoot v-model="workspace" class="shell" :class="{ blind }">
    <TitleBar />
    <main>
      <TabsContent
        v-for="{ title, component } in WORKSPACES"
        :key="title"
        :value="title"
        class="workspace"
        tabindex="-1"
      >
        <component :is="component" />
      </TabsContent>
      <NoticeList class="notice-list" />
    </main>
    <TransportBar v-if="!blind" :guides="workspace === WORKSPACES[0].title" />
    <DropTarget v-if="!blind" />
  </TabsRoot>
</template>

<style scoped>
.shell {
  --columns: clamp(296px, 19vw, 360px) minmax(0, 1fr) clamp(296px, 19vw, 360px);
  display: grid;
  grid-template: 40px minmax(0, 1fr) auto / minmax(0, 1fr);
  gap: 1px;
  height: 100%;
  background: var(--border);
}
.shell.blind {
  grid-template-rows: 40px minmax(0, 1fr);
}
/* Clear of a trial's count, question and buttons, which are in the middle. */
.shell.blind main .notice-list {
  inset: auto auto 12px 12px;
  width: 340px;
  translate: none;
}
main {
  position: relative;
}
.workspace {
  height: 100%;
  outline: none;
}
</style>
