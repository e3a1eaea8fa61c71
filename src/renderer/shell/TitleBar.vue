<script setup lang="ts">
import { TabsList, TabsTrigger } from 'reka-ui'
import { computed } from 'vue'
import { WORKSPACE_TITLES } from '../../shared/ipc/command'
import AppIcon from '../controls/AppIcon.vue'
import IconButton from '../controls/IconButton.vue'
import { steady } from '../plots/steady'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import { useBlindWorkspace } from './blind'
import BounceDialog from './BounceDialog.vue'
import ExportDialog from './ExportDialog.vue'
import ExportedDialog from './ExportedDialog.vue'
import JobList from './JobList.vue'
import { keyHint } from './key-hint'

const views = useViews()
const blind = useBlindWorkspace()
const project = steady(() => ({ name: views.document.name, unsaved: views.document.unsaved }))
const edits = steady(() => {
  const histories = views.page === 'scene' ? [views.scene, views.document] : [views.document]
  return { canUndo: histories.some((each) => each.canUndo), canRedo: histories.some((each) => each.canRedo) }
})
const tabs = WORKSPACE_TITLES.map((title) => ({ title, key: keyHint(title) }))
const [undoKey, redoKey, saveKey] = ['Undo', 'Redo', 'Save'].map(keyHint)
const otherTheme = computed(() => (views.preferences.theme === 'dark' ? 'light' : 'dark'))
</script>

<template>
  <header>
    <div class="side">
      <AppIcon name="ear" class="mark" />
      <h1>Auricle</h1>
      <span class="ellipsis" :title="project.name">{{ project.name }}</span>
      <span v-if="project.unsaved" class="dim small">Edited</span>
    </div>
    <TabsList class="tabs" aria-label="Workspaces">
      <TabsTrigger
        v-for="{ title, key } in tabs"
        :key="title"
        :value="title"
        :disabled="blind !== null && blind !== title"
        :title="`${title} (${key})`"
        class="tab"
        >{{ title }}</TabsTrigger
      >
    </TabsList>
    <div v-if="!blind" class="side actions">
      <JobList />
      <IconButton
        icon="undo"
        label="Undo"
        :title="views.history.undo ? `Undo ${views.history.undo} (${undoKey})` : 'Nothing to undo'"
        :disabled="!edits.canUndo"
        @click="send('undo')"
      />
      <IconButton
        icon="redo"
        label="Redo"
        :title="views.history.redo ? `Redo ${views.history.redo} (${redoKey})` : 'Nothing to redo'"
        :disabled="!edits.canRedo"
        @click="send('redo')"
      />
      <IconButton
        icon="theme"
        :label="`Use the ${otherTheme} theme`"
        @click="send('setTheme', { theme: otherTheme })"
      />
      <button
        class="button"
        :title="`Save the ${views.page === 'scene' ? 'scene' : 'project'} (${saveKey})`"
        @click="send('save')"
      >
        Save
      </button>
      <ExportDialog />
      <ExportedDialog />
      <BounceDialog />
    </div>
  </header>
</template>

<style scoped>
header {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto minmax(0, 1fr);
  gap: 16px;
  padding: 0 12px;
  background: var(--background);
}
.side {
  display: flex;
  align-items: center;
  gap: 8px;
}
.actions {
  justify-content: end;
  gap: 6px;
}
.side .mark {
  width: 18px;
  height: 18px;
  margin-right: -3px;
  color: var(--accent);
}
h1 {
  padding-right: 10px;
  margin-right: 2px;
  border-right: 1px solid var(--track);
  font-size: 13px;
  font-weight: 650;
}
.tabs {
  display: flex;
}
.tab {
  padding: 0 16px;
  color: var(--text-dim);
  font-weight: 550;
}
.tab[data-state='active'] {
  box-shadow: inset 0 -2px var(--accent);
  color: var(--text);
}
</style>
