<script setup lang="ts">
import type { SetFolder } from '../../../shared/ipc/sets-view'
import { countOf } from '../../../shared/words'
import AppIcon from '../../controls/AppIcon.vue'
import IconButton from '../../controls/IconButton.vue'
import PopoverPanel from '../../controls/PopoverPanel.vue'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'

const views = useViews()

function contentOf({ sets, otherWavs }: SetFolder): string {
  const others = countOf(otherWavs, 'WAV file that is', 'WAV files that are')
  return `${countOf(sets, 'set')}${otherWavs > 0 ? `, and ${others} not HeSuVi` : ''}`
}
</script>

<template>
  <PopoverPanel :width-px="320">
    <template #trigger>
      <button class="button quiet"><AppIcon name="folder" />Folders</button>
    </template>
    <ul class="stacked" aria-label="Folders of sets">
      <li v-for="folder in views.sets.folders" :key="folder.id" class="row">
        <div class="grow">
          <p class="path">{{ folder.path }}</p>
          <p class="dim small">{{ contentOf(folder) }}</p>
        </div>
        <IconButton
          icon="close"
          :label="`Take ${folder.path} off the list`"
          @click="send('removeSetFolder', { id: folder.id })"
        />
      </li>
    </ul>
    <div class="row">
      <button class="button" @click="send('addSetFolder')"><AppIcon name="plus" />Add a folder…</button>
      <button
        class="button"
        title="Read the folders again, and give bad files another try"
        @click="send('listSets', { retry: true })"
      >
        <AppIcon name="refresh" />Refresh
      </button>
    </div>
  </PopoverPanel>
</template>

<style scoped>
.path {
  overflow-wrap: anywhere;
}
</style>
